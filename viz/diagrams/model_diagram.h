#pragma once

#include <QFontMetricsF>

#include "engine/model/model.h"
#include "viz/diagrams/graph_layout.h"

namespace tessera::viz {

/// Where everything lies in the picture of a model: its couplings, and beneath them each of its state graphs.
struct ModelDiagram {
    /// A component, the frame of a state graph, or one of its states.
    struct Box {
        enum class Kind : std::uint8_t { Frame, Cells, Atomic, State };

        Kind kind = Kind::Frame;
        QRectF area;
        model::ComponentId component = 0;
        QString title;
        /// The line under the title. An atomic model has its state there instead.
        QString detail{};
        std::size_t state = 0;
    };
    /// The name of a port, in its component's box or, of a coupled model, by itself.
    struct Pin {
        model::PortId port = 0;
        QRectF area;
        Qt::Alignment side;
    };
    /// A link, which carries the values of a port, or a transition, which has a text.
    struct Arrow {
        GraphLayout::Edge edge;
        std::optional<model::PortId> port{};
        QString text{};
    };

    /// Throws FileError, also if the model is too large to lay out.
    ModelDiagram(const model::Model& model, const QFontMetricsF& font);

    QSizeF size;
    /// Outer ones first.
    std::vector<Box> boxes;
    std::vector<Pin> pins;
    std::vector<Arrow> arrows;

private:
    void addCouplings(const model::Model& model, const QFontMetricsF& font);
    void addStateGraph(const model::Model& model, model::ComponentId id, const QFontMetricsF& font);
};

}  // namespace tessera::viz
