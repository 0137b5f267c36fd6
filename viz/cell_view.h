#pragma once

#include "viz/cell_scene.h"
#include "viz/vtk_widget.h"

namespace tessera::viz {

/// A live plane of cells that can be panned, zoomed and clicked. A cell is a QPoint of column and row.
class CellView final : public VtkWidget {
    Q_OBJECT

public:
    explicit CellView(QWidget* parent = nullptr);

    void setFrame(std::shared_ptr<const recording::Frame> frame, const ColourScale& scale);
    void setSelection(std::optional<QPoint> cell);
    /// Shows the whole plane, and keeps doing so until the user pans or zooms.
    void fit();
    /// Magnifies by `factor`, keeping `anchor` where it is on screen.
    void zoom(double factor, QPointF anchor);

    [[nodiscard]] std::optional<QPoint> cellAt(QPointF position) const;
    [[nodiscard]] QPointF centreOf(QPoint cell) const;

signals:
    void cellClicked(QPoint cell);
    void cellHovered(std::optional<QPoint> cell);

protected:
    void prepareFrame() override;
    void mousePressEvent(QMouseEvent* event) override;
    void mouseMoveEvent(QMouseEvent* event) override;
    void mouseReleaseEvent(QMouseEvent* event) override;
    void wheelEvent(QWheelEvent* event) override;
    void keyPressEvent(QKeyEvent* event) override;
    void leaveEvent(QEvent* event) override;

private:
    struct Camera {
        /// In the lattice's units.
        QPointF centre;
        double pixelsPerCell = 1;
    };

    [[nodiscard]] Camera fitted() const;
    [[nodiscard]] Camera camera() const { return moved_.value_or(fitted()); }
    [[nodiscard]] QPointF middle() const { return QRectF(rect()).center(); }

    CellScene scene_;
    std::shared_ptr<const recording::Frame> frame_;
    ColourScale scale_;
    bool cellsChanged_ = false;
    std::optional<QPoint> selection_;
    std::optional<Camera> moved_;
    QPointF grabbedAt_;
    bool dragging_ = false;
};

}  // namespace tessera::viz
