#pragma once

#include "engine/formats/maps/raster.h"
#include "engine/formats/maps/raster_request.h"
#include "engine/model/reading/load_context.h"
#include "engine/model/supplies/raster_supply.h"

// Reads the rasters of one cell space, and brings them onto one grid.
namespace tessera::model {

/// A raster that a model names.
struct NamedRaster {
    using Sampling = language::DataSource::Sampling;

    language::Word file;
    formats::RasterRequest request{};
    Sampling sampling = Sampling::ByContent;
    /// The raster once it is read. It is unset if an error has been reported.
    std::optional<formats::Raster> raster{};
    /// What the raster is read for. If unset, `request` alone decides how it is read, as in saved runs of semantics 1
    /// and 2.
    std::optional<RasterPurpose> purpose{};
    std::shared_ptr<RasterSupply> supply{};
    /// Whether the map's grid is made from this raster's grid.
    bool givesGrid = false;

    [[nodiscard]] bool samplesItself() const { return supply && supply->samplesItself(); }
};

/// The grid that the rasters of a space have in common.
struct CommonGrid {
    std::optional<formats::RasterGrid> grid;
    /// Notes for the user on how the rasters were brought onto the grid, a sentence each.
    std::vector<std::string> notes;
};

/// Reads the rasters onto one grid, which is that of the first georeferenced raster. `size` is the number of square
/// cells that the model asks for.
CommonGrid loadRasters(std::span<NamedRaster* const> rasters, std::optional<RowColumn> size,
                       const LoadContext& context);

}  // namespace tessera::model
