#include "engine/simulation/breakdown.h"

#include <fmt/format.h>

#include "engine/base/system/stop_check.h"
#include "engine/simulation/grid/cell_space.h"

namespace tessera::simulation {
namespace {

/// True if a rule has `?` or an infinity among the values that it gives a port, other than to compare with.
bool isMeant(const model::CellSpaceModel& space, std::size_t port) {
    for (const model::RuleList& list : space.ruleLists) {
        for (const model::Rule& rule : list.rules) {
            const model::Formula& formula = rule.formula();
            const auto isWritten = [&](model::TermId id) {
                return !std::isfinite(formula[id].literal().value_or(0)) && !formula[id].implied;
            };
            const auto passesOn = [&](model::TermId id) {
                const bool compares = formula[id].kind == model::Term::Kind::Operation && formula[id].operands == 2;
                return std::ranges::any_of(formula.operandsOf(id).first(compares ? 1 : formula[id].operands),
                                           isWritten);
            };
            if (std::ranges::any_of(rule.outputs, [&](const model::Assignment& output) {
                    return output.target == port &&
                           (isWritten(output.value.root) || std::ranges::any_of(output.value.terms(), passesOn));
                })) {
                return true;
            }
        }
    }
    return false;
}

/// Narrows down the round in which a port of a space first had more cells without a finite value.
class BreakdownSearch {
public:
    BreakdownSearch(const Simulation& run, std::size_t space, std::size_t port)
        : run_(run), space_(space), port_(port), bad_(run.statistics().rounds), time_(run.now()) {}

    /// Replays the run to narrow down the round. Returns false if the replay does not break down, which means that the
    /// user has set those cells.
    bool narrow(std::chrono::duration<double> patience) {
        const auto deadline = std::chrono::steady_clock::now() + patience;
        constexpr std::uint64_t looksPerReplay = 32;
        for (std::uint64_t good = 0; !isExact_;) {
            Simulation replay(run_.sharedModel(), run_.settings());
            if (!replay.hasCells()) {
                return true;
            }
            const CellGrid& grid = replay.space(space_).grid();
            std::vector<bool> before(grid.layout.slotCount());
            grid.forEachNotFinite(port_, [&](rules::Slot slot) { before[slot] = true; });
            const std::uint64_t step = std::max<std::uint64_t>(1, (bad_ - good) / looksPerReplay);
            for (std::uint64_t round = 1;; ++round) {
                if (round > bad_ || replay.nextTime().isInfinite()) {
                    return false;
                }
                if (std::chrono::steady_clock::now() > deadline) {
                    return true;
                }
                StopCheck::checkNow();
                replay.step();
                if (round == bad_ || (round > good && (round - good) % step == 0)) {
                    if (look(replay, before)) {
                        bad_ = round;
                        isExact_ = good + 1 == round;
                        break;
                    }
                    good = round;
                }
            }
        }
        return true;
    }

    [[nodiscard]] std::string finding() const {
        if (!cell_) {
            return {};
        }
        return fmt::format("{} {}, {} {} emitted {}{}", isExact_ ? "it began at" : "it had begun by", formatTime(time_),
                           isExact_ ? "when" : "by when", run_.model().spaces[space_].cellName(*cell_),
                           std::isnan(value_) ? "?" : fmt::format("{}", value_),
                           count_ > 1 ? fmt::format(", with {} more", count_ - 1) : "");
    }

private:
    bool look(const Simulation& replay, const std::vector<bool>& before) {
        const CellGrid& grid = replay.space(space_).grid();
        std::size_t count = 0;
        grid.forEachNotFinite(port_, [&](rules::Slot slot) {
            if (!before[slot] && count++ == 0) {
                cell_ = grid.layout.cellOf(slot);
                value_ = grid.planes.emitted[port_][slot];
            }
        });
        if (count > 0) {
            count_ = count;
            time_ = replay.now();
        }
        return count > 0;
    }

    const Simulation& run_;
    std::size_t space_;
    std::size_t port_;
    /// The earliest round after which cells without a finite value were seen, and what was seen then.
    std::uint64_t bad_;
    Time time_;
    std::optional<CellIndex> cell_;
    double value_ = 0;
    std::size_t count_ = 0;
    bool isExact_ = false;
};

}  // namespace

std::optional<language::Diagnostic> findBreakdown(const Simulation& run, std::chrono::duration<double> patience) {
    for (std::size_t space = 0; run.hasCells() && space < run.model().spaces.size(); ++space) {
        const CellGrid& grid = run.space(space).grid();
        for (std::size_t port = 0; port < grid.model.ports.size(); ++port) {
            std::int64_t more = isMeant(grid.model, port) || (grid.model.steps && !grid.model.setsPort(port))
                                    ? 0
                                    : grid.countNotFinite(port) - grid.notFiniteAtStart[port];
            Peers* peers = run.settings().peers;
            if (grid.context.sliceOf(grid.model).count > 1) {
                const std::vector<std::string> parts = peers->share(std::to_string(std::exchange(more, 0)));
                std::ranges::for_each(parts, [&](const std::string& part) { more += std::stoll(part); });
            }
            // A plugin may do things that must not be done twice.
            const bool replays = more > 0 && peers == nullptr && !run.model().extensions;
            BreakdownSearch search(run, space, port);
            if (more <= 0 || (replays && !search.narrow(patience))) {
                continue;
            }
            const std::string finding = search.finding();
            return run.model().text->diagnostic(
                language::Severity::Warning, grid.model.span,
                fmt::format("{} of [{}] turned ? or infinite{}; {}",
                            more == 1 ? "a cell" : fmt::format("{} cells", more), grid.model.name,
                            port == 0 ? "" : " on ~" + grid.model.ports[port],
                            !finding.empty()   ? finding
                            : peers != nullptr ? "run it as one process to learn where that began"
                                               : "a log shows where that began"));
        }
    }
    return std::nullopt;
}

}  // namespace tessera::simulation
