#include "viz/diagrams/diagram_picture.h"

#include <QPainter>

#include "viz/widgets/axis_ticks.h"

namespace tessera::viz {

using BoxKind = ModelDiagram::Box::Kind;

const recording::Series* DiagramPicture::series(std::size_t index) const {
    const bool fits = traces && traces->series.size() == model->ports.size() + model->components.size();
    return fits && !traces->replaying ? &traces->series[index] : nullptr;
}

QString DiagramPicture::valueOn(model::PortId port) const {
    const recording::Series* values = series(port);
    if (values == nullptr || values->samples().empty() || time < values->samples().front().time) {
        return {};
    }
    const auto value = values->valueAt(time);
    return value ? formatNumber(*value, 4) : "…";
}

QString DiagramPicture::stateOf(model::ComponentId component) const {
    const recording::Series* phases = series(model->ports.size() + component);
    const double phase = phases != nullptr ? phases->valueAt(time).value_or(-1) : -1;
    const model::AtomicModel& atomic = model->atomics[model->components[component].index];
    const auto* graph = std::get_if<model::GraphModel>(&atomic);
    if (!(phase >= 0) || (graph != nullptr && phase >= static_cast<double>(graph->states.size()))) {
        return phases != nullptr ? "…" : "";
    }
    if (graph != nullptr) {
        return QString::fromStdString(graph->states[static_cast<std::size_t>(phase)].name);
    }
    if (std::holds_alternative<model::QueueModel>(atomic)) {
        return QObject::tr("%1 waiting").arg(phase);
    }
    return phase > 0 ? QObject::tr("active") : QObject::tr("idle");
}

void DiagramPicture::paint(QPainter& painter, const QPalette& colours) const {
    for (const ModelDiagram::Box& box : diagram->boxes) {
        paintBox(painter, box, colours);
    }
    for (const ModelDiagram::Arrow& arrow : diagram->arrows) {
        paintArrow(painter, arrow, colours);
    }
    for (const auto& [port, area, side] : diagram->pins) {
        const bool alone = side == Qt::AlignHCenter;
        if (alone || port == selected) {
            painter.setPen(alone ? QPen(colours.color(QPalette::Mid)) : Qt::NoPen);
            painter.setBrush(port == selected ? colours.highlight() : colours.base());
            painter.drawRoundedRect(alone ? area : area.adjusted(2, 1, -2, -1), area.height() / 2 - 1,
                                    area.height() / 2 - 1);
        }
        painter.setPen(colours.color(port == selected ? QPalette::HighlightedText : QPalette::Text));
        painter.drawText(area.adjusted(7, 0, -7, 0), QString::fromStdString(model->ports[port].name),
                         QTextOption(side | Qt::AlignVCenter));
    }
}

void DiagramPicture::paintBox(QPainter& painter, const ModelDiagram::Box& box, const QPalette& colours) const {
    const bool present = box.kind == BoxKind::State && stateOf(box.component) == box.title;
    QColor tint = colours.color(QPalette::Highlight);
    tint.setAlpha(36);
    painter.setPen(present ? QPen(colours.highlight(), 2) : QPen(colours.mid(), 1));
    painter.setBrush(box.kind == BoxKind::Frame              ? QBrush()
                     : present || box.kind == BoxKind::Cells ? tint
                                                             : colours.window());
    const double radius = box.kind == BoxKind::State ? 14 : 6;
    painter.drawRoundedRect(box.area, radius, radius);

    const QFont usual = painter.font();
    QFont bold = usual;
    bold.setWeight(QFont::DemiBold);
    painter.setFont(bold);
    painter.setPen(colours.color(QPalette::Text));
    painter.drawText(box.area.adjusted(0, 5, 0, 0), Qt::AlignHCenter | Qt::AlignTop, box.title);
    painter.setFont(usual);
    painter.setPen(colours.color(box.kind == BoxKind::Atomic ? QPalette::Highlight : QPalette::PlaceholderText));
    painter.drawText(box.area.adjusted(0, 6 + QFontMetricsF(usual).height(), 0, 0), Qt::AlignHCenter | Qt::AlignTop,
                     box.kind == BoxKind::Atomic ? stateOf(box.component) : box.detail);
}

void DiagramPicture::paintArrow(QPainter& painter, const ModelDiagram::Arrow& arrow, const QPalette& colours) const {
    const auto& [path, tip, label] = arrow.edge;
    const QBrush ink = arrow.port && arrow.port == selected ? colours.highlight() : colours.placeholderText();
    const QPointF along = tip - path.currentPosition();
    const QPointF across = QPointF(-along.y(), along.x()) / 2.2;
    painter.strokePath(path, QPen(ink, 1.2));
    painter.setPen(Qt::NoPen);
    painter.setBrush(ink);
    painter.drawPolygon(QPolygonF{tip, tip - along + across, tip - along - across});
    painter.setPen(colours.color(arrow.port ? QPalette::Highlight : QPalette::PlaceholderText));
    painter.drawText(label, Qt::AlignCenter | Qt::TextDontClip, arrow.port ? valueOn(*arrow.port) : arrow.text);
}

}  // namespace tessera::viz
