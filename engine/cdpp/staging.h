#pragma once

#include <functional>
#include <map>
#include <set>

#include "engine/cdpp/class_folder.h"
#include "engine/language/diagnostic.h"

namespace tessera::cdpp {

/// Copies of a user's sources in a scratch folder, with includes that a compiler on Linux can follow: whatever their
/// letter case, their slashes or their age, and without CD++'s own headers. Messages still name the originals.
class Staging {
public:
    /// Copies the sources into `folder`. Throws FileError.
    Staging(const ClassFolder& classes, std::filesystem::path folder, std::vector<language::Diagnostic>& warnings);

    /// The copies to compile: the register file, then the sources of the headers that it needs, then the rest.
    [[nodiscard]] const std::vector<std::filesystem::path>& sources() const { return sources_; }
    /// The version of CD++ that the sources are for, as CDPP_VERSION gives it: 2 for classic, 3 or 4.
    [[nodiscard]] int version() const { return version_; }
    /// The registered classes that are in the folder.
    [[nodiscard]] const std::vector<std::string>& classes() const { return registered_; }
    /// Rewrites the `return` at this line of an original so that it gives a lasting copy of its value.
    void returnCopyAt(const language::Location& place) const;
    /// Makes the 0 after the `<` or `>` at this place a null pointer.
    void compareWithNullAt(const language::Location& place) const;
    /// The macros that the kit is compiled with, as NAME=VALUE.
    [[nodiscard]] std::vector<std::string> macros() const;

private:
    std::filesystem::path stage(const std::filesystem::path& file);
    std::string rewrite(const std::filesystem::path& file, const std::string& text, bool registry);
    std::string includeFor(const std::filesystem::path& file, std::string name, bool registry);
    [[nodiscard]] bool lacksItsSource(const std::filesystem::path& header) const;
    void stageRegistry(std::vector<language::Diagnostic>& warnings);
    [[nodiscard]] std::string inventRegistry() const;
    void changeLine(const language::Location& place,
                    const std::function<std::string(const std::string&)>& change) const;

    const ClassFolder& classes_;
    std::filesystem::path folder_;
    /// The paths of the copies, keyed by the paths of their originals.
    std::map<std::filesystem::path, std::filesystem::path> copies_;
    /// The names that follow `class` or `struct` in the copies.
    std::set<std::string, std::less<>> declared_;
    std::vector<std::filesystem::path> sources_;
    std::vector<std::string> registered_;
    int version_ = 2;
    /// Whether the copies name CollectMessage and MessageBag, which are classes of the later versions of CD++.
    bool namesCollectMessage_ = false;
    bool namesMessageBag_ = false;
};

/// Writes the text to a file. Throws FileError.
void writeSource(const std::filesystem::path& file, std::string_view text);

}  // namespace tessera::cdpp
