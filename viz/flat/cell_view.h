#pragma once

#include "viz/flat/cell_scene.h"
#include "viz/flat/graph_picture.h"
#include "viz/flat/pen.h"
#include "viz/flat/plane_picture.h"
#include "viz/flat/stroke.h"
#include "viz/widgets/vtk_widget.h"

namespace tessera::viz {

/// The 2D view of a plane of cells, which can be panned, zoomed and clicked. A cell is a QPoint of column and row.
class CellView final : public VtkWidget {
    Q_OBJECT

public:
    explicit CellView(QWidget* parent = nullptr);

    void setPicture(PlanePicture picture);
    void setSelection(std::optional<QPoint> cell);
    /// While the brush is on, the left button marks cells, and the others pan. Its shapes are drawn as the pen's are.
    void setBrush(BrushSetting brush);
    /// With a shape, each click gives it a corner. A double click or Return ends it, Backspace takes a corner back,
    /// and Escape drops it.
    void setPen(std::optional<Pen::Shape> shape);

    /// Shows the whole plane, and keeps doing so until the user pans or zooms.
    void fit();
    /// Magnifies by `factor`, keeping `anchor` where it is on screen.
    void zoom(double factor, QPointF anchor);

    /// What the user has panned or zoomed to, in the lattice's units; nothing while it shows the whole plane.
    [[nodiscard]] std::optional<QRectF> part() const { return part_; }
    void setPart(std::optional<QRectF> part);

    [[nodiscard]] std::optional<QPoint> cellAt(QPointF position) const;
    [[nodiscard]] QPointF centreOf(QPoint cell) const;

signals:
    void cameraMoved();
    void cellClicked(QPoint cell);
    void stroked(const std::vector<tessera::RowColumn>& cells);
    /// The user has drawn a shape with the pen. Its points are in the lattice's units.
    void drawn(const QPolygonF& points);
    void cellHovered(std::optional<QPoint> cell);

protected:
    void prepareFrame(QSize pixels) override;
    void mousePressEvent(QMouseEvent* event) override;
    void mouseMoveEvent(QMouseEvent* event) override;
    void mouseReleaseEvent(QMouseEvent* event) override;
    void mouseDoubleClickEvent(QMouseEvent* event) override;
    void wheelEvent(QWheelEvent* event) override;
    void keyPressEvent(QKeyEvent* event) override;
    void leaveEvent(QEvent* event) override;
    bool eventFilter(QObject* watched, QEvent* event) override;

private:
    struct Camera {
        /// The point in the middle of the view, in the lattice's units.
        QPointF centre;
        double pixelsPerCell = 1;
    };

    void moveCamera(const Camera& camera);
    void finishStroke();
    void afterPen(const std::optional<QPolygonF>& shape);
    /// Handles a key for the pen. Returns false if the pen does not use that key.
    bool takePenKey(Pen& pen, int key);
    void extendStroke(QPointF to);
    /// Marks cells as a press of the left button does. A shape takes its corners when the button is released.
    void startStroke(QPointF at);
    void addLine(const QLineF& line);
    void choosePen();
    void repaintAll();
    void paintGraphCells(QPainter& painter);
    [[nodiscard]] QTransform toWidget() const;
    [[nodiscard]] Camera fitted() const;
    [[nodiscard]] Camera camera() const;
    [[nodiscard]] QPointF middle() const { return QRectF(rect()).center(); }

    CellScene scene_;
    /// A widget above the cells, on which lines and text are painted.
    QWidget* overlay_;
    PlanePicture picture_;
    std::optional<GraphRaster> raster_;
    bool cellsChanged_ = false;
    std::optional<QPoint> selection_;
    std::optional<QRectF> part_;
    QPointF grabbedAt_;
    bool dragging_ = false;
    BrushSetting brush_;
    Stroke stroke_;
    std::optional<Pen::Shape> shapeToDraw_;
    /// The pen that draws the brush's shape if the brush has one, or else `shapeToDraw_`.
    std::optional<Pen> pen_;
};

}  // namespace tessera::viz
