#include "engine/formats/run_file.h"

#include <fmt/format.h>

#include "engine/base/text.h"
#include "engine/language/source_loader.h"

namespace tessera::formats {
namespace {

void readLine(const language::SourceFile& file, std::string_view line, RunFile& run,
              language::Diagnostics& diagnostics) {
    const auto colon = std::min(line.find(':'), line.size());
    const std::string key = toLower(trim(line.substr(0, colon)));
    const std::string_view value = trim(line.substr(std::min(colon + 1, line.size())));
    const std::filesystem::path folder = std::filesystem::path(file.path()).parent_path();
    if (key == "until") {
        if (const auto time = parseTime(value)) {
            run.until = *time;
        } else {
            diagnostics.add(file.error(value, fmt::format("{} is not a time; {}", quote(value), timeSyntax)));
        }
    } else if (key == "seed") {
        if (const auto seed = parseInteger(value); seed && *seed >= 0) {
            run.seed = *seed;
        } else {
            diagnostics.add(file.error(value, "the seed is a whole number, 0 or more"));
        }
    } else if (key == "events" || key == "palette") {
        (key == "events" ? run.events : run.palette) = value.empty() ? "" : folder / value;
    } else {
        diagnostics.add(file.warning(
            line, "unknown setting " + quote(key) + suggestion(key, {"until", "seed", "events", "palette"})));
    }
}

}  // namespace

RunFile readRunFileOf(const std::filesystem::path& model, language::Diagnostics& diagnostics) {
    const language::SourceLoader loader(model);
    const auto sibling = [&](const char* extension) {
        return loader.open(std::filesystem::path(model).replace_extension(extension)).file;
    };
    RunFile run;
    if (const auto events = sibling(".ev")) {
        run.events = events->path();
    }
    if (const auto palette = sibling(".pal")) {
        run.palette = palette->path();
    }
    const auto file = sibling(".run");
    for (std::size_t i = 0; file && i < file->lineCount(); ++i) {
        if (const std::string_view line = trim(file->line(i)); !line.empty() && !line.starts_with('%')) {
            readLine(*file, line, run, diagnostics);
        }
    }
    return run;
}

}  // namespace tessera::formats
