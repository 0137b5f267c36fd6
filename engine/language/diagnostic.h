#pragma once

#include <cstdint>
#include <memory>
#include <set>
#include <string>
#include <vector>

#include "engine/base/state_archive.h"
#include "engine/base/system/output_file.h"

namespace tessera::language {

/// A place in a file. It carries its own line of text, so it stays printable after the file is gone.
struct Location {
    std::string file;
    /// Lines and columns count from 1; columns and lengths are in characters.
    int line = 1;
    int column = 1;
    int length = 1;
    /// The line, or the part of a long one around the column.
    std::string excerpt;
    int excerptColumn = 1;
};

enum class Severity : std::uint8_t { Warning, Error };

/// A second place that explains a diagnostic, such as the use of the macro that it lies in.
struct Note {
    Location location;
    std::string message;
};

/// A change of the text that would correct what a diagnostic reports. An empty title means that there is no fix.
struct Fix {
    std::string title{};
    /// The word within the diagnostic's location that `text` replaces, if the fix is a replacement.
    std::string word{};
    /// The section of the model file to which `text` is added as lines, if the fix is an addition.
    std::string section{};
    std::string text{};
    /// Whether the lines go before the section's other entries, so that those override a key that takes one value.
    bool first = false;

    static Fix replacing(const std::string& word, const std::string& text);
    static Fix adding(const std::string& section, const std::string& lines, bool first = false);
};

/// An error or a warning for the user: a mistake of theirs, or something that would surprise them.
struct Diagnostic {
    Severity severity = Severity::Error;
    Location location;
    std::string message;
    std::vector<Note> notes;
    Fix fix{};
};

/// A warning about a whole file or, if `file` is empty, about none. Its line is 0.
Diagnostic warningAbout(const std::string& file, const std::string& message);

/// Saves or loads a diagnostic, except for its fix.
void transfer(StateArchive& archive, Diagnostic& diagnostic);

/// Formats a diagnostic as `file:line:column: error: text`, the source line and a caret, and then each note likewise.
std::string formatDiagnostic(const Diagnostic& diagnostic);

/// An exception that carries a diagnostic. It is thrown for a mistake in a file that is read as a stream, where reading
/// cannot continue.
class DiagnosticError : public FileError {
public:
    explicit DiagnosticError(Diagnostic diagnostic)
        : FileError(formatDiagnostic(diagnostic)), diagnostic_(std::make_shared<Diagnostic>(std::move(diagnostic))) {}

    [[nodiscard]] const Diagnostic& diagnostic() const { return *diagnostic_; }

private:
    /// The diagnostic is shared so that copying the exception cannot throw.
    std::shared_ptr<const Diagnostic> diagnostic_;
};

/// Collects diagnostics, each once, up to a number that a person would still read.
class Diagnostics {
public:
    static constexpr std::size_t mostPerSeverity = 100;

    void add(Diagnostic diagnostic);

    [[nodiscard]] bool accepts(Severity severity) const {
        return (severity == Severity::Error ? errors_ : items_.size() - errors_) < mostPerSeverity;
    }
    [[nodiscard]] bool hasErrors() const { return errors_ > 0; }
    /// The diagnostics, sorted by file (in order of first appearance) and then by position.
    [[nodiscard]] std::vector<Diagnostic> sorted() const;

private:
    std::vector<Diagnostic> items_;
    std::set<std::string> seen_;
    std::size_t errors_ = 0;
};

}  // namespace tessera::language
