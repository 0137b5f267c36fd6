#include "engine/simulation/grid/initial_planes.h"

#include <algorithm>

#include <fmt/format.h>

#include "engine/base/system/memory.h"
#include "engine/simulation/core/partition.h"
#include "engine/simulation/grid/resting_cells.h"

namespace tessera::simulation {

rules::Plane makePlane(const model::InitialValues& initial, const rules::CellLayout& layout) {
    rules::Plane plane(layout.slotCount(), undefined);
    layout.forEachRow(layout.shape().all(), [&](const Coordinates&, rules::Slot slot, std::size_t length) {
        std::fill_n(&plane[slot], length, initial.fill);
    });
    writeGivenValues(initial, layout, plane);
    return plane;
}

void writeGivenValues(const model::InitialValues& initial, const rules::CellLayout& layout, rules::Plane& plane) {
    for (const model::InitialValues::Sampled& raster : initial.rasters) {
        Box box = layout.shape().all();
        if (raster.plane) {
            box.first[2] = box.last[2] = *raster.plane;
        }
        layout.forEachRow(box, [&](const Coordinates& start, rules::Slot slot, std::size_t length) {
            std::copy_n(&raster.values[static_cast<std::size_t>(start[0]) * layout.shape().columns() + start[1]],
                        length, &plane[slot]);
        });
    }
    for (const formats::CellValue& cell : initial.cells) {
        if (layout.owns(cell.cell)) {
            plane[layout.slotOf(cell.cell)] = cell.value;
        }
    }
    if (!initial.map.empty()) {
        const std::size_t layers = initial.map.size() / layout.shape().rows() / layout.shape().columns();
        layout.forEachRow(layout.shape().all(), [&](const Coordinates& start, rules::Slot slot, std::size_t length) {
            for (std::size_t i = 0, first = layout.shape().indexOf(start).value; i < length; ++i) {
                plane[slot + i] = initial.map[first + i * layers];
            }
        });
    }
}

std::optional<double> commonValueOf(const model::InitialValues& initial) {
    return initial.rasters.empty() && initial.cells.empty() && initial.map.empty() && !initial.expression
               ? std::optional(initial.fill)
               : std::nullopt;
}

rules::CellLayout checkedLayout(const model::CellSpaceModel& space, RunContext& context) {
    rules::Slice slice = context.sliceOf(space);
    const double slots = rules::CellLayout::slotsFor(space, slice);
    // Each port has its values and as many again on their way; the rest is bookkeeping.
    constexpr int bytesPerPort = 16;
    constexpr int bytesPerQuantizedPort = 42;
    constexpr int bytesPerVariable = 8;
    constexpr int bytesPerSlot = 8;
    constexpr int bytesOfIncrements = 72;
    const double more = context.settings.increments.isOn() ? bytesOfIncrements : 0;
    const double perPort = more + (context.settings.quantum.size > 0 ? bytesPerQuantizedPort : bytesPerPort);
    const bool first = context.claimedBytes == 0;
    context.claimedBytes +=
        slots * (bytesPerSlot + more * static_cast<double>(space.variables.size()) +
                 perPort * static_cast<double>(space.ports.size()) +
                 bytesPerVariable * static_cast<double>(space.variables.size() + space.attributes.size()));
    if (const std::string lack = whyNoRoom(context.claimedBytes); !lack.empty() || slots > UINT32_MAX) {
        const std::string message =
            !lack.empty()
                ? fmt::format("[{}]{} {}", space.name, first ? "" : ", with the spaces before it,", lack)
                : fmt::format("[{}] has more than 4 billion cells, counting the border that its neighbourhood reaches",
                              space.name);
        throw RunError{context.model.text->diagnostic(language::Severity::Error, space.span, message)};
    }
    if (slice.count > 1 && space.lattice.graph() != nullptr) {
        slice.ofCells = partition(*space.lattice.graph(), *context.settings.peers);
    }
    return rules::CellLayout(space, slice);
}

rules::CellPlanes initialPlanes(const model::CellSpaceModel& space, const rules::CellLayout& layout,
                                const Topology& topology) {
    // Where cells can rest, most may keep their initial values for good. Only a port has to be `?` beyond the border.
    const auto planeOf = [&](const model::InitialValues& initial, bool isPort, bool isIdle) {
        const auto value = isIdle || RestingCells::canOccurIn(space) ? commonValueOf(initial) : std::nullopt;
        if (!value || (isPort && !std::isnan(*value))) {
            return makePlane(initial, layout);
        }
        rules::Plane plane(layout.slotCount());
        if (std::bit_cast<std::uint64_t>(*value) != 0) {
            fillSparsely(plane, *value);
        }
        return plane;
    };
    rules::CellPlanes planes;
    for (std::size_t port = 0; port < space.ports.size(); ++port) {
        topology.refreshImages(
            planes.emitted.emplace_back(planeOf(space.initialOf(port), true, space.steps && !space.setsPort(port))));
    }
    for (const model::StateVariable& variable : space.variables) {
        planes.variables.push_back(planeOf(variable.initial, false, space.steps && variable.initial.fill == 0));
    }
    return planes;
}

}  // namespace tessera::simulation
