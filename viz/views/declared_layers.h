#pragma once

#include "engine/recording/playback/playback.h"
#include "viz/flat/plane_picture.h"

namespace tessera::viz {

/// What a model declares for a view to draw with its values: a backdrop, marks and outlines. It asks
/// for the frames of those, and keeps what it makes of them.
class DeclaredLayers {
public:
    /// Which of the declared layers the user wants to see.
    struct Choice {
        bool backdrop = true;
        bool marks = true;
    };

    DeclaredLayers() = default;
    /// Collects what the space declares for a view that shows `layer`.
    DeclaredLayers(const recording::SpaceInfo& space, const recording::Layer& layer);

    /// The layers whose frames are needed. Each is requested only until it has arrived.
    [[nodiscard]] std::vector<recording::Layer> wanted() const;
    [[nodiscard]] bool isComplete() const { return !behind_ && !marked_; }
    /// Takes the frames that are needed. Returns true if any of them was new.
    bool take(const std::vector<std::shared_ptr<const recording::Frame>>& frames);
    /// Adds the chosen layers to a picture, which must already have its frame, its scale and its other layers. The
    /// classes of a backdrop are added to that scale, for the legend.
    void addTo(PlanePicture& picture, const Choice& choice) const;

private:
    void takeBackdrop(const recording::Frame& frame);

    std::optional<recording::Layer> behind_;
    std::optional<recording::Layer> marked_;
    ColourScale backdropScale_;
    /// The classes of the backdrop that occur on the map.
    std::vector<formats::PaletteRange> classes_;
    std::shared_ptr<const std::vector<QRgb>> backdrop_;
    Sheet marks_{Sheet::Kind::Shapes, {.style = Key::Style::Ring, .ink = {225, 20, 0}}};
    Sheet outlines_{Sheet::Kind::Shapes, {Key::Style::Dashes, QObject::tr("Overlay")}};
};

}  // namespace tessera::viz
