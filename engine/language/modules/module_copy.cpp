#include "engine/language/modules/module_copy.h"

#include <fmt/format.h>

#include "engine/base/system/output_file.h"
#include "engine/base/text.h"
#include "engine/language/edits/model_edits.h"
#include "engine/language/modules/module_reader.h"
#include "engine/language/shipped_files.h"

namespace tessera::language {

std::vector<std::string> shippedModulesUsedIn(const std::string& text) {
    std::vector<std::string> names;
    for (const auto& [section, ignored] : parseSections(text)) {
        for (const std::string& word : wordsOfKey(text, section, "use")) {
            if (findShippedFile(fileOfModule(word)) != nullptr && std::ranges::count(names, word) == 0) {
                names.push_back(word);
            }
        }
    }
    return names;
}

ModuleCopy copyShippedModule(const std::string& name, const std::filesystem::path& model, std::string text) {
    const EmbeddedFile* shipped = findShippedFile(fileOfModule(name));
    if (shipped == nullptr) {
        throw FileError(quote(name) + " is no shipped module");
    }
    const SourceLoader loader(model);
    const std::string stem = std::filesystem::path(shipped->name).stem().string();
    std::string copy = stem;
    const auto pathOf = [&] { return model.parent_path() / fileOfModule(copy); };
    // The loader also finds a file in another letter case, or in the working directory, which a copy would hide.
    for (int number = 2; !loader.findSideFile(fileOfModule(copy)).empty() || is_symlink(pathOf()); ++number) {
        copy = fmt::format("{}-{}", stem, number);
    }
    const std::string before = text;
    for (const auto& [section, ignored] : parseSections(before)) {
        text = changeWords(std::move(text), section, "use", [&](const std::string& word) {
            return findShippedFile(fileOfModule(word)) == shipped ? copy : word;
        });
    }
    if (text == before) {
        throw FileError(fmt::format("this file has no 'use : {}'", name));
    }
    OutputFile file(pathOf());
    file.write(shipped->text);
    file.commit();
    return {pathOf(), std::move(text)};
}

}  // namespace tessera::language
