#include "engine/base/geometry/cell_graph.h"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "engine/base/geometry/graph_drawing.h"
#include "engine/base/maths.h"
#include "engine/base/value.h"

namespace tessera {
namespace {

void transferNumbers(StateArchive& archive, SparseNumbers& numbers, std::size_t size) {
    archive.value(numbers.fill);
    archive.list(numbers.values);
    archive.require((numbers.values.empty() || numbers.values.size() == size) && !isTuple(numbers.fill) &&
                    std::ranges::none_of(numbers.values, isTuple));
}

/// The list grows as data arrives, so a damaged count cannot claim all memory.
template <typename Item, typename Transfer>
void transferEach(StateArchive& archive, std::vector<Item>& items, Transfer transfer) {
    const std::size_t count = archive.count(items.size());
    items.resize(archive.loading() ? 0 : count);
    for (std::size_t i = 0; i < count; ++i) {
        transfer(archive.loading() ? items.emplace_back() : items[i]);
    }
}

/// Whether `starts` divides `total` items into `parts` ranges, each of at least `least` items.
bool areStarts(const std::vector<std::uint32_t>& starts, std::size_t parts, std::size_t total, std::size_t least) {
    return starts.size() == parts + 1 && starts.front() == 0 && starts.back() == total &&
           std::ranges::adjacent_find(starts, [=](std::size_t a, std::size_t b) { return b < a + least; }) ==
               starts.end();
}

}  // namespace

void SparseNumbers::set(std::size_t index, double value, std::size_t size) {
    if (!values.empty() || !identicalNumbers(value, fill)) {
        values.resize(size, fill);
        values[index] = value;
    }
}

CellPlaces::Position CellPlaces::displacement(std::size_t from, std::size_t to) const {
    const auto& [x, y, z] = positions[from];
    Position step{};
    for (std::size_t axis = 0; axis < step.size(); ++axis) {
        step[axis] = positions[to][axis] - positions[from][axis];
        step[axis] -= periods[axis] > 0 ? periods[axis] * std::nearbyint(step[axis] / periods[axis]) : 0;
    }
    const double chord = std::sqrt(step[0] * step[0] + step[1] * step[1] + step[2] * step[2]);
    if (!onEarth || chord == 0) {
        return {step[0], step[1], chord};
    }
    constexpr double diameter = 12'742'018;
    constexpr double squaredRatioOfAxes = 1.00673949674;
    const double distance = diameter * portableMaths.asin(std::min(1.0, chord / diameter));
    const double fromAxis = std::max(std::sqrt(x * x + y * y), 1e-9);
    const double up = squaredRatioOfAxes * z;
    const double east = (x * step[1] - y * step[0]) / fromAxis;
    const double north =
        (fromAxis * step[2] - up * (x * step[0] + y * step[1]) / fromAxis) / std::sqrt(fromAxis * fromAxis + up * up);
    const double stretch = distance / std::max(std::sqrt(east * east + north * north), 1e-9);
    return {east * stretch, north * stretch, distance};
}

std::optional<Shape> CellGraph::gridShape() const {
    std::vector<int> sizes;
    for (const EdgeColumn& axis : axes) {
        const double span = axis.ofCells[size() - 1] - axis.ofCells[0] + 1;
        sizes.push_back(span >= 1 && span <= static_cast<double>(size()) ? static_cast<int>(span) : 0);
    }
    const Shape shape(sizes);
    return (axes.size() == 2 || axes.size() == 3) && shape.all().cellCount() == static_cast<double>(size())
               ? std::optional(shape)
               : std::nullopt;
}

double CellGraph::termsOfSums(std::uint32_t levels) const {
    std::size_t mostEdges = 0;
    for (std::size_t cell = 0; cell < size(); ++cell) {
        mostEdges = std::max(mostEdges, sources[cell].size());
    }
    return std::pow(static_cast<double>(mostEdges), levels);
}

const CellRows& CellGraph::readers() const {
    std::call_once(readers_.made, [this] {
        CellRows rows{std::vector<std::uint32_t>(size() + 2), std::vector<std::uint32_t>(sources.cells.size())};
        for (const std::uint32_t source : sources.cells) {
            ++rows.starts[source + 2];
        }
        std::partial_sum(rows.starts.begin(), rows.starts.end(), rows.starts.begin());
        for (std::uint32_t cell = 0; cell < size(); ++cell) {
            for (const std::uint32_t source : sources[cell]) {
                rows.cells[rows.starts[source + 1]++] = cell;
            }
        }
        rows.starts.pop_back();
        if (rows != sources) {
            readers_.value = std::move(rows);
        }
    });
    return readers_.value ? *readers_.value : sources;
}

const GraphDrawing& CellGraph::drawing() const {
    std::call_once(drawing_.made, [this] { drawing_.value = std::make_shared<GraphDrawing>(*this); });
    return *drawing_.value;
}

const EdgeColumn& CellGraph::measure(Measure which) const {
    const auto index = static_cast<std::size_t>(which);
    EdgeColumn& column = measures_[index].value;
    std::call_once(measures_[index].made, [&] {
        column.ofCells.fill = 0;
        for (std::size_t cell = 0; cell < size(); ++cell) {
            if (which >= Measure::X) {
                column.ofCells.values.push_back(which == Measure::X ? places.centres[cell].x : places.centres[cell].y);
                continue;
            }
            column.ofEdges.values.reserve(sources.cells.size());
            for (const std::uint32_t source : sources[cell]) {
                column.ofEdges.values.push_back(places.displacement(cell, source)[index]);
            }
        }
    });
    return column;
}

void CellGraph::transfer(StateArchive& archive) {
    const auto text = [&](std::string& words) { archive.text(words); };
    const auto column = [&](EdgeColumn& each) {
        archive.text(each.name);
        transferNumbers(archive, each.ofEdges, sources.cells.size());
        transferNumbers(archive, each.ofCells, size());
    };
    names.transfer(archive);
    archive.text(nameField);
    archive.list(sources.starts);
    archive.list(sources.cells);
    transferEach(archive, columns, column);
    column(readsItself);
    transferEach(archive, fields, [&](Field& field) {
        archive.text(field.name);
        archive.value(field.role);
        transferNumbers(archive, field.values, size());
    });

    archive.list(places.centres);
    archive.list(places.polygons.corners);
    archive.list(places.polygons.ringStarts);
    archive.list(places.polygons.cellStarts);
    archive.list(places.polygons.isHole);
    archive.text(places.projection);
    archive.list(places.positions);
    archive.value(places.periods);
    for (bool* flag : {&places.inDegrees, &places.squares, &places.onEarth, &isScenario}) {
        if (const bool holds = archive.count(*flag ? 1 : 0) != 0; archive.loading()) {
            *flag = holds;
        }
    }

    transferNumbers(archive, delays, size());
    transferNumbers(archive, classes, size());
    transferEach(archive, classNames, text);
    transferEach(archive, axes, column);
    transferEach(archive, notes, text);
    if (archive.loading()) {
        checkLoaded(archive);
    }
}

void CellGraph::checkLoaded(StateArchive& archive) const {
    constexpr double farthest = 1e15;
    const auto isNear = [](Point point) { return std::abs(point.x) < farthest && std::abs(point.y) < farthest; };
    archive.require(size() > 0 && size() <= INT32_MAX && !columns.empty() &&
                    areStarts(sources.starts, size(), sources.cells.size(), 0));
    for (std::size_t cell = 0; cell < size(); ++cell) {
        const auto row = sources[cell];
        archive.require(std::ranges::adjacent_find(row, std::greater_equal<>()) == row.end() &&
                        (row.empty() || row.back() < size()) && !std::ranges::binary_search(row, cell));
        archive.require(delays[cell] >= 0 && delays[cell] < delayNames.size() && classes[cell] >= 0 &&
                        classes[cell] < static_cast<double>(std::max<std::size_t>(1, classNames.size())));
    }
    const CellPolygons& polygons = places.polygons;
    archive.require((places.centres.empty() || places.centres.size() == size()) &&
                    places.positions.size() == places.centres.size() && std::ranges::all_of(places.centres, isNear) &&
                    std::ranges::all_of(polygons.corners, isNear));
    archive.require(polygons.empty() ||
                    (!places.centres.empty() && areStarts(polygons.cellStarts, size(), polygons.isHole.size(), 1) &&
                     areStarts(polygons.ringStarts, polygons.isHole.size(), polygons.corners.size(), 3)));
}

}  // namespace tessera
