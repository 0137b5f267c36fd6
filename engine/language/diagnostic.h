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
    /// Either this word, within the diagnostic's location, is replaced by `text`,
    std::string word{};
    /// or `text` is added as lines of this section of the model file.
    std::string section{};
    std::string text{};
    /// The lines go before the section's other entries, which a key with one value then overrides.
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

/// All but its fix.
void transfer(StateArchive& archive, Diagnostic& diagnostic);

/// `file:line:column: error: text`, the line and a caret; then the same for each note.
std::string formatDiagnostic(const Diagnostic& diagnostic);

/// Throws a diagnostic, for a mistake in a file that is read as a stream, where there is no going on after it.
class DiagnosticError : public FileError {
public:
    explicit DiagnosticError(Diagnostic diagnostic)
        : FileError(formatDiagnostic(diagnostic)), diagnostic_(std::make_shared<Diagnostic>(std::move(diagnostic))) {}

    [[nodiscard]] const Diagnostic& diagnostic() const { return *diagnostic_; }

private:
    /// Shared, so that copying the exception cannot throw.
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
    /// By file, in the order they first appear, then by position.
    [[nodiscard]] std::vector<Diagnostic> sorted() const;

private:
    std::vector<Diagnostic> items_;
    std::set<std::string> seen_;
    std::size_t errors_ = 0;
};

}  // namespace tessera::language
