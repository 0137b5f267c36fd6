#include "viz/diagrams/model_diagram.h"

#include <ranges>

#include <QObject>
#include <QStringList>
#include <QtMath>

#include "engine/base/system/output_file.h"

namespace tessera::viz {

namespace {

using model::ComponentId;
using model::PortId;
using Kind = model::Component::Kind;

constexpr int padding = 8;
constexpr std::size_t mostParts = 600;

// Graphviz sees only empty cells of given sizes, so that no name can be taken for its language, and no font of its own
// decides a width.
QString emptyCell(double width, double height, const QString& more = {}) {
    return QString(R"(<td fixedsize="true" width="%1" height="%2" %3></td>)")
        .arg(qCeil(width))
        .arg(qCeil(height))
        .arg(more);
}

QString labelOf(const QString& rows) {
    return R"(label=<<table border="0" cellborder="0" cellspacing="0" cellpadding="0">)" + rows + "</table>>";
}

QString blankLabel(QSizeF size) {
    return labelOf("<tr>" + emptyCell(size.width(), size.height()) + "</tr>");
}

QString textOf(const std::string& text) {
    return QString::fromStdString(text);
}

QString shortened(const model::Model& model, language::Span span) {
    constexpr int longest = 28;
    const QString text = textOf(std::string(model.text->text(span))).simplified();
    return text.size() > longest ? text.left(longest - 1) + "…" : text;
}

/// The ports of a component in two columns under its name: inputs and outputs.
struct PortTable {
    PortTable(const model::Model& model, ComponentId id, const QFontMetricsF& font) : line(qCeil(font.height()) + 2) {
        const model::Component& component = model.components[id];
        double widest =
            std::max(font.horizontalAdvance(textOf(component.name)) * 1.1, font.horizontalAdvance("000 waiting"));
        for (const PortId port : component.ports) {
            const auto side = static_cast<std::size_t>(model.ports[port].direction);
            sides[side].push_back(port);
            widths[side] =
                std::max(widths[side], qCeil(font.horizontalAdvance(textOf(model.ports[port].name))) + 2 * padding);
        }
        if (component.kind == Kind::CellSpace) {
            QStringList sizes;
            std::ranges::transform(model.spaces[component.index].shape.sizes(), std::back_inserter(sizes),
                                   [](int size) { return QString::number(size); });
            detail = QObject::tr("%1 cells").arg(sizes.join(" × "));
        } else if (const auto* graph = component.kind == Kind::Atomic
                                           ? std::get_if<model::GraphModel>(&model.atomics[component.index])
                                           : nullptr) {
            for (const model::GraphModel::State& state : graph->states) {
                widest = std::max(widest, font.horizontalAdvance(textOf(state.name)));
            }
        }
        const int lacking =
            qCeil(std::max(widest, font.horizontalAdvance(detail))) + 2 * padding - widths[0] - widths[1];
        for (int& width : widths) {
            width += std::max(0, lacking + 1) / 2;
        }
    }

    [[nodiscard]] int head() const { return 2 * line + padding; }
    [[nodiscard]] QString label() const {
        QString rows = "<tr>" + emptyCell(widths[0] + widths[1], head(), R"(colspan="2")") + "</tr>";
        for (std::size_t row = 0; row < std::max(sides[0].size(), sides[1].size()); ++row) {
            rows += "<tr>";
            for (const std::size_t side : {0, 1}) {
                rows += emptyCell(widths[side], line + 4,
                                  row < sides[side].size() ? QString(R"(port="p%1")").arg(sides[side][row]) : "");
            }
            rows += "</tr>";
        }
        // Links that go round a box keep this far from it.
        const QString margin = "<tr>" + emptyCell(widths[0] + widths[1], padding, R"(colspan="2")") + "</tr>";
        return labelOf(margin + rows + margin);
    }

    int line;
    std::array<std::vector<PortId>, 2> sides{};
    std::array<int, 2> widths{1, 1};
    QString detail;
};

QString endOfLink(const model::Model& model, PortId id, char side) {
    const model::Port& port = model.ports[id];
    if (model.components[port.owner].kind == Kind::Coupled) {
        return QString("p%1:%2").arg(id).arg(side);
    }
    return port.cell ? QString("c%1").arg(port.owner) : QString("c%1:p%2:%3").arg(port.owner).arg(id).arg(side);
}

/// The edges in Graphviz's language, each with the ports at its ends.
std::map<QString, std::pair<PortId, PortId>> linksOf(const model::Model& model) {
    std::map<QString, std::pair<PortId, PortId>> links;
    for (PortId id = 0; id < model.ports.size(); ++id) {
        for (const PortId target : model.ports[id].targets) {
            if (model.ports[id].owner != model.ports[target].owner ||
                (!model.ports[id].cell && !model.ports[target].cell)) {
                links.emplace(endOfLink(model, id, 'e') + " -> " + endOfLink(model, target, 'w'),
                              std::pair{id, target});
            }
        }
    }
    return links;
}

/// The nodes of a component and of everything within it, in Graphviz's language.
QString nodesOf(const model::Model& model, ComponentId id, const QFontMetricsF& font) {  // NOLINT(misc-no-recursion)
    const model::Component& component = model.components[id];
    if (component.kind != Kind::Coupled) {
        return QString("c%1 [%2];\n").arg(id).arg(PortTable(model, id, font).label());
    }
    QString text;
    for (const PortId port : component.ports) {
        text += QString("p%1 [%2];\n")
                    .arg(port)
                    .arg(blankLabel(font.size(0, textOf(model.ports[port].name)) + QSizeF(2 * padding, 6)));
    }
    for (ComponentId child = id + 1; child < model.components.size(); ++child) {
        text += model.components[child].parent == id ? nodesOf(model, child, font) : "";
    }
    return id == model::Model::top ? text
                                   : QString("subgraph cluster%1 { %2;\n%3}\n")
                                         .arg(id)
                                         .arg(blankLabel(font.size(0, textOf(component.name)) * 1.2), text);
}

/// In the notation of DEVS graphs, `port?` is an input and `port!value` an output.
QString describe(const model::Model& model, const model::GraphModel& graph,
                 const model::GraphModel::Transition& transition) {
    QStringList parts(transition.port.empty() ? 0 : 1, textOf(transition.port) + '?');
    if (transition.rule.condition.term().operands > 0) {
        parts << '[' + shortened(model, transition.rule.condition.span()) + ']';
    }
    for (const model::Assignment& output : transition.rule.outputs) {
        if (output.target) {
            parts << textOf(graph.scope.ports[*output.target]) + '!' + shortened(model, output.value.span());
        }
    }
    return parts.join('\n');
}

}  // namespace

ModelDiagram::ModelDiagram(const model::Model& model, const QFontMetricsF& font, Qt::Orientation flow)
    : graphStart_(
          QString("digraph { rankdir=%1; nodesep=0.25; ranksep=0.22; node [shape=plain]; edge [arrowsize=0.7];\n")
              .arg(flow == Qt::Horizontal ? "LR" : "TB")),
      nextSeries_(model.ports.size() + model.components.size()) {
    addCouplings(model, font);
    for (ComponentId id = 0; id < model.components.size(); ++id) {
        if (const model::Component& component = model.components[id];
            component.kind == Kind::Atomic &&
            std::holds_alternative<model::GraphModel>(model.atomics[component.index])) {
            addStateGraph(model, id, font);
        }
    }
}

void ModelDiagram::addCouplings(const model::Model& model, const QFontMetricsF& font) {
    const auto links = linksOf(model);
    if (model.components.size() + links.size() > mostParts) {
        throw FileError("a diagram has at most 600 components and links");
    }
    // Many links from one box need room to fan out.
    const auto ports = static_cast<double>(
        std::ranges::max(model.components, {}, [](const auto& each) { return each.ports.size(); }).ports.size());
    QString dot = graphStart_ + QString("ranksep=%1;\n").arg(std::min(0.1 + 0.05 * ports, 1.2)) +
                  nodesOf(model, model::Model::top, font);
    for (int number = 0; const auto& [ends, port] : links) {
        dot += QString("%1 [id=%2, %3];\n").arg(ends).arg(number++).arg(blankLabel(font.size(0, "0.0000")));
    }
    GraphLayout layout((dot + '}').toStdString());
    size = layout.size;

    for (ComponentId id = 0; id < model.components.size(); ++id) {
        const model::Component& component = model.components[id];
        const bool coupled = component.kind == Kind::Coupled;
        const PortTable table(model, id, font);
        const QRectF area = coupled ? layout.boxes["cluster" + std::to_string(id)]
                                    : layout.boxes['c' + std::to_string(id)].adjusted(0, padding, 0, -padding);
        if (id != model::Model::top) {
            boxes.push_back({static_cast<Box::Kind>(component.kind), area, id, textOf(component.name), table.detail});
        }
        for (const std::size_t side : {0, 1}) {
            QRectF row(area.left() + (side == 0 ? 0 : table.widths[0]), area.top() + table.head(), table.widths[side],
                       table.line + 4);
            for (const PortId port : table.sides[side]) {
                pins.push_back(coupled ? Pin{port, layout.boxes['p' + std::to_string(port)], Qt::AlignHCenter}
                                       : Pin{port, row, side == 0 ? Qt::AlignLeft : Qt::AlignRight});
                row.translate(0, row.height());
            }
        }
    }
    for (int number = 0; const auto& [from, to] : links | std::views::values) {
        // A link from a cell shows the values of the port at which it arrives.
        arrows.push_back({layout.edges[std::to_string(number++)],
                          model.ports[from].cell ? to : from,
                          {},
                          {DiagramPart::Kind::Link, model.ports[from].owner, from, to}});
    }
}

void ModelDiagram::addStateGraph(const model::Model& model, ComponentId id, const QFontMetricsF& font) {
    const auto& graph = std::get<model::GraphModel>(model.atomics[model.components[id].index]);
    if (graph.states.size() + graph.transitions.size() > mostParts) {
        throw FileError("a diagram has at most 600 states and transitions in a graph");
    }
    const QString title = QObject::tr("States of %1").arg(textOf(model.components[id].name));
    const auto lifetimeOf = [&](std::size_t state) {
        const QString text = shortened(model, graph.states[state].lifetime.span());
        return text.compare("inf", Qt::CaseInsensitive) == 0 ? QString("∞") : QObject::tr("%1 ms").arg(text);
    };
    QString dot =
        QString("%1 subgraph cluster { margin=12; %2;\n").arg(graphStart_, blankLabel(font.size(0, title) * 1.2));
    for (std::size_t i = 0; i < graph.states.size(); ++i) {
        const QSizeF text = font.size(0, textOf(graph.states[i].name) + "  \n" + lifetimeOf(i));
        constexpr double pointsInInch = 72;
        const double height = text.height() + 3.5 * padding;
        dot += QString(R"(%1 [shape=ellipse, fixedsize=true, label="", width=%2, height=%3];)")
                   .arg(i)
                   .arg(std::max(height, 1.3 * text.width() + 2 * padding) / pointsInInch)
                   .arg(height / pointsInInch);
    }
    for (int number = 0; const model::GraphModel::Transition& transition : graph.transitions) {
        dot += QString("%1 -> %2 [id=%3, %4];\n")
                   .arg(transition.from)
                   .arg(transition.to)
                   .arg(number++)
                   .arg(blankLabel(font.size(0, describe(model, graph, transition) + "\n000 ×") + QSizeF(padding, 2)));
    }
    GraphLayout layout((dot + "}}").toStdString());
    shift(std::max(0.0, (layout.size.width() - size.width()) / 2));
    const QPointF corner(std::max(0.0, (size.width() - layout.size.width()) / 2), size.height() + 3 * padding);
    size = {std::max(size.width(), layout.size.width()), corner.y() + layout.size.height()};

    boxes.push_back({Box::Kind::Frame, QRectF(corner, layout.size), id, title});
    for (std::size_t i = 0; i < graph.states.size(); ++i) {
        boxes.push_back({Box::Kind::State, layout.boxes[std::to_string(i)].translated(corner), id,
                         textOf(graph.states[i].name), lifetimeOf(i), i});
    }
    for (std::size_t number = 0; number < graph.transitions.size(); ++number) {
        const auto& [path, tip, label] = layout.edges[std::to_string(number)];
        arrows.push_back({{path.translated(corner), tip + corner, label.translated(corner)},
                          {},
                          describe(model, graph, graph.transitions[number]),
                          {DiagramPart::Kind::Transition, id, number},
                          graph.transitions[number].port.empty(),
                          nextSeries_++});
    }
}

void ModelDiagram::shift(double distance) {
    std::ranges::for_each(boxes, [distance](Box& box) { box.area.translate(distance, 0); });
    std::ranges::for_each(pins, [distance](Pin& pin) { pin.area.translate(distance, 0); });
    for (Arrow& arrow : arrows) {
        arrow.edge.path.translate(distance, 0);
        arrow.edge.tip.rx() += distance;
        arrow.edge.label.translate(distance, 0);
    }
}

std::optional<DiagramPart> ModelDiagram::partAt(const model::Model& model, QPointF place) const {
    const auto isHit = [place](const auto& part) { return part.area.contains(place); };
    if (const auto pin = std::ranges::find_if(pins, isHit); pin != pins.end()) {
        return DiagramPart{DiagramPart::Kind::Port, model.ports[pin->port].owner, pin->port};
    }
    const auto box = std::find_if(boxes.rbegin(), boxes.rend(), isHit);
    QPainterPathStroker stroker;
    stroker.setWidth(padding + 2);
    for (const Arrow& arrow : arrows) {
        if ((box == boxes.rend() || box->kind == Box::Kind::Frame) &&
            (stroker.createStroke(arrow.edge.path).contains(place) ||
             (!arrow.port && arrow.edge.label.contains(place)))) {
            return arrow.part;
        }
    }
    return box != boxes.rend() ? std::optional(box->part()) : std::nullopt;
}

}  // namespace tessera::viz
