#include "viz/diagrams/graph_layout.h"

#include <graphviz/gvc.h>
#include <memory>
#include <span>

#include "engine/base/system/output_file.h"

namespace tessera::viz {

namespace {

template <typename Record>
const Record& recordOf(void* object) {
    return *reinterpret_cast<const Record*>(static_cast<Agobj_t*>(object)->data);
}

QRectF centred(QPointF middle, QSizeF size) {
    return {middle - QPointF(size.width(), size.height()) / 2, size};
}

}  // namespace

GraphLayout::GraphLayout(const std::string& dot) {
    constexpr double pointsPerInch = 72;
    static GVC_t* const context = gvContext();
    agseterr(AGMAX);
    const std::unique_ptr<Agraph_t, decltype(&agclose)> graph(agmemread(dot.c_str()), agclose);
    if (!graph || gvLayout(context, graph.get(), "dot") != 0) {
        throw FileError("Graphviz could not lay the diagram out");
    }
    const boxf all = recordOf<Agraphinfo_t>(graph.get()).bb;
    const auto at = [&](pointf point) { return QPointF(point.x - all.LL.x, all.UR.y - point.y); };
    size = {all.UR.x - all.LL.x, all.UR.y - all.LL.y};

    for (std::vector waiting{graph.get()}; !waiting.empty();) {
        const auto& info = recordOf<Agraphinfo_t>(waiting.back());
        boxes[agnameof(waiting.back())] = QRectF(at(info.bb.LL), at(info.bb.UR)).normalized();
        waiting.pop_back();
        for (int i = 1; i <= info.n_cluster; ++i) {
            waiting.push_back(info.clust[i]);
        }
    }
    std::string idKey = "id";
    for (Agnode_t* node = agfstnode(graph.get()); node != nullptr; node = agnxtnode(graph.get(), node)) {
        const auto& place = recordOf<Agnodeinfo_t>(node);
        boxes[agnameof(node)] = centred(at(place.coord), QSizeF(place.width, place.height) * pointsPerInch);
        for (Agedge_t* out = agfstout(graph.get(), node); out != nullptr; out = agnxtout(graph.get(), out)) {
            const auto& route = recordOf<Agedgeinfo_t>(out);
            if (route.spl == nullptr) {
                continue;
            }
            const bezier& curve = route.spl->list[0];
            const std::span points(curve.list, curve.size);
            Edge& edge = edges[agget(out, idKey.data())];
            edge.path.moveTo(at(points[0]));
            for (std::size_t i = 3; i < points.size(); i += 3) {
                edge.path.cubicTo(at(points[i - 2]), at(points[i - 1]), at(points[i]));
            }
            edge.tip = at(curve.eflag != 0 ? curve.ep : points.back());
            if (route.label != nullptr) {
                edge.label = centred(at(route.label->pos), {route.label->dimen.x, route.label->dimen.y});
            }
        }
    }
    gvFreeLayout(context, graph.get());
}

}  // namespace tessera::viz
