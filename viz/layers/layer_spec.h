#pragma once

#include <QColor>
#include <QJsonArray>

#include "engine/recording/playback/playback.h"

namespace tessera::viz {

/// One layer of a view, as its user has set it up and as a .view file keeps it.
struct LayerSpec {
    /// Main is the port that is chosen above the view. The last two come from files.
    enum class Kind : std::uint8_t { Main, Cells, Relief, Contours, Arrows, Streamlines, Shapes, Raster };

    Kind kind = Kind::Main;
    /// The name of a port, an attribute or an array, or the path of a file from the model's folder.
    QString source{};
    recording::Layer::Measure measure = recording::Layer::Measure::Value;
    double threshold = 0;
    /// The coordinate on the first further axis, or -1 for that of the view.
    int plane = -1;

    /// The name of a colour map or of a plain colour. If it is empty, the port has its usual colours.
    QString colours{};
    double opacity = 1;
    bool isLogarithmic = false;
    /// The ends of the scale, or `?` for those of the values. Cells up to `least` are transparent.
    double least = undefined;
    double greatest = undefined;
    bool isShown = true;

    [[nodiscard]] bool isOfFile() const { return kind == Kind::Shapes || kind == Kind::Raster; }
    [[nodiscard]] bool isOfVector() const { return kind == Kind::Arrows || kind == Kind::Streamlines; }
    [[nodiscard]] bool coloursCells() const {
        return kind == Kind::Main || kind == Kind::Cells || kind == Kind::Raster;
    }
    /// Whether `other` shows the same data, so that the two layers differ at most in their look.
    [[nodiscard]] bool hasDataOf(const LayerSpec& other) const {
        return std::tie(kind, source, measure, threshold, plane) ==
               std::tie(other.kind, other.source, other.measure, other.threshold, other.plane);
    }
};

/// A view's layers, from the bottom up. Exactly one is of kind Main.
using LayerSpecs = std::vector<LayerSpec>;

/// The view's own cells, with the relief and the arrows that the model declares.
LayerSpecs declaredSpecs(const recording::SpaceInfo& space);

QJsonArray jsonOf(const LayerSpecs& specs);
/// Reads layers from JSON. Fields that are missing or out of range get their defaults.
LayerSpecs specsOf(const QJsonArray& json);

/// The plain colours that a layer can have, by their names.
const std::vector<std::pair<QString, QColor>>& plainColours();

}  // namespace tessera::viz
