#pragma once

#include "engine/simulation/grid/cell_space.h"
#include "engine/simulation/ranks/ghost_exchange.h"

namespace tessera::simulation {

/// Runs one cell space across several processes: it makes the slices, one on each rank, look like the whole on each.
///
/// Everything else in a model is small, and every rank runs all of it. The ranks agree after each half of a round on
/// the messages, the counts, any error and the next time, so none is ever ahead and nothing has to be undone.
class SplitSpace final : public Processor {
public:
    SplitSpace(std::unique_ptr<CellSpace> slice, RunContext& context);

    [[nodiscard]] Time nextTime() const override { return next_; }
    [[nodiscard]] bool needsStart() const override { return true; }
    void output(std::vector<Message>& outbox) override;
    void transition(std::span<const Message> inputs, std::vector<Message>& outbox) override;
    void measured(const std::vector<bool>& changed) override;

    void markTuples(TuplePool& tuples) const override { slice_->markTuples(tuples); }
    /// No rank has the whole state, so a recording is replayed from its start.
    [[nodiscard]] bool canTransfer() const override { return false; }
    void transfer(StateArchive& archive) override { archive.require(false); }

private:
    /// Runs `action` and keeps any error. After a failure, the rank only takes part in the exchanges until the others
    /// have heard of it.
    template <typename Action>
    void attempt(Action action);
    void exchangeGhosts(bool all);
    /// Posts are shared only at the end of a round. Otherwise every rank would pass on those that it had just heard of.
    enum class Posts : std::uint8_t { Held, Shared };
    void agree(const Statistics& before, std::vector<Message>& outbox, Posts posts = Posts::Held);
    void transferReport(StateArchive& archive, Statistics& done, std::vector<Message>& messages,
                        std::vector<language::Diagnostic>& problems, Time& next);

    std::unique_ptr<CellSpace> slice_;
    RunContext& context_;
    GhostExchange ghosts_;
    Time next_;
    bool failed_ = false;
    /// This rank's warnings, and its error.
    std::vector<language::Diagnostic> problems_;
    std::set<std::tuple<std::string, int, int>> warnedAt_;
};

}  // namespace tessera::simulation
