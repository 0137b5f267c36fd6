#include "engine/analysis/export/frame_reel.h"

namespace tessera::analysis {

namespace {

constexpr std::size_t mostFrames = 1000;
constexpr std::size_t mostValues = 750'000;
constexpr std::size_t usualChanges = 1'500'000;
constexpr std::size_t leastWholeFrames = 8;
/// The most frames, after the first, of a run whose values move between its instants.
constexpr int movingFrames = 250;

/// The shortest round duration of which `count` cover `length`, so that frames fall on times that a reader would type.
Time::Ticks roundStretch(Time::Ticks length, Time::Ticks count) {
    constexpr std::array<Time::Ticks, 4> secondsIn{1, 60, 3600, 86'400};
    const Time::Ticks least = (length + count - 1) / count;
    Time::Ticks unit = 1;
    for (const Time::Ticks seconds : secondsIn) {
        const Time::Ticks ticks = seconds * 1000 * Time::ticksPerMillisecond;
        unit = 2 * least > ticks ? ticks : unit;
    }
    for (Time::Ticks power = unit; least > 0; power *= 10) {
        for (const int factor : {1, 2, 3, 5}) {
            if (factor * power >= least) {
                return factor * power;
            }
        }
    }
    return 0;
}

}  // namespace

FrameReel::FrameReel(recording::Playback& playback, const Ports& wanted) : start_(playback.start()) {
    chooseLayers(playback.spaces(), wanted);
    playback.listChanges(false);
    if (playback.end().isInfinite()) {
        playback.seek(Time::infinity());
    }
    const Time end = std::max(start_, playback.end().isInfinite() ? playback.now() : playback.end());
    const Time::Ticks length = (end - start_).ticks();
    const bool moves = std::ranges::any_of(playback.spaces(), &recording::SpaceInfo::moves);
    interval = Time::fromTicks(moves ? roundStretch(length, movingFrames) : 0);
    playback.seek(start_);
    capture(playback, start_);
    for (Time time = start_; time < end;) {
        time = std::min(end, endOfStretch(moves ? time + Time::fromTicks(1) : std::min(playback.nextTime(), end)));
        while (playback.hasInstantBy(time)) {
            playback.advance();
        }
        capture(playback, time);
        while (frames.size() > mostFrames + 1 || changes_ > std::max(usualChanges, leastWholeFrames * values_.size())) {
            interval = Time::fromTicks(std::max<Time::Ticks>(2 * interval.ticks(), roundStretch(length, mostFrames)));
            changes_ = 0;
            for (Frame& frame : std::exchange(frames, {})) {
                add(std::move(frame));
            }
        }
    }
}

void FrameReel::chooseLayers(const std::vector<recording::SpaceInfo>& spaces, const Ports& wanted) {
    int widest = 1;
    std::size_t count = 0;
    // An odd stride keeps the pattern of hexagons and triangles.
    for (bool fits = false; !fits; stride += fits ? 0 : 2) {
        layers.clear();
        count = 0;
        for (std::size_t space = 0; space < spaces.size(); ++space) {
            const Shape& shape = spaces[space].shape;
            Layer layer{space, 0, (shape.rows() - 1) / stride + 1, (shape.columns() - 1) / stride + 1};
            Box pillar = shape.all();
            pillar.last[0] = pillar.last[1] = 0;
            forEachCell(pillar,
                        [&](const Coordinates& cell) { layer.planes.emplace_back(cell.begin() + 2, cell.end()); });
            for (; layer.port < spaces[space].ports.size(); ++layer.port) {
                if (spaces[space].isInner(layer.port) && layer.port != spaces[space].mainPort &&
                    !wanted.contains({space, layer.port})) {
                    continue;
                }
                layer.first = std::exchange(count, count + layer.planes.size() * layer.rows * layer.columns);
                layers.push_back(layer);
            }
            widest = std::max({widest, shape.rows(), shape.columns()});
        }
        fits = count <= mostValues || stride >= widest;
    }
    values_.assign(count, std::numeric_limits<float>::quiet_NaN());
}

void FrameReel::capture(const recording::Playback& playback, Time time) {
    Frame frame{.time = time, .measures = playback.measureValues(time)};
    std::vector<double> plane;
    std::uint32_t place = 0;
    for (const Layer& layer : layers) {
        const std::size_t width = playback.spaces()[layer.space].shape.columns();
        for (const Coordinates& coordinates : layer.planes) {
            playback.copyLayer({layer.space, layer.port, coordinates}, time, plane);
            for (int row = 0; row < layer.rows; ++row) {
                for (int column = 0; column < layer.columns; ++column, ++place) {
                    const auto value = static_cast<float>(plane[(row * width + column) * stride]);
                    if (!equalNumbers(std::exchange(values_[place], value), value, 0)) {
                        frame.changes.emplace_back(place, value);
                    }
                }
            }
        }
    }
    add(std::move(frame));
}

void FrameReel::add(Frame frame) {
    if (frames.size() > 1 && endOfStretch(frames.back().time) == endOfStretch(frame.time)) {
        const std::vector<Change> later = std::exchange(frame.changes, {});
        std::ranges::set_union(later, frames.back().changes, std::back_inserter(frame.changes), {}, &Change::first,
                               &Change::first);
        changes_ -= frames.back().changes.size();
        frames.pop_back();
    }
    changes_ += frame.changes.size();
    frames.push_back(std::move(frame));
}

Time FrameReel::endOfStretch(Time time) const {
    const Time::Ticks step = std::max<Time::Ticks>(interval.ticks(), 1);
    return start_ + Time::fromTicks(((time - start_).ticks() + step - 1) / step * step);
}

}  // namespace tessera::analysis
