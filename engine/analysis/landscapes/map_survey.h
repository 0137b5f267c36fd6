#pragma once

#include "engine/analysis/landscapes/new_model.h"
#include "engine/simulation/simulation.h"

namespace tessera::analysis {

/// The cells of a new model at time 0, among which the starter's place is sought. Members throw FileError.
class MapSurvey {
public:
    /// The entries that the model needs for findCell().
    static std::string entriesFor(const Starter::Place& place);

    explicit MapSurvey(const std::shared_ptr<const model::Model>& model);

    [[nodiscard]] const model::CellSpaceModel& space() const { return cells_.model().spaces[0]; }
    /// The data of one input, thinned enough for a small picture.
    [[nodiscard]] InputPreview previewOf(const model::Supply& supply) const;

    /// Finds the cell at the written place, or else the usual cell; if that does not meet the place's condition, the
    /// nearest cell that does. Adds a sentence to `findings` that says which cell it is.
    Coordinates findCell(const Starter::Place& place, const std::string& written,
                         std::vector<std::string>& findings) const;
    /// True if the condition of the place holds in some cell that the supply's shapes touch.
    [[nodiscard]] bool suitsUnder(const model::Supply& shapes) const;
    [[nodiscard]] Point positionOf(const Coordinates& cell) const;
    /// The least and the greatest coordinates of the cells.
    [[nodiscard]] std::pair<Point, Point> bounds() const;

private:
    /// The values of an attribute, row by row. Empty if there is no such attribute.
    [[nodiscard]] std::vector<double> valuesOf(const std::string& attribute) const;
    [[nodiscard]] RowColumn cellAt(const std::string& name, const std::string& written) const;

    simulation::Simulation cells_;
};

}  // namespace tessera::analysis
