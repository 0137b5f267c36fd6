#pragma once

#include <map>

#include "engine/analysis/debugging/inquiry.h"
#include "engine/recording/saved/replay.h"
#include "engine/rules/rule_trace.h"

namespace tessera::analysis {

/// Finds an atomic model's last transition, and tells what caused it. For a state graph, it also tells which conditions
/// were tried, and gives the variables.
class AtomicInquiry final : public Inquiry {
public:
    /// Throws SettingError if the component is no atomic model.
    AtomicInquiry(recording::Replay& replay, model::ComponentId component, Time time);

    void attach() override;
    void noteState() override;
    [[nodiscard]] bool hasFound() const override { return found_.has_value(); }
    void describe(Explanation& answer) override;

private:
    /// The transitions of a graph that leave one state on one input, as rules, and what to call each.
    struct Choice {
        model::RuleList list;
        std::vector<std::string> titles;
    };

    /// An input, or the end of a lifetime, as seen during the replay.
    struct Sighting {
        Time time;
        std::uint64_t rounds = 0;
        std::string port;
        std::string value;
        std::size_t phase = 0;
        std::optional<rules::RuleTrace> trace{};
    };

    void watch(const std::string& port, double value);
    const Choice& choiceAt(std::size_t state, const std::string& port);

    recording::Replay& replay_;
    model::ComponentId component_;
    Time time_;
    /// The model's state graph, or null if the model is of another kind.
    const model::GraphModel* graph_ = nullptr;
    std::map<std::pair<std::size_t, std::string>, Choice> choices_;
    std::optional<Sighting> found_;
    std::vector<Explanation::Line> state_;
};

}  // namespace tessera::analysis
