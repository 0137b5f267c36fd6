#include "engine/analysis/experiments/sampled_reference.h"

#include "engine/analysis/experiments/methods.h"
#include "engine/base/setting_values.h"
#include "engine/base/system/parallel.h"
#include "engine/base/system/stop_check.h"
#include "engine/recording/saved/replay.h"

namespace tessera::analysis {

using simulation::RunFlags;

/// Plays the samples back.
class SampledReference::Player final : public recording::Playback {
public:
    Player(const SampledReference& reference, Time end) : reference_(reference), end_(end) {
        spaces_ = reference.spaces_;
        measures_ = recording::MeasureInfo::allOf(reference.model());
    }

    [[nodiscard]] Time end() const override { return end_; }
    [[nodiscard]] Time now() const override { return now_; }
    [[nodiscard]] Time nextTime() const override {
        return now_ + reference_.interval_ <= end_ ? now_ + reference_.interval_ : Time::infinity();
    }
    void advance() override { now_ = nextTime(); }
    void seek(Time time) override { now_ = time; }
    [[nodiscard]] double value(const recording::CellPort& where, Time time) const override {
        return reference_.sampleBy(time).ports.at({where.space, where.port})[where.cell.value];
    }
    void copyPort(std::size_t space, std::size_t port, Time time, std::vector<double>& values) const override {
        values = reference_.sampleBy(time).ports.at({space, port});
    }
    [[nodiscard]] std::vector<double> measureValues(Time time) const override {
        return reference_.sampleBy(time).measures;
    }
    [[nodiscard]] const TuplePool& tuples() const override { return tuples_; }

private:
    const SampledReference& reference_;
    Time end_;
    Time now_;
    TuplePool tuples_;
};

SampledReference::SampledReference(const recording::RunSource& base, const Comparison& comparison,
                                   const std::function<bool()>& goOn)
    : base_(base), comparison_(comparison.resolved(base.with(withoutMethod(base.flags)), {})) {
    // The samples take at most about 300 MB, unless there would be fewer than 10.
    constexpr std::size_t mostValues = 40'000'000;
    constexpr std::size_t fewestSamples = 10;
    constexpr std::size_t mostSamples = 100;
    const StopCheck stopCheck = StopCheck::when([&] { return !goOn(); });
    trial_.flags = comparison_.referenceFor(base.flags);
    model_ = base.with(trial_.flags).load();
    recording::Replay run(base.with(trial_.flags), model_);
    run.listChanges(false);
    spaces_ = run.spaces();
    const Selection& selection = comparison_.selection;
    std::vector<std::pair<std::size_t, std::size_t>> ports;
    std::size_t values = 1;
    for (std::size_t space = 0; space < spaces_.size(); ++space) {
        for (std::size_t port = 0; port < spaces_[space].ports.size(); ++port) {
            if (selection.port.empty() ? spaces_[space].isResult(port)
                                       : space == selection.spaceIn(run) && port == selection.portIn(run)) {
                ports.emplace_back(space, port);
                values += spaces_[space].shape.cellCount();
            }
        }
    }
    const std::size_t count = mostValues / values >= mostSamples         ? mostSamples
                              : mostValues / values >= 2 * fewestSamples ? 2 * fewestSamples
                                                                         : fewestSamples;
    comparison_.interval = interval_ = Time::fromTicks(std::max<Time::Ticks>(stop().ticks() / count, 1));
    comparison_.timesRuns = false;
    for (Time time; time <= stop(); time = time + interval_) {
        withThreads(1, [&] { run.seek(time); });
        if (!goOn()) {
            throw Stopped();
        }
        Sample& sample = samples_.emplace_back(
            Sample{{}, run.measureValues(time), run.seconds(), run.simulation().statistics().evaluations});
        std::ranges::for_each(
            ports, [&](const auto& port) { run.copyPort(port.first, port.second, time, sample.ports[port]); });
    }
    run.seek(stop());
    trial_.statistics = run.simulation().statistics();
    trial_.seconds = run.seconds();
    trial_.complete = true;
    Player one(*this, stop());
    Player other(*this, stop());
    trial_.error = measureError(one, other, selection, interval_, [](const ErrorReading&) { return true; });
    findRange();

    // Counts of evaluations decide, and not seconds, so that the advice is the same each time.
    constexpr std::uint64_t evaluationsOfShortRun = 100'000'000;
    const auto enough =
        std::ranges::find_if(samples_.begin() + std::ssize(samples_) / 8, samples_.end(),
                             [](const Sample& sample) { return sample.evaluations >= evaluationsOfShortRun; });
    const auto place = enough - samples_.begin();
    shortStop_ = 2 * place < std::ssize(samples_) ? Time::fromTicks(interval_.ticks() * place) : stop();
}

/// A port of whole numbers gives the range only if no other port changes.
void SampledReference::findRange() {
    std::optional<std::pair<bool, double>> narrowest;
    for (const auto& [port, unused] : samples_.front().ports) {
        const recording::SpaceInfo& space = spaces_[port.first];
        const auto judged =
            std::ranges::find(trial_.error.ports, space.name + '~' + space.ports[port.second], &Deviation::name);
        if (judged != trial_.error.ports.end() && judged->scale > 0) {
            const bool isWhole = std::ranges::all_of(samples_, [&, key = port](const Sample& sample) {
                return std::ranges::none_of(sample.ports.at(key),
                                            [](double value) { return value > std::floor(value); });
            });
            narrowest = std::min(narrowest.value_or(std::pair{true, HUGE_VAL}), {isWhole, judged->scale});
        }
    }
    std::tie(isWhole_, range_) = narrowest.value_or(std::pair{false, 0.0});
}

double SampledReference::range() const {
    if (range_ == 0) {
        throw SettingError("no cell changes in this run, so there is nothing to quantize");
    }
    return range_;
}

const SampledReference::Sample& SampledReference::sampleBy(Time time) const {
    return samples_[std::min(static_cast<std::size_t>(time.ticks() / interval_.ticks()), samples_.size() - 1)];
}

recording::RunSource SampledReference::sourceOf(const RunFlags& method) const {
    RunFlags flags = base_.flags.with(method);
    const bool findsOwnSteps =
        flags.has(simulation::setting::leap, simulation::setting::conserve, simulation::setting::integrator);
    return base_.with(findsOwnSteps ? flags : flags.stepByDelays());
}

Trial SampledReference::judge(const RunFlags& method, Time stop,
                              const std::function<bool(const ErrorReading&, const recording::Replay*)>& goOn) const {
    return runTrial(
        sourceOf(method).until(stop), comparison_, [&] { return std::make_unique<Player>(*this, stop); }, goOn);
}

Time lengthOf(const recording::RunSource& source, const std::function<bool()>& goOn) {
    constexpr int instantsWithoutStop = 1000;
    const recording::RunSource exact = source.with(withoutMethod(source.flags));
    if (const Time stop = exact.flags.spec().stop; !stop.isInfinite()) {
        return stop;
    }
    recording::Replay run(exact);
    run.listChanges(false);
    for (int instant = 0; !run.nextTime().isInfinite() && instant <= instantsWithoutStop && goOn(); ++instant) {
        run.advance();
    }
    return run.now();
}

double quantumOfRung(int rung) {
    constexpr std::array<double, 3> firsts{1, 2, 5};
    const int place = (rung % 3 + 3) % 3;
    return firsts[place] * std::pow(10, (rung - place) / 3);  // NOLINT(bugprone-integer-division): it divides evenly.
}

int rungNear(double quantum) {
    return static_cast<int>(std::lround(3 * std::log10(quantum)));
}

}  // namespace tessera::analysis
