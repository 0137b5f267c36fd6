#include "engine/formats/graphs/scenario_grid.h"

#include <cmath>

#include <fmt/format.h>

#include "engine/base/system/memory.h"
#include "engine/base/text.h"
#include "engine/formats/graphs/graph_request.h"
#include "engine/formats/graphs/places.h"

namespace tessera::formats {
namespace {

using Json = nlohmann::json;

/// Reads a list of `count` whole numbers, or of any length if `count` is 0.
std::optional<Coordinates> wholeNumbers(const Json& list, std::size_t count) {
    constexpr double largest = 1e9;
    const auto isWhole = [](const Json& item) {
        return item.is_number() && std::abs(item.get<double>()) <= largest &&
               item.get<double>() == std::floor(item.get<double>());
    };
    return list.is_array() && !list.empty() && (count == 0 || list.size() == count) &&
                   std::ranges::all_of(list, isWhole)
               ? std::optional(list.get<Coordinates>())
               : std::nullopt;
}

/// The steps of readScenarioGrid.
class GridReader {
public:
    GridReader(const JsonFile& file, CellGraph& graph, EdgeList& edges, language::Diagnostics& diagnostics)
        : file_(file), graph_(graph), edges_(edges), diagnostics_(diagnostics) {}

    std::vector<std::uint32_t> run(const Json& scenario, std::span<const ScenarioEntry> entries) && {
        readShape(scenario);
        forEachCell(box_, [this](const Coordinates& cell) { addCell(cell); });
        std::vector<Neighbourhood> neighbourhoods;
        for (const ScenarioEntry& entry : entries) {
            if (!neighbourhoods.empty()) {
                readCellMap(entry, static_cast<std::uint32_t>(neighbourhoods.size()));
            }
            neighbourhoods.push_back(readNeighbourhood(entry));
        }
        double count = 0;
        for (const std::uint32_t entry : entryOf_) {
            count += static_cast<double>(neighbourhoods[entry].offsets.size() + neighbourhoods[entry].cells.size());
        }
        edges_.reserve(count);
        for (std::uint32_t cell = 0; cell < graph_.size(); ++cell) {
            addEdges(cell, neighbourhoods[entryOf_[cell]]);
        }
        return std::move(entryOf_);
    }

private:
    /// The neighbours of a cell, as offsets and as single cells, each with the values of its edge.
    struct Neighbourhood {
        std::map<Coordinates, std::vector<double>> offsets;
        std::map<std::uint32_t, std::vector<double>> cells;
    };

    void warn(language::Diagnostic diagnostic) const { diagnostics_.add(asWarning(std::move(diagnostic))); }

    void readShape(const Json& scenario) {
        constexpr std::size_t mostAxes = 16;
        constexpr double bytesPerCell = 100;
        const auto sizes = wholeNumbers(member(scenario, "shape"), 0);
        if (!sizes || sizes->size() > mostAxes || std::ranges::min(*sizes) < 1) {
            file_.refuse({"scenario", "shape"},
                         "a grid needs a 'shape' of 1 to 16 sizes, each at least 1, such as [20, 30]");
        }
        shape_ = Shape(*sizes);
        const double cells = shape_.all().cellCount();
        if (const std::string lack = whyNoRoom(bytesPerCell * cells); cells > mostGraphCells || !lack.empty()) {
            file_.refuse({"scenario", "shape"},
                         fmt::format("this grid has {:.3g} cells{}", cells,
                                     cells > mostGraphCells ? "; the limit is 100 million" : ", and " + lack));
        }
        const auto origin =
            scenario.contains("origin") ? wholeNumbers(scenario["origin"], shape_.axes()) : Coordinates(shape_.axes());
        if (!origin) {
            file_.refuse({"scenario", "origin"},
                         fmt::format("the origin is {} whole numbers, as the shape has", shape_.axes()));
        }
        box_ = {*origin, shape_.all().last};
        std::ranges::transform(box_.last, *origin, box_.last.begin(), std::plus<>());
        if (scenario.contains("wrapped") && !scenario["wrapped"].is_boolean()) {
            file_.refuse({"scenario", "wrapped"}, "'wrapped' is true or false");
        }
        wrapped_ = scenario.value("wrapped", false);
        if (wrapped_ && !Offset{*origin}.isOrigin()) {
            warn(file_.error({"scenario", "origin"},
                             "this grid wraps at its own borders; Cadmium wraps as if the origin were 0"));
        }

        for (std::size_t axis = 0; wrapped_ && axis < std::min<std::size_t>(shape_.axes(), 3); ++axis) {
            graph_.places.periods[axis < 2 ? 1 - axis : axis] = shape_.sizes()[axis];
        }
    }

    void addCell(const Coordinates& cell) {
        addGridCell(cell, box_, graph_);
        entryOf_.push_back(0);
    }

    /// Calls `visit(coordinates, path)` for each item of a list.
    template <typename Visit>
    void forEachListed(const ScenarioEntry& entry, const Json& list, JsonFile::Path path, Visit visit) const {
        const std::string message =
            fmt::format("{} is a list of lists, each of {} whole numbers", quote(path.back()), shape_.axes());
        if (!list.is_array()) {
            entry.refuse(path, message);
        }
        path.emplace_back();
        for (std::size_t i = 0; i < list.size(); ++i) {
            path.back() = std::to_string(i);
            const auto cell = wholeNumbers(list[i], shape_.axes());
            if (!cell) {
                entry.refuse(path, message);
            }
            visit(*cell, path);
        }
    }

    void readCellMap(const ScenarioEntry& entry, std::uint32_t index) {
        bool warned = false;
        forEachListed(entry, entry["cell_map"].is_null() ? Json::array() : entry["cell_map"], {"cell_map"},
                      [&](const Coordinates& cell, const JsonFile::Path& path) {
                          const std::string name = formatCoordinates(cell);
                          if (!graph_.names.find(name)) {
                              addCell(cell);
                              if (!std::exchange(warned, true)) {
                                  warn(entry.error(path, name + " lies outside the grid; as in Cadmium, it becomes a "
                                                                "cell without relative neighbours"));
                              }
                          }
                          if (std::exchange(entryOf_[graph_.names.find(name).value_or(0)], index) != 0) {
                              entry.refuse(path, "the cell " + name + " is listed twice");
                          }
                      });
    }

    [[nodiscard]] Neighbourhood readNeighbourhood(const ScenarioEntry& entry) const {
        const Json& parts = entry["neighborhood"];
        if (!parts.is_null() && !parts.is_array()) {
            entry.refuse({"neighborhood"}, R"(the neighborhood of a grid is a list, such as [{"type": "moore"}])");
        }
        Neighbourhood found;
        for (std::size_t i = 0; i < parts.size(); ++i) {
            const auto at = [=](const char* key) { return JsonFile::Path{"neighborhood", std::to_string(i), key}; };
            // Cadmium 1 has another word for offsets.
            const Json type = member(parts[i], "type") == "custom" ? Json("relative") : member(parts[i], "type");
            const std::vector<double> values = entry.vicinity(member(parts[i], "vicinity"), at("vicinity"), edges_);
            if (type != "relative" && type != "absolute") {
                for (const Coordinates& offset : offsetsOf(entry, parts[i], at)) {
                    found.offsets[offset] = values;
                }
                continue;
            }
            forEachListed(
                entry, member(parts[i], "neighbors"), at("neighbors"),
                [&](const Coordinates& listed, const JsonFile::Path& path) {
                    const auto cell = graph_.names.find(formatCoordinates(listed));
                    const bool fits = type == "relative"
                                          ? std::ranges::equal(listed, shape_.sizes(),
                                                               [](int step, int size) { return std::abs(step) < size; })
                                          : cell && *cell < shape_.cellCount();
                    if (!fits) {
                        entry.refuse(path, fmt::format("{} reaches beyond a grid of {}", formatCoordinates(listed),
                                                       formatCoordinates(shape_.sizes())));
                    }
                    (type == "relative" ? found.offsets[listed] : found.cells[cell.value_or(0)]) = values;
                });
        }
        return found;
    }

    /// The offsets of a neighbourhood that is named by its shape.
    template <typename PathOf>
    [[nodiscard]] std::vector<Coordinates> offsetsOf(const ScenarioEntry& entry, const Json& part, PathOf at) const {
        static const std::map<std::string, double> norms{{"moore", 0},       {"chebyshev", 0}, {"chessboard", 0},
                                                         {"von_neumann", 1}, {"manhattan", 1}, {"taxicab", 1},
                                                         {"snake", 1},       {"euclidean", 2}, {"minkowski", -1}};
        const auto norm = member(part, "type").is_string() ? norms.find(part["type"].get<std::string>()) : norms.end();
        if (norm == norms.end()) {
            entry.refuse(
                at("type"),
                "the 'type' of a neighborhood is moore, von_neumann, euclidean, minkowski, relative or absolute");
        }
        const auto number = [&](const char* key, double otherwise) {
            const double value = !part.contains(key) ? otherwise : part[key].is_number() ? part[key].get<double>() : 0;
            if (value < 1) {
                entry.refuse(at(key), quote(key) + " must be a number of at least 1");
            }
            return value;
        };
        const double range = number("range", 1);
        const double p = norm->second < 0 ? std::floor(number("p", 0)) : norm->second;
        Box box = shape_.all();
        for (std::size_t axis = 0; axis < shape_.axes(); ++axis) {
            box.last[axis] = static_cast<int>(std::min<double>(box.last[axis], range));
            box.first[axis] = -box.last[axis];
        }
        constexpr double mostOffsets = 1e6;
        if (box.cellCount() > mostOffsets) {
            entry.refuse(at("range"), "a neighborhood may reach over at most a million cells");
        }
        std::vector<Coordinates> offsets;
        forEachCell(box, [&](const Coordinates& offset) {
            double sum = 0;
            for (const int step : offset) {
                sum += std::pow(std::abs(step), p);
            }
            if (p == 0 || std::pow(sum, 1 / p) <= range) {
                offsets.push_back(offset);
            }
        });
        return offsets;
    }

    void addEdges(std::uint32_t cell, const Neighbourhood& neighbourhood) {
        const Coordinates here = cell < shape_.cellCount() ? shape_.coordinatesOf({cell}) : Coordinates();
        Coordinates there = here;
        for (const auto& [offset, values] : neighbourhood.offsets) {
            for (std::size_t axis = 0; axis < here.size(); ++axis) {
                const int size = shape_.sizes()[axis];
                there[axis] = wrapped_ ? (here[axis] + offset[axis] + size) % size : here[axis] + offset[axis];
            }
            if (shape_.contains(there)) {
                edges_.add(static_cast<std::uint32_t>(shape_.indexOf(there).value), cell, values);
            }
        }
        for (const auto& [source, values] : neighbourhood.cells) {
            edges_.add(source, cell, values);
        }
    }

    const JsonFile& file_;
    CellGraph& graph_;
    EdgeList& edges_;
    language::Diagnostics& diagnostics_;
    Shape shape_;
    Box box_;
    bool wrapped_ = false;
    std::vector<std::uint32_t> entryOf_;
};

}  // namespace

std::vector<std::uint32_t> readScenarioGrid(const JsonFile& file, const Json& scenario,
                                            std::span<const ScenarioEntry> entries, CellGraph& graph, EdgeList& edges,
                                            language::Diagnostics& diagnostics) {
    return GridReader(file, graph, edges, diagnostics).run(scenario, entries);
}

}  // namespace tessera::formats
