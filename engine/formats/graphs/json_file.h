#pragma once

#include <filesystem>
#include <functional>
#include <string>
#include <vector>

#include "engine/language/source_file.h"

namespace tessera::formats {

/// A file that is well-formed JSON, in which any value can be located for a message.
class JsonFile {
public:
    /// The keys and indices that lead to a value.
    using Path = std::vector<std::string>;

    /// Throws FileError, with the line of what is broken.
    explicit JsonFile(const std::filesystem::path& path);

    [[nodiscard]] std::string_view text() const { return file_.text(); }

    /// The keys of the object at a path, in the order of the file.
    [[nodiscard]] std::vector<std::string> keysAt(const Path& path) const;
    /// Throws DiagnosticError if an object has the same key twice at one of these depths. The outermost keys are at
    /// depth 1.
    void refuseRepeats(std::initializer_list<std::size_t> depths) const;

    /// An error at the value that `path` leads to or, if there is none, at the nearest value that would hold it.
    [[nodiscard]] language::Diagnostic error(const Path& path, const std::string& message) const;
    [[noreturn]] void refuse(const Path& path, const std::string& message) const {
        throw language::DiagnosticError(error(path, message));
    }

private:
    /// Calls `visit(path, text)` for each value but the outermost, until it returns false. `text` is the value's key,
    /// or else its first character.
    void walk(const std::function<bool(const Path&, std::string_view)>& visit) const;

    language::SourceFile file_;
};

inline language::Diagnostic asWarning(language::Diagnostic diagnostic) {
    diagnostic.severity = language::Severity::Warning;
    return diagnostic;
}

}  // namespace tessera::formats
