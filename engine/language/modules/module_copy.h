#pragma once

#include <filesystem>
#include <string>
#include <vector>

// Copies a shipped module beside a model, so that the user can edit it.
namespace tessera::language {

/// A copy of a shipped module, and the text that uses the copy.
struct ModuleCopy {
    std::filesystem::path file;
    std::string text;
};

/// The shipped modules that the `use` entries of a text name, such as `tessera/flood`.
std::vector<std::string> shippedModulesUsedIn(const std::string& text);

/// Writes the shipped module `name`, such as `tessera/flood`, beside the model, under a name that no file has yet.
/// `text` is the text of the model or of one of its own modules; it is returned with the copy in its `use` entries, and
/// is not saved. Throws FileError if the text does not use that shipped module, or if the copy cannot be written.
ModuleCopy copyShippedModule(const std::string& name, const std::filesystem::path& model, std::string text);

}  // namespace tessera::language
