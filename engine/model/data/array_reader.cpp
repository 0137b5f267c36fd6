#include "engine/model/data/array_reader.h"

#include <fmt/format.h>

#include "engine/base/text.h"
#include "engine/base/value.h"
#include "engine/formats/maps/projection.h"
#include "engine/language/rule_lexer.h"
#include "engine/model/data/attribute_reader.h"
#include "engine/model/data/declarations.h"

namespace tessera::model {
namespace {

bool isAttribute(const GivenArrays::Array& array) {
    return array.target.find_first_of("~$") != 0;
}

/// The initial values of the named port, variable or attribute, or null if the space has none of that name.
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

ArraySizes sizesOfCells(const CellSpaceModel& space) {
    return space.lattice.graph() != nullptr ? std::vector{space.shape.columns()} : space.shape.sizes();
}

/// The sizes of a given array's axes after the axes of the cells. They are the shape of its target.
ArraySizes sizesInCell(const GivenArrays::Array& array, const CellSpaceModel& space) {
    const ArraySizes cells = sizesOfCells(space);
    const bool extends = array.sizes.size() > cells.size() && array.sizes.size() <= cells.size() + mostArrayAxes &&
                         std::ranges::equal(std::span(array.sizes).first(cells.size()), cells) &&
                         !array.values.empty() && elementCount(array.sizes) == static_cast<double>(array.values.size());
    return extends ? ArraySizes(array.sizes.begin() + std::ssize(cells), array.sizes.end()) : ArraySizes();
}

/// The number of axes with which the section declares the target of a given array.
std::size_t declaredAxes(const GivenArrays::Array& array, const language::Section& section) {
    const std::string start = array.target.substr(isAttribute(array) ? 0 : 1) + '[';
    const char* key = isAttribute(array) ? "attribute" : array.target[0] == '$' ? "stateVariables" : "neighborPorts";
    for (const language::Word& word : language::joinBracketed(section.words(key))) {
        if (word.text.starts_with(start)) {
            return split(std::string_view(word.text).substr(0, word.text.find(']')), ',').size();
        }
    }
    return 0;
}

/// The names of the ports, variables and attributes, spelt as the targets of given arrays: `~port`, `$variable`,
/// `name`.
std::set<std::string> targetsOf(const CellSpaceModel& space) {
    std::set<std::string> names;
    for (std::size_t target = 0; target < space.ports.size() + space.variables.size(); ++target) {
        names.insert(space.targetName(target));
    }
    std::ranges::transform(space.attributes, std::inserter(names, names.end()), &Attribute::name);
    return names;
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
    // An array that has more axes than the others is an array in each cell, even if nothing declares that.
    std::optional<ArraySizes> fewest;
    for (const GivenArrays::Array* array : arrays_) {
        ArraySizes sizes = array->sizes;
        const bool isWhole = elementCount(sizes) == static_cast<double>(array->values.size());
        sizes.resize(sizes.size() - std::min(sizes.size(), declaredAxes(*array, section_)));
        if (isWhole && sizes.size() >= 2 && sizes.size() <= mostAxes && std::ranges::min(sizes) > 0 &&
            (!fewest || sizes.size() < fewest->size())) {
            fewest = sizes;
        }
    }
    return fewest ? std::optional(Shape(*fewest)) : std::nullopt;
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
        if (!isAttribute(*array) || declaresAttribute(section_, std::string(arrayNameIn(name))) ||
            valuesCalled(name, space) != nullptr) {
            continue;
        }
        if (!language::isPlainName(name) || std::ranges::count(space.ports, name) > 0) {
            fail(quote(name) + " cannot name an attribute: it has to be a plain word, and no port's name");
        } else if (toLower(context_.reporter.text().text()).find('~' + name) == std::string::npos) {
            context_.reporter.warning(section_.name.span, "nothing in the model reads the attribute " + quote(name));
        }
        const ArraySizes sizes = sizesInCell(*array, space);
        if (elementCount(sizes) + static_cast<double>(space.layerCount()) > mostNumbersInCell) {
            fail(fmt::format("with the array {}, a cell has more than 10,000 numbers", quote(name)));
            continue;
        }
        for (std::string& element : elementNames(name, sizes)) {
            space.attributes.push_back({std::move(element), section_.name.span});
        }
    }
}

bool ArrayReader::fits(const GivenArrays::Array& array, const CellSpaceModel& space, const ArraySizes& inCell) const {
    ArraySizes sizes = sizesOfCells(space);
    sizes.insert(sizes.end(), inCell.begin(), inCell.end());
    if (array.sizes != sizes || static_cast<double>(array.values.size()) != elementCount(sizes)) {
        fail(fmt::format("the array {} has the shape {}, but [{}] has {}{}", quote(array.target),
                         formatCoordinates(array.sizes), space.name, formatCoordinates(sizes),
                         inCell.empty() ? "" : fmt::format(", with {} in each cell", formatSizes(inCell))));
        return false;
    }
    return true;
}

void ArrayReader::setGrid(CellSpaceModel& space) const {
    if (arrays_.empty() || space.lattice.graph() != nullptr || !context_.options.arrays->grid) {
        return;
    }
    formats::RasterGrid grid = context_.options.arrays->grid.value_or(formats::RasterGrid());
    grid.rows = space.shape.rows();
    grid.columns = space.shape.columns();
    const bool hasMap = space.grid && space.grid->transform;
    if (!space.lattice.isSquare() || (hasMap && !formats::sameGrid(grid, *space.grid))) {
        fail(fmt::format(
            "[{}] cannot take the map of the arrays: {}", space.name,
            space.lattice.isSquare() ? "it has that of its rasters, which is another" : "its cells are not squares"));
    } else if (!hasMap) {
        space.grid = grid;
    }
}

language::InputConversion ArrayReader::conversionOf(const GivenArrays::Array& array) const {
    if (array.unit.empty() || context_.modules == nullptr) {
        return {};
    }
    const auto bound = std::ranges::find_if(context_.modules->inputs, [&](const language::BoundInput& each) {
        return each.holder == array.target ||
               (each.input->kind == language::ModuleInput::Kind::Cell && each.name == array.target);
    });
    const auto conversion = bound != context_.modules->inputs.end() ? conversionFor(*bound->input, array.unit)
                                                                    : language::InputConversion();
    if (!conversion || conversion->isAmount) {
        fail(
            fmt::format("the array {} is in {}, which cannot be converted for the input {}; change or remove its units",
                        quote(array.target), quote(array.unit), bound->input->description()));
    }
    return conversion.value_or(language::InputConversion());
}

void ArrayReader::setValues(CellSpaceModel& space, std::map<std::size_t, language::Entry>& expressions) const {
    const std::set<std::string> targets = arrays_.empty() ? std::set<std::string>() : targetsOf(space);
    for (const GivenArrays::Array* array : arrays_) {
        const auto found = findArray(array->target, [&](const std::string& name) { return targets.contains(name); });
        if (!found) {
            fail(fmt::format("[{}] has no {} {} to take initial values", space.name,
                             array->target.starts_with('$') ? "state variable"
                             : isAttribute(*array)          ? "attribute"
                                                            : "port",
                             quote(array->target)));
        } else if (fits(*array, space, found->sizes)) {
            const std::size_t count = found->elements.size();
            const language::InputConversion convert = conversionOf(*array);
            for (std::size_t element = 0; element < count; ++element) {
                InitialValues& values = *valuesCalled(found->elements[element], space) = {};
                for (std::size_t at = element; at < array->values.size(); at += count) {
                    // Any other NaN would be taken for a tuple.
                    values.map.push_back(std::isnan(array->values[at]) ? undefined : convert(array->values[at]));
                }
                if (const auto attribute =
                        std::ranges::find(space.attributes, found->elements[element], &Attribute::name);
                    attribute != space.attributes.end()) {
                    attribute->series.clear();
                    attribute->fieldAt = nullptr;
                }
            }
            if (arrayNameIn(array->target) == array->target) {
                expressions.erase(std::ranges::find(space.attributes, found->elements[0], &Attribute::name) -
                                  space.attributes.begin());
            }
        }
    }
}

}  // namespace tessera::model
