#include "engine/analysis/frames/frame_maker.h"

#include <algorithm>

#include "engine/analysis/experiments/trial.h"

namespace tessera::analysis {
namespace {

using recording::Frame;
using recording::Layer;
using recording::Playback;
using Measure = Layer::Measure;

std::vector<double> zonesOf(const model::CellSpaceModel& space, const Layer& layer) {
    std::vector<std::uint32_t> lists = space.zoneOfCell;
    lists.resize(space.shape.cellCount(), model::CellSpaceModel::noZone);
    for (const model::Zone& zone : space.zones) {
        forEachCell(zone.box, [&](const Coordinates& cell) {
            lists[space.shape.indexOf(cell).value] = static_cast<std::uint32_t>(zone.ruleList);
        });
    }
    std::vector<double> values;
    for (const CellIndex cell : layer.cells(space.shape)) {
        values.push_back(lists[cell.value] == model::CellSpaceModel::noZone
                             ? static_cast<double>(space.localTransition.value_or(0))
                             : lists[cell.value]);
    }
    return values;
}

}  // namespace

std::shared_ptr<Follower> FrameMaker::followerOf(const simulation::RunFlags* variant) {
    if (variant == nullptr) {
        return past_ ? past_ : past_ = std::make_shared<Follower>(library_, nullptr);
    }
    std::erase_if(variants_, [](const auto& entry) { return entry.second.expired(); });
    auto& known = variants_[variant->text()];
    auto follower = known.expired() ? std::make_shared<Follower>(library_, variant) : known.lock();
    known = follower;
    return follower;
}

bool FrameMaker::needsPast(const Layer& layer, const Moment& moment) const {
    return !layer.variant && (layer.measure == Measure::Value || layer.measure == Measure::Error) &&
           moment.present == nullptr && !journal_.covers(moment.time);
}

void FrameMaker::want(const std::vector<Layer>& layers) {
    // Add the new layers before removing old ones, so that the new ones take over their followers.
    for (const Layer& layer : layers) {
        if (library_.origin().has(layer) && std::ranges::count(entries_, layer, &Entry::layer) == 0) {
            add(layer);
        }
    }
    std::erase_if(entries_, [&](const Entry& entry) { return std::ranges::count(layers, entry.layer) == 0; });
}

void FrameMaker::add(const Layer& layer) {
    Entry& entry = entries_.emplace_back(Entry{layer});
    const auto& source = library_.origin().source;
    if (layer.variant && !layer.needsHistory()) {
        entry.run = followerOf(layer.variant.get());
    }
    if (layer.measure == Measure::Error && layer.reference) {
        entry.reference = followerOf(layer.reference.get());
    } else if (layer.measure == Measure::Error && source) {
        const simulation::RunFlags& flags = layer.variant ? *layer.variant : source->flags;
        const simulation::RunFlags reference = Comparison().resolved(source->with(flags), {flags}).referenceFor(flags);
        entry.reference = followerOf(&reference);
    }
}

void FrameMaker::work(const Moment& moment, Deadline deadline) {
    for (Entry& entry : entries_) {
        if (entry.layer.needsHistory()) {
            measureHistory(entry, moment.time, deadline);
        } else if (needsPast(entry.layer, moment)) {
            past().seek(moment.time, deadline);
        }
        for (const auto& follower : {entry.run, entry.reference}) {
            if (follower) {
                follower->seek(moment.time, deadline);
            }
        }
    }
}

void FrameMaker::measureHistory(Entry& entry, Time time, Deadline deadline) {
    const Layer& layer = entry.layer;
    if (!entry.history || (entry.fits && entry.history->playback()->now() > time)) {
        entry.measured.reset();
        const Playback* playback = entry.history.emplace(library_, layer.variant.get(), layer.showsWork()).playback();
        entry.fits =
            playback != nullptr && playback->spaces()[layer.space].shape == library_.origin().spaces[layer.space].shape;
        if (entry.fits && !layer.showsWork()) {
            entry.measured.emplace(*playback, layer);
        }
    }
    if (entry.measured) {
        entry.history->play(time, deadline, true, {},
                            [&](const Playback& playback) { entry.measured->follow(playback); });
    } else if (entry.fits) {
        entry.history->play(time, deadline, false, {}, {});
    }
}

bool FrameMaker::ready(const Entry& entry, const Moment& moment) const {
    if (entry.layer.needsHistory()) {
        return entry.history && (!entry.fits || entry.history->isAt(moment.time));
    }
    const bool own = !needsPast(entry.layer, moment) || (past_ && past_->isAt(moment.time));
    return own && (!entry.run || entry.run->isAt(moment.time)) &&
           (!entry.reference || entry.reference->isAt(moment.time));
}

bool FrameMaker::ready(const Moment& moment) const {
    return std::ranges::all_of(entries_, [&](const Entry& entry) { return ready(entry, moment); });
}

Frame FrameMaker::capture(const Entry& entry, const Moment& moment) const {
    const Layer& layer = entry.layer;
    const recording::RunOrigin& origin = library_.origin();
    const recording::SpaceInfo& space = origin.spaces[layer.space];
    Frame frame = space.blankFrame(layer);
    const auto copy = [&](const Playback* playback, std::vector<double>& values) {
        // A parameter may have given a variant another size.
        if (playback != nullptr && playback->spaces()[layer.space].shape == space.shape) {
            playback->copyLayer(layer, moment.time, values);
        }
    };
    if (layer.showsWork()) {
        frame.values = entry.history && entry.fits ? entry.history->playback()->workOf(layer) : std::vector<double>();
    } else if (layer.needsHistory()) {
        frame.values = entry.measured ? entry.measured->valuesAt(moment.time) : std::vector<double>();
    } else if (layer.measure == Measure::Zone) {
        const bool known = origin.model && layer.space < origin.model->spaces.size() &&
                           origin.model->spaces[layer.space].shape == space.shape;
        frame.values = known ? zonesOf(origin.model->spaces[layer.space], layer) : std::vector<double>();
    } else if (entry.run) {
        copy(entry.run->playback(), frame.values);
    } else if (moment.present == nullptr && journal_.covers(moment.time)) {
        journal_.copyLayer(layer, space.shape, moment.time, frame.values);
    } else {
        copy(moment.present != nullptr ? moment.present : past_->playback(), frame.values);
    }
    frame.values.resize(static_cast<std::size_t>(frame.rows) * frame.columns * frame.levels, undefined);
    if (layer.measure == Measure::Error) {
        std::vector<double> exact(frame.values.size(), undefined);
        copy(entry.reference ? entry.reference->playback() : nullptr, exact);
        std::ranges::transform(frame.values, exact, frame.values.begin(),
                               [](double a, double b) { return std::abs(a - b); });
    }
    frame.findRange();
    return frame;
}

std::vector<std::shared_ptr<const Frame>> FrameMaker::frames(const Moment& moment) {
    std::vector<std::shared_ptr<const Frame>> result;
    // Frames change together, so that those on screen are of one time.
    const bool complete = ready(moment);
    for (Entry& entry : entries_) {
        const bool stale = entry.framed != moment && entry.layer.measure != Measure::Zone;
        if (entry.frame ? complete && stale : ready(entry, moment)) {
            entry.frame = std::make_shared<Frame>(capture(entry, moment));
            entry.framed = moment;
        }
        if (entry.frame) {
            result.push_back(entry.frame);
        }
    }
    return result;
}

}  // namespace tessera::analysis
