#pragma once

#include "engine/formats/maps/resampler.h"
#include "engine/model/reading/load_context.h"
#include "engine/model/supplies/input_converter.h"
#include "engine/model/supplies/raster_steps.h"

namespace tessera::model {

/// What a raster is read for.
struct RasterPurpose {
    language::DataSource source;
    /// Where the model names the file.
    language::Span span;
    /// The module input that gets the raster. For any other raster, this has only the name and the caption of its
    /// target.
    language::ModuleInput input;
    bool isForModule = false;
    /// Whether the raster is for an attribute, and all its time steps count.
    bool mayChange = false;
    /// The linked name of the attribute.
    std::string holder{};
};

/// Chooses the band or the variable of a raster, converts its values, and reads its fields as a run goes. Members throw
/// FileError, whose message does not repeat the file's name.
class RasterSupply : public std::enable_shared_from_this<RasterSupply> {
public:
    RasterSupply(RasterPurpose purpose, const formats::RasterRequest& request, const LoadContext& context);

    /// True if this object samples the raster at the cells, because it changes, or is a vector or a direction. Any
    /// other raster is warped onto the map.
    [[nodiscard]] bool samplesItself() const;
    [[nodiscard]] bool isClasses() const { return purpose_.input.data.isClasses; }

    /// Reads the raster's first field. Its values are converted unless samplesItself() is true.
    std::optional<formats::Raster> read(const formats::RasterRequest& request, const LoadContext& context,
                                        language::Diagnostics& diagnostics);
    /// Checks the values that warping has given the cells of a plane, and deals with missing ones.
    void admit(std::vector<double>& cells, const LoadContext& context, CellSpaceModel& space);
    /// Gives an attribute the values of a raster that samples itself. `adopted` is the grid that read() gave, with the
    /// georeferencing of the other rasters if it had none. With `givesGrid`, the map has been made from that grid.
    void give(Attribute& attribute, const formats::RasterGrid& adopted, bool givesGrid, const LoadContext& context,
              CellSpaceModel& space);

private:
    [[nodiscard]] PartChoice choose(const LoadContext& context);
    void settleUnit(const formats::Raster& raster, const LoadContext& context);
    void place(const formats::RasterGrid& adopted, bool givesGrid, const LoadContext& context,
               const CellSpaceModel& space);
    /// The pixels of the window, in the input's unit.
    [[nodiscard]] std::vector<double> pixelsAt(std::size_t step, bool ofSecond, InputConverter& intake) const;
    [[nodiscard]] std::vector<double> cellsAt(std::size_t step, InputConverter& intake) const;
    [[nodiscard]] RasterField fieldAt(std::size_t step) const;
    void fill(std::vector<double>& cells, InputConverter& intake) const;
    void report(const std::vector<double>& cells, CellSpaceModel& space);

    RasterPurpose purpose_;
    RasterSteps steps_;
    PartChoice choice_;
    std::optional<InputConverter> intake_;
    Supply supply_;
    /// The grid as the file has it.
    formats::RasterGrid grid_;
    /// The times of the raster's fields or, for amounts, the bounds of their intervals.
    std::vector<Time> times_;
    std::optional<formats::Resampler> resampler_;
    /// The cosine and the sine of the angle from the north of the raster's grid to true north.
    Point turn_{1, 0};
};

}  // namespace tessera::model
