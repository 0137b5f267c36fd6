#pragma once

#include <cstdint>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "engine/language/source_file.h"

namespace tessera::language {

/// Where something is written in the model, as a range of bytes in its ExpandedText.
struct Span {
    std::uint32_t begin = 0;
    std::uint32_t end = 0;

    [[nodiscard]] Span to(Span last) const { return {begin, last.end}; }
};

/// A model's text with comments removed and macros expanded, which knows where each byte came from.
class ExpandedText {
public:
    /// Marks where a macro could not be expanded. The error has been reported, so parsers give up here without another.
    static constexpr char brokenMacro = '\x01';
    static constexpr int noMacro = -1;

    /// One use of a macro; `outer` is the use that it lies in, if any.
    struct MacroUse {
        const SourceFile* file = nullptr;
        std::string_view text;
        int outer = noMacro;
    };

    /// The definition of a macro.
    struct Macro {
        const SourceFile* file = nullptr;
        /// The name and the lines are views into the file. The lines have no comments.
        std::string_view name;
        std::vector<std::string_view> lines;
    };

    /// A stretch of a file as its author sees it, with macros unexpanded.
    struct Written {
        const SourceFile* file = nullptr;
        std::string_view text;
    };

    explicit ExpandedText(std::shared_ptr<const SourceFile> modelFile);

    /// Keeps a file alive for as long as spans point into it.
    void keep(std::shared_ptr<const SourceFile> file) { files_.push_back(std::move(file)); }
    int addUse(const MacroUse& use);
    void addMacro(Macro macro) { macros_.push_back(std::move(macro)); }
    /// Appends `text`, which stands for `origin`, a view into `file`.
    void append(std::string_view text, const SourceFile& file, std::string_view origin, int use);
    /// Appends the text of a module, without its comments, and returns where it lies. `use` is the word that names it.
    Span appendModule(const std::shared_ptr<const SourceFile>& file, Span use, bool shipped);
    /// A line in the language of models, and the view into a file that it stands for.
    using Line = std::pair<std::string, std::string_view>;
    /// Like appendModule(), for the lines into which a file in another language has been translated.
    Span appendLines(const std::shared_ptr<const SourceFile>& file, const std::vector<Line>& lines, Span use,
                     bool shipped = false);

    [[nodiscard]] const SourceFile& modelFile() const { return *files_.front(); }
    /// The model file, its includes and its modules.
    [[nodiscard]] const std::vector<std::shared_ptr<const SourceFile>>& files() const { return files_; }
    [[nodiscard]] std::string_view text() const { return text_; }
    /// The text without the modules, which follow the model's own.
    [[nodiscard]] std::string_view modelText() const;
    [[nodiscard]] std::string_view text(Span span) const { return text().substr(span.begin, span.end - span.begin); }

    [[nodiscard]] Location locate(Span span) const;
    /// The shortest stretch of a file, as its author wrote it, that holds all of `span`. The span must not be empty.
    [[nodiscard]] Written written(Span span) const;
    [[nodiscard]] const std::vector<Macro>& macros() const { return macros_; }
    /// A diagnostic at the span's origin, with a note for each macro use that led there. A diagnostic within a shipped
    /// module is placed at the user's `use` entry instead, with a note at the module's line.
    [[nodiscard]] Diagnostic diagnostic(Severity severity, Span span, std::string message) const;
    [[nodiscard]] std::vector<Note> notesOn(int use) const;
    [[nodiscard]] bool isInShippedModule(Span span) const;

private:
    /// A stretch of the expanded text that comes from one place in one file.
    struct Segment {
        std::uint32_t begin;
        int use;
        const SourceFile* file;
        std::string_view origin;
    };

    /// The text of one use of a module.
    struct ModuleText {
        Span span;
        Span use;
        bool shipped;
    };

    [[nodiscard]] const Segment& segmentAt(std::uint32_t offset) const;
    /// The use of a module whose text holds `span`, or null if the span is in the model's own text.
    [[nodiscard]] const ModuleText* moduleAt(Span span) const;

    std::vector<std::shared_ptr<const SourceFile>> files_;
    std::string text_;
    std::vector<Segment> segments_;
    std::vector<MacroUse> uses_;
    std::vector<Macro> macros_;
    std::vector<ModuleText> modules_;
};

/// Reports errors and warnings about a model's text, at the places in the user's files that the spans came from.
class Reporter {
public:
    Reporter(const ExpandedText& text, Diagnostics& diagnostics) : text_(text), diagnostics_(diagnostics) {}

    void error(Span span, std::string message, Fix fix = {}) const {
        report(Severity::Error, span, std::move(message), std::move(fix));
    }
    void warning(Span span, std::string message, Fix fix = {}) const {
        report(Severity::Warning, span, std::move(message), std::move(fix));
    }

    [[nodiscard]] const ExpandedText& text() const { return text_; }
    [[nodiscard]] Diagnostics& diagnostics() const { return diagnostics_; }

private:
    void report(Severity severity, Span span, std::string message, Fix fix = {}) const;

    const ExpandedText& text_;
    Diagnostics& diagnostics_;
};

}  // namespace tessera::language
