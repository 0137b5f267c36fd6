#include "viz/cell_view.h"

#include <QApplication>
#include <QMouseEvent>

namespace tessera::viz {

CellView::CellView(QWidget* parent) : VtkWidget(parent), scene_(renderer()) {
    setMouseTracking(true);
    setFocusPolicy(Qt::StrongFocus);
    setMinimumSize(120, 120);
}

void CellView::setFrame(std::shared_ptr<const recording::Frame> frame, const ColourScale& scale) {
    if (!frame_ || frame->rows != frame_->rows || frame->columns != frame_->columns ||
        frame->lattice != frame_->lattice) {
        moved_.reset();
    }
    frame_ = std::move(frame);
    scale_ = scale;
    cellsChanged_ = true;
    update();
}

void CellView::setSelection(std::optional<QPoint> cell) {
    selection_ = cell;
    update();
}

void CellView::fit() {
    moved_.reset();
    update();
}

void CellView::zoom(double factor, QPointF anchor) {
    const Camera before = camera();
    const double whole = fitted().pixelsPerCell;
    const double scale = std::clamp(before.pixelsPerCell * factor, whole / 4, std::max(200.0, 2 * whole));
    moved_ = {before.centre + (anchor - middle()) * (1 / before.pixelsPerCell - 1 / scale), scale};
    update();
}

CellView::Camera CellView::fitted() const {
    constexpr double margin = 24;
    const Point extent = frame_ ? frame_->lattice.extent(frame_->rows, frame_->columns) : Point{1, 1};
    const QSizeF cells(extent.x, extent.y);
    return {{cells.width() / 2, cells.height() / 2},
            std::min((width() - margin) / cells.width(), (height() - margin) / cells.height())};
}

std::optional<QPoint> CellView::cellAt(QPointF position) const {
    const QPointF point = camera().centre + (position - middle()) / camera().pixelsPerCell;
    const auto cell =
        frame_ ? frame_->lattice.cellAt({point.x(), point.y()}, frame_->rows, frame_->columns) : std::nullopt;
    return cell ? std::optional(QPoint(cell->column, cell->row)) : std::nullopt;
}

QPointF CellView::centreOf(QPoint cell) const {
    const Point centre = (frame_ ? frame_->lattice : Lattice()).centre({cell.y(), cell.x()});
    return middle() + (QPointF(centre.x, centre.y) - camera().centre) * camera().pixelsPerCell;
}

void CellView::prepareFrame() {
    if (std::exchange(cellsChanged_, false)) {
        scene_.setCells(*frame_, scale_);
    }
    scene_.setSelection(selection_);
    scene_.setColours(palette().color(QPalette::Base), palette().color(QPalette::Mid));
    scene_.setCamera(camera().centre, height() / camera().pixelsPerCell);
}

void CellView::mousePressEvent(QMouseEvent* event) {
    grabbedAt_ = event->position();
    dragging_ = false;
}

void CellView::mouseMoveEvent(QMouseEvent* event) {
    const QPointF movement = event->position() - grabbedAt_;
    if (event->buttons() != Qt::NoButton &&
        (dragging_ || movement.manhattanLength() > QApplication::startDragDistance() / 2.0)) {
        dragging_ = true;
        grabbedAt_ = event->position();
        moved_ = {camera().centre - movement / camera().pixelsPerCell, camera().pixelsPerCell};
        setCursor(Qt::ClosedHandCursor);
        update();
    }
    emit cellHovered(cellAt(event->position()));
}

void CellView::mouseReleaseEvent(QMouseEvent* event) {
    unsetCursor();
    if (const auto cell = cellAt(event->position()); cell && !dragging_ && event->button() == Qt::LeftButton) {
        emit cellClicked(*cell);
    }
}

void CellView::wheelEvent(QWheelEvent* event) {
    zoom(std::pow(1.25, event->angleDelta().y() / 120.0), event->position());
}

/// The arrow keys move the selection.
void CellView::keyPressEvent(QKeyEvent* event) {
    const auto pressed = [&](Qt::Key key) { return event->key() == key ? 1 : 0; };
    const QPoint step(pressed(Qt::Key_Right) - pressed(Qt::Key_Left), pressed(Qt::Key_Down) - pressed(Qt::Key_Up));
    if (step.isNull() || !frame_) {
        VtkWidget::keyPressEvent(event);
    } else if (const QPoint cell = selection_ ? *selection_ + step : QPoint();
               QRect(0, 0, frame_->columns, frame_->rows).contains(cell)) {
        emit cellClicked(cell);
    }
}

void CellView::leaveEvent(QEvent* /*event*/) {
    emit cellHovered(std::nullopt);
}

}  // namespace tessera::viz
