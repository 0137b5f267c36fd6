#include "engine/model/data/array_reader.h"

#include <numeric>

#include <fmt/format.h>

#include "engine/base/text.h"
#include "engine/base/value.h"
#include "engine/language/rule_lexer.h"
#include "engine/model/data/attribute_reader.h"

namespace tessera::model {
namespace {

bool isAttribute(const GivenArrays::Array& array) {
    return array.target.find_first_of("~$") != 0;
}

/// Null if the space has no such thing.
InitialValues* valuesCalled(const std::string& target, CellSpaceModel& space) {
    const std::string name = target.substr(target.empty() ? 0 : 1);
    if (target.starts_with('$')) {
        const auto variable = std::ranges::find(space.variables, name, &StateVariable::name);
        return variable != space.variables.end() ? &variable->initial : nullptr;
    }
    if (target.starts_with('~')) {
        const std::size_t port = std::ranges::find(space.ports, name) - space.ports.begin();
        return port == space.ports.size() ? nullptr : port == 0 ? &space.initial : &space.initialOfPort[port];
    }
    const auto attribute = std::ranges::find(space.attributes, target, &Attribute::name);
    return attribute != space.attributes.end() ? &attribute->store->given : nullptr;
}

}  // namespace

ArrayReader::ArrayReader(const language::Section& section, const LoadContext& context)
    : section_(section), context_(context) {
    for (std::size_t i = 0; context.options.arrays && i < context.options.arrays->arrays.size(); ++i) {
        const GivenArrays::Array& array = context.options.arrays->arrays[i];
        if (array.space.empty() ? context.model.spaces.empty() : array.space == section.name.text) {
            arrays_.push_back(&array);
        }
    }
}

std::optional<Shape> ArrayReader::shape() const {
    constexpr std::size_t mostAxes = 16;
    for (const GivenArrays::Array* array : arrays_) {
        const double cells = std::accumulate(array->sizes.begin(), array->sizes.end(), 1.0, std::multiplies<>());
        if (array->sizes.size() >= 2 && array->sizes.size() <= mostAxes && std::ranges::min(array->sizes) > 0 &&
            cells == static_cast<double>(array->values.size())) {
            return Shape(array->sizes);
        }
    }
    return std::nullopt;
}

std::set<std::string> ArrayReader::attributes() const {
    std::set<std::string> names;
    for (const GivenArrays::Array* array : arrays_) {
        if (isAttribute(*array)) {
            names.insert(array->target);
        }
    }
    return names;
}

void ArrayReader::declareAttributes(CellSpaceModel& space) const {
    for (const GivenArrays::Array* array : arrays_) {
        const std::string& name = array->target;
        if (!isAttribute(*array) || declaresAttribute(section_, name) || valuesCalled(name, space) != nullptr) {
            continue;
        }
        if (!language::isPlainName(name) || std::ranges::count(space.ports, name) > 0) {
            fail(quote(name) + " cannot name an attribute: it has to be a plain word, and no port's name");
        } else if (toLower(context_.reporter.text().text()).find('~' + name) == std::string::npos) {
            context_.reporter.warning(section_.name.span, "nothing in the model reads the attribute " + quote(name));
        }
        space.attributes.push_back({name, section_.name.span});
    }
}

bool ArrayReader::fits(const GivenArrays::Array& array, const CellSpaceModel& space) const {
    const std::vector<int> sizes =
        space.lattice.graph() != nullptr ? std::vector{space.shape.columns()} : space.shape.sizes();
    if (array.sizes != sizes || array.values.size() != space.shape.cellCount()) {
        fail(fmt::format("the array {} has the shape {}, but [{}] has {}", quote(array.target),
                         formatCoordinates(array.sizes), space.name, formatCoordinates(sizes)));
        return false;
    }
    return true;
}

void ArrayReader::setGrid(CellSpaceModel& space) const {
    const std::optional<formats::RasterGrid>& grid = context_.options.arrays->grid;
    if (grid && (!space.lattice.isSquare() || (space.grid && space.grid->transform))) {
        fail(fmt::format("[{}] cannot take the map of the arrays: {}", space.name,
                         space.lattice.isSquare() ? "it has that of its rasters" : "its cells are not squares"));
    } else if (grid) {
        formats::RasterGrid& own = space.grid.emplace(*grid);
        own.rows = space.shape.rows();
        own.columns = space.shape.columns();
    }
}

void ArrayReader::setValues(CellSpaceModel& space, std::map<std::size_t, language::Entry>& expressions) const {
    for (const GivenArrays::Array* array : arrays_) {
        InitialValues* values = valuesCalled(array->target, space);
        if (values == nullptr) {
            fail(fmt::format("[{}] has no {} {} to take initial values", space.name,
                             array->target.starts_with('$') ? "state variable" : "port", quote(array->target)));
        } else if (fits(*array, space)) {
            *values = {};
            values->map = array->values;
            // Any other NaN would be taken for a tuple.
            std::ranges::replace_if(values->map, [](double value) { return std::isnan(value); }, undefined);
            expressions.erase(std::ranges::find(space.attributes, array->target, &Attribute::name) -
                              space.attributes.begin());
        }
    }
    if (!arrays_.empty() && space.lattice.graph() == nullptr) {
        setGrid(space);
    }
}

}  // namespace tessera::model
