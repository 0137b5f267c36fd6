#include "engine/model/load_context.h"

#include <fmt/format.h>

#include "engine/base/text.h"

namespace tessera::model {

const language::Section* LoadContext::findSection(std::string_view name) const {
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

std::shared_ptr<const language::SourceFile> LoadContext::openFile(const language::Word& name) const {
    const std::string_view spelling = reporter.text().text(name.span);
    const language::OpenedFile opened = loader.openSideFile(spelling);
    if (!opened.file) {
        reporter.error(name.span, fmt::format("cannot read {}: {}", quote(spelling), opened.failure));
    }
    return opened.file;
}

}  // namespace tessera::model
