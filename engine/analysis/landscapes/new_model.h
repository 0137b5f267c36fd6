#pragma once

#include <filesystem>
#include <map>
#include <memory>
#include <string>
#include <vector>

#include "engine/analysis/landscapes/starter.h"
#include "engine/model/supply.h"

// Writes a model that gives the user's own files to a module.
namespace tessera::analysis {

class ModelFolder;

/// What the user has for a new model.
struct NewModelRequest {
    /// For each of the starter's options, a file, and perhaps words after it such as `unit mph`.
    std::map<std::string, std::string> files{};
    /// For each input, a number, a file, or only the words that follow the file of its option.
    std::map<std::string, std::string> gives{};
    /// The place, as `X,Y` in the coordinates of the first raster, or as a longitude and a latitude. It may be empty.
    std::string place{};
    /// The date of time 0. If it is empty, the run starts when all data have begun.
    std::string start{};
    /// The values of the options that may be repeated, each written `X,Y=FILE`.
    std::multimap<std::string, std::string> placed{};
};

/// What one input gets from its file.
struct InputPreview {
    model::Supply supply;
    /// The values of a map, row by row; or else the values of a series, at the times in `seconds`.
    std::vector<double> values{};
    int columns = 0;
    std::vector<double> seconds{};
};

/// A model that runs as it is, and has not been written anywhere yet.
class ModelDraft {
public:
    /// Throws SettingError for a request that does not fit the starter, and FileError or DiagnosticError for a file
    /// that does not.
    ModelDraft(const Starter& starter, const NewModelRequest& request);

    [[nodiscard]] const std::vector<InputPreview>& inputs() const { return inputs_; }
    /// What else was found in the files, a sentence each.
    [[nodiscard]] const std::vector<std::string>& findings() const { return findings_; }

    /// Writes the model with copies of its files, and returns its path. After a FileError, the folder is as it was.
    [[nodiscard]] std::filesystem::path writeTo(const std::filesystem::path& folder) const;

private:
    std::string name_;
    std::shared_ptr<ModelFolder> folder_;
    std::vector<InputPreview> inputs_;
    std::vector<std::string> findings_;
};

}  // namespace tessera::analysis
