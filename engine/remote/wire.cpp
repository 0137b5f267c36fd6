#include "engine/remote/wire.h"

#include <bit>

namespace tessera::remote {

// Numbers travel as they lie in memory.
static_assert(std::endian::native == std::endian::little && sizeof(std::size_t) == 8);

namespace {

/// Joins lambdas into one visitor for a variant.
template <typename... Handlers>
struct Overloaded : Handlers... {
    using Handlers::operator()...;
};
template <typename... Handlers>
Overloaded(Handlers...) -> Overloaded<Handlers...>;

template <std::size_t... indices>
live::Order blankOrder(std::size_t index, std::index_sequence<indices...> /*all*/) {
    return std::array{live::Order(std::in_place_index<indices>)...}[index];
}

}  // namespace

void Wire::transfer(std::filesystem::path& path) {
    std::string text = path.string();
    transfer(text);
    path = text;
}

void Wire::transfer(language::Location& location) {
    (*this)(location.file, location.line, location.column, location.length, location.excerpt, location.excerptColumn);
    for (const int number : {location.line, location.column, location.length}) {
        archive_.require(number >= 0);
    }
    constexpr int mostColumnsPastExcerpt = 4;
    archive_.require(location.excerptColumn > 0 &&
                     location.excerptColumn <= std::ssize(location.excerpt) + mostColumnsPastExcerpt);
}

void Wire::transfer(language::Diagnostic& diagnostic) {
    choice(diagnostic.severity, language::Severity::Error);
    (*this)(diagnostic.location, diagnostic.message, diagnostic.notes);
}

void Wire::transfer(std::shared_ptr<const simulation::RunFlags>& flags) {
    std::optional<simulation::RunFlags> copy = flags ? std::optional(*flags) : std::nullopt;
    transfer(copy);
    if (archive_.loading() && copy) {
        flags = std::make_shared<simulation::RunFlags>(*copy);
    }
}

void Wire::transfer(simulation::Intervention& intervention) {
    // An intervention that the run has not given a time yet is at time 0, which its text form does not allow.
    intervention.time = std::max(intervention.time, Time::fromTicks(1));
    std::string text = archive_.loading() ? "" : intervention.text();
    transfer(text);
    intervention = simulation::Intervention::parse(text);
}

void Wire::transfer(recording::RunSource& source) {
    (*this)(source.model, source.flags);
    std::vector<std::pair<std::string, std::pair<std::string, std::string>>> files;
    for (const auto& [request, file] : source.files ? *source.files : language::FileBundle()) {
        files.emplace_back(request, std::pair(file->path(), std::string(file->text())));
    }
    transfer(files);
    if (archive_.loading()) {
        auto bundle = std::make_shared<language::FileBundle>();
        for (const auto& [request, file] : files) {
            bundle->emplace(
                request, std::make_shared<language::SourceFile>(file.first, file.second, language::contentOf(request)));
        }
        source.files = std::move(bundle);
    }
}

void Wire::transfer(recording::Layer& layer) {
    (*this)(layer.space, layer.port, layer.plane, layer.axes[0], layer.axes[1], layer.stacked, layer.variant,
            layer.reference, layer.threshold);
    choice(layer.measure, recording::Layer::Measure::Awake);
}

void Wire::transfer(analysis::Selection& selection) {
    (*this)(selection.space, selection.port, selection.cells, selection.named);
}

void Wire::transfer(analysis::Comparison& comparison) {
    (*this)(comparison.selection, comparison.interval, comparison.reference);
    archive_.require(comparison.interval != Time());
}

void Wire::transfer(analysis::Assignment& assignment) {
    (*this)(assignment.source, assignment.addedMeasures, assignment.times, assignment.map, assignment.plane,
            assignment.comparison);
    archive_.require(std::ranges::is_sorted(assignment.times));
}

void Wire::transfer(analysis::Probe& probe) {
    choice(probe.kind, analysis::Probe::Kind::Measures);
    (*this)(probe.layer, probe.cells, probe.least, probe.greatest);
}

void Wire::transfer(analysis::Question& question) {
    (*this)(question.space, question.cell, question.time, question.rounds, question.ofOutput, question.component);
}

void Wire::transfer(analysis::Explanation::Line& line) {
    choice(line.tone, analysis::Explanation::Line::Tone::False);
    (*this)(line.depth, line.label, line.value, line.location, line.cause);
}

void Wire::transfer(analysis::Explanation::Evaluation& evaluation) {
    (*this)(evaluation.time, evaluation.rounds, evaluation.list, evaluation.rule, evaluation.location, evaluation.delay,
            evaluation.outputs);
}

void Wire::transfer(analysis::Explanation& explanation) {
    (*this)(explanation.question, explanation.lines);
    if (archive_.count(explanation.evaluation ? 1 : 0) != 0) {
        explanation.evaluation = explanation.evaluation.value_or(analysis::Explanation::Evaluation{});
        transfer(*explanation.evaluation);
    }
    for (int deepest = 0; const analysis::Explanation::Line& line : explanation.lines) {
        archive_.require(line.depth >= 0 && line.depth <= deepest);
        deepest = line.depth + 1;
    }
}

void Wire::transfer(live::Order& order) {
    using namespace live::order;
    constexpr std::size_t kinds = std::variant_size_v<live::Order>;
    const std::size_t index = archive_.count(order.index());
    archive_.require(index < kinds);
    if (archive_.loading()) {
        order = blankOrder(index, std::make_index_sequence<kinds>());
    }
    Wire& wire = *this;
    std::visit(Overloaded{[](Play) {}, [](Pause) {}, [](Step) {}, [](StepRound) {},
                          [&](Rush& rush) { wire(rush.time, rush.thenPlay); },
                          [&](Intervene& each) { wire(each.interventions); },
                          [&](analysis::Breakpoints& each) { wire(each.lines, each.cells, each.condition); },
                          [&](Ask& ask) { wire(ask.question); }, [&](SetStop& each) { wire(each.stop); },
                          [&](live::Pace& pace) {
                              for (auto* rate : {&pace.simulatedSecondsPerSecond, &pace.instantsPerSecond}) {
                                  wire(*rate);
                                  archive_.require(!*rate || (std::isfinite(**rate) && **rate >= 0));
                              }
                          },
                          [&](SetCursor& each) { wire(each.time); }, [&](StepCursor& step) { wire(step.forwards); },
                          [&](Want& want) { wire(want.layers, want.probes); }},
               order);
}

void Wire::transfer(live::Snapshot& snapshot) {
    choice(snapshot.state, live::RunState::Recorded);
    (*this)(snapshot.run, snapshot.command, snapshot.reached, snapshot.time, snapshot.cursor, snapshot.exhausted,
            snapshot.outputs, snapshot.rounds, snapshot.round, snapshot.rushing, snapshot.interventions,
            snapshot.firings, snapshot.hit, snapshot.settled, snapshot.thinned, snapshot.diagnostics);
}

}  // namespace tessera::remote
