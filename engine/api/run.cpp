#include <algorithm>

#include "engine/analysis/export/run_export.h"
#include "engine/analysis/measures/error_meter.h"
#include "engine/analysis/measures/selection.h"
#include "engine/api/conversions.h"
#include "engine/api/run_state.h"
#include "engine/base/text.h"
#include "engine/formats/graphs/graph_reader.h"

namespace tessera {

namespace {

std::shared_ptr<const model::Model> cellsOfModel(const std::filesystem::path& path) {
    model::LoadOptions options;
    options.cellsOnly = true;
    const model::LoadResult loaded = model::loadModel(path, options);
    if (!loaded.model) {
        throw language::DiagnosticError(
            *std::ranges::find(loaded.diagnostics, language::Severity::Error, &language::Diagnostic::severity));
    }
    return loaded.model;
}

}  // namespace

Run::Run(std::unique_ptr<State> state) : state_(std::move(state)) {}
Run::Run(Run&& other) noexcept = default;
Run& Run::operator=(Run&& other) noexcept = default;
Run::~Run() = default;

Run Run::open(const std::filesystem::path& path, const std::vector<std::filesystem::path>& plugins,
              const std::filesystem::path& cells) {
    return api::translatingErrors([&] {
        const auto extensions = plugins.empty() ? nullptr : std::make_shared<model::Extensions>(plugins);
        const bool hasModel = !cells.empty() && !formats::isCellsName(cells);
        const auto model = hasModel ? cellsOfModel(cells) : nullptr;
        auto origin = recording::RunOrigin::ofFile(path, model, extensions, hasModel ? "" : cells);
        if (hasModel && !origin.model) {
            api::refuse(path.string() + " is not a log of " + cells.string());
        }
        auto state = std::make_unique<State>(std::move(origin), 0);
        state->moveTo(state->origin.end);
        return Run(std::move(state));
    });
}

std::vector<Space> Run::spaces() const {
    return api::spacesOf(state_->origin.spaces, state_->origin.source ? state_->origin.model.get() : nullptr);
}

Geometry Run::geometry(const std::string& space) const {
    return api::translatingErrors([&] {
        return api::geometryOf(state_->origin.spaces[analysis::Selection{space, {}, {}}.spaceIn(*state_->playback)]);
    });
}

Moment Run::now() const {
    return MomentAccess::momentOf(state_->now);
}

std::optional<Moment> Run::next() const {
    const Time time = state_->playback->nextTime();
    return time.isInfinite() ? std::nullopt : std::optional(MomentAccess::momentOf(time));
}

void Run::runUntil(Moment time) {
    api::translatingErrors([&] { state_->moveTo(MomentAccess::timeOf(time)); });
}

bool Run::step() {
    const std::optional<Moment> time = next();
    if (time) {
        runUntil(*time);
    }
    return time.has_value();
}

void Run::onProgress(std::function<void(Moment)> progress) {
    state_->progress = std::move(progress);
}

Run Run::again() const {
    return api::translatingErrors([&] {
        auto state = std::make_unique<State>(state_->origin, state_->threads, state_->engine);
        state->settled = state_->settled;
        return Run(std::move(state));
    });
}

Plane Run::plane(const Field& field, const Cell& beyond) const {
    return api::translatingErrors([&] {
        const recording::Playback& playback = *state_->playback;
        const recording::Layer layer = api::layerOf(playback, field, beyond);
        const Shape& shape = playback.spaces()[layer.space].shape;
        Plane plane{shape.rows(), shape.columns()};
        playback.copyLayer(layer, state_->now, plane.values);
        return plane;
    });
}

std::vector<double> Run::values(const Field& field) const {
    return api::translatingErrors([&] {
        const recording::Playback& playback = *state_->playback;
        const analysis::Selection selection{field.space, field.port, {}};
        if (field.port.starts_with('$')) {
            return api::variableOf(state_->replay(), selection.spaceIn(playback), field.port);
        }
        recording::CellPort where{selection.spaceIn(playback), selection.portIn(playback), {}};
        const Shape& shape = playback.spaces()[where.space].shape;
        if (shape.axes() == 2) {
            return plane(field).values;
        }
        std::vector<double> values(shape.cellCount());
        for (; where.cell.value < values.size(); ++where.cell.value) {
            values[where.cell.value] = playback.tuples().first(playback.value(where, state_->now));
        }
        return values;
    });
}

std::vector<Sample> Run::series(const Cell& cell, const Field& field) const {
    return state_->attempt([&] {
        const auto past = state_->open();
        const recording::CellPort where =
            analysis::Selection{field.space, field.port, {{cell, cell}}}.cellsIn(*past)[0];
        std::vector<Sample> samples;
        const auto take = [&](Time time) {
            if (!samples.empty() && samples.back().time == MomentAccess::momentOf(time)) {
                samples.pop_back();
            }
            samples.push_back({MomentAccess::momentOf(time), past->tuples().first(past->value(where, time))});
        };
        take(past->start());
        while (past->hasInstantBy(state_->now)) {
            past->advance();
            state_->report(past->now());
            if (std::ranges::count(past->changed(), where) > 0) {
                take(past->now());
            }
        }
        return samples;
    });
}

std::vector<Sample> Run::outputs(const std::string& port) const {
    return state_->attempt([&] {
        const auto past = state_->open();
        const auto found = std::ranges::find(past->outputNames(), toLower(port) + "@top");
        if (found == past->outputNames().end()) {
            api::refuse("[top] has no output port " + quote(port));
        }
        std::vector<Sample> samples;
        for (past->listChanges(false); past->hasInstantBy(state_->now);) {
            past->advance();
            state_->report(past->now());
            for (const auto& [output, value] : past->sent()) {
                if (past->outputNames()[output] == *found) {
                    samples.push_back({MomentAccess::momentOf(past->now()), value});
                }
            }
        }
        return samples;
    });
}

Effort Run::effort() const {
    const recording::Replay* replay = state_->replay();
    if (replay == nullptr) {
        return {};
    }
    const simulation::Statistics& counts = replay->simulation().statistics();
    return {counts.outputs, counts.evaluations, counts.rounds, state_->seconds,
            !replay->spaces().empty() && replay->simulation().whyInterpreted().empty()};
}

Deviation Run::deviationFrom(const Run& reference, const Field& field, std::optional<Moment> every) const {
    return state_->attempt([&] {
        const analysis::ErrorReading total =
            analysis::measureError(*reference.state_->past(), *state_->past(), {field.space, field.port, {}},
                                   api::intervalOf(every), [this](const analysis::ErrorReading& reading) {
                                       state_->report(reading.time);
                                       return true;
                                   });
        return Deviation{total.samples, total.accumulatedAbsolute, total.accumulatedRelative, total.meanAbsolute(),
                         total.largest};
    });
}

void Run::set(Moment time, const Cell& first, const Cell& last, double value, const Field& field) {
    api::translatingErrors([&] {
        const analysis::Selection selection{field.space, field.port, {}};
        const recording::SpaceInfo& space = state_->playback->spaces()[selection.spaceIn(*state_->playback)];
        const std::string& port = space.ports[selection.portIn(*state_->playback)];
        if (space.lattice.graph() == nullptr) {
            state_->intervene({MomentAccess::timeOf(time), space.name, {first, last}, port, value});
            return;
        }
        for (const recording::CellPort& where :
             analysis::Selection{field.space, field.port, {{std::min(first, last), std::max(first, last)}}}.cellsIn(
                 *state_->playback)) {
            state_->intervene({MomentAccess::timeOf(time),
                               space.name,
                               {},
                               port,
                               value,
                               space.lattice.nameOf(space.shape.coordinatesOf(where.cell))});
        }
    });
}

void Run::send(Moment time, const std::string& port, double value) {
    api::translatingErrors(
        [&] { state_->intervene({.time = MomentAccess::timeOf(time), .port = port, .value = value}); });
}

void Run::save(const std::filesystem::path& path) const {
    state_->exportWarnings = api::problemsOf(
        state_->attempt([&] { return analysis::saveRun(state_->origin, state_->replay(), state_->now, path); }));
}

void Run::exportTo(const std::filesystem::path& path, const Field& field) const {
    state_->exportWarnings = api::problemsOf(state_->attempt([&] {
        const recording::RunOrigin& origin = state_->origin;
        const analysis::Selection selection{field.space, field.port, {}};
        recording::Layer layer;
        if (!origin.spaces.empty()) {
            layer = {selection.spaceIn(*state_->playback), selection.portIn(*state_->playback), {}};
            layer.plane.resize(origin.spaces[layer.space].shape.axes() - 2);
        }
        auto request = analysis::ExportRequest::ofLayer(origin, layer, path);
        // A format that has no use for the field warns that it is ignored.
        request.selection = request.selection.space.empty() ? selection : request.selection;
        request.until = state_->now;
        request.progress = [this](Time time) { state_->report(time); };
        return analysis::exportRun(origin, request);
    }));
}

std::vector<Problem> Run::exportWarnings() const {
    return state_->exportWarnings;
}

std::vector<Problem> Run::warnings() const {
    return state_->attempt([&] {
        std::vector<Problem> problems = state_->loadWarnings;
        if (recording::Replay* replay = state_->replay()) {
            std::ranges::transform(replay->report(state_->now), std::back_inserter(problems), api::problemOf);
        }
        std::string doubt = state_->playback->straying();
        if (doubt.empty() && !state_->origin.digestTimes.empty()) {
            const auto past = state_->open();
            past->seek(state_->now);
            doubt = past->confirm();
        }
        if (!doubt.empty()) {
            problems.push_back(api::problemOf(language::warningAbout(state_->origin.file.string(), doubt)));
        }
        return problems;
    });
}

}  // namespace tessera
