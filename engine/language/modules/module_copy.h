#pragma once

#include <filesystem>
#include <string>
#include <vector>

// Makes a shipped module the user's own.
namespace tessera::language {

/// A copy of a shipped module, and the text that uses the copy.
struct ModuleCopy {
    std::filesystem::path file;
    std::string text;
};

/// The shipped modules that the `use` entries of a text name, such as `tessera/flood`.
std::vector<std::string> shippedModulesUsedIn(const std::string& text);

/// Writes the shipped module `name`, such as `tessera/flood`, beside the model, under a name that no file has yet.
/// `text` is that of the model, or of a module of its own; it comes back with the copy in its `use` entries, and is not
/// saved. Throws FileError if it does not use such a shipped module, or if the copy cannot be written.
ModuleCopy copyShippedModule(const std::string& name, const std::filesystem::path& model, std::string text);

}  // namespace tessera::language
