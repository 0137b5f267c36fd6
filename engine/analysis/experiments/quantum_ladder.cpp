#include "engine/analysis/experiments/quantum_ladder.h"

#include <set>

#include "engine/analysis/experiments/methods.h"
#include "engine/analysis/experiments/sampled_reference.h"
#include "engine/base/system/stop_check.h"

namespace tessera::analysis {

namespace {

/// Two sizes of the largest error, as shares of the range: one that the eye cannot see, and one that it cannot miss.
constexpr double unseenError = 0.002;
constexpr double plainError = 0.05;

/// The rungs of the two ends of one method's ladder.
std::pair<int, int> endsOf(const Method& method, const SampledReference& reference, const std::function<bool()>& goOn) {
    constexpr int decade = 3;
    const int top = rungNear(method.largestFor(reference.range()));
    // An integrator's reference has a hundredth of its quantum, and would take too long below the bottom rung.
    const bool integrates = std::ranges::any_of(reference.model().spaces, &model::CellSpaceModel::continuous);
    const int bottom = reference.isWhole() ? 0 : rungNear(reference.range() * (integrates ? 0.003 : 1e-7));
    const auto isWithin = [&](int rung, double share) {
        const auto holds = [&](const ErrorReading& error) {
            return std::ranges::equal(
                error.ports, reference.trial().error.ports,
                [=](const Deviation& own, const Deviation& whole) { return own.shareOf(whole.scale) <= share; });
        };
        const Trial trial = reference.judge(method.at(quantumOfRung(rung)), reference.shortStop(),
                                            [&](const ErrorReading& error, const recording::Replay*) {
                                                return goOn() && (error.samples == 0 || holds(error));
                                            });
        if (!goOn()) {
            throw Stopped();
        }
        return trial.complete && !trial.failed;
    };
    int low = std::max(top - 2, bottom);
    while (low > bottom && !isWithin(low, unseenError)) {
        low = std::max(low - (low < top - 2 * decade ? decade : 2), bottom);
    }
    int high = low + 1;
    while (high < top && isWithin(high, plainError)) {
        high = std::min(high + 2, top);
    }
    return {low, high};
}

}  // namespace

QuantumLadder::QuantumLadder(const recording::RunSource& exact, const Selection& selection,
                             const std::function<bool()>& goOn, Methods methods)
    : stop(lengthOf(exact, goOn)) {
    const SampledReference reference(exact.until(stop), {selection, {}, {}}, goOn);
    static_cast<void>(reference.range());
    const auto all = allMethods();
    std::vector<const Method*> chosen = methodsFor(reference.model(), exact.flags);
    std::erase_if(chosen, [&](const Method* method) {
        return methods == Methods::Given || method->kind != Method::Kind::OfIncrements;
    });
    chosen.push_back(&*std::ranges::find(all, Method::Kind::OfRules, &Method::kind));
    std::vector<std::pair<int, int>> ends(chosen.size());
    inParallel(chosen.size(), 0, [&](std::size_t i) { ends[i] = endsOf(*chosen[i], reference, goOn); });
    const int count = chosen.size() == 1 ? 5 : chosen.size() == 2 ? 4 : 3;
    for (std::size_t i = 0; i < chosen.size(); ++i) {
        const auto [low, high] = ends[i];
        std::set<int> rungs;
        for (int step = 0; step < count; ++step) {
            rungs.insert(low + ((high - low) * step + (count - 1) / 2) / (count - 1));
        }
        std::ranges::transform(rungs, std::back_inserter(runs),
                               [&](int rung) { return chosen[i]->at(quantumOfRung(rung)); });
    }
}

}  // namespace tessera::analysis
