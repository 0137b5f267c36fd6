#include "engine/analysis/measures/selection.h"

#include <algorithm>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "engine/base/geometry/cell_graph.h"
#include "engine/base/setting_values.h"
#include "engine/base/text.h"

namespace tessera::analysis {
namespace {

std::size_t indexOf(const std::string& wanted, const std::vector<std::string>& names, std::string_view what) {
    const auto found = wanted.empty() ? names.begin() : std::ranges::find(names, toLower(wanted));
    if (found == names.end()) {
        throw SettingError(
            names.empty() ? fmt::format("the run has no {}", what)
                          : fmt::format("there is no {} {}; there is {}", what, quote(wanted), fmt::join(names, ", ")));
    }
    return found - names.begin();
}

}  // namespace

std::size_t Selection::spaceIn(const recording::Playback& playback) const {
    std::vector<std::string> names;
    std::ranges::transform(playback.spaces(), std::back_inserter(names), &recording::SpaceInfo::name);
    // A drawlog file does not say what its space is called.
    return names == std::vector<std::string>{"cells"} ? 0 : indexOf(space, names, "cell space");
}

std::size_t Selection::portIn(const recording::Playback& playback) const {
    const recording::SpaceInfo& chosen = playback.spaces()[spaceIn(playback)];
    if (const auto found = port.empty() ? chosen.mainPort : chosen.find(port)) {
        return *found;
    }
    std::vector<std::string> names;
    for (const std::size_t known : chosen.grouped()) {
        const auto* array = chosen.arrayOf(known);
        names.push_back(array == nullptr ? chosen.ports[known]
                                         : fmt::format("{} ({} to {})", array->name, chosen.ports[array->first],
                                                       chosen.ports[array->first + array->count - 1]));
    }
    return indexOf(port, names, "port");
}

std::vector<recording::CellPort> Selection::cellsIn(const recording::Playback& playback) const {
    const std::size_t spaceIndex = spaceIn(playback);
    const std::size_t portIndex = portIn(playback);
    const Shape& shape = playback.spaces()[spaceIndex].shape;
    std::vector<recording::CellPort> found;
    const Lattice& lattice = playback.spaces()[spaceIndex].lattice;
    std::vector<Box> boxes = hasCells() ? cells : std::vector{shape.all()};
    for (const std::string& text : named) {
        std::vector<Box> more = lattice.find(text);
        more = more.empty() ? lattice.find('(' + text + ')') : more;
        if (more.empty()) {
            throw SettingError(lattice.graph() != nullptr
                                   ? lattice.graph()->names.whyUnknown(text)
                                   : "expected a cell such as 3,4 or a range such as (0,0)..(9,9), but found " +
                                         quote(text));
        }
        boxes.insert(boxes.end(), more.begin(), more.end());
    }
    for (const Box& box : boxes) {
        if (!shape.contains(box.first) || !shape.contains(box.last)) {
            throw SettingError(fmt::format("there is no cell {} in a space of {}",
                                           formatCoordinates(shape.contains(box.first) ? box.last : box.first),
                                           formatCoordinates(shape.sizes())));
        }
        forEachCell(box,
                    [&](const Coordinates& cell) { found.push_back({spaceIndex, portIndex, shape.indexOf(cell)}); });
    }
    return found;
}

}  // namespace tessera::analysis
