#include "viz/colours/colour_scale.h"

#include "engine/base/value.h"
#include "tests/support/catch.h"
#include "viz/widgets/axis_ticks.h"

namespace tessera::test {

TEST_CASE("a colour map spans its range and grows lighter all the way") {
    viz::ColourScale scale(analysis::Colouring{GENERATE("Viridis", "Inferno", "Cividis")});
    scale.setRange(10, 20);
    for (int value = 10; value < 20; ++value) {
        CHECK(qGray(scale.colourOf(value)) < qGray(scale.colourOf(value + 1)));
    }
    CHECK(scale.colourOf(-1e308) == scale.colourOf(10));
    CHECK(scale.colourOf(1e308) == scale.colourOf(20));
    CHECK(scale.colourOf(undefined) == viz::ColourScale::undefinedColour);
}

TEST_CASE("colouring a row gives each value the colour that it has alone, however the ranges lie") {
    using Bounds = std::vector<std::pair<double, double>>;
    formats::Palette palette;
    for (const auto& [low, high] : GENERATE(Bounds{{0, 1}, {1, 2}, {3, 3}, {4, 5}}, Bounds{{1, 2}, {0, 5}, {4, 6}})) {
        palette.ranges.push_back({low, high, {static_cast<std::uint8_t>(palette.ranges.size())}, {}});
    }
    const viz::ColourScale scale(palette);
    const std::vector<double> samples{-1, 0, 0.5, 1, 1.5, 2, 2.5, 3, 4.5, 5, 7, undefined};
    std::vector<double> row;
    for (const double first : samples) {
        for (const double second : samples) {
            row.insert(row.end(), {first, second});
        }
    }
    std::vector<QRgb> alone;
    std::ranges::transform(row, std::back_inserter(alone), [&](double value) { return scale.colourOf(value); });
    std::vector<QRgb> together(row.size());
    scale.colourAll(row, together.data());
    CHECK(together == alone);
}

TEST_CASE("a number that is shown with few digits keeps its whole part") {
    CHECK(viz::formatNumber(283.4, 2) == "283");
    CHECK(viz::formatNumber(-99.7, 2) == "-100");
    CHECK(viz::formatNumber(7.74, 2) == "7.7");
    CHECK(viz::formatNumber(2.5e9, 2) == "2.5e+09");
}

TEST_CASE("ticks fall on round numbers") {
    CHECK(viz::niceTicks(-3, 27, 6) == std::vector<double>{0, 5, 10, 15, 20, 25});
}

}  // namespace tessera::test
