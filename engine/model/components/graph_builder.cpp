#include "engine/model/components/graph_builder.h"

#include <algorithm>

#include <fmt/format.h>

#include "engine/base/text.h"
#include "engine/formats/devs_graph_file.h"
#include "engine/language/definitions.h"
#include "engine/language/rule_parser.h"
#include "engine/model/data/declarations.h"
#include "engine/model/data/initial_values_reader.h"
#include "engine/model/data/table_reader.h"
#include "engine/model/expressions/expression_resolver.h"
#include "engine/model/reading/key_reader.h"
#include "engine/model/reading/keys.h"

namespace tessera::model {
namespace {

using language::Entry;
using language::Word;

/// Reads the ports, variables, states and transitions of a state graph's section.
class GraphBuilder {
public:
    GraphBuilder(const language::Section& section, const LoadContext& context)
        : section_(section),
          context_(context),
          keys_(section, context.reporter),
          lets_(language::Definition::Kind::Let, &section, context.vocabulary(), context.reporter) {}

    BuiltAtomic run() {
        keys_.checkKeys(graphKeys);
        keys_.require("state",
                      "a name and a lifetime in ms, such as 'state : idle inf'; the first is the initial state");
        readScope();
        lets_.checkAll();
        ExpressionResolver resolver(graph_.scope, context_.reporter);
        for (const Entry* entry : section_.findAll("state")) {
            readState(*entry, resolver);
        }
        for (const Entry& entry : section_.entries) {
            if (entry.key.text == "internal" || entry.key.text == "external") {
                readTransition(entry, resolver);
            }
        }
        return {std::move(graph_), inputs_, outputs_};
    }

private:
    void readScope() {
        CellSpaceModel& scope = graph_.scope;
        scope.name = section_.name.text;
        scope.span = section_.name.span;
        scope.shape = Shape({1, 1});
        scope.dialect = Dialect::Version4;
        scope.arithmetic = Arithmetic::Standard;
        std::ranges::transform(keys_.names("in"), std::back_inserter(inputs_), &Word::text);
        std::ranges::transform(keys_.names("out"), std::back_inserter(outputs_), &Word::text);
        scope.ports = outputs_;
        declareVariables(section_, context_, scope);
        readInitialValues(section_, context_, scope);
        readTables(section_, context_, scope);
    }

    /// Parses and resolves the entry's words after the first `skipped` as a rule.
    std::optional<Rule> rest(const Entry& entry, std::size_t skipped, language::RuleKind kind,
                             ExpressionResolver& resolver) {
        const Entry tail{entry.words[skipped - 1],
                         {entry.words.begin() + static_cast<std::ptrdiff_t>(skipped), entry.words.end()}};
        const auto syntax = language::parseGraphEntry(tail, kind, lets_.vocabulary(), context_.reporter);
        if (!syntax) {
            return std::nullopt;
        }
        const RuleList list{{}, {}, {resolver.resolve(*syntax, entry.key.text == "external")}};
        forEachTerm(list, [&](const Term& term) {
            if (term.calls(language::Function::NeedsDelays) || term.kind == Term::Kind::Tuple) {
                context_.reporter.error(
                    term.span, "a state graph has no tuples, poly, send or setArg; it emits with '~port := value;'");
            }
        });
        return list.rules[0];
    }

    void readState(const Entry& entry, ExpressionResolver& resolver) {
        if (entry.words.size() < 2 || std::ranges::count(names_, entry.words[0].text) > 0) {
            context_.reporter.error(entry.key.span,
                                    "a state is a new name and a lifetime in ms, such as 'state : idle inf'");
        }
        if (entry.words.empty()) {
            return;
        }
        const auto lifetime =
            entry.words.size() > 1 ? rest(entry, 1, language::RuleKind::Lifetime, resolver) : std::nullopt;
        names_.push_back(entry.words[0].text);
        graph_.states.push_back({entry.words[0].text, lifetime ? lifetime->delay : Expression()});
    }

    std::optional<std::size_t> find(const Word& word, const std::vector<std::string>& names, std::string_view what) {
        const auto found = std::ranges::find(names, word.text);
        if (found == names.end()) {
            context_.reporter.error(word.span, fmt::format("[{}] has no {} {}{}", section_.name.text, what,
                                                           quote(word.text), suggestion(word.text, names)));
            return std::nullopt;
        }
        return found - names.begin();
    }

    void readTransition(const Entry& entry, ExpressionResolver& resolver) {
        const bool external = entry.key.text == "external";
        const std::size_t head = external ? 3 : 2;
        if (entry.words.size() < head) {
            context_.reporter.error(entry.key.span,
                                    fmt::format("write '{} : FROM TO{} [{{ condition }}] [{{ assignments }}]'",
                                                entry.key.text, external ? " PORT" : ""));
            return;
        }
        const auto from = find(entry.words[0], names_, "state");
        const auto to = find(entry.words[1], names_, "state");
        const bool hasPort = !external || find(entry.words[2], inputs_, "input port");
        const auto rule = rest(entry, head, language::RuleKind::Transition, resolver);
        if (from && to && hasPort && rule) {
            graph_.transitions.push_back({*from, *to, external ? entry.words[2].text : "", *rule});
            graph_.transitions.back().rule.span = entry.key.span.to(entry.words.back().span);
        }
    }

    const language::Section& section_;
    const LoadContext& context_;
    KeyReader keys_;
    language::Definitions lets_;
    GraphModel graph_;
    std::vector<std::string> names_;
    std::vector<std::string> inputs_;
    std::vector<std::string> outputs_;
};

}  // namespace

BuiltAtomic buildGraph(const language::Section& section, const LoadContext& context) {
    return GraphBuilder(section, context).run();
}

std::optional<BuiltAtomic> buildDevsGraph(const Word& name, const LoadContext& context) try {
    const language::Section* written = context.requireSection(name);
    if (written == nullptr) {
        return std::nullopt;
    }
    language::Section section = *written;
    std::string translation;
    if (section.find("state") == nullptr) {
        KeyReader(section, context.reporter).require("source", "the .cdd file of its DEVS graph");
        const std::vector<Word> source = section.words("source");
        const auto file = source.empty() ? nullptr : context.openFile(source);
        if (!file) {
            return std::nullopt;
        }
        auto lines = formats::translateDevsGraph(*file, context.reporter.diagnostics());
        for (const auto& [line, origin] : lines) {
            translation += (translation.empty() ? "" : "\n") + line;
        }
        lines.emplace(lines.begin(), "[graph]", file->text().substr(0, 0));
        const language::Span span = context.text->appendLines(file, lines, source[0].span);
        section.entries = language::parseAppendedSections(context.text->text(), span.begin)["graph"].entries;
    }
    BuiltAtomic built = buildGraph(section, context);
    auto& graph = std::get<GraphModel>(built.model);
    graph.isDevsGraph = true;
    graph.translation = std::move(translation);
    return built;
} catch (const language::DiagnosticError& error) {
    context.reporter.diagnostics().add(error.diagnostic());
    return std::nullopt;
}

}  // namespace tessera::model
