#include "engine/model/loading/unused_sections.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "engine/base/text.h"
#include "engine/model/components/cell_space_builder.h"
#include "engine/model/components/graph_builder.h"
#include "engine/model/expressions/rule_compiler.h"

namespace tessera::model {
namespace {

using language::Diagnostic;
using language::Section;

/// Each of the first sections gets its own warning and is checked. One more warning names the rest.
constexpr std::size_t mostChecked = 5;
constexpr std::size_t mostMistakesEach = 3;

bool isModel(const Section& section) {
    return section.find("type") != nullptr || section.find("components") != nullptr || section.find("use") != nullptr;
}

/// Finds the sections that nothing uses, and loads each on the side to find its mistakes.
class UnusedSections {
public:
    explicit UnusedSections(const LoadContext& context) : context_(context) {}

    void run() const {
        const std::vector<const Section*> unused = find();
        std::vector<std::string> rest;
        for (std::size_t i = 0; i < unused.size(); ++i) {
            if (i < mostChecked) {
                report(*unused[i]);
            } else {
                rest.push_back('[' + unused[i]->name.text + ']');
            }
        }
        constexpr std::size_t mostNamed = 10;
        if (!rest.empty()) {
            context_.reporter.warning(
                unused[mostChecked]->name.span,
                fmt::format("nothing uses {}{} either",
                            fmt::join(std::span(rest).first(std::min(rest.size(), mostNamed)), ", "),
                            rest.size() > mostNamed ? fmt::format(" or {} more", rest.size() - mostNamed) : ""));
        }
    }

private:
    [[nodiscard]] bool isUsed(const Section& section) const {
        const language::ExpandedText& text = context_.reporter.text();
        const bool ofItsOwnKind = !section.hasRules() && !isModel(section);
        // A plugin can read the keys of any section, and an included file may offer more than a model needs.
        return context_.sought.contains(section.name.text) ||
               (ofItsOwnKind && (section.name.text == "parameters" || !context_.model.keyTexts.empty())) ||
               text.written(section.name.span).file != &text.modelFile();
    }

    /// The unused sections, in the order of the text. Sections that an unused model names are left out, since that
    /// model's warning covers them.
    [[nodiscard]] std::vector<const Section*> find() const {
        std::vector<const Section*> unused;
        std::set<std::string, std::less<>> named;
        for (const auto& [name, section] : context_.sections) {
            if (isUsed(section)) {
                continue;
            }
            unused.push_back(&section);
            for (const std::string_view key : splitWords("components localTransition zone portInTransition else")) {
                for (const language::Word& word : section.words(key)) {
                    const std::string other = word.text.substr(0, word.text.find_first_of("@{"));
                    named.insert(other != name ? other : "");
                }
            }
        }
        std::erase_if(unused, [&](const Section* section) { return named.contains(section->name.text); });
        std::ranges::sort(unused, {}, [](const Section* section) { return section->name.span.begin; });
        return unused;
    }

    void report(const Section& section) const {
        const std::string& name = section.name.text;
        context_.reporter.warning(
            section.name.span,
            fmt::format("nothing uses [{}]{}", name,
                        isModel(section)     ? "; to run it, list it among the components of a coupled model"
                        : section.hasRules() ? "; cells follow its rules once localTransition or a zone names it"
                                             : ""));
        std::vector<Diagnostic> mistakes = mistakesIn(section);
        mistakes.resize(std::min(mistakes.size(), mostMistakesEach));
        for (Diagnostic& mistake : mistakes) {
            mistake.severity = language::Severity::Warning;
            mistake.message = fmt::format("in the unused [{}]: {}", name, mistake.message);
            context_.reporter.diagnostics().add(std::move(mistake));
        }
    }

    [[nodiscard]] std::vector<Diagnostic> mistakesIn(const Section& section) const {
        if (const std::vector<language::Word> type = section.words("type");
            !type.empty() || section.find("use") != nullptr) {
            return onTheSide([&](const LoadContext& side) {
                if (!type.empty() && type[0].text == "graph") {
                    buildGraph(section, side);
                } else {
                    buildCellSpace(section, side);
                }
            });
        }
        // The rules are taken to be for the space that they fit best.
        constexpr std::size_t mostSpacesTried = 4;
        const std::span<const CellSpaceModel> spaces = context_.model.spaces;
        std::optional<std::vector<Diagnostic>> fewest;
        for (const CellSpaceModel& space :
             spaces.first(section.hasRules() ? std::min(spaces.size(), mostSpacesTried) : 0)) {
            auto found = onTheSide([&](const LoadContext& side) { compileFor(space, section, side); });
            if (!fewest || found.size() < fewest->size()) {
                fewest = std::move(found);
            }
        }
        return fewest.value_or(std::vector<Diagnostic>());
    }

    void compileFor(CellSpaceModel space, const Section& section, const LoadContext& side) const {
        space.ruleLists.clear();
        space.initialExpressions.clear();
        space.continuous = false;
        side.useStates(space.roles.stateValues());
        side.modules = context_.model.modulesOf(space.name);
        RuleCompiler rules(space, side);
        // The rules for an input may use all that others may, and `thisPort` too.
        rules.request(section.name,
                      section.find("rule") == nullptr ? RuleCompiler::Use::Local : RuleCompiler::Use::Input);
        rules.compile();
    }

    /// The problems that `load` reports, errors first. It changes neither the model nor the list of the model's files.
    template <typename Load>
    [[nodiscard]] std::vector<Diagnostic> onTheSide(Load load) const {
        language::Diagnostics problems;
        language::ExpandedText text = context_.reporter.text();
        const language::Reporter reporter(text, problems);
        language::SourceLoader loader = context_.loader;
        loader.collectInto(nullptr);
        LoadOptions options;
        Model model;
        model.text = context_.model.text;
        model.extensions = context_.model.extensions;
        model.parameters = context_.model.parameters;
        model.semantics = context_.model.semantics;
        load(LoadContext{.options = options,
                         .loader = loader,
                         .sections = context_.sections,
                         .reporter = reporter,
                         .model = model,
                         .text = &text,
                         .measureNames = context_.measureNames});
        std::vector<Diagnostic> found = problems.sorted();
        std::ranges::stable_sort(found, std::greater(), &Diagnostic::severity);
        return found;
    }

    const LoadContext& context_;
};

}  // namespace

void warnOfUnusedSections(const LoadContext& context) {
    UnusedSections(context).run();
}

}  // namespace tessera::model
