#pragma once

#include <optional>
#include <string>

#include "engine/base/geometry/shape.h"
#include "engine/base/time.h"

namespace tessera::model {
struct Model;
}

namespace tessera::simulation {

struct RunSettings;

/// Something that the user does to a run: cells emit a value in place of what they had pending, or a value enters
/// through a port of `top`. It is part of the run's settings, so the run can be replayed.
struct Intervention {
    /// Reads `TIME@PORT=VALUE` or `TIME@SPACE(i,j)[..(k,l)][~PORT]=VALUE`. A cell of a graph is `(NAME)`. Throws
    /// SettingError.
    static Intervention parse(const std::string& text);
    [[nodiscard]] std::string text() const;
    /// True for `TIME@step`, which only makes the steps that are under way end at that time, as they do at a stop time.
    [[nodiscard]] bool endsSteps() const { return port.empty(); }
    /// The cells as they are written, in brackets.
    [[nodiscard]] std::string place() const { return named.empty() ? formatBox(cells) : named; }

    Time time;
    /// The cell space and the cells that are set. Both are empty for a value that enters through a port of `top`.
    std::string space{};
    Box cells{};
    std::string port{};
    double value = 0;
    /// The cells as a name in brackets; used in place of `cells` if they are not given as coordinates.
    std::string named{};
};

/// The cell space and port that an intervention names, as found in the model.
struct InterventionTarget {
    /// The cell space, if any.
    std::optional<std::size_t> component;
    /// An index into the space's ports or, if there is no space, into the model's.
    std::size_t port = 0;
};

/// Finds what an intervention applies to. Throws SettingError if the model has no such cells or port.
InterventionTarget targetOf(const Intervention& intervention, const model::Model& model);

/// The intervention that makes the model's steps end on a stop time. Nothing if it has no steps or leaps that can be
/// cut short. Whoever stops a run adds it, so that a saved run that is resumed later still has the step as it was.
std::optional<Intervention> landingOn(Time stop, const model::Model& model, const RunSettings& settings);

}  // namespace tessera::simulation
