#include "viz/colours/colour_scale.h"

#include <algorithm>
#include <cmath>

namespace tessera::viz {
namespace {

QRgb colourOfRange(const formats::PaletteRange* range) {
    return range != nullptr ? qRgb(range->colour.red, range->colour.green, range->colour.blue)
                            : ColourScale::outsidePaletteColour;
}

/// Then no value lies within two ranges.
bool ascends(const formats::Palette& palette) {
    return std::ranges::adjacent_find(palette.ranges, [](const auto& one, const auto& next) {
               return one.low > one.high || one.high > next.low;
           }) == palette.ranges.end();
}

}  // namespace

ColourScale::ColourScale(const analysis::Colouring& colouring) : ColourScale(analysis::colourMapNamed(colouring.name)) {
    palette_ = colouring.palette;
}

ColourScale::ColourScale(const analysis::ColourMap& map) {
    const auto& stops = map.stops;
    for (std::size_t i = 0; i < map_.size(); ++i) {
        const double position = static_cast<double>(i * (stops.size() - 1)) / static_cast<double>(map_.size() - 1);
        const std::size_t below = std::min(static_cast<std::size_t>(position), stops.size() - 2);
        const auto mix = [&](int (*part)(QRgb)) {
            return qRound(std::lerp(part(stops[below]), part(stops[below + 1]), position - static_cast<double>(below)));
        };
        map_[i] = qRgb(mix(qRed), mix(qGreen), mix(qBlue));
    }
}

void ColourScale::setRange(double least, double greatest) {
    constexpr double relativeSpanIfFlat = 1e-3;
    least_ = std::isnan(least) ? 0 : least;
    greatest_ = greatest > least_ ? greatest : least_ + std::max(1.0, std::abs(least_) * relativeSpanIfFlat);
}

QRgb ColourScale::colourOf(double value) const {
    if (std::isnan(value)) {
        return undefinedColour;
    }
    if (palette_) {
        return colourOfRange(palette_->find(value));
    }
    const double position = (value - least_) / (greatest_ - least_);
    return map_[position > 0 ? static_cast<std::size_t>(std::min(position, 1.0) * 255.999) : 0];
}

void ColourScale::colourAll(std::span<const double> values, QRgb* colours) const {
    if (!palette_) {
        std::ranges::transform(values, colours, [this](double value) { return colourOf(value); });
        return;
    }
    // Looking a value up is slow, and neighbouring cells often have the same one, or one in the same range.
    const bool ascending = ascends(*palette_);
    const formats::PaletteRange* last = nullptr;
    for (std::size_t i = 0; i < values.size(); ++i) {
        const double value = values[i];
        if (std::isnan(value)) {
            colours[i] = undefinedColour;
            continue;
        }
        const bool within = ascending && last != nullptr && value >= last->low && value < last->high;
        if (!within && (i == 0 || value != values[i - 1])) {
            last = palette_->find(value);
        }
        colours[i] = colourOfRange(last);
    }
}

}  // namespace tessera::viz
