#include "viz/model_panels/neighbourhood_view.h"

#include <QMouseEvent>
#include <QPainter>

namespace tessera::viz {

NeighbourhoodView::NeighbourhoodView() {
    setToolTip(tr("Click a cell to add it to the neighbourhood, or to take it out"));
    setMinimumHeight(90);
}

void NeighbourhoodView::setSpace(std::shared_ptr<const model::Model> model, std::size_t space) {
    const model::CellSpaceModel* cells = model && space < model->spaces.size() ? &model->spaces[space] : nullptr;
    ofGraph_ = cells != nullptr && cells->lattice.graph() != nullptr;
    space_ = {std::move(model), ofGraph_ ? nullptr : cells};
    constexpr int farthestReach = 12;
    reach_ = {1, 1};
    for (std::size_t i = 0; space_ && i < space_->neighbourhood.size(); ++i) {
        const Coordinates& steps = space_->neighbourhood[i].even.steps;
        reach_ = {std::clamp(std::abs(steps[0]) + 1, reach_.row, farthestReach),
                  std::clamp(std::abs(steps[1]) + 1, reach_.column, farthestReach)};
    }
    update();
}

void NeighbourhoodView::setPlane(int step) {
    plane_ = step;
    update();
}

void NeighbourhoodView::light(const QString& neighbour) {
    lit_ = neighbour;
    update();
}

Offset NeighbourhoodView::offsetOf(RowColumn cell) const {
    Offset offset{{cell.row, cell.column, plane_}};
    offset.steps.resize(space_->shape.axes());
    return offset;
}

QTransform NeighbourhoodView::toWidget() const {
    const Point extent = space_->lattice.extent(2 * reach_.row + 1, 2 * reach_.column + 1);
    const Point centre = space_->lattice.centre({0, 0});
    const double unit = std::min((width() - 16) / (extent.x + 0.5), (height() - 12) / (extent.y + 0.3));
    return QTransform::fromTranslate(width() / 2.0, height() / 2.0).scale(unit, unit).translate(-centre.x, -centre.y);
}

QPointF NeighbourhoodView::centreOf(RowColumn cell) const {
    const Point centre = space_->lattice.centre(cell);
    return toWidget().map(QPointF(centre.x, centre.y));
}

void NeighbourhoodView::paintEvent(QPaintEvent* /*event*/) {
    QPainter painter(this);
    painter.setRenderHint(QPainter::Antialiasing);
    if (!space_) {
        painter.setPen(palette().color(QPalette::PlaceholderText));
        painter.drawText(rect(), Qt::AlignCenter | Qt::TextWordWrap,
                         ofGraph_ ? tr("Each cell of a graph has neighbours of its own. Click one, and the inspector "
                                       "lists those that it read.")
                                  : tr("The neighbourhood appears here once a cell model without errors is open."));
        return;
    }
    const double room = toWidget().m11() * space_->lattice.spacing();
    QFont small = font();
    small.setPixelSize(std::clamp(static_cast<int>(room / (space_->lattice.isSquare() ? 3 : 2)), 1, 13));
    painter.setFont(small);
    forEachCell({{-reach_.row, -reach_.column}, {reach_.row, reach_.column}}, [&](const Coordinates& steps) {
        const RowColumn cell{steps[0], steps[1]};
        const Offset offset = offsetOf(cell);
        const std::size_t index =
            std::ranges::find(space_->neighbourhood, offset, &model::Neighbour::even) - space_->neighbourhood.begin();
        const bool member = index < (offset.isOrigin() ? space_->listedNeighbours : space_->neighbourhood.size());
        const QString name =
            QString::fromStdString(member ? space_->neighbourName(index) : formatCoordinates(offset.steps));
        const bool lit = lit_ == name || lit_.toStdString() == formatCoordinates(offset.steps);
        QColor fill = lit && !member && !offset.isOrigin() ? QColor(0xE5484D) : palette().color(QPalette::Highlight);
        const int tint = member ? 60 : 0;
        fill.setAlpha(lit ? 255 : tint);
        QPolygonF outline;
        for (const Point corner : space_->lattice.outline(cell)) {
            outline << toWidget().map(QPointF(corner.x, corner.y));
        }
        painter.setPen(palette().color(QPalette::Mid));
        painter.setBrush(fill);
        painter.drawPolygon(outline);
        constexpr int leastLegiblePixels = 7;
        if ((member || lit || offset.isOrigin()) && small.pixelSize() >= leastLegiblePixels) {
            painter.setPen(palette().color(lit ? QPalette::HighlightedText : QPalette::Text));
            painter.drawText(QRectF(centreOf(cell) - QPointF(room, 10), QSizeF(2 * room, 20)), Qt::AlignCenter,
                             space_->lattice.isSquare() ? QString("%1,%2").arg(cell.row).arg(cell.column) : name);
        }
    });
}

void NeighbourhoodView::mouseReleaseEvent(QMouseEvent* event) {
    if (!space_) {
        return;
    }
    const QPointF point = toWidget().inverted().map(event->position());
    if (const RowColumn cell = space_->lattice.cellAt({point.x(), point.y()});
        std::abs(cell.row) <= reach_.row && std::abs(cell.column) <= reach_.column) {
        emit offsetClicked(offsetOf(cell));
    }
}

}  // namespace tessera::viz
