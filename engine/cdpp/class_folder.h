#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

// Finds the C++ atomic models that a CD++ user keeps beside their .ma files.
namespace tessera::cdpp {

/// The sources of one set of classes.
struct ClassFolder {
    std::filesystem::path folder;
    /// The file that registers the classes. If there is none, this is empty, and each class is registered under its own
    /// name.
    std::filesystem::path registry{};
    /// The other .cpp files, sorted. Main programs and CD++'s own files are left out.
    std::vector<std::filesystem::path> sources{};
    std::vector<std::filesystem::path> headers{};
    /// The names of the classes in these files that derive from Atomic.
    std::vector<std::string> names{};

    /// True if there is no such plugin, or a source has changed since it was built.
    [[nodiscard]] bool isNewerThan(const std::filesystem::path& plugin) const;
};

/// Finds the classes in a folder or, if it has none, in the one folder below it that has some. The classes of several
/// folders belong together if one register file names them. Throws FileError.
ClassFolder findClasses(const std::filesystem::path& folder);
/// Finds the classes that a model is likely to mean: in its folder, below that, or in the folder above.
std::optional<ClassFolder> findClassesBeside(const std::filesystem::path& model);

/// True for the name of a file of the simulator itself, such as `atomic.h`, of which users often keep copies.
bool isPartOfCdpp(const std::filesystem::path& file);
/// The text of a source in UTF-8. Throws FileError.
std::string readSource(const std::filesystem::path& file);
/// Returns C++ source with spaces in place of its comments.
std::string withoutComments(std::string text);
/// The classes that a text without comments derives from Atomic.
std::vector<std::string> atomicClassesIn(const std::string& code);

}  // namespace tessera::cdpp
