#include "viz/views/declared_layers.h"

#include <set>

namespace tessera::viz {

using recording::Layer;

DeclaredLayers::DeclaredLayers(const recording::SpaceInfo& space, const Layer& layer) {
    if (layer.stacked || layer.axes[1] != 1 || space.lattice.graph() != nullptr) {
        return;
    }
    const auto layerOf = [&](std::optional<std::size_t> port) {
        return port ? std::optional(Layer{layer.space, *port, layer.plane}) : std::nullopt;
    };
    const model::Roles& roles = space.roles;
    if (const auto behind = space.find(roles.backdrop);
        behind && layer.measure == Layer::Measure::Value && space.isFront(layer.port)) {
        behind_ = layerOf(behind);
        backdropScale_ = ColourScale(analysis::declaredColours(space, *behind).value_or(analysis::Colouring()));
    }
    marked_ = layerOf(space.find(roles.marks));
    if (marked_) {
        marks_.key.title = QString::fromStdString(analysis::legendTitle(space, marked_->port)).section(" (", 0, 0);
    }
    for (const Ring& outline : roles.outlines) {
        QPolygonF& points = outlines_.shapes.emplace_back();
        std::ranges::for_each(outline, [&](Point point) { points << QPointF(point.x, point.y); });
    }
}

std::vector<Layer> DeclaredLayers::wanted() const {
    std::vector<Layer> layers;
    for (const std::optional<Layer>& layer : {behind_, marked_}) {
        if (layer) {
            layers.push_back(*layer);
        }
    }
    return layers;
}

bool DeclaredLayers::take(const std::vector<std::shared_ptr<const recording::Frame>>& frames) {
    bool isNew = false;
    const auto comes = [&](std::optional<Layer>& wanted, const recording::Frame& frame) {
        const bool has = wanted == frame.layer;
        wanted = has ? std::nullopt : wanted;
        isNew = isNew || has;
        return has;
    };
    for (const auto& frame : frames) {
        if (comes(behind_, *frame)) {
            takeBackdrop(*frame);
        }
        for (int cell = 0, cells = comes(marked_, *frame) ? frame->rows * frame->columns : 0; cell < cells; ++cell) {
            if (!std::isnan(frame->values[cell])) {
                const Point centre = frame->lattice.centre({cell / frame->columns, cell % frame->columns});
                marks_.shapes << QPolygonF{{centre.x, centre.y}};
            }
        }
    }
    return isNew;
}

void DeclaredLayers::takeBackdrop(const recording::Frame& frame) {
    std::vector<QRgb> colours(frame.values.size());
    backdropScale_.setRange(frame.least, frame.greatest);
    backdropScale_.colourAll(frame.values, colours.data());
    std::ranges::replace(colours, ColourScale::undefinedColour, ColourScale::outsidePaletteColour);
    std::set<QRgb> unnamed(colours.begin(), colours.end());
    for (formats::PaletteRange range : backdropScale_.palette().value_or(formats::Palette()).ranges) {
        if (unnamed.erase(qRgb(range.colour.red, range.colour.green, range.colour.blue)) > 0 && !range.label.empty()) {
            // The range is only for the legend, so it must match no value of the front.
            range.low = range.high = -HUGE_VAL;
            classes_.push_back(range);
        }
    }
    backdrop_ = std::make_shared<const std::vector<QRgb>>(std::move(colours));
}

void DeclaredLayers::addTo(PlanePicture& picture, const Choice& choice) const {
    picture.backdrop = choice.backdrop ? backdrop_ : nullptr;
    for (const Sheet* sheet : {&outlines_, &marks_}) {
        picture.sheets.insert(picture.sheets.end(), choice.marks && !sheet->shapes.isEmpty() ? 1 : 0, *sheet);
    }
    if (std::optional<formats::Palette> palette = picture.scale.palette();
        palette && picture.backdrop && !classes_.empty()) {
        std::erase_if(palette->ranges, [](const formats::PaletteRange& range) {
            return range.low <= -1 && range.high > -1 && range.high <= 0;
        });
        palette->ranges.insert(palette->ranges.begin(), classes_.begin(), classes_.end());
        const ColourScale own = std::exchange(picture.scale, ColourScale(std::move(*palette)));
        picture.scale.setClearUpTo(own.clearUpTo());
    }
}

}  // namespace tessera::viz
