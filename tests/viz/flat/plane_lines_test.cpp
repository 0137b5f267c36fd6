#include "viz/flat/plane_lines.h"

#include "tests/support/catch.h"

namespace tessera::test {

TEST_CASE("contours and borders lie where the values say, on every lattice") {
    recording::Frame frame{
        {}, Lattice(GENERATE(Lattice::Kind::Square, Lattice::Kind::Hexagonal, Lattice::Kind::Triangular)), 6, 12};
    for (int cell = 0; cell < 72; ++cell) {
        frame.values.push_back(frame.lattice.centre({cell / 12, cell % 12}).x);
    }
    double length = 0;
    for (const auto& piece : analysis::contourPieces(frame, std::array{3.2}, viz::contourCellsOf({0, 0, 12, 6}))) {
        const QLineF line(piece.ends[0].x, piece.ends[0].y, piece.ends[1].x, piece.ends[1].y);
        CHECK((line.x1() == Approx(3.2) && line.x2() == Approx(3.2)));
        length += line.length();
    }
    CHECK(length == Approx(2.5 * (frame.lattice.centre({2, 0}).y - frame.lattice.centre({0, 0}).y)).margin(0.3));

    std::ranges::fill(frame.values, 0);
    frame.values[2 * 12 + 5] = 1;
    const std::vector<Point> outline = frame.lattice.outline({2, 5});
    const QList<QLineF> borders = viz::borderLines(frame);
    CHECK(borders.size() == std::ssize(outline));
    for (const QLineF& line : borders) {
        CHECK(std::ranges::any_of(
            outline, [&](Point corner) { return std::hypot(corner.x - line.x1(), corner.y - line.y1()) < 1e-9; }));
    }
}

}  // namespace tessera::test
