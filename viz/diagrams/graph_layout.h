#pragma once

#include <map>

#include <QPainterPath>

namespace tessera::viz {

/// Where Graphviz's `dot` puts the parts of a graph. Lengths are in points, with y downwards.
struct GraphLayout {
    /// A curve from one node to another.
    struct Edge {
        QPainterPath path;
        /// The tip of the edge's arrowhead, which starts at the end of the path.
        QPointF tip;
        QRectF label;
    };

    /// `dot` is the graph in Graphviz's language, with an `id` on each edge. Throws FileError if Graphviz cannot work.
    explicit GraphLayout(const std::string& dot);

    QSizeF size;
    /// Nodes and clusters by their names, and edges by their ids.
    std::map<std::string, QRectF> boxes;
    std::map<std::string, Edge> edges;
};

}  // namespace tessera::viz
