#pragma once

#include <map>

#include "engine/simulation/core/run_context.h"

namespace tessera::simulation {

/// Holds what the cells of a space have posted until it arrives, and puts it into their inboxes.
class CellMail final : public rules::Postbox {
public:
    CellMail(const rules::Environment& environment, const RunContext& context) : env_(environment), context_(context) {}

    void post(std::uint32_t inbox, CellIndex cell, double value, Time delay) override;

    [[nodiscard]] Time nextTime() const { return next_; }
    /// Combines the values that arrive now with what the inboxes hold, and returns the cells that received any. Call it
    /// at nextTime().
    std::vector<rules::Slot> deliver();
    /// Empties the inboxes that have been filled, and gives their cells.
    std::vector<rules::Slot> emptyInboxes();

    /// Saves or loads the values posted in this round. Saving removes them and loading adds to them, so that every rank
    /// can learn of all the posts.
    void transferFresh(StateArchive& archive);
    /// Keeps the values that were posted in this round to this process's cells, and drops the rest.
    void finishRound() {
        if (!fresh_.empty()) {
            keepFresh();
        }
    }
    void transfer(StateArchive& archive);

private:
    /// One value on its way. It has no padding, since it is saved as its bytes.
    struct Letter {
        std::uint64_t cell = 0;
        std::uint64_t inbox = 0;
        double value = 0;
    };
    using Letters = std::map<Time, std::vector<Letter>>;

    void keepFresh();
    void transferLetters(StateArchive& archive, Letters& letters);

    const rules::Environment& env_;
    const RunContext& context_;
    Letters fresh_;
    Letters waiting_;
    Time next_ = Time::infinity();
    std::vector<rules::Slot> filled_;
};

}  // namespace tessera::simulation
