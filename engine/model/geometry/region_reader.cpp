#include "engine/model/geometry/region_reader.h"

#include <fmt/format.h>

#include "engine/base/geometry/polygons.h"
#include "engine/base/text.h"
#include "engine/language/rule_lexer.h"
#include "engine/model/geometry/geometry_reader.h"
#include "engine/model/geometry/ground.h"

namespace tessera::model {
namespace {

using language::Word;

/// The points `(x,y)` among some words. Nothing if there is anything else.
std::optional<Ring> pointsIn(std::span<const Word> words) {
    std::string text;
    std::ranges::for_each(words, [&](const Word& word) { text += word.text; });
    Ring points;
    for (const std::string_view point : splitWords(text, ")")) {
        const auto parts = split(point.substr(1), ',');
        const auto x = parseNumber(parts[0]);
        const auto y = parseNumber(parts.back());
        if (point[0] != '(' || parts.size() != 2 || !x || !y) {
            return std::nullopt;
        }
        points.push_back({*x, *y});
    }
    return points;
}

double distanceToLine(Point point, const Ring& line) {
    double least = HUGE_VAL;
    for (std::size_t i = 1; i < line.size(); ++i) {
        const Point along{line[i].x - line[i - 1].x, line[i].y - line[i - 1].y};
        const Point to{point.x - line[i - 1].x, point.y - line[i - 1].y};
        const double square = along.x * along.x + along.y * along.y;
        const double share = square > 0 ? std::clamp((to.x * along.x + to.y * along.y) / square, 0.0, 1.0) : 0;
        least = std::min(least, std::hypot(to.x - share * along.x, to.y - share * along.y));
    }
    return least;
}

/// The cells whose centres lie inside a polygon or within half a cell of a line, in all planes.
std::vector<Box> cellsOfShape(const CellSpaceModel& space, const Ring& corners, bool isLine) {
    const CellGraph* graph = space.lattice.graph();
    const Ground ground(space);
    const auto centreOf = [&](int row, int column) {
        return graph != nullptr ? graph->places.centres[static_cast<std::size_t>(column)]
                                : ground.position({row, column});
    };
    double reach = 0;
    if (isLine) {
        const Point width{centreOf(0, 2).x - centreOf(0, 0).x, centreOf(0, 2).y - centreOf(0, 0).y};
        const Point height{centreOf(2, 0).x - centreOf(0, 0).x, centreOf(2, 0).y - centreOf(0, 0).y};
        reach = std::max(std::hypot(width.x, width.y), std::hypot(height.x, height.y)) / 4;
    }
    Bounds bounds;
    std::ranges::for_each(corners, [&](Point corner) { bounds.add(corner); });
    std::vector<Box> boxes;
    Box run = space.shape.all();
    for (int row = 0; row < space.shape.rows(); ++row) {
        for (int column = 0; column < space.shape.columns(); ++column) {
            const Point centre = centreOf(row, column);
            if (centre.x < bounds.least.x - reach || centre.x > bounds.greatest.x + reach ||
                centre.y < bounds.least.y - reach || centre.y > bounds.greatest.y + reach ||
                !(isLine ? distanceToLine(centre, corners) <= reach : isInside({&corners, 1}, centre))) {
                continue;
            }
            if (boxes.empty() || boxes.back().last[0] != row || boxes.back().last[1] != column - 1) {
                run.first[0] = run.last[0] = row;
                run.first[1] = column;
                boxes.push_back(run);
            }
            boxes.back().last[1] = column;
        }
    }
    return boxes;
}

std::vector<Box> readShape(const language::Entry& entry, const language::Reporter& reporter,
                           const CellSpaceModel& space) {
    const Word& kind = entry.words[1];
    const bool isLine = kind.text == "line";
    const auto corners = pointsIn(std::span(entry.words).subspan(2));
    const CellGraph* graph = space.lattice.graph();
    if (!corners || corners->size() < (isLine ? 2U : 3U)) {
        reporter.error(kind.span,
                       fmt::format("a {} is {} or more points such as (3.5,-8), in the coordinates of mapX and mapY",
                                   kind.text, isLine ? "two" : "three"));
    } else if (graph != nullptr && (isLine || graph->places.centres.empty())) {
        reporter.error(kind.span, "in a graph, a region is a list of cells, or a polygon if the cells have places");
    } else {
        std::vector<Box> boxes = cellsOfShape(space, *corners, isLine);
        if (boxes.empty()) {
            reporter.warning(
                kind.span,
                fmt::format("this {} has no cell; its points are in the coordinates of mapX and mapY", kind.text));
        }
        return boxes;
    }
    return {};
}

}  // namespace

void readRegions(const language::Section& section, const language::Reporter& reporter, CellSpaceModel& space) {
    const auto add = [&](const Word& name, const std::vector<Box>& boxes) {
        if (!language::isPlainName(name.text) || name.text == space.name || name.text == "cells") {
            reporter.error(name.span, quote(name.text) + " cannot name a region: it needs a plain word of its own");
        }
        std::ranges::copy(boxes, std::back_inserter(space.regions[name.text].boxes));
    };
    for (const language::Entry* entry : section.findAll("region")) {
        const std::vector<Word>& words = entry->words;
        if (words.size() > 1 && (words[1].text == "polygon" || words[1].text == "line")) {
            add(words[0], readShape(*entry, reporter, space));
        } else if (std::ranges::none_of(words,
                                        [](const Word& word) { return word.text.find('{') != std::string::npos; })) {
            reporter.error(
                entry->key.span,
                "write 'region : NAME { cells }', or 'region : NAME polygon (x,y) ...' or the same with 'line'");
        } else {
            std::ranges::for_each(readZones(words, space, reporter),
                                  [&](const NamedZone& zone) { add(zone.function, zone.boxes); });
        }
    }
    for (std::size_t list = 0; list < space.ruleLists.size(); ++list) {
        space.regions.emplace(space.ruleLists[list].name, Region{.ruleList = list});
    }
}

}  // namespace tessera::model
