#include "engine/analysis/experiments/quantum_ladder.h"

#include <set>

#include "engine/recording/saved/replay.h"

namespace tessera::analysis {

namespace {

/// What has been seen of the values of a port.
struct Spread {
    void add(double value) {
        if (std::isfinite(value)) {
            least = std::fmin(least, value);
            greatest = std::fmax(greatest, value);
            whole = whole && value == std::trunc(value);
        }
    }
    /// A port that only ever gets one value has come to it from another.
    [[nodiscard]] double range() const { return greatest > least ? greatest - least : std::fmax(std::abs(least), 1); }

    double least = undefined;
    double greatest = undefined;
    bool whole = true;
};

/// The nearest of 1, 2 and 5 times a power of ten.
double rounded(double value) {
    const double power = std::pow(10, std::floor(std::log10(value)));
    return power * std::ranges::min({1.0, 2.0, 5.0, 10.0}, {},
                                    [&](double first) { return std::abs(std::log(first * power / value)); });
}

}  // namespace

QuantumLadder::QuantumLadder(const recording::RunSource& exact, const Selection& selection,
                             const std::function<bool()>& goOn)
    : stop(exact.flags.spec().stop) {
    constexpr int instantsWithoutStop = 1000;
    recording::Replay run(exact);
    std::map<std::pair<std::size_t, std::size_t>, Spread> spreads;
    for (int instant = 0;
         !run.nextTime().isInfinite() && (!stop.isInfinite() || instant <= instantsWithoutStop) && goOn(); ++instant) {
        // The initial values include those of terrain and other cells that never change.
        run.listChanges(instant > 0);
        run.advance();
        for (const recording::CellPort& where : run.changed()) {
            spreads[{where.space, where.port}].add(run.tuples().first(run.value(where, run.now())));
        }
    }
    std::erase_if(spreads, [](const auto& entry) { return std::isnan(entry.second.least); });
    if (spreads.empty()) {
        throw SettingError("no cell changes in this run, so there is nothing to quantize");
    }
    stop = stop.isInfinite() ? run.now() : stop;

    // One quantum serves all ports, so it has to suit the narrowest, unless only one is judged.
    const auto selected =
        selection.port.empty() ? spreads.end() : spreads.find({selection.spaceIn(run), selection.portIn(run)});
    const Spread spread =
        selected != spreads.end() ? selected->second : std::ranges::min_element(spreads, {}, [](const auto& entry) {
                                                           return std::pair{entry.second.whole, entry.second.range()};
                                                       })->second;
    const bool continuous = std::ranges::any_of(run.simulation().model().spaces, &model::CellSpaceModel::continuous);
    std::set<double> quanta;
    for (const double share : {continuous ? 0.003 : 0.001, 0.003, 0.01, 0.03, 0.1}) {
        quanta.insert(std::max(rounded(share * spread.range()), spread.whole ? 1.0 : 0.0));
    }
    if (spread.whole) {
        quanta.insert({2, std::max(2.0, rounded(spread.range() / 3))});
    }
    for (const double quantum : quanta) {
        runs.emplace_back().set(simulation::setting::quantum, withDigits(quantum, 6));
    }
}

}  // namespace tessera::analysis
