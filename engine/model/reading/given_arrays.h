#pragma once

#include <string>
#include <vector>

#include "engine/formats/maps/raster.h"
#include "engine/language/source_loader.h"

namespace tessera::model {

/// Values for the cells that a program gives beside the model's text. They win over what the model says, and are
/// recorded among its files.
struct GivenArrays {
    /// A number for each cell of a space, with the last axis varying fastest.
    struct Array {
        /// Empty for the first.
        std::string space;
        /// An attribute, `~port` or `$variable`.
        std::string target;
        std::vector<int> sizes;
        std::vector<double> values;
        /// If it gives an input of a module, it is converted from this.
        std::string unit{};
    };

    std::vector<Array> arrays;
    /// The map of the spaces that have arrays and no rasters.
    std::optional<formats::RasterGrid> grid;

    /// Those among the files of a run, or null. Throws FileError if they are damaged.
    static std::shared_ptr<const GivenArrays> recalled(const language::SourceLoader& loader);
    static void record(const std::shared_ptr<const GivenArrays>& given, const std::string& origin,
                       language::FileBundle& files);
};

}  // namespace tessera::model
