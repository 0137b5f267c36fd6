#pragma once

#include <cmath>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "engine/base/tuple_pool.h"
#include "engine/base/value.h"
#include "engine/language/linked_modules.h"
#include "engine/language/parameters.h"
#include "engine/language/vocabulary.h"
#include "engine/model/atomic_model.h"
#include "engine/model/cell_space_model.h"
#include "engine/model/extensions/extensions.h"
#include "engine/model/measures.h"
#include "engine/model/semantics.h"

namespace tessera::model {

/// Indices into Model::components and Model::ports.
using ComponentId = std::size_t;
using PortId = std::size_t;

/// One model in the hierarchy under `top`: a coupled model, a cell space or an atomic model.
struct Component {
    enum class Kind : std::uint8_t { Coupled, CellSpace, Atomic };

    std::string name;
    language::Span span;
    Kind kind = Kind::Coupled;
    /// The coupled model that holds this component. It is unset for `top`.
    std::optional<ComponentId> parent;
    /// An index into Model::spaces or Model::atomics, depending on `kind`.
    std::size_t index = 0;
    /// The component's own ports, without the ports of its cells.
    std::vector<PortId> ports{};
};

enum class Direction : std::uint8_t { In, Out };

/// A port of a component, or of one cell of a cell space.
struct Port {
    ComponentId owner = 0;
    std::optional<CellIndex> cell;
    std::string name;
    Direction direction = Direction::In;
    /// The ports that links lead to from this one. Links never form a loop.
    std::vector<PortId> targets{};
    /// For a cell's input: the rule list of its `portInTransition`.
    std::optional<std::size_t> transition{};
};

/// A value that enters the model from outside, through an input port at a given time.
struct ExternalEvent {
    Time time;
    PortId port = 0;
    double value = 0;
};

/// A whole model, checked and ready to run. It never changes, so threads may share it.
struct Model {
    static constexpr ComponentId top = 0;

    /// The text that the model's spans point into.
    std::shared_ptr<const language::ExpandedText> text;
    /// The functions and classes of the plugins, or null if no plugin is loaded.
    std::shared_ptr<const Extensions> extensions;
    language::Parameters parameters;
    /// Parents come before their children.
    std::vector<Component> components;
    std::vector<CellSpaceModel> spaces;
    std::vector<AtomicModel> atomics;
    std::vector<Port> ports;
    /// The external events, in order of time.
    std::vector<ExternalEvent> events;
    /// The tuples among the initial values and the events.
    TuplePool tuples;
    Semantics semantics{};
    /// For plugins to read: the words of each key, by section and key. Empty if the model uses none of their classes.
    std::map<std::string, std::map<std::string, std::string>> keyTexts{};
    /// Under classic timing, the order in which components that are due together take their turns. Otherwise it is
    /// empty, and they share a round.
    std::vector<ComponentId> turns{};
    /// Whether the model has a space of dialect 4, or a class that was written for CD++ 3 or 4.
    bool version4 = false;
    /// The absolute paths of the model's own file, which is first, of all the files that it reads, and of its plugins.
    std::vector<std::filesystem::path> inputs{};
    /// The warnings from loading the model.
    std::vector<language::Diagnostic> warnings{};
    /// The cell models that use modules, by name, each with the declarations of its modules.
    std::map<std::string, std::shared_ptr<const language::LinkedModules>, std::less<>> modules{};
    Measures measures{};
    /// The value of the key `cdppBugs`, if [top] has it.
    std::optional<bool> cdppBugs{};

    /// What classic CD++ makes of a number of seconds: it takes them in single precision, and cuts them to whole
    /// milliseconds. With `cdppBugs`, it also counts each whole minute twice.
    [[nodiscard]] double classicMilliseconds(double seconds) const {
        const double single = singlePrecision(seconds);
        return semantics.followsPublishedRuns()
                   ? std::trunc(single * 1000) + (cdppBugs.value_or(false) ? 60'000 * std::trunc(single / 60) : 0)
                   : std::trunc(singlePrecision(single * 1000));
    }

    /// A vocabulary with the model's parameters and its plugins' functions.
    [[nodiscard]] language::Vocabulary vocabulary(bool numberedNeighbours) const {
        return {parameters, extensions ? extensions->functions() : std::span<const language::Function* const>(),
                numberedNeighbours};
    }

    /// The modules of the cell model of that name, or null if it uses none.
    [[nodiscard]] const language::LinkedModules* modulesOf(std::string_view space) const {
        const auto found = modules.find(space);
        return found != modules.end() ? found->second.get() : nullptr;
    }

    /// True if some cells take steps that a stop time can cut short.
    [[nodiscard]] bool cutsSteps() const {
        return std::ranges::any_of(spaces,
                                   [](const CellSpaceModel& space) { return space.steps && space.steps->usesLength; });
    }

    [[nodiscard]] std::size_t cellCount() const {
        std::size_t cells = 0;
        for (const CellSpaceModel& space : spaces) {
            cells += space.shape.cellCount();
        }
        return cells;
    }
};

}  // namespace tessera::model
