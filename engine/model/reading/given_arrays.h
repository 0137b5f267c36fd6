#pragma once

#include <string>
#include <vector>

#include "engine/formats/maps/raster.h"
#include "engine/language/source_loader.h"

namespace tessera::model {

/// Values for the cells that a program supplies beside the model's text. They override what the model says, and are
/// recorded among its files.
struct GivenArrays {
    /// A number for each cell of a space, with the last axis varying fastest.
    struct Array {
        /// The name of the cell space, or empty for the first space.
        std::string space;
        /// What the array sets: an attribute, `~port` or `$variable`.
        std::string target;
        std::vector<int> sizes;
        std::vector<double> values;
        /// The unit of the values. If the array supplies an input of a module, they are converted from this unit.
        std::string unit{};
    };

    std::vector<Array> arrays;
    /// The map of the spaces that have arrays and no rasters.
    std::optional<formats::RasterGrid> grid;

    /// The arrays that are recorded among the files of a run, or null. Throws FileError if they are damaged.
    static std::shared_ptr<const GivenArrays> recalled(const language::SourceLoader& loader);
    static void record(const std::shared_ptr<const GivenArrays>& given, const std::string& origin,
                       language::FileBundle& files);
};

}  // namespace tessera::model
