#include "engine/analysis/landscapes/map_survey.h"

#include <algorithm>

#include <fmt/format.h>

#include "engine/base/setting_values.h"
#include "engine/base/text.h"
#include "engine/formats/maps/projection.h"
#include "engine/model/geometry/ground.h"
#include "engine/model/geometry/shape_words.h"

namespace tessera::analysis {
namespace {

simulation::RunSettings withoutCompiling() {
    simulation::RunSettings settings;
    settings.engine = rules::Engine::Interpreter;
    return settings;
}

}  // namespace

std::string MapSurvey::entriesFor(const Starter::Place& place) {
    return fmt::format("attribute : suitsplace {{ if({}, 1, 0) }}\nattribute : rankofplace {{ {} }}\n",
                       place.on.empty() ? "t" : place.on, place.least.empty() ? "?" : place.least);
}

MapSurvey::MapSurvey(const std::shared_ptr<const model::Model>& model) : cells_(model, withoutCompiling()) {
    if (const auto& error = cells_.error()) {
        throw FileError(error->message);
    }
}

std::vector<double> MapSurvey::valuesOf(const std::string& attribute) const {
    const auto found = std::ranges::find(space().attributes, attribute, &model::Attribute::name);
    std::vector<double> values;
    if (found != space().attributes.end()) {
        cells_.copyPlane(0, space().ports.size() + static_cast<std::size_t>(found - space().attributes.begin()), {},
                         values);
    }
    return values;
}

InputPreview MapSurvey::previewOf(const model::Supply& supply) const {
    constexpr int longestSide = 128;
    constexpr std::size_t mostPoints = 2000;
    InputPreview preview{supply};
    const auto table = std::ranges::find(space().tables, supply.holder, &model::Table::name);
    if (table != space().tables.end() && (*table)->isSeries() && !(*table)->columns.empty()) {
        const std::vector<double>& values = (*table)->columns[0].values;
        for (std::size_t row = 0; row < values.size(); row += 1 + values.size() / mostPoints) {
            preview.seconds.push_back((*table)->times[row].seconds());
            preview.values.push_back(values[row]);
        }
    } else if (const std::vector<double> values = valuesOf(supply.holder); !values.empty()) {
        const int rows = space().shape.rows();
        const int columns = space().shape.columns();
        const int stride = 1 + (std::max(rows, columns) - 1) / longestSide;
        preview.columns = 1 + (columns - 1) / stride;
        for (int row = 0; row < rows; row += stride) {
            for (int column = 0; column < columns; column += stride) {
                preview.values.push_back(values[static_cast<std::size_t>(row) * columns + column]);
            }
        }
    }
    return preview;
}

bool MapSurvey::suitsUnder(const model::Supply& shapes) const {
    const std::vector<double> suits = valuesOf("suitsplace");
    const std::vector<double> under = valuesOf(shapes.holder);
    return !std::ranges::equal(suits, under, [](double suit, double shape) { return suit != 1 || !(shape > 0); });
}

Point MapSurvey::positionOf(const Coordinates& cell) const {
    return model::Ground(space()).position({cell[0], cell[1]});
}

std::pair<Point, Point> MapSurvey::bounds() const {
    const int bottom = space().shape.rows() - 1;
    const int right = space().shape.columns() - 1;
    const std::array corners{positionOf({0, 0}), positionOf({0, right}), positionOf({bottom, 0}),
                             positionOf({bottom, right})};
    const auto [west, east] = std::ranges::minmax(corners, {}, &Point::x);
    const auto [south, north] = std::ranges::minmax(corners, {}, &Point::y);
    return {{std::floor(west.x), std::floor(south.y)}, {std::ceil(east.x), std::ceil(north.y)}};
}

RowColumn MapSurvey::cellAt(const std::string& name, const std::string& written) const {
    const Shape& shape = space().shape;
    const auto place = model::parsePlace(written);
    if (!place) {
        throw SettingError(
            fmt::format("expected a place as X,Y in the raster's coordinates, or such as 3.1E,41.5N, but found {}",
                        quote(written)));
    }
    const formats::RasterGrid grid = space().grid.value_or(formats::RasterGrid());
    if (place->inDegrees && grid.projection.empty()) {
        throw FileError(fmt::format("the {} is in degrees, and the map has no projection", name));
    }
    // The place is in the coordinates of the first raster, which the map has unless those are degrees.
    const auto first =
        std::ranges::find_if(space().supplies, [](const auto& supply) { return !supply.projection.empty(); });
    const std::string& own = first != space().supplies.end() ? first->projection : grid.projection;
    const auto pixelFrom = [&](const std::string& projection) {
        std::vector points{place->point};
        formats::reprojectCoordinates(points, projection, grid.projection);
        return grid.transform ? formats::pixelOf(points[0], grid, grid) : Point{points[0].x, std::abs(points[0].y)};
    };
    const auto isOnMap = [&](Point pixel) {
        return pixel.x >= 0 && pixel.x <= shape.columns() && pixel.y >= 0 && pixel.y <= shape.rows();
    };
    Point pixel = pixelFrom(place->inDegrees ? formats::degreesProjection() : own);
    // Numbers that lie on the map only as a longitude and a latitude can mean nothing else.
    if (!isOnMap(pixel) && !grid.projection.empty() && std::abs(place->point.x) <= 360 &&
        std::abs(place->point.y) <= 90) {
        pixel = pixelFrom(formats::degreesProjection());
    }
    if (!isOnMap(pixel)) {
        std::vector middle{grid.mapPosition({grid.columns / 2.0, grid.rows / 2.0})};
        formats::reprojectCoordinates(middle, grid.projection, place->inDegrees ? formats::degreesProjection() : own);
        throw FileError(fmt::format("the {} {} is not on the map, whose middle is at {:.8g},{:.8g}", name, written,
                                    middle[0].x, middle[0].y));
    }
    return {std::min(static_cast<int>(pixel.y), shape.rows() - 1),
            std::min(static_cast<int>(pixel.x), shape.columns() - 1)};
}

Coordinates MapSurvey::findCell(const Starter::Place& place, const std::string& written,
                                std::vector<std::string>& findings) const {
    const Shape& shape = space().shape;
    const RowColumn wanted =
        written.empty() ? RowColumn{shape.rows() / 2, shape.columns() / 2} : cellAt(place.name, written);
    const bool isRanked = written.empty() && !place.least.empty();
    const std::vector<double> suits = valuesOf("suitsplace");
    const std::vector<double> ranks = valuesOf("rankofplace");
    std::pair<double, std::size_t> best{HUGE_VAL, 0};
    for (std::size_t cell = 0; cell < suits.size(); ++cell) {
        const auto [row, column] = std::div(static_cast<std::int64_t>(cell), std::int64_t{shape.columns()});
        const double cost = isRanked ? ranks[cell] : std::hypot(row - wanted.row, column - wanted.column);
        best = suits[cell] == 1 && cost < best.first ? std::pair(cost, cell) : best;
    }
    if (std::isinf(best.first)) {
        std::string said =
            fmt::format("no cell of the map can be the {}, since {} holds in none", place.name, quote(place.on));
        for (const model::Supply& supply : space().supplies) {
            said += ". " + supply.describe();
            std::ranges::for_each(supply.concerns, [&](const std::string& concern) { said += ". " + concern; });
        }
        throw FileError(said);
    }
    const Coordinates cell = shape.coordinatesOf({best.second});
    const Point found = positionOf(cell);
    findings.push_back(fmt::format(
        "the {} is in the cell {}, at {:.10g},{:.10g}{}", place.name, formatCoordinates(cell), found.x, found.y,
        isRanked ? fmt::format(", where {} is least: {:.6g}", quote(place.least), best.first)
        : !written.empty() && best.first > 0
            ? fmt::format("; it is moved by {:.1f} cells, to where {} holds", best.first, quote(place.on))
            : ""));
    return cell;
}

}  // namespace tessera::analysis
