#pragma once

#include <set>

#include "engine/recording/playback/frame.h"
#include "viz/flat/pen.h"

namespace tessera::viz {

/// How the left button marks cells.
struct BrushSetting {
    /// The first four are those of Pen::Shape. With Point the brush follows the pointer. Fill takes the cells that
    /// have the value of the clicked one and are joined to it by edges.
    enum class Form : std::uint8_t { Line, Polygon, Rectangle, Point, Fill };

    /// The width of the brush, in cells. With 0 the brush is off.
    int width = 0;
    Form form = Form::Point;
};

/// The cells of a plane that the brush has marked. Points are in the lattice's units.
class Stroke {
public:
    /// Marks the cells along a line. `step` is a length so short that the line cannot skip a cell within it.
    void addLine(const recording::Frame& frame, const QLineF& line, int width, double step);
    /// Marks the cells whose centres lie inside the outline.
    void addArea(const recording::Frame& frame, const QPolygonF& outline);
    void addFill(const recording::Frame& frame, RowColumn start);

    [[nodiscard]] bool isEmpty() const { return cells_.empty(); }
    /// Returns the marked cells, and starts a new stroke.
    std::vector<RowColumn> take();
    void paint(QPainter& painter, const Lattice& lattice, const QTransform& toArea) const;

private:
    std::set<RowColumn> cells_;
};

}  // namespace tessera::viz
