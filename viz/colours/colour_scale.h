#pragma once

#include <array>
#include <optional>
#include <span>

#include <QRgb>

#include "engine/analysis/colours/port_colours.h"

namespace tessera::viz {

/// Gives each value a colour: from a palette's ranges, or along a perceptually uniform map.
class ColourScale {
public:
    /// Cells that are `?` are transparent, and views mark them in their own way.
    static constexpr QRgb undefinedColour = 0;
    static constexpr QRgb outsidePaletteColour = 0xFF9AA0AA;

    explicit ColourScale(const analysis::Colouring& colouring = {});
    explicit ColourScale(const analysis::ColourMap& map);
    explicit ColourScale(formats::Palette palette) : palette_(std::move(palette)) {}

    [[nodiscard]] const std::optional<formats::Palette>& palette() const { return palette_; }
    /// The values at the two ends of a map.
    void setRange(double least, double greatest);
    [[nodiscard]] double least() const { return least_; }
    [[nodiscard]] double greatest() const { return greatest_; }

    [[nodiscard]] QRgb colourOf(double value) const;
    void colourAll(std::span<const double> values, QRgb* colours) const;

private:
    std::optional<formats::Palette> palette_;
    std::array<QRgb, 256> map_{};
    double least_ = 0;
    double greatest_ = 1;
};

}  // namespace tessera::viz
