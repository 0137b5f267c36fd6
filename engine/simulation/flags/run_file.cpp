#include "engine/simulation/flags/run_file.h"

#include <fmt/format.h>

#include "engine/base/setting_values.h"
#include "engine/base/system/output_file.h"
#include "engine/base/text.h"
#include "engine/base/text_encoding.h"
#include "engine/language/source_loader.h"

namespace tessera::simulation {

namespace {

namespace fs = std::filesystem;

std::pair<std::string, std::string_view> keyAndValue(std::string_view line) {
    const auto colon = std::min(line.find(':'), line.size());
    return {toLower(trim(line.substr(0, colon))), trim(line.substr(std::min(colon + 1, line.size())))};
}

fs::path siblingOf(const fs::path& model, const char* extension) {
    const auto file = language::SourceLoader(model).open(fs::path(model).replace_extension(extension)).file;
    return file ? file->path() : "";
}

void readLine(const language::SourceFile& file, std::string_view line, RunFile& run,
              language::Diagnostics& diagnostics) {
    const auto [key, written] = keyAndValue(line);
    std::string value(written);
    const fs::path folder = fs::path(file.path()).parent_path();
    try {
        if (key == "until") {
            run.until = timeValue(value);
        } else if (key == "seed" || key == "quantum") {
            run.flags.set(key == "seed" ? setting::seed.flag : setting::quantum.flag, value);
        } else if (key == "flags") {
            run.flags = run.flags.with(RunFlags::parse(value).remove(setting::stop));
        } else if (key == "palette") {
            run.palette = value.empty() ? "" : folder / value;
        } else if (key == "events") {
            run.flags =
                value.empty() ? run.flags.remove(setting::events) : run.flags.set(setting::events, folder / value);
        } else {
            diagnostics.add(
                file.warning(line.substr(0, key.size()),
                             "unknown setting " + quote(key) +
                                 suggestion(key, {"until", "seed", "quantum", "flags", "events", "palette"})));
        }
    } catch (const SettingError& error) {
        diagnostics.add(file.error(written, error.what()));
    }
}

std::map<std::string, std::string> valuesOf(const RunFile& run, const fs::path& model) {
    const auto relative = [&](const fs::path& path) {
        return path.empty() ? ""
                            : fs::absolute(path)
                                  .lexically_normal()
                                  .lexically_proximate(fs::absolute(model).lexically_normal().parent_path())
                                  .string();
    };
    std::map<std::string, std::string> values{{"until", run.until.isInfinite() ? "" : formatTime(run.until)},
                                              {"palette", relative(run.palette)},
                                              {"events", ""},
                                              {"seed", ""},
                                              {"quantum", ""}};
    RunFlags others;
    for (const RunFlags::Given& given : run.flags.given()) {
        if (given.is(setting::events)) {
            values["events"] = relative(given.value);
        } else if (given.is(setting::seed) || given.is(setting::quantum)) {
            values[given.is(setting::quantum) ? "quantum" : "seed"] = given.value;
        } else {
            others.set(given.flag->name, given.value);
        }
    }
    values["flags"] = others.text();
    return values;
}

}  // namespace

RunFile readRunFileOf(const fs::path& model, language::Diagnostics& diagnostics) {
    RunFile run{.palette = siblingOf(model, ".pal")};
    if (const fs::path events = siblingOf(model, ".ev"); !events.empty()) {
        run.flags.set(setting::events, events);
    }
    const auto file = language::SourceLoader(model).open(fs::path(model).replace_extension(".run")).file;
    for (std::size_t i = 0; file && i < file->lineCount(); ++i) {
        if (const std::string_view line = trim(file->line(i)); !line.empty() && !line.starts_with('%')) {
            readLine(*file, line, run, diagnostics);
        }
    }
    try {
        static_cast<void>(RunFlags(run.flags).set(setting::stop, Time::fromSeconds(1)).spec());
    } catch (const SettingError& error) {
        diagnostics.add(file->error(file->line(0), error.what()));
        run.flags = {};
    }
    return run;
}

void writeRunFileOf(const fs::path& model, const RunFile& run) {
    language::Diagnostics ignored;
    const auto before = valuesOf(readRunFileOf(model, ignored), model);
    auto changes = valuesOf(run, model);
    std::erase_if(changes, [&](const auto& entry) { return before.at(entry.first) == entry.second; });
    if (changes.empty()) {
        return;
    }
    const fs::path existing = siblingOf(model, ".run");
    std::string failure;
    const DecodedText old = existing.empty() ? DecodedText() : language::readText(existing, failure);
    std::string text;
    for (const std::string_view line : split(trim(old.text), '\n')) {
        if (const std::string key = keyAndValue(line).first;
            !changes.contains(key) && !(text.empty() && line.empty())) {
            text.append(line) += '\n';
        }
    }
    for (const auto& [key, value] : changes) {
        // Without a line, the files beside the model would be taken.
        if (!value.empty() || key == "events" || key == "palette") {
            text += fmt::format("{} : {}\n", key, value);
        }
    }
    OutputFile file(existing.empty() ? fs::path(model).replace_extension(".run") : existing);
    file.write(encodeText(text, old.format));
    file.commit();
}

}  // namespace tessera::simulation
