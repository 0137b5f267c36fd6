#include "engine/language/diagnostic.h"

#include <algorithm>
#include <map>
#include <tuple>

#include <fmt/format.h>

#include "engine/base/text.h"

namespace tessera::language {
namespace {

/// Makes a fix of what suggestion() has put at the end of a message.
Fix suggestedFix(const Diagnostic& diagnostic) {
    constexpr std::string_view opening = "did you mean '";
    const auto start = diagnostic.message.rfind(opening);
    if (start == std::string::npos || !diagnostic.message.ends_with("'?")) {
        return {};
    }
    std::string meant = diagnostic.message.substr(start + opening.size());
    meant.resize(meant.size() - 2);
    const Location& at = diagnostic.location;
    const auto words = splitWords(characterRange(at.excerpt, at.excerptColumn - 1, at.length), "#$~@()[]{}:;,");
    const auto misspelt = std::ranges::find_if(words, [&](std::string_view word) {
        return toLower(word) != toLower(meant) && (words.size() == 1 || !suggestion(word, {meant}).empty());
    });
    return misspelt != words.end() ? Fix::replacing(std::string(*misspelt), meant) : Fix();
}

std::string formatAt(const Location& at, std::string_view kind, std::string_view message) {
    if (at.line == 0 && !at.file.empty()) {
        return fmt::format("{}: {}: {}\n", kind, at.file, message);
    }
    // A problem that lies in no file, such as a lost connection, has no place to name.
    const std::string place = at.file.empty() ? "" : fmt::format("{}:{}:{}: ", at.file, at.line, at.column);
    std::string text = fmt::format("{}{}: {}\n", place, kind, message);
    if (!at.excerpt.empty()) {
        constexpr int longestUnderline = 50;
        text += fmt::format("    {}\n    {}^{}\n", at.excerpt, std::string(at.excerptColumn - 1, ' '),
                            std::string(std::clamp(at.length - 1, 0, longestUnderline), '~'));
    }
    return text;
}

}  // namespace

Fix Fix::replacing(const std::string& word, const std::string& text) {
    return {.title = "Change to " + text, .word = word, .text = text};
}

Fix Fix::adding(const std::string& section, const std::string& lines, bool first) {
    return {.title = "Add " + lines.substr(0, lines.find('\n')), .section = section, .text = lines, .first = first};
}

Diagnostic warningAbout(const std::string& file, const std::string& message) {
    return {Severity::Warning, {.file = file, .line = 0, .column = 0, .excerpt = {}}, message, {}};
}

std::string formatDiagnostic(const Diagnostic& diagnostic) {
    std::string text =
        formatAt(diagnostic.location, diagnostic.severity == Severity::Error ? "error" : "warning", diagnostic.message);
    for (const Note& note : diagnostic.notes) {
        text += formatAt(note.location, "note", note.message);
    }
    return text;
}

void transfer(StateArchive& archive, Diagnostic& diagnostic) {
    const auto transferRemark = [&](Location& at, std::string& message) {
        for (std::string* text : {&at.file, &at.excerpt, &message}) {
            archive.text(*text);
        }
        for (int* number : {&at.line, &at.column, &at.length, &at.excerptColumn}) {
            archive.value(*number);
        }
    };
    archive.value(diagnostic.severity);
    transferRemark(diagnostic.location, diagnostic.message);
    const std::size_t notes = archive.count(diagnostic.notes.size());
    for (std::size_t i = 0; i < notes; ++i) {
        Note& note = archive.loading() ? diagnostic.notes.emplace_back() : diagnostic.notes[i];
        transferRemark(note.location, note.message);
    }
}

void Diagnostics::add(Diagnostic diagnostic) {
    const Location& at = diagnostic.location;
    if (!accepts(diagnostic.severity) ||
        !seen_.insert(fmt::format("{}:{}:{}:{}", at.file, at.line, at.column, diagnostic.message)).second) {
        return;
    }
    if (Fix suggested = suggestedFix(diagnostic); !suggested.title.empty()) {
        diagnostic.fix = std::move(suggested);
    }
    errors_ += diagnostic.severity == Severity::Error ? 1 : 0;
    if (!accepts(diagnostic.severity)) {
        diagnostic.message += " (further ones are not shown)";
    }
    items_.push_back(std::move(diagnostic));
}

std::vector<Diagnostic> Diagnostics::sorted() const {
    std::map<std::string, std::size_t> fileOrder;
    for (const Diagnostic& item : items_) {
        fileOrder.emplace(item.location.file, fileOrder.size());
    }
    std::vector<Diagnostic> result = items_;
    std::ranges::stable_sort(result, {}, [&](const Diagnostic& item) {
        return std::tuple(fileOrder.at(item.location.file), item.location.line, item.location.column);
    });
    return result;
}

}  // namespace tessera::language
