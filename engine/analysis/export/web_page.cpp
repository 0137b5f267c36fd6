#include "engine/analysis/export/web_page.h"

#include "engine/analysis/export/player_files.h"
#include "engine/analysis/export/web_data.h"
#include "engine/base/setting_values.h"
#include "engine/base/system/output_file.h"
#include "engine/base/text.h"
#include "engine/language/source_loader.h"

namespace tessera::analysis {

namespace {

std::string_view playerFile(std::string_view name) {
    return std::ranges::find(playerFiles(), name, &EmbeddedFile::name)->text;
}

}  // namespace

std::string WebPage::write(recording::Playback& playback, const std::filesystem::path& path) const {
    if (playback.spaces().empty()) {
        throw SettingError("the run has no cells to export");
    }
    OutputFile file(path);
    const WebData data = WebData::of(*this, playback);
    // The template names its parts between @ signs.
    for (bool isName = false; const std::string_view part : split(playerFile("player.html"), '@')) {
        file.write(!isName ? part : part == "run" ? std::string_view(data.json) : playerFile(part));
        isName = !isName;
    }
    file.commit();
    return data.notice;
}

std::string openingComment(const language::SourceFile& file) {
    std::string text;
    for (std::size_t i = 0;
         i < file.lineCount() && (trim(file.line(i)).starts_with('%') || (text.empty() && trim(file.line(i)).empty()));
         ++i) {
        const std::string_view line = trim(file.line(i));
        text.append(trim(line.substr(std::min(line.find_first_not_of('%'), line.size())))) += line.empty() ? "" : "\n";
    }
    return std::string(trim(text));
}

WebPage WebPage::about(const std::filesystem::path& recording, const language::SourceFile* text,
                       std::filesystem::path model, const std::filesystem::path& palette,
                       language::Diagnostics& problems) {
    model = text != nullptr ? std::filesystem::path(text->path()) : model.empty() ? recording : model;
    WebPage page{model.stem().string(), text != nullptr ? openingComment(*text) : ""};
    for (const std::filesystem::path& path :
         {palette, std::filesystem::path(recording.empty() ? model : recording).replace_extension(".pal"),
          model.replace_extension(".pal")}) {
        if (std::error_code ignored;
            !page.palette && !path.empty() && (path == palette || std::filesystem::is_regular_file(path, ignored))) {
            const auto file = language::SourceLoader({}).openOrReport(path, problems);
            page.palette = file ? formats::readPaletteFile(*file, problems) : formats::Palette();
        }
    }
    return page;
}

}  // namespace tessera::analysis
