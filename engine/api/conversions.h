#pragma once

#include "engine/api/tessera/tessera.h"
#include "engine/language/diagnostic.h"
#include "engine/model/reading/given_arrays.h"
#include "engine/recording/saved/replay.h"

// Turns the engine's own types and exceptions into those of tessera.h, and back.
namespace tessera {

/// Converts between a Moment and the engine's Time.
struct MomentAccess {
    static Time timeOf(Moment moment);
    static Moment momentOf(Time time);
};

namespace api {

Problem problemOf(const language::Diagnostic& diagnostic);
std::vector<Problem> problemsOf(const std::vector<language::Diagnostic>& diagnostics);
/// `model` is null for a log.
std::vector<Space> spacesOf(const std::vector<recording::SpaceInfo>& spaces, const model::Model* model);
recording::Layer layerOf(const recording::Playback& playback, const Field& field, const Cell& beyond);
/// The values of a state variable in all cells. `replay` is null for a log.
std::vector<double> variableOf(const recording::Replay* replay, std::size_t space, const std::string& name);
/// The time between samples, if one is given.
std::optional<Time> intervalOf(std::optional<Moment> every);
Geometry geometryOf(const recording::SpaceInfo& space);
/// The earlier arrays together with the later ones, which replace any with the same target. Null if neither has an
/// array.
std::shared_ptr<const model::GivenArrays> joined(const model::GivenArrays* earlier, const CellArrays& later);
[[noreturn]] void refuse(const std::string& cause);

/// Calls `work`, and turns what the engine throws into an Error.
template <typename Work>
auto translatingErrors(Work work) {
    try {
        return work();
    } catch (const Error&) {
        throw;
    } catch (const language::DiagnosticError& error) {
        throw Error(problemOf(error.diagnostic()), error.what());
    } catch (const std::runtime_error& error) {
        refuse(error.what());
    }
}

}  // namespace api
}  // namespace tessera
