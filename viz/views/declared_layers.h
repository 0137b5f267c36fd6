#pragma once

#include "engine/recording/playback/playback.h"
#include "viz/flat/plane_picture.h"

namespace tessera::viz {

/// What a model declares for a view to draw with its values: relief, a backdrop, marks, arrows and outlines. It asks
/// for the frames of those, and keeps what it makes of them.
class DeclaredLayers {
public:
    /// Which of them the user wants to see.
    struct Choice {
        bool relief = true;
        bool backdrop = true;
        bool marks = true;
        bool arrows = true;
    };

    DeclaredLayers() = default;
    /// For a view of this layer. Relief needs a map.
    DeclaredLayers(const recording::SpaceInfo& space, const recording::Layer& layer, std::optional<MapMarks> map);

    /// The layers whose frames it wants. A constant is wanted only until it has come.
    [[nodiscard]] std::vector<recording::Layer> wanted() const;
    [[nodiscard]] bool isComplete() const;
    /// True if any of them was new to it.
    bool take(const std::vector<std::shared_ptr<const recording::Frame>>& frames);
    /// The picture has its frame and its scale. The classes of a backdrop are added to that scale, for the legend.
    void addTo(PlanePicture& picture, const Choice& choice) const;

private:
    void takeBackdrop(const recording::Frame& frame);

    std::optional<MapMarks> map_;
    std::optional<recording::Layer> ground_;
    std::optional<recording::Layer> behind_;
    std::optional<recording::Layer> marked_;
    std::vector<recording::Layer> vector_;
    ColourScale backdropScale_;
    /// The classes of the backdrop that occur on the map.
    std::vector<formats::PaletteRange> classes_;
    /// It has all but a frame and a scale.
    PlanePicture made_;
};

}  // namespace tessera::viz
