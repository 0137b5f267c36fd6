#pragma once

#include <QWidget>

#include "engine/model/model.h"

namespace tessera::viz {

/// Draws a cell's neighbourhood on its lattice, with the cells around it that a click would add.
class NeighbourhoodView final : public QWidget {
    Q_OBJECT

public:
    NeighbourhoodView();

    /// Sets the cell space whose neighbourhood is drawn. The model may be null.
    void setSpace(std::shared_ptr<const model::Model> model, std::size_t space);
    /// The step along the third axis of the plane that is drawn.
    void setPlane(int step);
    /// Highlights a neighbour, written such as `(0,-1)` or `[3]`.
    void light(const QString& neighbour);
    [[nodiscard]] QPointF centreOf(RowColumn cell) const;

signals:
    void offsetClicked(const tessera::Offset& offset);

protected:
    void paintEvent(QPaintEvent* event) override;
    void mouseReleaseEvent(QMouseEvent* event) override;

private:
    [[nodiscard]] Offset offsetOf(RowColumn cell) const;
    [[nodiscard]] QTransform toWidget() const;

    std::shared_ptr<const model::CellSpaceModel> space_;
    bool ofGraph_ = false;
    /// The number of cells drawn on either side of the centre.
    RowColumn reach_;
    int plane_ = 0;
    QString lit_;
};

}  // namespace tessera::viz
