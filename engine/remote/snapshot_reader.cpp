#include "engine/remote/snapshot_reader.h"

#include "engine/remote/wire.h"

namespace tessera::remote {

namespace {

void require(bool holds) {
    if (!holds) {
        throw ProtocolError("a snapshot does not fit the model");
    }
}

std::shared_ptr<const analysis::Traces> readTraces(std::string_view part, const analysis::Probe& probe,
                                                   std::size_t measures) {
    auto traces = std::make_shared<analysis::Traces>(analysis::Traces{probe});
    std::vector<std::pair<bool, std::vector<recording::Sample>>> all;
    std::vector<Time> wholeFrom;
    unpack(part, traces->names, traces->end, traces->replaying, all, wholeFrom);
    using Kind = analysis::Probe::Kind;
    const std::size_t expected = probe.kind == Kind::Cells      ? probe.cells.size()
                                 : probe.kind == Kind::Ports    ? traces->names.size()
                                 : probe.kind == Kind::Measures ? measures
                                                                : 1;
    require(wholeFrom.size() == all.size() && (probe.kind == Kind::Components || all.size() == expected));
    for (const auto& [sloped, samples] : all) {
        require(std::ranges::is_sorted(samples, {}, &recording::Sample::time));
        recording::Series& series = traces->series.emplace_back(sloped);
        for (const recording::Sample& sample : samples) {
            series.mark(sample.time, sample.value);
        }
        series.wholeFrom = wholeFrom[traces->series.size() - 1];
    }
    return traces;
}

}  // namespace

std::shared_ptr<const recording::Frame> SnapshotReader::readFrame(std::string_view part,
                                                                  const recording::Layer& layer) const {
    require(origin_->has(layer));
    auto frame = std::make_shared<recording::Frame>(origin_->spaces[layer.space].blankFrame(layer));
    int stride = 0;
    std::vector<double> values;
    unpack(part, stride, frame->least, frame->greatest, values);
    require(stride > 0);
    const std::size_t rows = (frame->rows - 1) / stride + 1;
    const std::size_t columns = (frame->columns - 1) / stride + 1;
    require(values.size() == rows * columns * frame->levels);
    if (stride == 1) {
        frame->values = std::move(values);
        return frame;
    }
    frame->values.reserve(static_cast<std::size_t>(frame->rows) * frame->columns * frame->levels);
    for (int level = 0; level < frame->levels; ++level) {
        for (int row = 0; row < frame->rows; ++row) {
            for (int column = 0; column < frame->columns; ++column) {
                frame->values.push_back(values[(level * rows + row / stride) * columns + column / stride]);
            }
        }
    }
    return frame;
}

std::shared_ptr<const analysis::Explanation> SnapshotReader::readExplanation(std::string_view part) const {
    auto explanation = std::make_shared<analysis::Explanation>();
    unpack(part, *explanation);
    for (const analysis::Explanation::Line& line : explanation->lines) {
        require(!line.cause || origin_->has(recording::CellPort{line.cause->space, 0, line.cause->cell}));
    }
    return explanation;
}

void SnapshotReader::check(const live::Snapshot& snapshot) const {
    std::size_t rules = 0;
    for (const model::CellSpaceModel& space : origin_->model->spaces) {
        for (const model::RuleList& list : space.ruleLists) {
            rules += list.rules.size();
        }
    }
    require(snapshot.state >= live::RunState::Ready && snapshot.state <= live::RunState::Failed);
    require((snapshot.firings.empty() || snapshot.firings.size() == rules) &&
            (!snapshot.hit || !snapshot.hit->hasCell() || origin_->has(snapshot.hit->cell)) &&
            !snapshot.reached.isInfinite() && snapshot.time <= snapshot.reached);
    for (const simulation::Intervention& intervention : snapshot.interventions) {
        simulation::targetOf(intervention, *origin_->model);
    }
}

live::Snapshot SnapshotReader::read(std::string_view body, const SubscriptionKeys& keys) {
    live::Snapshot snapshot;
    std::vector<std::pair<std::uint64_t, std::string>> parts;
    unpack(body, snapshot, parts);
    if (snapshot.run != run_ || !origin_) {
        return {};
    }
    check(snapshot);
    std::set<std::uint64_t> seen;
    // Parts that are no longer wanted are passed over.
    for (const auto& [key, part] : parts) {
        require(seen.insert(key).second);
        if (const auto layer = keys.layers.find(key); layer != keys.layers.end()) {
            require(snapshot.frames.emplace_back(part.empty() ? last_.frameOf(layer->second)
                                                              : readFrame(part, layer->second)) != nullptr);
        } else if (const auto probe = keys.probes.find(key); probe != keys.probes.end()) {
            require(snapshot.traces.emplace_back(
                        part.empty() ? last_.tracesOf(probe->second)
                                     : readTraces(part, probe->second, origin_->measures().size())) != nullptr);
        } else if (key == explanationKey) {
            snapshot.explanation = part.empty() ? last_.explanation : readExplanation(part);
        }
    }
    snapshot.settled = snapshot.settled && !snapshot.thinned;
    return last_ = std::move(snapshot);
}

}  // namespace tessera::remote
