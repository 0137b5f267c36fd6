#include "engine/simulation/rows/wavefront.h"

#include <algorithm>

#include "engine/base/system/parallel.h"

namespace tessera::simulation {

namespace {

/// The greatest distance in slots from a cell to its images, except to those at the other end of the arrays.
std::size_t distanceToImages(const rules::CellLayout& layout) {
    std::vector<rules::CellLayout::Axis> axes;
    for (std::size_t axis = 0; axis < layout.shape().axes(); ++axis) {
        axes.insert(axes.end(), layout.axis(axis).extent > 1 ? 1 : 0, layout.axis(axis));
    }
    std::ranges::sort(axes, {}, &rules::CellLayout::Axis::stride);
    std::size_t distance = 0;
    for (std::size_t axis = 0; axis + 1 < axes.size(); ++axis) {
        distance += axes[axis].halo > 0 ? std::size_t{axes[axis].stride} * axes[axis].extent : 0;
    }
    return distance;
}

}  // namespace

Wavefront::Wavefront(const rules::CellLayout& layout, bool wrapped, std::size_t bytesPerSlot)
    : whole_{layout.first() / Bits::wordSize, layout.last() / Bits::wordSize + 1}, wrapped_(wrapped) {
    // A good half of a processor's level 2 cache, and a band that is long enough to be worth a call of the kernel.
    constexpr std::size_t cachedBytes = 300'000;
    constexpr std::size_t bytesOfBand = 100'000;
    constexpr std::size_t usualDepth = 8;
    constexpr std::size_t mostDepth = 24;
    if (layout.graph() != nullptr) {
        return;
    }
    const std::size_t bytesOfWord = Bits::wordSize * bytesPerSlot;
    imageReach_ = wrapped ? distanceToImages(layout) / Bits::wordSize + 1 : 0;
    reach_ = layout.first() / Bits::wordSize + imageReach_ + 2;
    band_ = std::max(reach_, bytesOfBand / bytesOfWord);
    depth_ = std::clamp(cachedBytes / (reach_ * bytesOfWord), usualDepth, mostDepth);
    while (depth_ > 0 && narrowest(depth_) > whole_.end - whole_.first) {
        --depth_;
    }
}

Bits::Span Wavefront::rangeOf(Bits::Span span, std::size_t rounds) const {
    const std::size_t margin = narrowest(rounds) / 2;
    const Bits::Span range{span.first - std::min(margin, span.first), span.end + margin};
    if (range.first >= whole_.first && range.end <= whole_.end) {
        return range;
    }
    return wrapped_ ? whole_
           : range.first < whole_.first
               ? Bits::Span{whole_.first, std::min(whole_.end, std::max(range.end, whole_.first + 2 * margin))}
               : Bits::Span{std::min(range.first, whole_.end - 2 * margin), whole_.end};
}

std::size_t Wavefront::partsOf(Bits::Span range, std::size_t rounds) const {
    // Spare parts keep the threads busy where the cells that are awake lie unevenly.
    constexpr std::size_t partsPerThread = 3;
    const std::size_t threads = threadsAtHand();
    const std::size_t most = std::max<std::size_t>((range.end - range.first) / narrowest(rounds), 1);
    return threads == 1 || most <= threads ? std::min(threads, most)
                                           : threads * std::clamp<std::size_t>(most / threads / 2, 1, partsPerThread);
}

void Wavefront::sweep(std::size_t part, Bits::Span stretch, std::size_t rounds,
                      const std::function<void(const Band&)>& visit) const {
    for (std::size_t front = stretch.first; front < stretch.end; front += band_) {
        for (std::size_t round = 0; round < rounds; ++round) {
            const std::size_t lag = round * reach_;
            const std::size_t least = stretch.first + lag + reach_;
            const std::size_t first = std::max(front, least + lag) - lag;
            const std::size_t end = std::max(std::min(front + band_, stretch.end - reach_), lag) - lag;
            if (first < end) {
                // The band may have written over the images of the cells just before it.
                visit({part, round, {first, end}, {std::max(least, first - imageReach_), end}});
            }
        }
    }
}

void Wavefront::run(Bits::Span range, std::size_t rounds, const std::function<void(const Band&)>& visit) const {
    const std::size_t parts = partsOf(range, rounds);
    const auto border = [&](std::size_t index) { return range.first + (range.end - range.first) * index / parts; };
    parallelFor(parts, [&](std::size_t part) { sweep(part, {border(part), border(part + 1)}, rounds, visit); });
    parallelFor(parts, [&](std::size_t part) {
        for (std::size_t round = 0; round < rounds; ++round) {
            const std::size_t half = (round + 1) * reach_;
            if (const std::size_t middle = border(part); part > 0) {
                visit({part, round, {middle - half, middle + half}, {middle - half - reach_, middle + half + reach_}});
                continue;
            }
            const Bits::Span start{range.first, range.first + half + reach_};
            visit({part, round, {range.first, range.first + half}, {}});
            visit({part, round, {range.end - half, range.end}, {range.end - half - reach_, range.end}});
            visit({part, round, {}, start});
        }
    });
}

}  // namespace tessera::simulation
