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
    /// Nothing if an error has been reported.
    std::optional<formats::Raster> raster{};
    /// Without it, the raster is read by its request alone, as saved runs of semantics 1 and 2 have theirs.
    std::optional<RasterPurpose> purpose{};
    std::shared_ptr<RasterSupply> supply{};
    /// The map's grid is made from this raster's.
    bool givesGrid = false;

    [[nodiscard]] bool samplesItself() const { return supply && supply->samplesItself(); }
};

/// The grid that the rasters of a space have in common.
struct CommonGrid {
    std::optional<formats::RasterGrid> grid;
    /// What the user should know of how they got there, a sentence each.
    std::vector<std::string> notes;
};

/// The grid is that of the first raster that has a place. `size` is the number of square cells that the model asks for.
CommonGrid loadRasters(std::span<NamedRaster* const> rasters, std::optional<RowColumn> size,
                       const LoadContext& context);

}  // namespace tessera::model
