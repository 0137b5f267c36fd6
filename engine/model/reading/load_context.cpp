#include "engine/model/reading/load_context.h"

#include <fmt/format.h>

#include "engine/base/system/memory.h"
#include "engine/base/text.h"
#include "engine/language/data_source.h"
#include "engine/language/definitions.h"
#include "engine/language/expression_parser.h"

namespace tessera::model {

language::Vocabulary LoadContext::vocabulary(bool numberedNeighbours) const {
    std::shared_ptr<language::Definitions>& defined = functions[numberedNeighbours ? 1 : 0];
    if (!defined) {
        for (const auto& [name, section] : sections) {
            for (const language::Entry& entry : section.entries) {
                if ((entry.key.text == "table" || entry.key.text == "series") && !entry.words.empty()) {
                    namesOfTables.insert(entry.words[0].text);
                }
            }
        }
        const language::Vocabulary outer{.parameters = constants.empty() ? model.parameters : constants,
                                         .functions = model.vocabulary(numberedNeighbours).functions,
                                         .numberedNeighbours = numberedNeighbours,
                                         .namesOfSections = &namesOfSections,
                                         .namesOfTables = &namesOfTables,
                                         .measures = &measureNames[""]};
        defined = std::make_shared<language::Definitions>(language::Definition::Kind::Function,
                                                          findSection("functions"), outer, reporter);
    }
    language::Vocabulary result = defined->vocabulary();
    result.modules = modules;
    result.measures = &measureNames[measureNames.contains(space) ? space : ""];
    return result;
}

void LoadContext::useStates(const std::map<std::string, double>& values) const {
    if (values.empty() && constants.empty()) {
        return;
    }
    functions = {};
    constants = values.empty() ? language::Parameters() : model.parameters;
    for (const auto& [name, value] : values) {
        if (model.semantics.knowsToleranceAndStates() || !language::ExpressionParser::knows(name)) {
            constants.emplace(name, language::Parameter{{}, value});
        }
    }
}

const language::Section* LoadContext::findSection(std::string_view name) const {
    sought.emplace(name);
    if (const language::LinkedModules* linked = model.modulesOf(name)) {
        return &linked->section;
    }
    const auto found = sections.find(name);
    return found != sections.end() ? &found->second : nullptr;
}

const language::Section* LoadContext::requireSection(const language::Word& name) const {
    const language::Section* section = findSection(name.text);
    if (section == nullptr && reporter.diagnostics().accepts(language::Severity::Error)) {
        std::vector<std::string> names;
        for (const auto& [known, ignored] : sections) {
            names.push_back(known);
        }
        reporter.error(name.span, "there is no section " + quote("[" + name.text + "]") + suggestion(name.text, names));
    }
    return section;
}

bool LoadContext::claim(language::Span span, double bytes) const {
    const std::string lack = whyNoRoom(claimedBytes + bytes);
    if (lack.empty()) {
        claimedBytes += bytes;
    } else {
        reporter.error(span, "with this, the model " + lack);
    }
    return lack.empty();
}

language::Word LoadContext::takeFileName(const std::vector<language::Word>& words, std::size_t& next) const {
    return language::takeFileName(words, next, reporter.text());
}

std::shared_ptr<const language::SourceFile> LoadContext::openFile(const std::vector<language::Word>& words) const {
    // CD++ reads only the first word, so that has precedence.
    if (auto file = loader.openSideFile(reporter.text().text(words.front().span)).file) {
        return file;
    }
    std::size_t next = 0;
    const language::Word name = takeFileName(words, next);
    const std::string_view spelling = reporter.text().text(name.span);
    const language::OpenedFile opened = loader.openSideFile(spelling);
    if (!opened.file) {
        reporter.error(name.span, fmt::format("cannot read {}: {}", quote(spelling), opened.failure));
    }
    return opened.file;
}

}  // namespace tessera::model
