#pragma once

#include <QPolygonF>

#include "engine/recording/playback/frame.h"
#include "viz/colours/legend_stack.h"

namespace tessera::viz {

/// A layer that lies under or over a picture's own cells, ready to be painted. Lines lie over all colours.
struct Sheet {
    enum class Kind : std::uint8_t { Cells, Relief, Contours, Arrows, Streamlines, Shapes };

    Kind kind = Kind::Cells;
    Key key{};
    double opacity = 1;
    /// The values, or the parts of a vector to the east and to the north.
    std::array<std::shared_ptr<const recording::Frame>, 2> frames{};
    /// Row by row: the colours of cells, or the factors by which relief lights what lies under it.
    std::shared_ptr<const std::vector<QRgb>> colours{};
    std::shared_ptr<const std::vector<float>> shades{};
    /// The shapes to draw, in the lattice's units. A shape of a single point is drawn as a mark.
    QList<QPolygonF> shapes{};

    [[nodiscard]] bool hasLines() const { return kind != Kind::Cells && kind != Kind::Relief; }
    /// Gives the cells the colours of the key's scale.
    void recolour();
    /// Changes the colours of the cells from number `first` on to how they look through this sheet.
    void layOn(std::span<QRgb> under, std::size_t first) const;
};

/// Blends `colours`, each of which is opaque or fully transparent, over `under`.
void layColours(std::span<const QRgb> colours, double opacity, std::span<QRgb> under);

/// The colour that lies under all layers.
inline constexpr QRgb paperColour = 0xFFF4F4F2;

}  // namespace tessera::viz
