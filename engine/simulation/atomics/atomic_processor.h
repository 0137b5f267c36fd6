#pragma once

#include <functional>
#include <map>
#include <string>

#include "engine/base/random_stream.h"
#include "engine/simulation/core/processor.h"

namespace tessera::simulation {

/// The base for running an atomic DEVS model. It has what all have in common: one timer, and ports known by name.
class AtomicProcessor : public Processor {
public:
    AtomicProcessor(model::ComponentId component, RunContext& context);

    [[nodiscard]] Time nextTime() const final { return due_; }
    void output(std::vector<Message>& outbox) final;
    void transition(std::span<const Message> inputs, std::vector<Message>& outbox) final;
    void markTuples(TuplePool& /*tuples*/) const override {}
    void transfer(StateArchive& archive) final;

    /// Lets a debugger look at the model just before each transition. An internal one has no port.
    std::function<void(const std::string& port, double value)> watch;

protected:
    /// Saves or loads all of the model's state except its timer.
    virtual void transferState(StateArchive& /*archive*/) {}
    /// The timer has fired and is stopped: DEVS's output function and internal transition.
    virtual void expire() = 0;
    /// DEVS's external transition, for one input.
    virtual void receive(const std::string& /*port*/, double /*value*/) {}
    /// Called at the end of each round in which expire() or receive() was called.
    virtual void endRound() {}

    /// Sends a value through an output port. Outside expire() and receive(), it does nothing.
    void send(const std::string& port, double value) {
        if (outbox_ != nullptr) {
            outbox_->push_back({outputs_.at(port), value});
        }
    }
    [[nodiscard]] bool hasOutput(const std::string& port) const { return outputs_.contains(port); }
    [[nodiscard]] RandomStream randomStream(std::uint32_t draw) const {
        return RandomStream({context_.settings.seed, component_, 0, now(), context_.now.round, draw},
                            context_.model.semantics.maths());
    }
    void holdFor(Time duration) { due_ = now() + duration; }
    void passivate() { due_ = Time::infinity(); }
    [[nodiscard]] Time now() const { return context_.now.time; }
    [[nodiscard]] Time drawDuration(const model::Distribution& distribution) const;
    /// Converts seconds as Model::classicMilliseconds does, and warns where CD++ gave another time.
    [[nodiscard]] double classicMilliseconds(double seconds) const;
    [[nodiscard]] RunContext& context() const { return context_; }
    [[nodiscard]] TuplePool& tuples() const { return context_.tuples; }
    /// warnOnce() and fail() put the component's name before the message. A component gives each warning only once in a
    /// run.
    void warnOnce(const std::string& message) const;
    [[noreturn]] void fail(const std::string& message) const;

private:
    model::ComponentId component_;
    RunContext& context_;
    std::map<std::string, model::PortId> outputs_;
    std::vector<Message>* outbox_ = nullptr;
    Time due_ = Time::infinity();
};

}  // namespace tessera::simulation
