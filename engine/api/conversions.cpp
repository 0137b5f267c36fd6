#include "engine/api/conversions.h"

#include "engine/analysis/measures/selection.h"
#include "engine/base/geometry/cell_graph.h"
#include "engine/base/setting_values.h"
#include "engine/base/text.h"
#include "engine/formats/maps/projection.h"

namespace tessera {

Time MomentAccess::timeOf(Moment moment) {
    return Time::fromTicks(Time::Ticks{moment.milliseconds_} * Time::ticksPerMillisecond + moment.picoseconds_);
}

Moment MomentAccess::momentOf(Time time) {
    Moment moment;
    moment.milliseconds_ = static_cast<std::int64_t>(time.ticks() / Time::ticksPerMillisecond);
    moment.picoseconds_ = static_cast<std::int64_t>(time.ticks() % Time::ticksPerMillisecond);
    return moment;
}

Moment::Moment(const std::string& text)
    : Moment(api::translatingErrors([&] { return MomentAccess::momentOf(timeValue(text)); })) {}

Moment Moment::ofMilliseconds(double milliseconds) {
    if (!(milliseconds >= 0)) {
        api::refuse("a time is 0 or more");
    }
    return MomentAccess::momentOf(Time::fromMilliseconds(milliseconds));
}

double Moment::seconds() const {
    return MomentAccess::timeOf(*this).seconds();
}

std::string Moment::text() const {
    return formatTime(MomentAccess::timeOf(*this));
}

namespace api {
namespace {

/// Adds the space's state variables, except those that are private to a module or to the engine.
void addVariables(const model::CellSpaceModel& space, Space& plain) {
    for (const model::StateVariable& variable : space.variables) {
        if (variable.name.find("·") == std::string::npos) {
            plain.variables.push_back('$' + variable.name);
            if (const std::vector<int> sizes = sizesUpTo(variable.name); !sizes.empty()) {
                plain.arrays['$' + std::string(arrayNameIn(variable.name))] = sizes;
            }
        }
    }
}

void addDeclarations(const recording::SpaceInfo& space, Space& plain) {
    for (const auto& [target, states] : space.roles.states) {
        for (const model::NamedState& state : states) {
            plain.states[target].push_back({state.name, state.value, state.label});
        }
    }
    for (const recording::SpaceInfo::Array& array : space.arrays) {
        plain.arrays[array.name] = array.sizes;
    }
    plain.inner.assign(space.roles.inner.begin(), space.roles.inner.end());
}

}  // namespace

Problem problemOf(const language::Diagnostic& diagnostic) {
    const language::Location& place = diagnostic.location;
    return {place.file, place.line, place.column, diagnostic.message, language::formatDiagnostic(diagnostic)};
}

std::vector<Problem> problemsOf(const std::vector<language::Diagnostic>& diagnostics) {
    std::vector<Problem> problems;
    std::ranges::transform(diagnostics, std::back_inserter(problems), problemOf);
    return problems;
}

std::vector<Space> spacesOf(const std::vector<recording::SpaceInfo>& spaces, const model::Model* model) {
    std::vector<Space> plain;
    for (const recording::SpaceInfo& space : spaces) {
        const auto sums = space.ports.begin() + static_cast<std::ptrdiff_t>(space.heldCount());
        const auto attributes = sums - static_cast<std::ptrdiff_t>(space.attributes);
        plain.push_back({space.name,
                         std::string(space.lattice.name()),
                         space.shape.sizes(),
                         {space.ports.begin(), attributes},
                         {attributes, sums}});
        addDeclarations(space, plain.back());
        if (model != nullptr) {
            addVariables(model->spaces[plain.size() - 1], plain.back());
        }
        plain.back().mainPort = space.ports[space.mainPort];
        for (const auto& [port, caption] : space.captions) {
            plain.back().quantities[space.ports[port]] = {caption.label, caption.unit};
        }
        if (space.lattice.graph() != nullptr) {
            plain.back().map.projection = space.lattice.graph()->places.projection;
        } else if (space.grid) {
            plain.back().map = {space.grid->transform, space.grid->projection};
        }
        for (std::size_t cell = 0; space.lattice.graph() != nullptr && cell < space.shape.cellCount(); ++cell) {
            plain.back().cells.emplace_back(space.lattice.graph()->names[cell]);
        }
    }
    return plain;
}

recording::Layer layerOf(const recording::Playback& playback, const Field& field, const Cell& beyond) {
    const analysis::Selection selection{field.space, field.port, {}};
    recording::Layer layer{selection.spaceIn(playback), selection.portIn(playback), beyond};
    const Shape& shape = playback.spaces()[layer.space].shape;
    layer.plane.resize(beyond.empty() ? shape.axes() - 2 : beyond.size());
    if (!layer.fits(shape)) {
        refuse("a space of " + formatCoordinates(shape.sizes()) + " has no plane " + formatCoordinates(beyond));
    }
    return layer;
}

std::vector<double> variableOf(const recording::Replay* replay, std::size_t space, const std::string& name) {
    if (replay == nullptr) {
        refuse("a log has no state variables");
    }
    const model::CellSpaceModel& cells = replay->simulation().model().spaces[space];
    const auto found =
        std::ranges::find(cells.variables, elementName(toLower(name.substr(1))), &model::StateVariable::name);
    if (found == cells.variables.end()) {
        refuse("[" + cells.name + "] has no state variable " + quote(name));
    }
    return replay->simulation().variable(space, static_cast<std::size_t>(found - cells.variables.begin()));
}

std::optional<Time> intervalOf(std::optional<Moment> every) {
    if (every && (*every == Moment() || MomentAccess::timeOf(*every).isInfinite())) {
        refuse("the time between samples is above 0, and finite");
    }
    return every ? std::optional(MomentAccess::timeOf(*every)) : std::nullopt;
}

Geometry geometryOf(const recording::SpaceInfo& space) {
    Geometry geometry;
    const auto add = [&](Point centre) {
        geometry.x.push_back(centre.x);
        geometry.y.push_back(centre.y);
    };
    if (const CellGraph* graph = space.lattice.graph()) {
        std::ranges::for_each(graph->places.centres, add);
        geometry.from = graph->sources.cells;
        for (std::uint32_t cell = 0; cell < graph->size(); ++cell) {
            geometry.to.resize(graph->sources.starts[cell + 1], cell);
        }
        for (const EdgeColumn& column : graph->columns) {
            (geometry.columns[column.name] = column.ofEdges.values).resize(geometry.from.size(), column.ofEdges.fill);
        }
        return geometry;
    }
    const Point extent = space.lattice.extent(space.shape.rows(), space.shape.columns());
    const formats::RasterGrid* grid = space.grid && space.grid->transform ? &*space.grid : nullptr;
    for (int row = 0; row < space.shape.rows(); ++row) {
        for (int column = 0; column < space.shape.columns(); ++column) {
            const Point centre = space.lattice.centre({row, column});
            add(grid != nullptr
                    ? grid->mapPosition({centre.x * (grid->columns / extent.x), centre.y * (grid->rows / extent.y)})
                    : centre);
        }
    }
    return geometry;
}

std::shared_ptr<const model::GivenArrays> joined(const model::GivenArrays* earlier, const CellArrays& later) {
    auto all = std::make_shared<model::GivenArrays>(earlier != nullptr ? *earlier : model::GivenArrays());
    for (const CellArray& array : later.arrays) {
        model::GivenArrays::Array given{toLower(array.space), elementName(toLower(array.target)), array.sizes,
                                        array.values, array.unit};
        std::erase_if(all->arrays,
                      [&](const auto& other) { return other.space == given.space && other.target == given.target; });
        all->arrays.push_back(std::move(given));
    }
    if (const auto& transform = later.map.transform) {
        const auto [x, across, turnX, y, turnY, down] = *transform;
        if (!std::isnormal(across * down - turnX * turnY) || !std::isfinite(x + y)) {
            refuse("the map's transform has to be finite, and give cells an area");
        }
        const auto plane = std::ranges::find_if(all->arrays, [](const auto& array) { return array.sizes.size() >= 2; });
        if (plane == all->arrays.end()) {
            refuse("a map needs an array of rows and columns to lie on it");
        }
        const formats::RasterGrid grid{plane->sizes[0], plane->sizes[1], transform,
                                       formats::projectionFrom(later.map.projection)};
        all->grid = grid.projection.empty() ? grid : formats::measured(grid);
    }
    return all->arrays.empty() ? nullptr : std::move(all);
}

void refuse(const std::string& cause) {
    throw Error({.cause = cause, .text = cause}, cause);
}

}  // namespace api
}  // namespace tessera
