#pragma once

#include <functional>

#include "engine/analysis/landscapes/new_model.h"
#include "engine/formats/maps/raster.h"
#include "engine/formats/tables/csv_table.h"
#include "engine/simulation/simulation.h"

namespace tessera::analysis {

/// The folder of a new model while it is made. It takes in the user's files and shows the cells that they give.
/// Unless it is finished, it takes back what it wrote. Members throw FileError.
class ModelFolder {
public:
    ModelFolder(const NewModelRequest& request, const std::string& name);
    ~ModelFolder();
    ModelFolder(const ModelFolder&) = delete;
    ModelFolder& operator=(const ModelFolder&) = delete;

    [[nodiscard]] bool has(const std::string& input) const { return request_.files.contains(input); }
    /// Copies an input with its companions, and gives the words by which a model names it. `band` is that of a .lcp
    /// file.
    std::string takeRaster(const std::string& input, int band = 1);
    /// The lines that give the input `elevation` to a module as its `height`, in metres.
    std::string takeHeights();
    /// Copies a CSV file to `INPUT.csv`.
    formats::CsvTable takeTable(const std::string& input);
    /// After the survey. Writes `INPUT.tif`, which is 1 where the shapes touch the map, and returns its pixels.
    std::vector<double> takeShapes(const std::string& input);

    /// Loads a space with these keys, in which each `give` makes an attribute. The members below are about that space.
    void survey(std::string keys);
    [[nodiscard]] const model::CellSpaceModel& space() const { return cells_->model().spaces[0]; }
    /// Row by row.
    [[nodiscard]] std::vector<double> values(const std::string& attribute) const;
    /// The cell at the request's place, or in the middle; or the nearest to it that suits. `what` names it in messages.
    std::size_t findCell(const std::string& what, const std::function<bool(std::size_t)>& suits,
                         const std::string& unsuitable);
    [[nodiscard]] Point positionOf(std::size_t cell) const;
    /// The lines of the parameters `NAMEX` and `NAMEY`, which range over the map.
    [[nodiscard]] std::string placeParameters(const std::string& name, std::size_t cell) const;
    /// The least and the greatest coordinates of the cells.
    [[nodiscard]] std::pair<Point, Point> bounds() const;

    void note(std::string finding) { result_.findings.push_back(std::move(finding)); }
    /// Writes the model with its stop time and its palette, and checks it.
    NewModel finish(const std::string& text, Time until, const std::string& palette);

private:
    void write(const std::string& name, std::string_view bytes);
    [[nodiscard]] std::shared_ptr<const model::Model> load(const std::string& text, bool tellsWarnings);

    const NewModelRequest& request_;
    std::string name_;
    NewModel result_;
    std::vector<std::filesystem::path> made_;
    std::optional<formats::RasterGrid> firstGrid_;
    std::string lastUnit_;
    std::optional<simulation::Simulation> cells_;
};

/// The column that has one of the names, or starts with one of them and a `_`. Null if there is none.
const formats::CsvTable::Column* findColumn(const formats::CsvTable& table, std::string_view names);

}  // namespace tessera::analysis
