#include "viz/flat/cell_view.h"

#include <QApplication>
#include <QMouseEvent>
#include <QPainter>
#include <QVBoxLayout>

namespace tessera::viz {

CellView::CellView(QWidget* parent) : VtkWidget(parent), scene_(renderer()), overlay_(new QWidget) {
    setMouseTracking(true);
    setFocusPolicy(Qt::StrongFocus);
    setMinimumSize(120, 120);
    overlay_->setAttribute(Qt::WA_TransparentForMouseEvents);
    overlay_->installEventFilter(this);
    auto* layout = new QVBoxLayout(this);
    layout->setContentsMargins({});
    layout->addWidget(overlay_);
}

void CellView::setPicture(PlanePicture picture) {
    const recording::Frame& next = *picture.frame;
    if (const Point extent = next.lattice.extent(next.rows, next.columns);
        part_ && !part_->intersects({0, 0, extent.x, extent.y}) && picture_.frame &&
        next.values.size() != picture_.frame->values.size()) {
        part_.reset();
    }
    repaintAll();
    picture_ = std::move(picture);
    cellsChanged_ = true;
    repaintAll();
}

/// A new OpenGL frame does not repaint the overlay widget. An empty overlay is not repainted, which saves time.
void CellView::repaintAll() {
    update();
    if (picture_.frame && (picture_.frame->lattice.graph() != nullptr || picture_.hasOverlays(toWidget()) || pen_)) {
        overlay_->update();
    }
}

void CellView::paintGraphCells(QPainter& painter) {
    const Lattice& lattice = picture_.frame->lattice;
    const double ratio = devicePixelRatioF();
    const QTransform toPixels = toWidget() * QTransform::fromScale(ratio, ratio);
    if (const QSize pixels = size() * ratio; !raster_ || !raster_->isFor(lattice, toPixels, pixels)) {
        raster_.emplace(lattice, toPixels, pixels, ratio);
    }
    painter.drawImage(rect(), raster_->image(picture_));
    if (selection_ && selection_->x() < picture_.frame->columns) {
        const QPainterPath path = pathOfCell(*lattice.graph(), selection_->x(), toWidget());
        painter.setRenderHint(QPainter::Antialiasing);
        painter.strokePath(path, QPen(QColor(20, 20, 20), 4, Qt::SolidLine, Qt::RoundCap, Qt::RoundJoin));
        painter.strokePath(path, QPen(Qt::white, 2, Qt::SolidLine, Qt::RoundCap, Qt::RoundJoin));
    }
}

bool CellView::eventFilter(QObject* watched, QEvent* event) {
    if (watched == overlay_ && event->type() == QEvent::Paint && picture_.frame &&
        picture_.frame->lattice.graph() != nullptr) {
        QPainter painter(overlay_);
        paintGraphCells(painter);
    }
    if (watched == overlay_ && event->type() == QEvent::Paint && picture_.hasOverlays(toWidget())) {
        QPainter painter(overlay_);
        painter.setRenderHint(QPainter::Antialiasing);
        picture_.paintOverlays(painter, toWidget(), rect());
    }
    if (watched == overlay_ && event->type() == QEvent::Paint && !stroke_.isEmpty() && picture_.frame) {
        QPainter painter(overlay_);
        painter.setPen(Qt::NoPen);
        painter.setBrush(palette().highlight());
        stroke_.paint(painter, picture_.frame->lattice, toWidget());
    }
    if (watched == overlay_ && event->type() == QEvent::Paint && pen_) {
        QPainter painter(overlay_);
        pen_->paint(painter, toWidget(), palette().color(QPalette::Highlight));
    }
    return VtkWidget::eventFilter(watched, event);
}

void CellView::setBrush(BrushSetting brush) {
    brush_ = brush;
    choosePen();
}

void CellView::setPen(std::optional<Pen::Shape> shape) {
    shapeToDraw_ = shape;
    choosePen();
}

void CellView::choosePen() {
    const auto shape = brush_.width > 0 && brush_.form < BrushSetting::Form::Point
                           ? std::optional(static_cast<Pen::Shape>(brush_.form))
                           : shapeToDraw_;
    pen_ = shape ? std::optional(Pen(*shape)) : std::nullopt;
    setCursor(brush_.width > 0 || pen_ ? Qt::CrossCursor : Qt::ArrowCursor);
    overlay_->update();
}

void CellView::afterPen(const std::optional<QPolygonF>& shape) {
    overlay_->update();
    if (shape && brush_.width == 0) {
        emit drawn(*shape);
    } else if (shape && picture_.frame) {
        const bool isClosed = brush_.form != BrushSetting::Form::Line;
        for (qsizetype corner = isClosed ? 0 : 1; corner < shape->size(); ++corner) {
            addLine({shape->at((corner + shape->size() - 1) % shape->size()), shape->at(corner)});
        }
        if (isClosed) {
            stroke_.addArea(*picture_.frame, *shape);
        }
        finishStroke();
    }
}

bool CellView::takePenKey(Pen& pen, int key) {
    std::optional<QPolygonF> shape;
    if (key == Qt::Key_Return || key == Qt::Key_Enter) {
        shape = pen.finish();
    } else if (key == Qt::Key_Space && selection_) {
        shape = pen.click(toWidget().inverted().map(centreOf(*selection_)));
    } else if (key == Qt::Key_Backspace || key == Qt::Key_Escape) {
        key == Qt::Key_Escape ? pen.clear() : pen.takeBack();
    } else {
        return false;
    }
    afterPen(shape);
    return true;
}

void CellView::addLine(const QLineF& line) {
    constexpr double quarterCell = 0.25;
    stroke_.addLine(
        *picture_.frame, line,
        brush_.form == BrushSetting::Form::Point || brush_.form == BrushSetting::Form::Line ? brush_.width : 1,
        picture_.frame->lattice.graph() != nullptr ? 1 / camera().pixelsPerCell : quarterCell);
}

void CellView::startStroke(QPointF at) {
    grabbedAt_ = at;
    if (brush_.width == 0 || !picture_.frame) {
        return;
    }
    if (brush_.form == BrushSetting::Form::Point) {
        extendStroke(at);
    } else if (const auto cell = cellAt(at); cell && brush_.form == BrushSetting::Form::Fill) {
        stroke_.addFill(*picture_.frame, {cell->y(), cell->x()});
    }
}

void CellView::extendStroke(QPointF to) {
    addLine(toWidget().inverted().map(QLineF(std::exchange(grabbedAt_, to), to)));
    overlay_->update();
}

void CellView::finishStroke() {
    overlay_->update();
    if (!stroke_.isEmpty()) {
        emit stroked(stroke_.take());
    }
}

void CellView::moveCamera(const Camera& camera) {
    setPart(QRectF(camera.centre - middle() / camera.pixelsPerCell, QSizeF(size()) / camera.pixelsPerCell));
    emit cameraMoved();
}

void CellView::setPart(std::optional<QRectF> part) {
    part_ = part;
    update();
    overlay_->update();
}

CellView::Camera CellView::camera() const {
    return part_ ? Camera{part_->center(), std::min(width() / part_->width(), height() / part_->height())} : fitted();
}

QTransform CellView::toWidget() const {
    const Camera now = camera();
    return QTransform::fromTranslate(middle().x(), middle().y())
        .scale(now.pixelsPerCell, now.pixelsPerCell)
        .translate(-now.centre.x(), -now.centre.y());
}

void CellView::setSelection(std::optional<QPoint> cell) {
    selection_ = cell;
    repaintAll();
}

void CellView::fit() {
    setPart(std::nullopt);
    emit cameraMoved();
}

void CellView::zoom(double factor, QPointF anchor) {
    constexpr int mostShrinking = 4;
    // A graph can be zoomed further, since some of its cells may be far smaller than the mean.
    const double closestPixelsPerCell = picture_.frame && picture_.frame->lattice.graph() != nullptr ? 10'000 : 200;
    const Camera before = camera();
    const double whole = fitted().pixelsPerCell;
    const double scale =
        std::clamp(before.pixelsPerCell * factor, whole / mostShrinking, std::max(closestPixelsPerCell, 2 * whole));
    moveCamera(Camera{before.centre + (anchor - middle()) * (1 / before.pixelsPerCell - 1 / scale), scale});
}

CellView::Camera CellView::fitted() const {
    constexpr double margin = 24;
    const Point extent =
        picture_.frame ? picture_.frame->lattice.extent(picture_.frame->rows, picture_.frame->columns) : Point{1, 1};
    const QSizeF cells(extent.x, extent.y);
    return {{cells.width() / 2, cells.height() / 2},
            std::min((width() - margin) / cells.width(), (height() - margin) / cells.height())};
}

std::optional<QPoint> CellView::cellAt(QPointF position) const {
    const QPointF point = camera().centre + (position - middle()) / camera().pixelsPerCell;
    const auto cell = picture_.frame ? picture_.frame->lattice.cellAt({point.x(), point.y()}, picture_.frame->rows,
                                                                      picture_.frame->columns)
                                     : std::nullopt;
    return cell ? std::optional(QPoint(cell->column, cell->row)) : std::nullopt;
}

QPointF CellView::centreOf(QPoint cell) const {
    const Point centre = (picture_.frame ? picture_.frame->lattice : Lattice()).centre({cell.y(), cell.x()});
    return middle() + (QPointF(centre.x, centre.y) - camera().centre) * camera().pixelsPerCell;
}

void CellView::prepareFrame(QSize /*pixels*/) {
    if (std::exchange(cellsChanged_, false)) {
        scene_.setCells(picture_);
    }
    scene_.setSelection(selection_);
    scene_.setColours(palette().color(QPalette::Base), palette().color(QPalette::Mid));
    scene_.setCamera(camera().centre, height() / camera().pixelsPerCell);
}

void CellView::mousePressEvent(QMouseEvent* event) {
    grabbedAt_ = event->position();
    dragging_ = false;
    if (event->button() == Qt::LeftButton) {
        startStroke(event->position());
    }
}

void CellView::mouseMoveEvent(QMouseEvent* event) {
    const QPointF movement = event->position() - grabbedAt_;
    if (brush_.width > 0 && brush_.form == BrushSetting::Form::Point && picture_.frame &&
        event->buttons() == Qt::LeftButton) {
        extendStroke(event->position());
    } else if (event->buttons() != Qt::NoButton &&
               (dragging_ || movement.manhattanLength() > QApplication::startDragDistance() / 2.0)) {
        dragging_ = true;
        grabbedAt_ = event->position();
        moveCamera(Camera{camera().centre - movement / camera().pixelsPerCell, camera().pixelsPerCell});
        setCursor(Qt::ClosedHandCursor);
    }
    if (pen_) {
        pen_->follow(toWidget().inverted().map(event->position()));
        overlay_->update();
    }
    emit cellHovered(cellAt(event->position()));
}

void CellView::mouseReleaseEvent(QMouseEvent* event) {
    setCursor(brush_.width > 0 || pen_ ? Qt::CrossCursor : Qt::ArrowCursor);
    if (!stroke_.isEmpty()) {
        finishStroke();
    } else if (pen_ && !dragging_ && event->button() == Qt::LeftButton) {
        afterPen(pen_->click(toWidget().inverted().map(event->position())));
    } else if (const auto cell = cellAt(event->position()); cell && !dragging_ && event->button() == Qt::LeftButton) {
        emit cellClicked(*cell);
    }
}

void CellView::mouseDoubleClickEvent(QMouseEvent* event) {
    mousePressEvent(event);
    if (pen_) {
        // The release that follows must not add another corner.
        dragging_ = true;
        afterPen(pen_->finish());
    }
}

void CellView::wheelEvent(QWheelEvent* event) {
    constexpr double zoomPerNotch = 1.25;
    zoom(std::pow(zoomPerNotch, event->angleDelta().y() / 120.0), event->position());
}

/// The arrow keys move the selection, and the space bar paints there.
void CellView::keyPressEvent(QKeyEvent* event) {
    if (pen_ && takePenKey(*pen_, event->key())) {
        return;
    }
    const auto pressed = [&](Qt::Key key) { return event->key() == key ? 1 : 0; };
    const QPoint step(pressed(Qt::Key_Right) - pressed(Qt::Key_Left), pressed(Qt::Key_Down) - pressed(Qt::Key_Up));
    if (event->key() == Qt::Key_Space && brush_.width > 0 && selection_) {
        startStroke(centreOf(*selection_));
        finishStroke();
    } else if (step.isNull() || !picture_.frame) {
        VtkWidget::keyPressEvent(event);
    } else if (const QPoint cell = selection_ ? *selection_ + step : QPoint();
               QRect(0, 0, picture_.frame->columns, picture_.frame->rows).contains(cell)) {
        emit cellClicked(cell);
    }
}

void CellView::leaveEvent(QEvent* /*event*/) {
    emit cellHovered(std::nullopt);
}

}  // namespace tessera::viz
