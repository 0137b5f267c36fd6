#include "engine/base/geometry/polygons.h"

#include <cmath>
#include <numbers>

#include "tests/support/catch.h"

namespace tessera::test {
namespace {

constexpr double outlineTolerance = 0.1;

/// A zigzag ring. Each side between two of its teeth has three more corners, which stray from it by a tenth of the
/// tolerance.
Ring zigzagBorder(int teeth) {
    Ring border;
    for (int i = 0; i <= 4 * teeth; ++i) {
        border.push_back({2.5 * std::abs(i % 8 - 4), i + (i % 2) * outlineTolerance / 10});
    }
    return border;
}

Ring spiralBorder(int turns, int cornersInTurn) {
    Ring border;
    for (int i = 0; i <= turns * cornersInTurn; ++i) {
        const double turn = static_cast<double>(i) / cornersInTurn;
        const double radius = 1 + turns - turn;
        border.push_back(
            {radius * std::cos(2 * std::numbers::pi * turn), radius * std::sin(2 * std::numbers::pi * turn)});
    }
    return border;
}

double distanceToSide(Point point, Point a, Point b) {
    const double length = std::hypot(b.x - a.x, b.y - a.y);
    const double along = ((point.x - a.x) * (b.x - a.x) + (point.y - a.y) * (b.y - a.y)) / length;
    if (along <= 0 || along >= length) {
        const Point end = along <= 0 ? a : b;
        return std::hypot(point.x - end.x, point.y - end.y);
    }
    return std::abs((point.x - a.x) * (b.y - a.y) - (point.y - a.y) * (b.x - a.x)) / length;
}

/// The greatest distance of a corner from the side that has replaced it.
double worstStray(const Ring& ring, const Ring& simple) {
    double worst = 0;
    std::size_t passed = 0;
    for (const Point corner : ring) {
        if (passed < simple.size() && corner.x == simple[passed].x && corner.y == simple[passed].y) {
            ++passed;
        } else {
            worst = std::max(worst, distanceToSide(corner, simple.at(passed - 1), simple[passed % simple.size()]));
        }
    }
    // The simplified ring has only corners of the original, in their order.
    REQUIRE(passed == simple.size());
    return worst;
}

}  // namespace

TEST_CASE("simplified neighbours both keep to their common border, also if it is a zigzag or a spiral", "[graphs]") {
    const Ring border = GENERATE(zigzagBorder(5000), spiralBorder(100, 500));
    Ring west = border;
    west.insert(west.end(), {{-500, border.back().y}, {-500, border.front().y - 1}});
    Ring east{{500, border.front().y - 1}, {500, border.back().y}};
    east.insert(east.end(), border.rbegin(), border.rend());
    for (const Ring& ring : {west, east}) {
        const Ring simple = simplified(ring, outlineTolerance);
        CHECK(worstStray(ring, simple) <= outlineTolerance);
        CHECK(simple.size() < ring.size() / 3);
    }
}

TEST_CASE("simplifying leaves only the corners of a square, and at least three of a speck", "[graphs]") {
    Ring square;
    for (int i = 0; i < 1000; ++i) {
        square.push_back({i / 100.0, 0});
    }
    square.insert(square.end(), {{10, 0}, {10, 10}, {0, 10}});
    const Ring simple = simplified(square, outlineTolerance);
    CHECK(simple.size() == 4);
    CHECK(worstStray(square, simple) == Approx(0).margin(1e-12));
    CHECK(simplified(square, 1000).size() >= 3);
}

}  // namespace tessera::test
