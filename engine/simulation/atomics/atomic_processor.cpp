#include "engine/simulation/atomics/atomic_processor.h"

namespace tessera::simulation {

AtomicProcessor::AtomicProcessor(model::ComponentId component, RunContext& context)
    : component_(component), context_(context) {
    for (const model::PortId id : context.model.components[component].ports) {
        const model::Port& port = context.model.ports[id];
        if (port.direction == model::Direction::Out) {
            outputs_.emplace(port.name, id);
        }
    }
}

void AtomicProcessor::output(std::vector<Message>& outbox) {
    outbox_ = &outbox;
    if (watch) {
        watch({}, undefined);
    }
    passivate();
    expire();
    outbox_ = nullptr;
}

void AtomicProcessor::transition(std::span<const Message> inputs, std::vector<Message>& outbox) {
    outbox_ = &outbox;
    for (const Message& input : inputs) {
        const std::string& port = context_.model.ports[input.port].name;
        if (watch) {
            watch(port, input.value);
        }
        receive(port, input.value);
    }
    endRound();
    outbox_ = nullptr;
}

void AtomicProcessor::transfer(StateArchive& archive) {
    archive.value(due_);
    if (context_.classicStream) {
        archive.value(*context_.classicStream);
        archive.require(context_.classicStream->isSound());
    }
    transferState(archive);
}

Time AtomicProcessor::drawDuration(const model::Distribution& distribution) const {
    // The names of the functions that draw, in the order of Distribution::Kind.
    constexpr std::array<std::string_view, 5> functions{"", "normal", "exponential", "poisson", "chi"};
    double seconds = distribution.parameter;
    if (const std::string_view name = functions[static_cast<std::size_t>(distribution.kind)]; !name.empty()) {
        RandomStream stream = randomStream(0);
        seconds = context_.classicStream
                      ? context_.classicStream->draw(name, seconds, distribution.deviation).value_or(undefined)
                      : language::findFunction(name)->draw(stream, seconds, distribution.deviation);
    }
    if (!context_.model.turns.empty() && !std::isnan(seconds)) {
        return Time::fromMilliseconds(classicMilliseconds(std::abs(seconds)));
    }
    return std::isnan(seconds) ? Time::infinity() : Time::fromSeconds(std::abs(singlePrecision(seconds)));
}

double AtomicProcessor::classicMilliseconds(double seconds) const {
    if (seconds >= 60 && !context_.model.cdppBugs && context_.model.semantics.followsPublishedRuns()) {
        warnOnce(
            "makes a time of a minute or more from seconds, where classic CD++ counted each minute twice; "
            "'cdppBugs : on' in [top] repeats that, and 'cdppBugs : off' ends this warning");
    }
    return context_.model.classicMilliseconds(seconds);
}

void AtomicProcessor::warnOnce(const std::string& message) const {
    const model::Component& component = context_.model.components[component_];
    if (context_.firstWarning(component.span, static_cast<int>(std::hash<std::string>()(message)))) {
        context_.warn(context_.diagnostic(language::Severity::Warning, component.span, component.name + " " + message));
    }
}

void AtomicProcessor::fail(const std::string& message) const {
    const model::Component& component = context_.model.components[component_];
    context_.fail(component.span, component.name + " " + message);
}

}  // namespace tessera::simulation
