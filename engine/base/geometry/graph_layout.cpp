#include "engine/base/geometry/graph_layout.h"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "engine/base/random_stream.h"

namespace tessera {
namespace {

using Numbers = std::vector<float>;

/// Calls `visit(other)` for each edge of a cell, whichever way it goes.
template <typename Visit>
void forEachJoined(const CellGraph& graph, std::size_t cell, Visit visit) {
    std::ranges::for_each(graph.sources[cell], visit);
    if (const CellRows& readers = graph.readers(); &readers != &graph.sources) {
        std::ranges::for_each(readers[cell], visit);
    }
}

/// The number of hops from `start` to each cell. A cell that cannot be reached counts as a little beyond the farthest.
Numbers hopsFrom(const CellGraph& graph, std::uint32_t start) {
    Numbers hops(graph.size(), -1);
    hops[start] = 0;
    std::vector<std::uint32_t> reached{start};
    for (std::size_t next = 0; next < reached.size(); ++next) {
        forEachJoined(graph, reached[next], [&, further = hops[reached[next]] + 1](std::uint32_t other) {
            if (hops[other] < 0) {
                hops[other] = further;
                reached.push_back(other);
            }
        });
    }
    std::ranges::replace(hops, -1.0F, hops[reached.back()] + 2);
    return hops;
}

double dot(const Numbers& a, const Numbers& b) {
    return std::inner_product(a.begin(), a.end(), b.begin(), 0.0);
}

/// The squared hops from cells that lie far apart, less their means by pivot and by cell.
std::vector<Numbers> pivotColumns(const CellGraph& graph) {
    constexpr std::size_t mostSteps = 40'000'000;
    const std::size_t count = std::clamp<std::size_t>(mostSteps / (graph.size() + graph.sources.cells.size()), 4, 30);
    std::vector<Numbers> columns;
    Numbers nearest(graph.size(), 1e30F);
    Numbers means(graph.size());
    while (columns.size() < count) {
        Numbers& hops = columns.emplace_back(
            hopsFrom(graph, static_cast<std::uint32_t>(std::ranges::max_element(nearest) - nearest.begin())));
        const auto mean = static_cast<float>(dot(hops, hops) / static_cast<double>(hops.size()));
        for (std::size_t cell = 0; cell < hops.size(); ++cell) {
            nearest[cell] = std::min(nearest[cell], hops[cell]);
            hops[cell] = hops[cell] * hops[cell] - mean;
            means[cell] += hops[cell] / static_cast<float>(count);
        }
    }
    for (Numbers& column : columns) {
        std::ranges::transform(column, means, column.begin(), std::minus<>());
    }
    return columns;
}

/// Brandes and Pich's pivot scaling: the two main axes of those columns.
std::vector<Point> scaleByPivots(const CellGraph& graph, RandomStream& random) {
    constexpr int iterations = 200;
    const std::vector<Numbers> columns = pivotColumns(graph);
    std::vector<Numbers> products;
    for (const Numbers& one : columns) {
        std::ranges::transform(columns, std::back_inserter(products.emplace_back()), [&](const Numbers& other) {
            return static_cast<float>(dot(one, other) / static_cast<double>(one.size()));
        });
    }
    std::vector<Point> places(graph.size());
    Numbers earlier(columns.size());
    for (const auto coordinate : {&Point::x, &Point::y}) {
        Numbers axis(columns.size());
        std::ranges::generate(axis, [&] { return static_cast<float>(random.unit()); });
        for (int i = 0; i < iterations; ++i) {
            Numbers next;
            std::ranges::transform(products, std::back_inserter(next),
                                   [&](const Numbers& row) { return static_cast<float>(dot(row, axis)); });
            const double largest = 1e-20 + std::abs(std::ranges::max(next, {}, [](float x) { return std::abs(x); }));
            std::ranges::transform(next, next.begin(), [=](float x) { return static_cast<float>(x / largest); });
            const double shared = dot(next, earlier);
            std::ranges::transform(next, earlier, next.begin(),
                                   [=](float x, float y) { return static_cast<float>(x - shared * y); });
            std::ranges::transform(next, axis.begin(), [size = 1e-20 + std::sqrt(dot(next, next))](float x) {
                return static_cast<float>(x / size);
            });
        }
        for (std::size_t pivot = 0; pivot < columns.size(); ++pivot) {
            for (std::size_t cell = 0; cell < places.size(); ++cell) {
                places[cell].*coordinate += axis[pivot] * columns[pivot][cell];
            }
        }
        earlier = axis;
    }
    return places;
}

/// Pulls each cell towards its neighbours, and pushes it from the cells that are within two units.
void relax(const CellGraph& graph, std::vector<Point>& places, double longestStep) {
    constexpr double reach = 2;
    constexpr int mostPerSquare = 16;
    const auto squareOf = [](Point place) {
        return std::pair{std::floor(place.y / reach), std::floor(place.x / reach)};
    };
    std::vector<std::pair<std::pair<double, double>, std::size_t>> sorted;
    for (std::size_t cell = 0; cell < places.size(); ++cell) {
        sorted.emplace_back(squareOf(places[cell]), cell);
    }
    std::ranges::sort(sorted);
    for (const auto& [square, cell] : sorted) {
        Point& place = places[cell];
        Point force;
        const auto pull = [&](std::size_t other, auto strength) {
            const Point way{places[other].x - place.x, places[other].y - place.y};
            const double gap = std::sqrt(way.x * way.x + way.y * way.y) + 1e-9;
            force = {force.x + strength(gap) * way.x / gap, force.y + strength(gap) * way.y / gap};
        };
        const double share = 0.25 / static_cast<double>(graph.sources[cell].size() + 1);
        forEachJoined(graph, cell, [&](std::size_t other) {
            pull(other, [=](double gap) { return share * std::min(gap - 1, 3.0); });
        });
        for (const double row : {square.first - 1, square.first, square.first + 1}) {
            auto other = std::ranges::lower_bound(sorted, std::pair{std::pair{row, square.second - 1}, std::size_t{0}});
            for (int seen = 0;
                 other != sorted.end() && other->first <= std::pair{row, square.second + 1} && seen < 3 * mostPerSquare;
                 ++other, ++seen) {
                pull(other->second, [](double gap) { return gap < reach ? -0.3 * (reach - gap) * (reach - gap) : 0; });
            }
        }
        const double shrink = std::min(1.0, longestStep / (std::hypot(force.x, force.y) + 1e-9));
        place = {place.x + shrink * force.x, place.y + shrink * force.y};
    }
}

}  // namespace

std::vector<Point> layOut(const CellGraph& graph) {
    RandomStream random({});
    std::vector<Point> places = scaleByPivots(graph, random);
    // Scale the layout, and add jitter to separate cells that have the same hops. Each cell gets about two units of
    // area, or more if edges would be shorter than one unit.
    double squares = 1e-20;
    double lengths = 1e-20;
    for (std::size_t cell = 0; cell < places.size(); ++cell) {
        const Point place = places[cell];
        squares += place.x * place.x + place.y * place.y;
        for (const std::uint32_t other : graph.sources[cell]) {
            lengths += std::hypot(places[other].x - place.x, places[other].y - place.y);
        }
    }
    const double least = 0.6 * static_cast<double>(places.size()) / std::sqrt(squares);
    const double zoom = std::clamp(static_cast<double>(graph.sources.cells.size()) / lengths, least, 3 * least);
    for (Point& place : places) {
        place = {zoom * place.x + random.unit(), zoom * place.y + random.unit()};
    }
    constexpr std::size_t mostMoves = 1'000'000;
    const std::size_t passes =
        std::min<std::size_t>(300, mostMoves / (places.size() + graph.sources.cells.size() / 20));
    for (std::size_t left = passes; left > 0; --left) {
        relax(graph, places, 0.05 + static_cast<double>(left) / static_cast<double>(passes));
    }
    return places;
}

}  // namespace tessera
