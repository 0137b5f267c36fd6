#include "viz/colours/colour_scale.h"

#include <algorithm>
#include <cmath>

#include "viz/widgets/axis_ticks.h"

namespace tessera::viz {
namespace {

QRgb colourOfRange(const formats::PaletteRange* range) {
    return range != nullptr ? qRgb(range->colour.red, range->colour.green, range->colour.blue)
                            : ColourScale::outsidePaletteColour;
}

/// Whether the palette's ranges ascend without overlapping, so that no value lies within two of them.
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
    constexpr double fourDecades = 1e4;
    if (isLogarithmic_ && !(least > 0)) {
        greatest = greatest > 0 ? greatest : 1;
        least = greatest / fourDecades;
    }
    least_ = std::isnan(least) ? 0 : least;
    greatest_ = greatest > least_ ? greatest : least_ + std::max(1.0, std::abs(least_) * relativeSpanIfFlat);
}

void ColourScale::widenTo(const ColourScale& other) {
    setRange(std::min(least_, other.least_), std::max(greatest_, other.greatest_));
}

double ColourScale::positionOf(double value) const {
    return isLogarithmic_ ? std::log(value / least_) / std::log(greatest_ / least_)
                          : (value - least_) / (greatest_ - least_);
}

std::vector<double> ColourScale::ticks(int count) const {
    const double decades = isLogarithmic_ ? std::log10(greatest_) - std::log10(least_) : 0;
    if (!(decades >= 1 && std::isfinite(decades))) {
        return niceTicks(least_, greatest_, count);
    }
    std::vector<double> values;
    const int step = 1 + static_cast<int>(decades) / (count + 1);
    for (auto power = static_cast<int>(std::floor(std::log10(least_))); power <= std::log10(greatest_); power += step) {
        for (const double factor : {1, 2, 5}) {
            const double value = factor * std::pow(10.0, power);
            const bool fits = (factor == 1 || 3 * decades <= count + 1) && std::abs(positionOf(value) - 0.5) < 0.5001;
            values.insert(values.end(), fits ? 1 : 0, value);
        }
    }
    return values;
}

QRgb ColourScale::colourOf(double value) const {
    if (std::isnan(value) || value <= clearUpTo_) {
        return undefinedColour;
    }
    return palette_ ? colourOfRange(palette_->find(value)) : colourAlong(positionOf(value));
}

void ColourScale::colourAll(std::span<const double> values, QRgb* colours) const {
    if (!palette_) {
        const auto along = [&](auto positionOf) {
            std::ranges::transform(values, colours, [&](double value) {
                return std::isnan(value) || value <= clearUpTo_ ? undefinedColour : colourAlong(positionOf(value));
            });
        };
        const double span = std::log2(greatest_ / least_);
        isLogarithmic_ ? along([&](double value) { return value > least_ ? std::log2(value / least_) / span : 0; })
                       : along([&](double value) { return (value - least_) / (greatest_ - least_); });
        return;
    }
    // Looking a value up is slow, and neighbouring cells often have the same one, or one in the same range.
    const bool ascending = ascends(*palette_);
    const formats::PaletteRange* last = nullptr;
    for (std::size_t i = 0; i < values.size(); ++i) {
        const double value = values[i];
        if (std::isnan(value) || value <= clearUpTo_) {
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
