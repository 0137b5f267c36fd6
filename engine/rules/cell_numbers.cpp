#include "engine/rules/cell_numbers.h"

#include "engine/model/geometry/ground.h"

namespace tessera::rules {

std::optional<CellIndex> cellWith(Coordinates coordinates, const model::CellSpaceModel& space) {
    for (std::size_t axis = 0; space.wrapped && axis < coordinates.size(); ++axis) {
        const int size = space.shape.sizes()[axis];
        coordinates[axis] = (coordinates[axis] % size + size) % size;
    }
    return space.shape.contains(coordinates) ? std::optional(space.shape.indexOf(coordinates)) : std::nullopt;
}

void findCellNumbers(const language::Function& function, const Environment& environment, Cells cells,
                     double* operands) {
    static constexpr double farthest = 1e9;
    const model::CellSpaceModel& space = environment.space;
    const model::Ground ground(space);
    const auto stepped = [](int from, double steps) {
        return static_cast<int>(std::clamp(from + std::round(steps), -farthest, farthest));
    };
    for (std::size_t i = 0; i < cells.size(); ++i) {
        std::optional<CellIndex> found = environment.layout.cellOf(cells[i]);
        if (!function.parameters.empty()) {
            const Point given{operands[i], operands[batchSize + i]};
            Coordinates cell = space.shape.coordinatesOf(*found);
            found.reset();
            if (std::isfinite(given.x) && std::isfinite(given.y)) {
                const RowColumn place = function.name == "cellAt" ? ground.cellAt(given)
                                        : function.name == "cellAway"
                                            ? ground.cellAway({cell[0], cell[1]}, given.x, given.y)
                                            : RowColumn{stepped(cell[0], given.x), stepped(cell[1], given.y)};
                cell[0] = place.row;
                cell[1] = place.column;
                found = cellWith(std::move(cell), space);
            }
        }
        operands[i] = found ? static_cast<double>(found->value) : undefined;
    }
}

}  // namespace tessera::rules
