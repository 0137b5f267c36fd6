#pragma once

#include <filesystem>
#include <map>
#include <set>
#include <string>
#include <string_view>

#include "engine/base/system/temporary_folder.h"
#include "engine/language/data_source.h"

namespace tessera::analysis {

/// The files of a new model. They are gathered in a temporary folder, where the model can be tried before anything is
/// written for good. Members throw FileError.
class ModelFolder {
public:
    [[nodiscard]] const std::filesystem::path& path() const { return folder_.path(); }

    /// Takes in a user's file with its companions, or a list with its rasters, and returns its name in this folder.
    /// Unless the file is here already, that name has the stem `wanted`, with a number if another file has that stem.
    std::string take(const language::DataSource& source, const std::string& wanted);
    /// Takes in a module, and the files beside it that it names.
    void takeModule(const std::filesystem::path& module);
    void write(const std::string& name, std::string_view text);

    /// The text with the user's names for the files in place of those that they have here.
    [[nodiscard]] std::string inUsersNames(std::string_view text) const;

    /// Copies all the files to a folder, which is made if need be. After a failure, that folder is as it was.
    void copyTo(const std::filesystem::path& folder) const;

private:
    /// Links a user's file into the folder under `name`. Returns false if there is no such file.
    bool link(const std::filesystem::path& file, const std::filesystem::path& name);
    void takeWithCompanions(const std::filesystem::path& file, const std::filesystem::path& name);

    TemporaryFolder folder_;
    /// For each name in the folder, the path of the user's file.
    std::map<std::string, std::string> origins_;
    std::set<std::string> takenStems_;
};

}  // namespace tessera::analysis
