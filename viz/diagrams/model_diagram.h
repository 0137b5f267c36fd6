#pragma once

#include <QFontMetricsF>

#include "engine/model/model.h"
#include "viz/diagrams/graph_layout.h"

namespace tessera::viz {

/// Something in a model's diagram that the user can choose.
struct DiagramPart {
    enum class Kind : std::uint8_t { Component, Port, Link, State, Transition };

    Kind kind = Kind::Component;
    /// The component itself, or the owner of the port, the state or the transition.
    model::ComponentId component = 0;
    /// The port, or the port at which a link starts; or the number of the state or transition in its graph.
    std::size_t index = 0;
    /// The port at which a link ends.
    model::PortId target = 0;

    friend bool operator==(const DiagramPart&, const DiagramPart&) = default;
};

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

        [[nodiscard]] DiagramPart part() const {
            return {kind == Kind::State ? DiagramPart::Kind::State : DiagramPart::Kind::Component, component, state};
        }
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
        DiagramPart part{};
        /// For a transition: whether the end of a lifetime triggers it, and the index of the probe's series that counts
        /// it.
        bool isInternal = false;
        std::size_t series = 0;
    };

    /// Links and transitions run along `flow`. Throws FileError, also if the model is too large to lay out.
    ModelDiagram(const model::Model& model, const QFontMetricsF& font, Qt::Orientation flow = Qt::Horizontal);

    /// The uppermost part at a place.
    [[nodiscard]] std::optional<DiagramPart> partAt(const model::Model& model, QPointF place) const;

    QSizeF size;
    /// The boxes, each outer one before those inside it.
    std::vector<Box> boxes;
    std::vector<Pin> pins;
    std::vector<Arrow> arrows;

private:
    void addCouplings(const model::Model& model, const QFontMetricsF& font);
    void addStateGraph(const model::Model& model, model::ComponentId id, const QFontMetricsF& font);

    /// Moves all that is laid out so far to the right.
    void shift(double distance);

    /// The opening of a graph in Graphviz's language.
    QString graphStart_;
    std::size_t nextSeries_;
};

}  // namespace tessera::viz
