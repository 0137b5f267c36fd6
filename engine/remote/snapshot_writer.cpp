#include "engine/remote/snapshot_writer.h"

#include "engine/remote/wire.h"

namespace tessera::remote {

namespace {

constexpr int coarsest = 1024;

template <typename Subscription>
std::uint64_t keyOf(const std::map<std::uint64_t, Subscription>& known, const Subscription& wish) {
    return std::ranges::find_if(known, [&](const auto& entry) { return entry.second == wish; })->first;
}

std::string packFrame(const recording::Frame& frame, int stride) {
    std::vector<double> values;
    for (int level = 0; level < frame.levels; ++level) {
        for (std::int64_t row = 0; row < frame.rows; row += stride) {
            for (std::int64_t column = 0; column < frame.columns; column += stride) {
                values.push_back(frame.at(static_cast<int>(row), static_cast<int>(column), level));
            }
        }
    }
    return pack(stride, frame.least, frame.greatest, std::move(values));
}

std::string packTraces(const analysis::Traces& traces, int stride) {
    constexpr std::size_t leastSamples = 64;
    std::vector<std::pair<bool, std::vector<recording::Sample>>> all;
    std::vector<Time> wholeFrom;
    for (const recording::Series& series : traces.series) {
        recording::Series thinner(
            series.sloped(), std::max<std::size_t>(leastSamples, recording::Series::mostSamples / stride / stride));
        for (std::size_t i = 0; stride > 1 && i < series.samples().size(); ++i) {
            thinner.mark(series.samples()[i].time, series.samples()[i].value);
        }
        all.emplace_back(series.sloped(), (stride > 1 ? thinner : series).samples());
        wholeFrom.push_back(std::max(series.wholeFrom, thinner.wholeFrom));
    }
    return pack(traces.names, traces.end, traces.replaying, std::move(all), std::move(wholeFrom));
}

/// The least stride at which the frames take at most half a message.
int finestStride(const live::Snapshot& snapshot) {
    double bytes = 0;
    for (const auto& frame : snapshot.frames) {
        bytes += static_cast<double>(frame->values.size() * sizeof(double));
    }
    return std::max(1, static_cast<int>(std::ceil(std::sqrt(2 * bytes / largestMessage(Kind::Snapshot)))));
}

}  // namespace

std::string SnapshotWriter::write(live::Snapshot& snapshot, const SubscriptionKeys& keys, int stride, int finest,
                                  Record& sent) const {
    // An empty part means that the item has not changed since it was last sent.
    std::vector<std::pair<std::uint64_t, std::string>> parts;
    snapshot.thinned = false;
    const auto add = [&](std::uint64_t key, const std::shared_ptr<const void>& item, int wanted, const auto& packed) {
        const auto before = sent_.find(key);
        const bool same = before != sent_.end() && before->second.item == item && before->second.stride <= wanted;
        sent[key] = same ? before->second : Sent{item, wanted};
        parts.emplace_back(key, same ? "" : packed());
        snapshot.thinned = snapshot.thinned || sent[key].stride > finest;
    };
    for (const auto& frame : snapshot.frames) {
        add(keyOf(keys.layers, frame->layer), frame, stride, [&] { return packFrame(*frame, stride); });
    }
    for (const auto& traces : snapshot.traces) {
        add(keyOf(keys.probes, traces->probe), traces, stride, [&] { return packTraces(*traces, stride); });
    }
    if (snapshot.explanation) {
        add(explanationKey, snapshot.explanation, 1, [&] { return pack(*snapshot.explanation); });
    }
    return remote::encode({Kind::Snapshot, pack(snapshot, std::move(parts))});
}

std::string SnapshotWriter::encode(live::Snapshot snapshot, const SubscriptionKeys& keys,
                                   std::optional<std::size_t> budget) {
    const int finest = finestStride(snapshot);
    for (int stride = budget ? std::max(stride_, finest) : finest;;) {
        Record sent;
        std::string bytes = write(snapshot, keys, stride, finest, sent);
        const double excess =
            budget ? static_cast<double>(bytes.size()) / static_cast<double>(std::max<std::size_t>(*budget, 1)) : 0;
        // The size goes with the square of the stride.
        const int fitting = static_cast<int>(std::clamp<double>(std::ceil(stride * std::sqrt(excess)), 1, coarsest));
        if (fitting > stride) {
            stride = fitting;
            continue;
        }
        stride_ = budget ? fitting : stride_;
        sent_ = std::move(sent);
        thinned_ = snapshot.thinned;
        return bytes;
    }
}

}  // namespace tessera::remote
