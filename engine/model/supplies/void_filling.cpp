#include "engine/model/supplies/void_filling.h"

#include <fmt/format.h>

namespace tessera::model {

namespace {

/// The cells of one plane, and which of them share an edge.
class PlaneOfCells {
public:
    PlaneOfCells(const CellSpaceModel& space, std::vector<double>& values)
        : lattice_(space.lattice),
          rows_(space.shape.rows()),
          columns_(space.shape.columns()),
          steps_{lattice_.edgeSteps(0), lattice_.edgeSteps(1)},
          values_(values) {}

    /// Fills the voids, and returns the number of cells filled.
    std::size_t fill() {
        std::vector<bool> isDone(values_.size());
        std::vector<std::size_t> voids;
        for (std::size_t cell = 0; cell < values_.size(); ++cell) {
            isDone[cell] = !std::isnan(values_[cell]);
            voids.insert(voids.end(), isDone[cell] ? 0 : 1, cell);
        }
        const auto spreadFrom = [&](const auto& isStart, const auto& visit) {
            std::vector<std::size_t> ring;
            std::ranges::copy_if(voids, std::back_inserter(ring),
                                 [&](std::size_t cell) { return !isDone[cell] && isStart(cell); });
            std::ranges::for_each(ring, [&](std::size_t cell) { isDone[cell] = true; });
            while (!ring.empty()) {
                visit(ring);
                for (const std::size_t cell : std::exchange(ring, {})) {
                    forEachNeighbour(cell, [&](std::size_t other) {
                        ring.insert(ring.end(), isDone[other] ? 0 : 1, other);
                        isDone[other] = true;
                    });
                }
            }
        };
        spreadFrom([this](std::size_t cell) { return forEachNeighbour(cell, [](std::size_t) {}) < steps_[0].size(); },
                   [](const auto&) {});
        std::size_t filled = 0;
        spreadFrom([this](std::size_t cell) { return !std::isnan(meanAround(cell)); },
                   [&](const std::vector<std::size_t>& ring) {
                       std::vector<double> means;
                       std::ranges::transform(ring, std::back_inserter(means),
                                              [this](std::size_t cell) { return meanAround(cell); });
                       std::ranges::for_each(
                           ring, [&, mean = means.begin()](std::size_t cell) mutable { values_[cell] = *mean++; });
                       filled += ring.size();
                   });
        return filled;
    }

private:
    /// Visits the cells that share an edge with `cell`, and returns their number.
    template <typename Visit>
    std::size_t forEachNeighbour(std::size_t cell, Visit visit) const {
        const RowColumn place{static_cast<int>(cell / columns_), static_cast<int>(cell % columns_)};
        std::size_t count = 0;
        for (const RowColumn step : steps_[lattice_.parity(place)]) {
            const RowColumn other{place.row + step.row, place.column + step.column};
            if (other.row >= 0 && other.row < rows_ && other.column >= 0 && other.column < columns_) {
                visit(static_cast<std::size_t>(other.row) * columns_ + other.column);
                ++count;
            }
        }
        return count;
    }

    [[nodiscard]] double meanAround(std::size_t cell) const {
        double sum = 0;
        double known = 0;
        forEachNeighbour(cell, [&](std::size_t other) {
            sum += std::isnan(values_[other]) ? 0 : values_[other];
            known += std::isnan(values_[other]) ? 0 : 1;
        });
        return known > 0 ? sum / known : undefined;
    }

    Lattice lattice_;
    int rows_;
    int columns_;
    std::array<std::vector<RowColumn>, 2> steps_;
    std::vector<double>& values_;
};

}  // namespace

void fillVoids(const language::BoundInput& bound, CellSpaceModel& space, const language::Reporter& reporter) {
    const auto attribute = std::ranges::find(space.attributes, bound.name, &Attribute::name);
    if (!bound.input->data.fillsVoids || attribute == space.attributes.end() || space.lattice.graph() != nullptr ||
        space.shape.axes() != 2) {
        return;
    }
    InitialValues& given = attribute->store->given;
    std::vector<double>& values = given.rasters.size() == 1 && given.map.empty() ? given.rasters[0].values : given.map;
    if (const std::size_t filled = PlaneOfCells(space, values).fill(); filled > 0) {
        reporter.warning(
            bound.given.value_or(bound.module->use),
            fmt::format("{} within the map {} no value for the input {}, and {} filled from the cells around",
                        filled == 1 ? "a cell" : fmt::format("{} cells", filled), filled == 1 ? "has" : "have",
                        bound.input->description(), filled == 1 ? "is" : "are"));
    }
}

}  // namespace tessera::model
