#include "viz/diagrams/diagram_picture.h"

#include <QPainter>

#include "viz/widgets/axis_ticks.h"

namespace tessera::viz {

using BoxKind = ModelDiagram::Box::Kind;

const recording::Series* DiagramPicture::series(std::size_t index) const {
    const bool fits = traces && index < traces->series.size();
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

QString DiagramPicture::labelOf(const ModelDiagram::Arrow& arrow) const {
    const recording::Series* firings = series(arrow.series);
    const std::optional<double> count = firings != nullptr ? firings->valueAt(time) : std::nullopt;
    return count > 0 ? (arrow.text + '\n' + formatNumber(*count) + " ×").trimmed() : arrow.text;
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
        const bool isChosen = chosen && chosen->kind == DiagramPart::Kind::Port && chosen->index == port;
        if (alone || isChosen || port == selected) {
            painter.setPen(isChosen ? QPen(colours.text(), 2) : alone ? QPen(colours.color(QPalette::Mid)) : Qt::NoPen);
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
    painter.setPen(chosen == box.part() ? QPen(colours.text(), 2)
                   : present            ? QPen(colours.highlight(), 2)
                                        : QPen(colours.mid(), 1));
    painter.setBrush(box.kind == BoxKind::Frame              ? QBrush()
                     : present || box.kind == BoxKind::Cells ? tint
                                                             : colours.window());
    const double line = QFontMetricsF(painter.font()).height();
    const double top = box.kind == BoxKind::State ? box.area.height() / 2 - line - 1 : 5;
    if (box.kind != BoxKind::State) {
        painter.drawRoundedRect(box.area, 6, 6);
    } else {
        // A state is round, with its lifetime under a line. The initial one has a second outline.
        const QRectF inner = box.state == 0 ? box.area.adjusted(3, 3, -3, -3) : box.area;
        painter.drawEllipse(box.area);
        painter.setPen(QPen(painter.pen().brush(), 1));
        painter.setBrush(Qt::NoBrush);
        painter.drawEllipse(inner);
        painter.drawLine(QLineF(inner.left(), inner.center().y(), inner.right(), inner.center().y()));
    }

    const QFont usual = painter.font();
    QFont bold = usual;
    bold.setWeight(QFont::DemiBold);
    painter.setFont(bold);
    painter.setPen(colours.color(QPalette::Text));
    painter.drawText(box.area.adjusted(0, top, 0, 0), Qt::AlignHCenter | Qt::AlignTop, box.title);
    painter.setFont(usual);
    painter.setPen(colours.color(box.kind == BoxKind::Atomic ? QPalette::Highlight : QPalette::PlaceholderText));
    painter.drawText(box.area.adjusted(0, top + line + 2, 0, 0), Qt::AlignHCenter | Qt::AlignTop,
                     box.kind == BoxKind::Atomic ? stateOf(box.component) : box.detail);
}

void DiagramPicture::paintArrow(QPainter& painter, const ModelDiagram::Arrow& arrow, const QPalette& colours) const {
    const auto& [path, tip, label] = arrow.edge;
    const QBrush ink = chosen == arrow.part                   ? colours.text()
                       : arrow.port && arrow.port == selected ? colours.highlight()
                                                              : colours.placeholderText();
    const QPointF along = tip - path.currentPosition();
    const QPointF across = QPointF(-along.y(), along.x()) / 2.2;
    painter.strokePath(path,
                       QPen(ink, chosen == arrow.part ? 2.4 : 1.2, arrow.isInternal ? Qt::DashLine : Qt::SolidLine));
    painter.setPen(Qt::NoPen);
    painter.setBrush(ink);
    painter.drawPolygon(QPolygonF{tip, tip - along + across, tip - along - across});
    painter.setPen(colours.color(arrow.port ? QPalette::Highlight : QPalette::PlaceholderText));
    painter.drawText(label, Qt::AlignCenter | Qt::TextDontClip, arrow.port ? valueOn(*arrow.port) : labelOf(arrow));
}

}  // namespace tessera::viz
