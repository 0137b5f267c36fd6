#include <algorithm>

#include "engine/analysis/measures/selection.h"
#include "engine/api/conversions.h"
#include "engine/api/run_state.h"
#include "engine/base/text.h"

namespace tessera {

Run::Run(std::unique_ptr<State> state) : state_(std::move(state)) {}
Run::Run(Run&& other) noexcept = default;
Run& Run::operator=(Run&& other) noexcept = default;
Run::~Run() = default;

Run Run::open(const std::filesystem::path& path, const std::vector<std::filesystem::path>& plugins) {
    return api::translatingErrors([&] {
        const auto extensions = plugins.empty() ? nullptr : std::make_shared<model::Extensions>(plugins);
        auto state = std::make_unique<State>(recording::RunOrigin::ofFile(path, nullptr, extensions), 0);
        state->moveTo(state->origin.end);
        return Run(std::move(state));
    });
}

std::vector<Space> Run::spaces() const {
    return api::spacesOf(state_->origin.spaces);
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

Plane Run::plane(const Field& field, const Cell& beyond) const {
    return api::translatingErrors([&] {
        const recording::Playback& playback = *state_->playback;
        const analysis::Selection selection{field.space, field.port, {}};
        recording::Layer layer{selection.spaceIn(playback), selection.portIn(playback), beyond};
        const Shape& shape = playback.spaces()[layer.space].shape;
        layer.plane.resize(beyond.empty() ? shape.axes() - 2 : beyond.size());
        if (!layer.fits(shape)) {
            api::refuse("a space of " + formatCoordinates(shape.sizes()) + " has no plane " +
                        formatCoordinates(beyond));
        }
        Plane plane{shape.rows(), shape.columns()};
        playback.copyLayer(layer, state_->now, plane.values);
        return plane;
    });
}

std::vector<Sample> Run::series(const Cell& cell, const Field& field) const {
    return api::translatingErrors([&] {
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
            if (std::ranges::count(past->changed(), where) > 0) {
                take(past->now());
            }
        }
        return samples;
    });
}

std::vector<Sample> Run::outputs(const std::string& port) const {
    return api::translatingErrors([&] {
        const auto past = state_->open();
        const auto found = std::ranges::find(past->outputNames(), toLower(port) + "@top");
        if (found == past->outputNames().end()) {
            api::refuse("[top] has no output port " + quote(port));
        }
        std::vector<Sample> samples;
        for (past->listChanges(false); past->hasInstantBy(state_->now);) {
            past->advance();
            for (const auto& [output, value] : past->sent()) {
                if (past->outputNames()[output] == *found) {
                    samples.push_back({MomentAccess::momentOf(past->now()), value});
                }
            }
        }
        return samples;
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
    api::translatingErrors([&] { state_->save(path); });
}

std::vector<Problem> Run::warnings() const {
    return api::translatingErrors([&] {
        std::vector<Problem> problems;
        if (const recording::Replay* replay = state_->replay()) {
            std::ranges::transform(replay->warnings(), std::back_inserter(problems), api::problemOf);
            std::ranges::transform(replay->silences(state_->now), std::back_inserter(problems), api::problemOf);
        }
        std::string doubt = state_->playback->straying();
        if (doubt.empty() && !state_->origin.digestTimes.empty()) {
            const auto past = state_->open();
            past->seek(state_->now);
            doubt = past->confirm();
        }
        if (const std::string file = state_->origin.file; !doubt.empty()) {
            problems.push_back({.file = file, .cause = doubt, .text = file + ": " + doubt});
        }
        return problems;
    });
}

}  // namespace tessera
