#include "engine/cdpp/compiler.h"

#include "engine/base/text.h"
#include "engine/cdpp/class_folder.h"
#include "engine/language/source_file.h"

namespace tessera::cdpp {
namespace {

/// The place at the start of a line such as `/a/b.cpp:12:5: ...`, if that is a file of the user's.
std::optional<language::Location> placeIn(std::string_view line) {
    const auto fields = split(line, ':');
    std::error_code ignored;
    if (fields.size() < 3 || !line.starts_with('/') || line.starts_with("/usr/") || !parseInteger(fields[1]) ||
        !std::filesystem::is_regular_file(fields[0], ignored)) {
        return std::nullopt;
    }
    const language::SourceFile file{std::string(fields[0]), readSource(fields[0])};
    const std::string_view text = file.line(
        std::clamp<std::int64_t>(*parseInteger(fields[1]), 1, static_cast<std::int64_t>(file.lineCount())) - 1);
    const auto column = std::clamp<std::int64_t>(parseInteger(fields[2]).value_or(1) - 1, 0, std::ssize(text));
    return file.locate(text.substr(column, 1));
}

std::vector<language::Location> placesOfLinesWith(const std::string& output, std::string_view words) {
    std::vector<language::Location> places;
    for (const std::string_view line : split(output, '\n')) {
        if (const auto place = line.find(words) != std::string_view::npos ? placeIn(line) : std::nullopt) {
            places.push_back(*place);
        }
    }
    return places;
}

}  // namespace

std::vector<std::string> compilerCommand() {
    const char* chosen = std::getenv("CXX");
    const auto words = splitWords(chosen != nullptr && !trim(chosen).empty() ? chosen : "c++");
    return {words.begin(), words.end()};
}

ProgramOutcome runTool(std::vector<std::string> arguments, const std::filesystem::path& folder) try {
    return runProgram(std::move(arguments), folder);
} catch (const FileError& error) {
    throw FileError(std::string(error.what()) + "; building classes needs the package g++");
}

std::vector<language::Diagnostic> errorsIn(const std::string& output, const std::filesystem::path& fallback) {
    std::vector<language::Diagnostic> errors;
    // An error within a template is put at the user's line that led there.
    language::Location place{.file = fallback.string(), .excerpt = {}};
    for (std::string_view line : split(output, '\n')) {
        if (line.find(": warning: ") != std::string_view::npos) {
            continue;
        }
        if (const auto linker = line.find("ld: /"); linker != std::string_view::npos) {
            line.remove_prefix(linker + std::string_view("ld: ").size());
        }
        place = placeIn(line).value_or(place);
        const auto compiled = line.find("error: ");
        const auto linked = std::min(line.find("undefined reference"), line.find("multiple definition"));
        if (linked != std::string_view::npos) {
            errors.push_back({language::Severity::Error, place, std::string(line.substr(linked)), {}});
        } else if (compiled != std::string_view::npos && !line.starts_with("collect2")) {
            const std::string_view cause = line.substr(compiled + std::string_view("error: ").size());
            errors.push_back({language::Severity::Error, place, std::string(cause), {}});
        }
    }
    if (errors.empty()) {
        errors.push_back(
            {language::Severity::Error, place, "the compiler has failed: " + std::string(trim(output)), {}});
    }
    return errors;
}

std::vector<language::Location> returnsOfLocalsIn(const std::string& output) {
    return placesOfLinesWith(output, "[-Wreturn-local-addr]");
}

std::vector<language::Location> orderedPointersIn(const std::string& output) {
    return placesOfLinesWith(output, "error: ordered comparison of pointer with integer zero");
}

}  // namespace tessera::cdpp
