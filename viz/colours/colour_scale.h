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
    /// The values at the two ends of a map. A logarithmic one that would start at 0 or below spans four decades.
    void setRange(double least, double greatest);
    /// Widens the range so that it spans that of `other` too.
    void widenTo(const ColourScale& other);
    /// Makes the colour map logarithmic or linear. Call this before setRange(). It has no effect on a palette.
    void setLogarithmic(bool isLogarithmic) { isLogarithmic_ = isLogarithmic; }
    [[nodiscard]] bool isLogarithmic() const { return isLogarithmic_; }
    /// Values up to this one are transparent, as `?` is.
    void setClearUpTo(double value) { clearUpTo_ = value; }
    [[nodiscard]] double clearUpTo() const { return clearUpTo_; }
    [[nodiscard]] double least() const { return least_; }
    [[nodiscard]] double greatest() const { return greatest_; }

    /// Where a value lies along the map, from 0 to 1, and the colour there.
    [[nodiscard]] double positionOf(double value) const;
    [[nodiscard]] QRgb colourAlong(double position) const {
        return map_[position > 0 ? static_cast<std::size_t>(std::min(position, 1.0) * 255.999) : 0];
    }
    /// About `count` round values within the range, in ascending order.
    [[nodiscard]] std::vector<double> ticks(int count) const;

    [[nodiscard]] QRgb colourOf(double value) const;
    void colourAll(std::span<const double> values, QRgb* colours) const;

private:
    std::optional<formats::Palette> palette_;
    std::array<QRgb, 256> map_{};
    double least_ = 0;
    double greatest_ = 1;
    bool isLogarithmic_ = false;
    double clearUpTo_ = undefined;
};

}  // namespace tessera::viz
