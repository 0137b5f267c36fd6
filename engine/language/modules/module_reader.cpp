#include "engine/language/modules/module_reader.h"

#include <algorithm>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "engine/base/text.h"
#include "engine/base/time.h"
#include "engine/language/modules/data_entries.h"
#include "engine/language/rule_lexer.h"
#include "engine/language/shipped_files.h"

namespace tessera::language {
namespace {

std::optional<double> parseBound(std::string_view text) {
    constexpr double endless = std::numeric_limits<double>::infinity();
    return text == "inf" ? endless : text == "-inf" ? -endless : parseNumberOrDuration(text);
}

/// Reads an input's default, its range, or both. Returns false if the words are neither.
bool readDefaultAndRange(std::span<const Word> words, ModuleInput& input) {
    if (words.size() % 2 == 1) {
        input.fallback = words.front();
        words = words.subspan(1);
    }
    if (words.empty()) {
        return true;
    }
    const auto least = parseBound(words[0].text);
    const auto greatest = parseBound(words[1].text);
    input.least = least.value_or(0);
    input.greatest = greatest.value_or(0);
    return words.size() == 2 && least && greatest && input.least <= input.greatest &&
           input.kind != ModuleInput::Kind::Condition && input.kind != ModuleInput::Kind::Table;
}

std::optional<ModuleInput> readInput(const Entry& entry, const Reporter& reporter) {
    const auto& kinds = ModuleInput::kindNames;
    const std::vector<Word> words = joinBracketed(entry.words);
    if (words.size() > 1) {
        const Word name = leadingName(words[0]);
        const auto* kind = std::ranges::find(kinds, words[1].text);
        if (kind == kinds.end()) {
            reporter.error(words[1].span, fmt::format("the kind of an input is one of {}, not {}",
                                                      fmt::join(kinds, ", "), quote(words[1].text)));
            return std::nullopt;
        }
        ModuleInput input{name, std::string(reporter.text().text(name.span)), words[0].text.substr(name.text.size()),
                          static_cast<ModuleInput::Kind>(kind - kinds.begin())};
        input.caption = entry.caption();
        const bool fits = input.shape.empty() || (input.kind == ModuleInput::Kind::Cell && input.shape[0] == '[');
        if (isPlainName(name.text) && fits && readDefaultAndRange(std::span(words).subspan(2), input)) {
            return input;
        }
    }
    reporter.error(entry.key.span, R"(write 'input : NAME KIND [default] [least greatest] "label" "unit"')");
    return std::nullopt;
}

void readDeclarations(Module& module, const Reporter& reporter) {
    for (const Entry& entry : module.section.entries) {
        if (entry.key.text == "title") {
            module.title = entry.caption().label;
            if (!entry.words.empty()) {
                reporter.error(entry.words[0].span, "a title is written in double quotes");
            }
        } else if (entry.key.text == "part" && !entry.words.empty()) {
            module.parts.push_back(leadingName(entry.words[0]));
        } else if (auto input = entry.key.text == "input" ? readInput(entry, reporter) : std::nullopt) {
            if (module.findInput(input->name.text) != nullptr) {
                reporter.error(input->name.span, quote(input->spelling) + " is an input already");
            }
            module.inputs.push_back(std::move(*input));
        }
    }
    module.offers = module.section.words("offer");
    readDataEntries(module, reporter);
}

/// Reads the module's entries. Returns false if the text is not a single section `[module]`.
bool readSection(Module& module, const Reporter& reporter) {
    const std::string_view text = reporter.text().text();
    const std::string lower = toLower(reporter.text().text(module.span));
    for (const std::string_view directive : {"#include", "#macro", "#beginmacro"}) {
        if (const std::size_t at = lower.find(directive); at != std::string::npos) {
            const auto begin = static_cast<std::uint32_t>(module.span.begin + at);
            reporter.error({begin, static_cast<std::uint32_t>(begin + directive.size())},
                           "a module has no includes or macros; it can 'use' other modules");
            return false;
        }
    }
    Sections sections = parseAppendedSections(text, module.span.begin);
    const auto own = sections.extract("module");
    if (!own) {
        reporter.error(module.use, fmt::format("{} is no module: it has no section [module]", quote(module.file)));
        return false;
    }
    for (const auto& [name, section] : sections) {
        reporter.error(section.name.span,
                       "a module has only the section [module], which holds its functions and rules");
    }
    module.section = std::move(own.mapped());
    return true;
}

}  // namespace

std::string fileOfModule(std::string_view name) {
    return std::string(name).append(toLower(name).ends_with(moduleEnding) ? "" : moduleEnding);
}

std::vector<std::string> shippedModules() {
    std::vector<std::string> names;
    for (const EmbeddedFile& file : shippedFiles()) {
        if (file.name.ends_with(moduleEnding)) {
            names.emplace_back(file.name.substr(0, file.name.size() - moduleEnding.size()));
        }
    }
    return names;
}

std::optional<Module> readModule(Span use, const SourceLoader& loader, ExpandedText& text, const Reporter& reporter) {
    constexpr std::size_t mostBytes = std::size_t{64} << 20;
    Module module{std::string(text.text(use))};
    const std::string file = fileOfModule(module.name);
    const OpenedFile opened = loader.openSideFile(file);
    if (!opened.file) {
        const std::string guess = findShippedFile("tessera/" + file) != nullptr
                                      ? fmt::format("; did you mean 'tessera/{}'?", module.name)
                                      : suggestion(module.name, shippedModules());
        reporter.error(use, fmt::format("cannot read the module {}: {}{}", quote(file), opened.failure, guess));
        return std::nullopt;
    }
    if (text.text().size() - text.modelText().size() + opened.file->text().size() > mostBytes) {
        reporter.error(use, "the modules of a model may have at most 64 MiB of text, with each use counted");
        return std::nullopt;
    }
    module.file = opened.file->path();
    module.shipped = findShippedFile(module.file) != nullptr;
    module.use = use;
    module.span = text.appendModule(opened.file, use, module.shipped);
    if (!readSection(module, reporter)) {
        return std::nullopt;
    }
    readDeclarations(module, reporter);
    return module;
}

LoneModule readModuleAlone(const std::shared_ptr<const SourceFile>& file, const std::string& name) {
    const auto text = std::make_shared<ExpandedText>(file);
    // This line stands for the model that would come before the module.
    text->append("\n", *file, file->text().substr(0, 0), ExpandedText::noMacro);
    Module module{name, file->path(), findShippedFile(file->path()) != nullptr};
    module.span = text->appendModule(file, {}, false);
    Diagnostics problems;
    const Reporter reporter(*text, problems);
    if (readSection(module, reporter)) {
        readDeclarations(module, reporter);
    }
    if (problems.hasErrors()) {
        throw DiagnosticError(problems.sorted().front());
    }
    return {std::move(module), text};
}

Word leadingName(const Word& word) {
    const auto length = static_cast<std::uint32_t>(std::min(word.text.find_first_of("[({"), word.text.size()));
    return {word.text.substr(0, length), {word.span.begin, std::min(word.span.begin + length, word.span.end)}};
}

}  // namespace tessera::language
