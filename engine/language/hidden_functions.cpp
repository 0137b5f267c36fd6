#include "engine/language/hidden_functions.h"

#include <algorithm>

#include <fmt/format.h>

#include "engine/base/text.h"
#include "engine/language/functions.h"
#include "engine/language/rule_lexer.h"
#include "engine/language/shipped_files.h"

namespace tessera::language {
namespace {

/// Maps the name of a function to the token that defines it.
using Names = std::map<std::string_view, Token>;

/// The functions that hide a later function of the same name, or a built-in one.
Names hidingFunctions(const Section& functions) {
    Names first;
    Names hiding;
    for (const Entry* entry : functions.findAll("function")) {
        const Token name = tokenize({entry}).front();
        if (const auto [known, added] = first.emplace(name.text, name); !added || findFunction(name.text) != nullptr) {
            hiding.insert(*known);
        }
    }
    return hiding;
}

/// Warns of the functions in `hiding` that an entry of an included file calls, and removes them from `hiding`.
void checkCalls(const Entry& entry, Names& hiding, const Reporter& reporter) {
    const ExpandedText& text = reporter.text();
    const std::vector<Token> tokens = tokenize({&entry});
    for (std::size_t i = entry.isRule() ? 0 : 1; i < tokens.size(); ++i) {
        const auto found = tokens[i].kind == TokenKind::Name ? hiding.find(tokens[i].text) : hiding.end();
        if (found == hiding.end()) {
            continue;
        }
        const Span defined = found->second.span;
        const SourceFile* owner = text.written(defined).file;
        const SourceFile* caller = text.written(tokens[i].span).file;
        const bool takesArguments = trim(text.text().substr(defined.end)).starts_with('(');
        if (caller == owner || caller == &text.modelFile() || findShippedFile(owner->path()) != nullptr ||
            (takesArguments && tokens[i + 1].text != "(")) {
            continue;
        }
        Diagnostic warning = text.diagnostic(
            Severity::Warning, defined,
            fmt::format("this function replaces the {} that {} calls, and so changes its results; if that is not "
                        "meant, give it another name",
                        quote(text.text(tokens[i].span)), caller->path()));
        warning.notes.push_back({text.locate(tokens[i].span), "it is called here"});
        reporter.diagnostics().add(std::move(warning));
        hiding.erase(found);
    }
}

}  // namespace

void warnOfHiddenFunctions(const Sections& sections, const Reporter& reporter) {
    const auto functions = sections.find("functions");
    Names hiding = functions != sections.end() ? hidingFunctions(functions->second) : Names();
    for (const auto& [name, section] : sections) {
        for (const Entry& entry : section.entries) {
            if (!hiding.empty() &&
                std::ranges::count(splitWords("function let attribute rule derivative"), entry.key.text) > 0) {
                checkCalls(entry, hiding, reporter);
            }
        }
    }
}

}  // namespace tessera::language
