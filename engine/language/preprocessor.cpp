#include "engine/language/preprocessor.h"

#include <algorithm>
#include <map>
#include <optional>
#include <set>

#include <fmt/format.h>

#include "engine/base/system/memory.h"
#include "engine/base/text.h"
#include "engine/language/rule_lexer.h"

namespace tessera::language {
namespace {

constexpr std::size_t deepestMacro = 100;
constexpr std::size_t mostMacroUses = 2'000'000;

/// The largest size of the expanded text. Each byte of it can become a hundred in the tables that are made from it.
std::size_t largestExpansion() {
    constexpr int mostBytes = 128 << 20;
    constexpr int tableBytesPerByte = 100;
    return static_cast<std::size_t>(std::min<double>(mostBytes, availableMemory() / tableBytesPerByte));
}

/// A command to the preprocessor, written `#word(argument)`.
struct Directive {
    std::string_view whole;
    std::string_view argument;
};

std::optional<Directive> matchDirective(std::string_view text, std::string_view word) {
    if (!startsWithIgnoringCase(text, word)) {
        return std::nullopt;
    }
    const auto open = text.find_first_not_of(" \t", word.size());
    if (open == std::string_view::npos || text[open] != '(') {
        return std::nullopt;
    }
    const auto close = text.find(')', open);
    if (close == std::string_view::npos) {
        return std::nullopt;
    }
    return Directive{text.substr(0, close + 1), trim(text.substr(open + 1, close - open - 1))};
}

/// Lines of one file, without their comments: a macro's body, or the model itself.
struct Body {
    const SourceFile* file = nullptr;
    std::vector<std::string_view> lines;
    /// The `#BeginMacro` of a macro that has no `#EndMacro`.
    std::string_view unclosed;
    std::string_view name{};
};

/// The lines of an included file that define functions. As in CD++, any other section there is ignored.
Body functionsIn(const Body& outside) {
    Body kept{outside.file, {}, {}};
    bool within = false;
    bool defines = false;
    for (const std::string_view line : outside.lines) {
        const std::string_view content = trim(line);
        if (content.starts_with('[') && content.ends_with(']') &&
            isPlainName(trim(content.substr(1, content.size() - 2)))) {
            within = toLower(trim(content.substr(1, content.size() - 2))) == "functions";
        }
        if (within) {
            kept.lines.push_back(line);
            defines = defines || startsWithIgnoringCase(content, "function");
        }
    }
    return defines ? kept : Body();
}

/// Collects the macros of a model file and of the files that it includes, and expands their uses.
class Preprocessor {
public:
    Preprocessor(const std::shared_ptr<const SourceFile>& modelFile, const SourceLoader& loader,
                 Diagnostics& diagnostics)
        : loader_(loader), diagnostics_(diagnostics), text_(modelFile) {}

    ExpandedText run() && {
        expand(collect(text_.modelFile(), 0), ExpandedText::noMacro);
        for (const Body& functions : includedFunctions_) {
            expand(functions, ExpandedText::noMacro);
        }
        for (Diagnostic& missing : missingIncludes_) {
            // As in CD++, a missing file is harmless until a macro is wanted from it.
            missing.severity = macroWasMissing_ ? Severity::Error : Severity::Warning;
            diagnostics_.add(std::move(missing));
        }
        return std::move(text_);
    }

private:
    /// Registers the macros of a file and of those it includes, and returns the lines outside definitions.
    Body collect(const SourceFile& file, std::size_t depth) {
        Body outside{&file, {}, {}};
        std::vector<std::pair<std::string, Body>> defined;
        bool defining = false;
        for (std::size_t i = 0; i < file.lineCount(); ++i) {
            const std::string_view line = file.line(i).substr(0, commentStart(file.line(i)));
            const std::string_view content = trim(line);
            if (const auto begin = matchDirective(content, "#beginmacro")) {
                defined.emplace_back(toLower(begin->argument), Body{&file, {}, begin->whole, begin->argument});
                defining = true;
            } else if (defining && startsWithIgnoringCase(content, "#endmacro")) {
                defined.back().second.unclosed = {};
                defining = false;
            } else if (defining) {
                defined.back().second.lines.push_back(line);
            } else if (const auto directive = matchDirective(content, "#include")) {
                include(file, *directive, depth);
            } else {
                outside.lines.push_back(line);
            }
        }
        if (defining && depth == 0) {
            diagnostics_.add(file.error(defined.back().second.unclosed, "this macro has no #EndMacro"));
        }
        for (auto& [name, body] : defined) {
            if (macros_.emplace(std::move(name), body).second) {
                text_.addMacro({&file, body.name, body.lines});
            }
        }
        return outside;
    }

    void include(const SourceFile& from, const Directive& directive, std::size_t depth) {
        std::string name(directive.argument);
        OpenedFile opened = loader_.openSideFile(name);
        if (!opened.file && std::erase(name, ' ') > 0) {
            opened = loader_.openSideFile(name);
        }
        if (!opened.file) {
            missingIncludes_.push_back(from.warning(
                directive.argument, fmt::format("cannot read {}: {}", quote(directive.argument), opened.failure)));
        } else if (depth >= deepestMacro) {
            diagnostics_.add(from.error(directive.argument, "includes are nested more than 100 deep"));
        } else if (included_.insert(opened.file->path()).second) {
            text_.keep(opened.file);
            // A file's own functions go before those that it includes, and so hide them.
            const std::size_t place = includedFunctions_.size();
            includedFunctions_.emplace_back();
            Body functions = functionsIn(collect(*opened.file, depth + 1));
            includedFunctions_[place] = std::move(functions);
        }
    }

    void expand(const Body& body, int use) {
        for (std::string_view line : body.lines) {
            for (auto hash = line.find('#'); hash != std::string_view::npos;) {
                const auto call = matchDirective(line.substr(hash), "#macro");
                if (call) {
                    text_.append(line.substr(0, hash), *body.file, line.substr(0, hash), use);
                    expandCall(*body.file, *call, use);
                    line.remove_prefix(hash + call->whole.size());
                }
                hash = line.find('#', call ? 0 : hash + 1);
            }
            text_.append(std::string(line) + '\n', *body.file, line, use);
        }
    }

    void expandCall(const SourceFile& file, const Directive& call, int outer) {
        const std::string name = toLower(call.argument);
        const auto macro = macros_.find(name);
        if (macro == macros_.end()) {
            macroWasMissing_ = true;
            // A missing file explains every unknown macro at once.
            fail(file, call, outer, missingIncludes_.empty() ? unknownMacro(call.argument) : "");
        } else if (std::ranges::find(active_, name) != active_.end()) {
            fail(file, call, outer, fmt::format("macro {} uses itself", quote(call.argument)));
        } else if (tooLarge_ || active_.size() >= deepestMacro || text_.text().size() > largestExpansion() ||
                   ++uses_ > mostMacroUses) {
            fail(file, call, outer,
                 tooLarge_ ? ""
                           : fmt::format("macros expand too far: the limits are 100 levels, 2 million uses and {} MiB",
                                         largestExpansion() >> 20));
            tooLarge_ = true;
        } else {
            const Body& body = macro->second;
            if (!body.unclosed.empty()) {
                diagnostics_.add(body.file->warning(body.unclosed, "this macro has no #EndMacro"));
            }
            active_.push_back(name);
            expand(body, text_.addUse({&file, call.whole, outer}));
            active_.pop_back();
        }
    }

    [[nodiscard]] std::string unknownMacro(std::string_view name) const {
        if (!diagnostics_.accepts(Severity::Error)) {
            return {};
        }
        std::vector<std::string> names;
        for (const auto& [known, body] : macros_) {
            names.push_back(known);
        }
        return "unknown macro " + quote(name) + suggestion(name, names);
    }

    void fail(const SourceFile& file, const Directive& call, int outer, const std::string& message) {
        if (!message.empty()) {
            diagnostics_.add({Severity::Error, file.locate(call.whole), message, text_.notesOn(outer)});
        }
        text_.append({&ExpandedText::brokenMacro, 1}, file, call.whole, outer);
    }

    const SourceLoader& loader_;
    Diagnostics& diagnostics_;
    ExpandedText text_;
    std::map<std::string, Body> macros_;
    std::set<std::string> included_;
    std::vector<Body> includedFunctions_;
    std::vector<std::string> active_;
    std::vector<Diagnostic> missingIncludes_;
    std::size_t uses_ = 0;
    bool macroWasMissing_ = false;
    bool tooLarge_ = false;
};

}  // namespace

ExpandedText preprocess(const std::shared_ptr<const SourceFile>& modelFile, const SourceLoader& loader,
                        Diagnostics& diagnostics) {
    return Preprocessor(modelFile, loader, diagnostics).run();
}

}  // namespace tessera::language
