#include "engine/recording/playback/playback.h"

#include <numeric>
#include <unordered_set>

#include "engine/base/text.h"
#include "engine/model/model.h"

namespace tessera::recording {

namespace {

/// The lowest port that any rule sets, or 0. It need not be `out`, which the state of a scenario seldom has.
std::size_t firstPortSet(const model::CellSpaceModel& space) {
    std::size_t first = space.ports.size();
    for (const model::RuleList& list : space.ruleLists) {
        for (const model::Rule& rule : list.rules) {
            for (const model::Assignment& output : rule.outputs) {
                first = std::min<std::size_t>(first, output.target.value_or(UINT32_MAX));
            }
        }
    }
    return first < space.ports.size() ? first : 0;
}

/// Fields of a graph such as `people_0` and `people_1` become `people!0` and `people!1`, if they follow one another.
void nameAsElements(std::vector<std::string>& fields) {
    for (const auto& [array, sizes] : gatherArrays(fields)) {
        const std::vector<std::string> elements = elementNames(array, sizes);
        const auto found = std::ranges::search(fields, elements, {}, {}, fieldNameOf);
        std::ranges::copy_n(elements.begin(), std::ssize(found), found.begin());
    }
}

// Models from before the keys `front` and `relief`, and logs, have their roles by these names alone.
constexpr std::string_view labelOfFront = "Arrival";
constexpr std::string_view nameOfRelief = "height";

}  // namespace

SpaceInfo SpaceInfo::ofPorts(const model::CellSpaceModel& space) {
    SpaceInfo info{space.name, space.shape, space.ports, false, space.lattice, space.grid};
    info.captions = {space.captions.begin(), space.captions.lower_bound(space.ports.size())};
    info.roles = space.roles;
    const std::size_t firstSet = firstPortSet(space);
    if (space.lattice.graph() != nullptr || arrayNameIn(space.ports[firstSet]) != space.ports[firstSet]) {
        info.mainPort = firstSet;
    }
    info.mainPortIsIdle = info.mainPort != firstSet;
    for (std::size_t port = 0; port < space.ports.size() && info.isInner(info.mainPort); ++port) {
        info.mainPort = info.isInner(port) ? info.mainPort : port;
    }
    return info;
}

SpaceInfo SpaceInfo::of(const model::CellSpaceModel& space) {
    SpaceInfo info = ofPorts(space);
    info.attributes = space.attributes.size();
    info.captions = space.captions;
    info.date = space.start;
    std::vector<std::string> attributes;
    std::ranges::transform(space.attributes, std::back_inserter(attributes), &model::Attribute::name);
    // A model without arrays may have been written before arrays existed, so tools keep the names of its fields.
    if (space.lattice.graph() != nullptr && space.hasArrays()) {
        nameAsElements(attributes);
    }
    info.ports.insert(info.ports.end(), attributes.begin(), attributes.end());
    info.addSums();
    return info;
}

void SpaceInfo::addSums() {
    const std::size_t held = ports.size();
    for (std::size_t first = 0, end = 1; first < held; first = end++) {
        const std::string array(arrayNameIn(ports[first]));
        while (end < held && arrayNameIn(ports[end]) == array) {
            ++end;
        }
        const std::vector<int> sizes = sizesUpTo(ports[end - 1]);
        // A log may have only some of the elements.
        if (sizes.empty() || elementCount(sizes) != static_cast<double>(end - first) || find(array)) {
            continue;
        }
        if (captions.contains(first)) {
            captions[ports.size()] = captions[first];
        }
        mainPort = mainPort >= first && mainPort < end ? ports.size() : mainPort;
        arrays.push_back({array, sizes, first, end - first, ports.size()});
        ports.push_back(array);
    }
}

const SpaceInfo::Array* SpaceInfo::arrayOf(std::size_t port) const {
    const auto found = std::ranges::find_if(arrays, [=](const Array& array) {
        return port == array.sum || (port >= array.first && port < array.first + array.count);
    });
    return found != arrays.end() ? &*found : nullptr;
}

std::optional<std::size_t> SpaceInfo::find(std::string_view written) const {
    const std::string lower = toLower(written);
    auto found = std::ranges::find(ports, lower);
    found = found != ports.end() ? found : std::ranges::find(ports, elementName(lower));
    return found != ports.end() ? std::optional<std::size_t>(found - ports.begin()) : std::nullopt;
}

std::vector<std::size_t> SpaceInfo::grouped() const {
    std::vector<std::size_t> listed;
    for (std::size_t port = 0; port < heldCount();) {
        const Array* array = arrayOf(port);
        listed.push_back(array != nullptr ? array->sum : port);
        port += array != nullptr ? array->count : 1;
    }
    return listed;
}

bool SpaceInfo::isInner(std::size_t port) const {
    return model::Roles::entryFor(roles.inner, ports[port]) != nullptr;
}

bool SpaceInfo::isFront(std::size_t port) const {
    return roles.fronts.empty() ? captionOf(port).starts_with(labelOfFront)
                                : !isSum(port) && model::Roles::entryFor(roles.fronts, ports[port]) != nullptr;
}

std::optional<std::size_t> SpaceInfo::relief() const {
    return find(roles.relief.empty() ? nameOfRelief : roles.relief);
}

Frame SpaceInfo::blankFrame(const Layer& layer) const {
    if (const CellGraph* graph = lattice.graph()) {
        static_cast<void>(
            graph->drawing());  // Laying a network out takes time, which the window's thread does not have.
    }
    return {layer, layer.axes[1] == 1 ? lattice : Lattice(), shape.sizes()[layer.axes[0]], shape.sizes()[layer.axes[1]],
            layer.levels(shape)};
}

std::vector<MeasureInfo> MeasureInfo::allOf(const model::Model& model) {
    std::vector<MeasureInfo> all;
    for (const model::Measure& measure : model.measures.named) {
        all.push_back({measure.name, measure.caption});
    }
    return all;
}

void Playback::copyLayer(const Layer& layer, Time time, std::vector<double>& values) const {
    values.clear();
    for (const CellIndex cell : layer.cells(spaces_[layer.space].shape)) {
        values.push_back(tuples().first(value({layer.space, layer.port, cell}, time)));
    }
}

void Playback::copyPort(std::size_t space, std::size_t port, Time time, std::vector<double>& values) const {
    const Shape& shape = spaces_[space].shape;
    const std::size_t planes = shape.cellCount() / shape.rows() / shape.columns();
    if (shape.axes() == 2) {
        copyLayer({space, port}, time, values);
        return;
    }
    values.resize(shape.cellCount());
    std::vector<double> plane;
    for (std::size_t first = 0; first < planes; ++first) {
        const Coordinates corner = shape.coordinatesOf({first});
        copyLayer({space, port, {corner.begin() + 2, corner.end()}}, time, plane);
        for (std::size_t i = 0; i < plane.size(); ++i) {
            values[first + i * planes] = plane[i];
        }
    }
}

double Playback::sumAt(CellPort where, Time time) const {
    const SpaceInfo::Array& array = *spaces_[where.space].arrayOf(where.port);
    double sum = 0;
    for (where.port = array.first; where.port < array.first + array.count; ++where.port) {
        sum += tuples().first(value(where, time));
    }
    return sum;
}

void Playback::copySum(Layer layer, Time time, std::vector<double>& values) const {
    const SpaceInfo::Array& array = *spaces_[layer.space].arrayOf(layer.port);
    std::vector<double> element;
    values.clear();
    for (layer.port = array.first; layer.port < array.first + array.count; ++layer.port) {
        copyLayer(layer, time, element);
        values.resize(element.size());
        std::ranges::transform(values, element, values.begin(), std::plus<>());
    }
}

void Playback::listChangedSums() {
    for (std::size_t space = 0; space < spaces_.size(); ++space) {
        const SpaceInfo& info = spaces_[space];
        std::unordered_set<std::size_t> listed;
        for (std::size_t i = 0, count = info.arrays.empty() ? 0 : changed_.size(); i < count; ++i) {
            const CellPort where = changed_[i];
            const SpaceInfo::Array* array = where.space == space ? info.arrayOf(where.port) : nullptr;
            if (array != nullptr && listed.insert(where.cell.value * info.ports.size() + array->sum).second) {
                changed_.push_back({space, array->sum, where.cell});
            }
        }
    }
}

}  // namespace tessera::recording
