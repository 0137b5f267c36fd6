#include "engine/simulation/ranks/split_space.h"

#include "engine/base/packet.h"

namespace tessera::simulation {

SplitSpace::SplitSpace(std::unique_ptr<CellSpace> slice, RunContext& context)
    : slice_(std::move(slice)), context_(context), ghosts_(slice_->grid_, *context.settings.peers) {
    slice_->grid_.ghosts = &ghosts_;
}

template <typename Action>
void SplitSpace::attempt(Action action) {
    context_.heldWarnings = &problems_;
    try {
        if (!failed_) {
            slice_->guarded(action);
        }
    } catch (RunError& error) {
        failed_ = true;
        problems_.push_back(std::move(error.diagnostic));
    }
    context_.heldWarnings = nullptr;
}

void SplitSpace::exchangeGhosts(bool all) {
    ghosts_.exchange(all, [this](const PortOutputs& outputs) { attempt([&] { slice_->expectGhosts(outputs); }); });
}

void SplitSpace::output(std::vector<Message>& outbox) {
    CellGrid& grid = slice_->grid_;
    const Statistics before = context_.statistics;
    const bool starting = !grid.started;
    if (slice_->isForced()) {
        attempt([this] { slice_->emitForced(); });
        exchangeGhosts(false);
    }
    attempt([&] { slice_->emitOwn(slice_->nextTime() == context_.now.time); });
    if (grid.attributesChangeAt == context_.now.time && !grid.onAnyRank(failed_ || slice_->isEndingStep())) {
        attempt([this] { slice_->takeAttributes(); });
    }
    exchangeGhosts(starting);
    ghosts_.wakeReaders();
    grid.feed.flushOutputs();
    agree(before, outbox);
}

void SplitSpace::transition(std::span<const Message> inputs, std::vector<Message>& outbox) {
    CellGrid& grid = slice_->grid_;
    const Statistics before = context_.statistics;
    std::vector<Message> own;
    std::ranges::copy_if(inputs, std::back_inserter(own), [&](const Message& input) {
        return grid.layout.owns(context_.model.ports[input.port].cell.value_or(CellIndex{}));
    });
    attempt([&] {
        slice_->evaluate(own);
        grid.reporter.finishRound();
    });
    grid.feed.flushWakeUps();
    agree(before, outbox, Posts::Shared);
    grid.arguments.finishRound();
    grid.mail.finishRound();
}

void SplitSpace::measured(const std::vector<bool>& changed) {
    std::vector<Message> none;
    attempt([&] { slice_->measured(changed); });
    agree(Statistics(context_.statistics), none);
}

/// Writes or reads one rank's report of a half round. Reading adds to the lists.
void SplitSpace::transferReport(StateArchive& archive, Statistics& done, std::vector<Message>& messages,
                                std::vector<language::Diagnostic>& problems, Time& next) {
    archive.value(done);
    archive.value(next);
    for (std::size_t i = 0, count = archive.count(messages.size()); i < count; ++i) {
        Message& message = archive.loading() ? messages.emplace_back() : messages[i];
        archive.value(message.port);
        context_.tuples.transferValue(archive, message.value);
    }
    for (std::size_t i = 0, count = archive.count(problems.size()); i < count; ++i) {
        language::transfer(archive, archive.loading() ? problems.emplace_back() : problems[i]);
    }
    slice_->grid_.arguments.transferFresh(archive);
}

void SplitSpace::agree(const Statistics& before, std::vector<Message>& outbox, Posts posts) {
    Statistics done = context_.statistics;
    done.add(before, -1);
    std::vector<Message> messages;
    slice_->grid_.links.flush(messages);
    Time next = slice_->nextTime();
    PacketWriter report;
    transferReport(report, done, messages, problems_, next);
    if (posts == Posts::Shared) {
        slice_->grid_.mail.transferFresh(report);
    }

    messages.clear();
    problems_.clear();
    context_.statistics = before;
    next_ = Time::infinity();
    for (const std::string& packet : context_.settings.peers->share(report.packet)) {
        PacketReader reader(packet);
        transferReport(reader, done, messages, problems_, next);
        if (posts == Posts::Shared) {
            slice_->grid_.mail.transferFresh(reader);
        }
        context_.statistics.add(done, 1);
        next_ = std::min(next_, next);
    }
    std::ranges::stable_sort(messages, {},
                             [this](const Message& message) { return context_.model.ports[message.port].cell; });
    outbox.insert(outbox.end(), messages.begin(), messages.end());
    for (language::Diagnostic& problem : std::exchange(problems_, {})) {
        if (problem.severity == language::Severity::Error) {
            throw RunError{std::move(problem)};
        }
        if (warnedAt_.emplace(problem.location.file, problem.location.line, problem.location.column).second) {
            context_.warn(problem);
        }
    }
}

}  // namespace tessera::simulation
