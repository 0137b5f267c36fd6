#pragma once

#include <map>
#include <vector>

#include "engine/language/rule_parser.h"
#include "engine/model/reading/load_context.h"

namespace tessera::model {

class ExpressionResolver;

/// Turns the rule sections that a cell space uses into its rule lists.
class RuleCompiler {
public:
    /// Input functions may use `thisPort`, and go on to their `else` section.
    enum class Use : std::uint8_t { Local, Input };

    RuleCompiler(CellSpaceModel& space, const LoadContext& context) : space_(space), context_(context) {}

    /// Parses the section that `name` names, and returns the index that its rule list will have.
    std::size_t request(const language::Word& name, Use use);
    /// Parses the expressions of the attributes, which are keyed by index, and those of the series and the initial
    /// values. They can use the `let`s of the space's own section.
    void requestAttributes(const language::Section& section, const std::map<std::size_t, language::Entry>& expressions);

    /// True if any requested rule has the syntax of tuples, which arrays share.
    [[nodiscard]] bool useTuples() const;
    /// Fills the space's rule lists and the code of its attributes. The space has all its other settings by now.
    void compile();

private:
    /// A section of rules that is parsed, and waits to be compiled.
    struct Request {
        language::Word name;
        Use use;
        language::RuleKind kind;
        std::vector<language::RuleSyntax> rules;
        language::StepSyntax steps{};
    };

    void parseSteps(const language::Section& section, Request& request);
    void compileSeries();
    void compileAttribute(std::size_t index, const language::ExpressionSyntax& syntax, ExpressionResolver& resolver);

    void checkContinuous(const Request& request, const RuleList& list);

    CellSpaceModel& space_;
    const LoadContext& context_;
    std::vector<Request> requests_;
    std::map<std::size_t, language::ExpressionSyntax> attributes_;
    std::map<std::size_t, language::ExpressionSyntax> initialValues_;
    std::vector<std::pair<std::string, language::ExpressionSyntax>> series_;
    /// The name that the key `arrows` gives.
    std::string arrows_;
    std::map<std::pair<std::string, Use>, std::size_t> indices_;
};

}  // namespace tessera::model
