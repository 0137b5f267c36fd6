#include "viz/diagrams/structure_view.h"

#include <QApplication>
#include <QMouseEvent>
#include <QPainter>

#include "engine/base/system/output_file.h"
#include "engine/formats/csv.h"
#include "viz/widgets/hint_label.h"

namespace tessera::viz {

namespace {

QFont diagramFont() {
    QFont font = QApplication::font();
    font.setPixelSize(Page::fontUnits);
    font.setHintingPreference(QFont::PreferNoHinting);
    return font;
}

QTransform fitting(QSizeF size, const QRectF& area, double mostScale) {
    const double scale = std::min({mostScale, area.width() / (size.width() + 4), area.height() / (size.height() + 4)});
    return QTransform::fromTranslate(area.center().x(), area.center().y())
        .scale(scale, scale)
        .translate(-size.width() / 2, -size.height() / 2);
}

}  // namespace

StructureView::StructureView() {
    usePageBackground(*this);
    setFocusPolicy(Qt::StrongFocus);
    setToolTip(
        tr("Click a port to chart it, or a component to go to its text. Scroll to zoom, and double-click to see all"));
}

void StructureView::setModel(std::shared_ptr<const model::Model> model) {
    moved_ = model ? moved_ : QTransform();
    picture_ = {std::move(model)};
    failure_.clear();
    update();
}

void StructureView::setTraces(std::shared_ptr<const analysis::Traces> traces, Time time) {
    if (traces != picture_.traces || (traces && time != picture_.time)) {
        update();
    }
    picture_.traces = std::move(traces);
    picture_.time = time;
}

void StructureView::setSelection(std::optional<model::PortId> port) {
    picture_.selected = port;
    update();
}

const DiagramPicture& StructureView::picture() const {
    try {
        if (picture_.model && !picture_.diagram && failure_.isEmpty()) {
            picture_.diagram = std::make_shared<ModelDiagram>(*picture_.model, QFontMetricsF(diagramFont()));
        }
    } catch (const FileError& error) {
        failure_ = tr("This model is not drawn: %1.").arg(error.what());
    }
    return picture_;
}

QTransform StructureView::toWidget() const {
    constexpr double mostScale = 1.25;
    return fitting(picture().diagram->size, rect().adjusted(12, 8, -12, -8), mostScale) * moved_;
}

QRectF StructureView::boxOf(model::ComponentId component) const {
    return toWidget().mapRect(
        std::ranges::find(picture().diagram->boxes, component, &ModelDiagram::Box::component)->area);
}

QRectF StructureView::pinOf(model::PortId port) const {
    return toWidget().mapRect(std::ranges::find(picture().diagram->pins, port, &ModelDiagram::Pin::port)->area);
}

std::vector<FigureBlock> StructureView::figure(bool /*steady*/) const {
    DiagramPicture shown = picture();
    shown.selected.reset();
    const auto paint = [shown](QPainter& painter, const FigureBlock::Place& place) {
        painter.setTransform(fitting(shown.diagram->size, place.area, 1), true);
        shown.paint(painter, Page::colours());
    };
    return {{.parts = {{{}, paint}}, .ofOneTime = true}};
}

std::string StructureView::csv() const {
    const model::Model& model = *picture_.model;
    std::string text = "port,Time (ms),value\n";
    for (std::size_t id = 0; picture_.traces && id < std::min(model.ports.size(), picture_.traces->series.size());
         ++id) {
        const std::string name =
            formats::csvText(model.ports[id].name + '@' + model.components[model.ports[id].owner].name);
        for (const recording::Sample& sample : picture_.traces->series[id].samples()) {
            text += name + ',' + formats::csvNumber(sample.time.milliseconds()) + ',' +
                    formats::csvNumber(sample.value) + '\n';
        }
    }
    return text;
}

void StructureView::paintEvent(QPaintEvent* /*event*/) {
    QPainter painter(this);
    if (!hasFigure()) {
        painter.setPen(palette().color(QPalette::PlaceholderText));
        painter.drawText(rect(), Qt::AlignCenter | Qt::TextWordWrap,
                         failure_.isEmpty()
                             ? tr("The components and their links appear here once a model without errors is open.")
                             : failure_);
        return;
    }
    painter.setRenderHint(QPainter::Antialiasing);
    painter.setFont(diagramFont());
    painter.setTransform(toWidget());
    picture_.paint(painter, QApplication::palette());
}

void StructureView::mousePressEvent(QMouseEvent* event) {
    grabbedAt_ = event->position();
    dragged_ = false;
}

void StructureView::mouseMoveEvent(QMouseEvent* event) {
    const QPointF movement = event->position() - grabbedAt_;
    dragged_ = dragged_ || movement.manhattanLength() > QApplication::startDragDistance();
    if (dragged_) {
        grabbedAt_ = event->position();
        moved_ *= QTransform::fromTranslate(movement.x(), movement.y());
        update();
    }
}

void StructureView::mouseReleaseEvent(QMouseEvent* event) {
    if (dragged_ || !hasFigure()) {
        return;
    }
    const auto diagram = picture_.diagram;
    const auto isHit = [place = toWidget().inverted().map(event->position())](const auto& part) {
        return part.area.contains(place);
    };
    if (const auto pin = std::ranges::find_if(diagram->pins, isHit); pin != diagram->pins.end()) {
        emit portChosen(pin->port);
    } else if (const auto box = std::find_if(diagram->boxes.rbegin(), diagram->boxes.rend(), isHit);
               box != diagram->boxes.rend()) {
        emit locationActivated(picture_.model->text->locate(picture_.model->components[box->component].span));
    }
}

void StructureView::mouseDoubleClickEvent(QMouseEvent* /*event*/) {
    moved_.reset();
    update();
}

void StructureView::wheelEvent(QWheelEvent* event) {
    constexpr double zoomPerNotch = 1.2;
    const double factor =
        std::clamp(moved_.m11() * std::pow(zoomPerNotch, event->angleDelta().y() / 120.0), 0.5, 50.0) / moved_.m11();
    const QPointF anchor = event->position();
    moved_ *=
        QTransform::fromTranslate(anchor.x(), anchor.y()).scale(factor, factor).translate(-anchor.x(), -anchor.y());
    update();
}

/// The arrow keys go through the ports.
void StructureView::keyPressEvent(QKeyEvent* event) {
    const bool back = event->key() == Qt::Key_Left || event->key() == Qt::Key_Up;
    if (!(back || event->key() == Qt::Key_Right || event->key() == Qt::Key_Down) || !hasFigure() ||
        picture_.diagram->pins.empty()) {
        FigurePanel::keyPressEvent(event);
        return;
    }
    const auto& pins = picture_.diagram->pins;
    const std::size_t at =
        std::ranges::find_if(pins, [this](const auto& pin) { return pin.port == picture_.selected; }) - pins.begin();
    emit portChosen(pins[at == pins.size() ? 0 : (at + (back ? pins.size() - 1 : 1)) % pins.size()].port);
}

}  // namespace tessera::viz
