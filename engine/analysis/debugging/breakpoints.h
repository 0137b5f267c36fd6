#pragma once

#include <filesystem>
#include <optional>
#include <set>

#include "engine/recording/saved/replay.h"

namespace tessera::analysis {

/// The rules, cells and condition at which the user wants a run to pause.
struct Breakpoints {
    /// Absolute paths and lines. A run stops when a rule or a state graph's transition on one of these lines fires.
    std::set<std::pair<std::filesystem::path, int>> lines{};
    /// A run stops when one of these cells emits. Each is given by its space's name and its coordinates.
    std::set<std::pair<std::string, Coordinates>> cells{};
    /// A run stops when this condition holds in a cell that has just emitted. Spaces in which it means nothing are
    /// skipped.
    std::string condition{};

    friend bool operator==(const Breakpoints&, const Breakpoints&) = default;
};

/// Where and why a breakpoint has paused a run.
struct BreakpointHit {
    /// The value of `cell` in a hit that has no cell, which is a hit on a state graph's transition.
    static constexpr recording::CellPort noCell{SIZE_MAX, 0, {}};

    recording::CellPort cell;
    std::string reason;
    /// The number of rounds that the run has made so far.
    std::uint64_t rounds = 0;
    /// The state graph's component, if the hit is on a transition.
    std::optional<std::size_t> component{};

    [[nodiscard]] bool hasCell() const { return cell != noCell; }
};

/// Whether a breakpoint on this line could stop a run: whether a rule or a transition of the model lies on it.
[[nodiscard]] bool canStopAt(const model::Model& model, const std::filesystem::path& file, int line);

/// Checks after each round whether a run has hit a breakpoint.
class BreakpointWatch {
public:
    BreakpointWatch(const Breakpoints& breakpoints, const recording::Replay& run);

    [[nodiscard]] bool needsChanges() const { return !cells_.empty() || !conditions_.empty(); }
    [[nodiscard]] bool hasRules() const { return !rules_.empty() || !transitions_.empty(); }
    std::optional<BreakpointHit> check();

private:
    /// A rule with a breakpoint, and how often it had fired at the last check.
    struct WatchedRule {
        std::size_t space;
        std::size_t list;
        std::size_t rule;
        std::uint64_t firings;
    };

    /// A transition of a state graph with a breakpoint, and how often it had been taken at the last check.
    struct WatchedTransition {
        model::ComponentId component;
        std::size_t transition;
        std::uint64_t firings;
    };

    [[nodiscard]] std::optional<BreakpointHit> checkTransitions();
    [[nodiscard]] std::optional<recording::CellPort> findCondition(std::size_t space,
                                                                   const model::Expression& condition) const;

    const recording::Replay& run_;
    std::vector<WatchedRule> rules_;
    std::vector<WatchedTransition> transitions_;
    std::set<std::pair<std::size_t, CellIndex>> cells_;
    std::map<std::size_t, model::Expression> conditions_;
};

}  // namespace tessera::analysis
