#pragma once

#include <array>
#include <filesystem>
#include <map>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "engine/base/geometry/lattice.h"

// Writes a model of a fire, a flood or a plume on the user's own rasters.

namespace tessera::analysis {

/// What the user has for a new model.
struct NewModelRequest {
    std::filesystem::path folder;
    /// By the names of the kind's inputs.
    std::map<std::string, std::filesystem::path> files{};
    /// In the coordinates of the first raster.
    std::optional<Point> place{};
};

/// The model that was written, and what was found in its files, a sentence each.
struct NewModel {
    std::filesystem::path path;
    std::vector<std::string> findings;
};

/// One kind of model that can be made from a landscape, and what it takes.
struct LandscapeKind {
    /// A file or a place that the user gives. Its name is also that of its option.
    struct Input {
        std::string_view name;
        std::string_view label;
        std::string_view help;
        bool required = false;
    };

    std::string_view name;
    std::string_view summary;
    std::vector<Input> files;
    Input place;
    NewModel (*write)(const NewModelRequest&);
};

std::span<const LandscapeKind> landscapeKinds();

/// Copies the files into the folder, and writes a model beside them that runs as it is. On failure the folder stays as
/// it was. Throws SettingError for a request that does not fit the kind, and FileError for a file that does not.
NewModel writeNewModel(const LandscapeKind& kind, const NewModelRequest& request);

/// Reads `X,Y`. Throws SettingError.
Point placeValue(const std::string& text);

}  // namespace tessera::analysis
