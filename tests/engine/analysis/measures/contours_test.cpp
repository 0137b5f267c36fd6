#include "engine/analysis/measures/contours.h"

#include "tests/support/catch.h"

namespace tessera::test {

TEST_CASE("the isochrones of a round front are closed circles, the last one too") {
    recording::Frame frame{{}, Lattice(GENERATE(Lattice::Kind::Square, Lattice::Kind::Hexagonal)), 50, 50};
    const Point middle = frame.lattice.centre({25, 25});
    const auto radiusOf = [&](Point point) { return std::hypot(point.x - middle.x, point.y - middle.y); };
    for (int cell = 0; cell < 2500; ++cell) {
        const double arrival = radiusOf(frame.lattice.centre({cell / 50, cell % 50}));
        frame.values.push_back(arrival <= 15.3 ? arrival : -1);
    }
    const std::vector levels{8.2, 15.3};
    const auto isochrones = analysis::isochronesOf(frame, levels, {{}, {49, 49}});
    for (std::size_t level = 0; level < 2; ++level) {
        REQUIRE(isochrones[level].size() == 1);
        const Ring& line = isochrones[level][0];
        CHECK((line.front().x == line.back().x && line.front().y == line.back().y));
        std::ranges::for_each(line, [&](Point point) { CHECK(radiusOf(point) == Approx(levels[level]).margin(0.12)); });
    }

    // A road cuts each isochrone in two.
    std::fill_n(frame.values.begin() + 22L * 50, 50, -2);
    CHECK(analysis::isochronesOf(frame, levels, {{}, {49, 49}})[0].size() == 2);
}

}  // namespace tessera::test
