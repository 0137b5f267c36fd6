#include "viz/diagrams/structure_view.h"

#include <QApplication>
#include <QMouseEvent>
#include <QPainter>
#include <QVBoxLayout>

#include "engine/base/system/output_file.h"
#include "engine/formats/csv.h"
#include "viz/widgets/hint_label.h"

namespace tessera::viz {

namespace {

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
    setToolTip(tr(
        "Drag from port to port for a link, and from state to state for a transition. Double-click a part to edit it"));
}

void StructureView::setBar(QWidget* bar) {
    bar_ = bar;
    bar->setAutoFillBackground(true);
    auto* column = new QVBoxLayout(this);
    column->setContentsMargins({});
    column->addWidget(bar);
    column->addStretch(1);
}

void StructureView::setModel(std::shared_ptr<const model::Model> model) {
    moved_ = model ? moved_ : QTransform();
    picture_ = {std::move(model)};
    failure_.clear();
    drawnTo_.reset();
    choose({});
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
            picture_.diagram = std::make_shared<ModelDiagram>(*picture_.model, QFontMetricsF(Page::font()));
        }
    } catch (const FileError& error) {
        failure_ = tr("This model is not drawn: %1.").arg(error.what());
    }
    return picture_;
}

QTransform StructureView::toWidget() const {
    constexpr double mostScale = 1.25;
    return fitting(picture().diagram->size, rect().adjusted(12, 8 + (bar_ != nullptr ? bar_->height() : 0), -12, -8),
                   mostScale) *
           moved_;
}

QRectF StructureView::boxOf(model::ComponentId component) const {
    return toWidget().mapRect(
        std::ranges::find(picture().diagram->boxes, component, &ModelDiagram::Box::component)->area);
}

QRectF StructureView::pinOf(model::PortId port) const {
    return toWidget().mapRect(std::ranges::find(picture().diagram->pins, port, &ModelDiagram::Pin::port)->area);
}

QPointF StructureView::placeOf(const DiagramPart& part) const {
    const ModelDiagram& diagram = *picture().diagram;
    if (const auto arrow = std::ranges::find(diagram.arrows, part, &ModelDiagram::Arrow::part);
        arrow != diagram.arrows.end()) {
        return toWidget().map(arrow->edge.path.pointAtPercent(0.5));
    }
    if (part.kind == DiagramPart::Kind::Port) {
        return pinOf(part.index).center();
    }
    const QRectF box = std::ranges::find(diagram.boxes, part, &ModelDiagram::Box::part)->area;
    return toWidget().map(part.kind == DiagramPart::Kind::State ? box.center()
                                                                : QPointF(box.center().x(), box.top() + 10));
}

std::optional<DiagramPart> StructureView::partAt(QPointF place) const {
    return hasFigure() ? picture_.diagram->partAt(*picture_.model, toWidget().inverted().map(place)) : std::nullopt;
}

void StructureView::choose(const std::optional<DiagramPart>& part) {
    picture_.chosen = part;
    update();
    emit choiceChanged();
}

std::vector<FigureBlock> StructureView::figure(bool /*steady*/) const {
    DiagramPicture shown = picture();
    shown.selected.reset();
    shown.chosen.reset();
    const auto upright = std::make_shared<const ModelDiagram>(*shown.model, QFontMetricsF(Page::font()), Qt::Vertical);
    const QSizeF border(4, 4);
    const auto paint = [shown, upright](QPainter& painter, const FigureBlock::Place& place) {
        DiagramPicture best = shown;
        if (fitting(upright->size, place.area, 1).m11() > fitting(shown.diagram->size, place.area, 1).m11()) {
            best.diagram = upright;
        }
        painter.setTransform(fitting(best.diagram->size, place.area, 1), true);
        best.paint(painter, Page::colours());
    };
    return {
        {.parts = {{{}, paint}}, .ofOneTime = true, .sizes = {shown.diagram->size + border, upright->size + border}}};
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
                         failure_.isEmpty() ? tr("The components and their links appear here once the model has no "
                                                 "errors.\nAdd starts a model in an empty file.")
                                            : failure_);
        return;
    }
    painter.setRenderHint(QPainter::Antialiasing);
    painter.setFont(Page::font());
    painter.setTransform(toWidget());
    picture_.paint(painter, QApplication::palette());
    if (drawnTo_ && dragged_) {
        painter.resetTransform();
        painter.setPen(QPen(palette().highlight(), 2));
        painter.drawLine(grabbedAt_, *drawnTo_);
    }
}

void StructureView::mousePressEvent(QMouseEvent* event) {
    grabbedAt_ = event->position();
    dragged_ = false;
    const std::optional<DiagramPart> part = partAt(grabbedAt_);
    const bool joins = event->button() == Qt::LeftButton && part &&
                       (part->kind == DiagramPart::Kind::Port || part->kind == DiagramPart::Kind::State);
    drawnTo_ = joins ? std::optional(grabbedAt_) : std::nullopt;
    choose(part);
}

void StructureView::mouseMoveEvent(QMouseEvent* event) {
    const QPointF movement = event->position() - grabbedAt_;
    dragged_ = dragged_ || movement.manhattanLength() > QApplication::startDragDistance();
    if (drawnTo_) {
        drawnTo_ = event->position();
    } else if (dragged_) {
        grabbedAt_ = event->position();
        moved_ *= QTransform::fromTranslate(movement.x(), movement.y());
    }
    update();
}

void StructureView::mouseReleaseEvent(QMouseEvent* event) {
    const std::optional<DiagramPart> part = picture_.chosen;
    const std::optional<DiagramPart> end =
        std::exchange(drawnTo_, std::nullopt) ? partAt(event->position()) : std::nullopt;
    update();
    if (!part || event->button() != Qt::LeftButton) {
        return;
    }
    const model::Model& model = *picture_.model;
    if (dragged_) {
        if (end && end->kind == part->kind) {
            emit joined(*part, *end);
        }
    } else if (part->kind == DiagramPart::Kind::Port) {
        emit portChosen(part->index);
    } else if (part->kind != DiagramPart::Kind::Link) {
        const model::Component& component = model.components[part->component];
        const auto graph = [&]() -> const auto& { return std::get<model::GraphModel>(model.atomics[component.index]); };
        emit locationActivated(model.text->locate(
            part->kind == DiagramPart::Kind::State        ? graph().states[part->index].lifetime.span()
            : part->kind == DiagramPart::Kind::Transition ? graph().transitions[part->index].rule.span
                                                          : component.span));
        setFocus();
    }
}

void StructureView::mouseDoubleClickEvent(QMouseEvent* /*event*/) {
    if (picture_.chosen) {
        dragged_ = true;  // The release that follows must not count as a click.
        emit editWanted();
    } else {
        moved_.reset();
        update();
    }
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
