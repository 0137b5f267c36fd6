#include "engine/base/geometry/lattice.h"

#include <cmath>

#include "tests/support/catch.h"

namespace tessera::test {

TEST_CASE("a cell's outline, centre and neighbours fit together on every lattice") {
    const Lattice lattice(GENERATE(Lattice::Kind::Square, Lattice::Kind::Hexagonal, Lattice::Kind::Triangular));
    for (const RowColumn cell : {RowColumn{0, 0}, {0, 1}, {1, 0}, {3, 5}}) {
        const Point centre = lattice.centre(cell);
        for (const Point corner : lattice.outline(cell)) {
            const auto towards = [&](double part) {
                return Point{std::lerp(centre.x, corner.x, part), std::lerp(centre.y, corner.y, part)};
            };
            CHECK(lattice.cellAt(towards(0.99)) == cell);
            CHECK(lattice.cellAt(towards(1.01)) != cell);
        }
        for (const RowColumn step : lattice.edgeSteps(lattice.parity(cell))) {
            const Point other = lattice.centre({cell.row + step.row, cell.column + step.column});
            CHECK(std::hypot(other.x - centre.x, other.y - centre.y) == Approx(lattice.spacing()));
        }
    }
}

}  // namespace tessera::test
