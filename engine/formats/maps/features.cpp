#include "engine/formats/maps/features.h"

#include <algorithm>

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <nlohmann/json.hpp>

#include "engine/base/text.h"
#include "engine/base/value.h"
#include "engine/formats/csv.h"
#include "engine/formats/maps/memory_files.h"
#include "engine/formats/maps/projection.h"
#include "engine/formats/tables/csv_rows.h"

namespace tessera::formats {

namespace {

bool mayBeDegrees(const std::vector<Feature>& features) {
    return std::ranges::all_of(features, [](const Feature& feature) {
        return std::ranges::all_of(feature.rings[0],
                                   [](Point point) { return std::abs(point.x) <= 360 && std::abs(point.y) <= 90; });
    });
}

void carryFeatures(std::vector<Feature>& features, const std::string& from, const std::string& to) {
    std::vector<Point> points;
    for (const Feature& feature : features) {
        std::ranges::for_each(feature.rings,
                              [&](const Ring& ring) { std::ranges::copy(ring, std::back_inserter(points)); });
    }
    reprojectCoordinates(points, from, to);
    auto next = points.begin();
    for (Feature& feature : features) {
        for (Ring& ring : feature.rings) {
            std::ranges::generate(ring, [&] { return *next++; });
        }
    }
}

/// The index of a field among `names`, or nothing if `field` is empty. Throws FileError if there is no such field.
std::optional<std::size_t> placeOfField(const std::string& field, const std::vector<std::string>& names) {
    const auto found = std::ranges::find(names, plainName(field), plainName);
    if (!field.empty() && found == names.end()) {
        throw FileError(fmt::format("there is no field {}; there is {}", quote(field), fmt::join(names, ", ")));
    }
    return field.empty() ? std::nullopt : std::optional<std::size_t>(found - names.begin());
}

bool isChosenValue(std::string_view text, const language::DataSource& source) {
    return toLower(trim(text)) == toLower(source.whereValue) ||
           (parseNumber(text) && parseNumber(text) == parseNumber(source.whereValue));
}

std::vector<Feature> readPointTable(const std::filesystem::path& path, const language::DataSource& source,
                                    const std::string& projection, language::Diagnostics& diagnostics) {
    const auto file = readLargeText(path);
    CsvRows rows(*file, diagnostics, {.hasNames = true});
    std::vector<std::string> names;
    std::ranges::transform(rows.headings(), std::back_inserter(names), &CsvRows::Heading::name);
    const auto columnCalled = [&](std::string_view words) -> std::size_t {
        return std::ranges::find_first_of(names, splitWords(words)) - names.begin();
    };
    const bool inDegrees = columnCalled("x easting") == names.size();
    const std::size_t x = columnCalled(inDegrees ? "lon longitude lng long" : "x easting");
    const std::size_t y = columnCalled(inDegrees ? "lat latitude" : "y northing");
    if (std::max(x, y) == names.size()) {
        rows.text().refuse(rows.firstRecord(), "a table of points needs the columns x and y, or lon and lat");
    }
    const auto valued = placeOfField(source.part, names);
    const auto choosing = placeOfField(source.whereField, names);
    const auto numberAt = [&](std::size_t column) {
        const std::optional<double> value = rows.text().value(rows.fields()[column]);
        if (!value || (column != valued && !std::isfinite(*value))) {
            rows.text().refuse(rows.fields()[column], quote(rows.fields()[column]) + " is not a number");
        }
        return *value;
    };
    std::vector<Feature> points;
    while (rows.next()) {
        if (!choosing || isChosenValue(rows.fields()[*choosing], source)) {
            points.push_back({Feature::Kind::Point, {{{numberAt(x), numberAt(y)}}}, valued ? numberAt(*valued) : 1});
        }
    }
    if (inDegrees && projection.empty()) {
        throw FileError("its points are in longitude and latitude, and the map has no projection");
    }
    carryFeatures(points, inDegrees ? degreesProjection() : "", projection);
    return points;
}

/// Reads the shapes of a file through GDAL.
class FeatureReader {
public:
    FeatureReader(const language::DataSource& source, std::string projection)
        : source_(source), projection_(std::move(projection)) {}

    std::vector<Feature> read(const std::filesystem::path& path) {
        const std::array<const char*, 5> drivers{"GeoJSON", "GPKG", "ESRI Shapefile", "KML", nullptr};
        const std::array<const char*, 2> options{"@DATE_AS_STRING=YES", nullptr};
        gdal_.CPLErrorReset();
        const auto file = GdalLibrary::own(
            gdal_.GDALOpenEx(nameForGdal(path).c_str(), GDAL_OF_VECTOR, drivers.data(), options.data(), nullptr),
            gdal_.GDALClose);
        if (!file) {
            throw FileError(gdal_.CPLGetLastErrorType() < CE_Failure
                                ? "it is not GeoJSON, a GeoPackage, a shapefile, KML, KMZ or a CSV table of points"
                                : gdal_.CPLGetLastErrorMsg());
        }
        std::vector<std::string> layers;
        std::vector<Feature> all;
        for (int i = 0; i < gdal_.GDALDatasetGetLayerCount(file.get()); ++i) {
            OGRLayerH layer = gdal_.GDALDatasetGetLayer(file.get(), i);
            layers.push_back(toLower(gdal_.OGR_L_GetName(layer)));
            if (source_.layer.empty() || layers.back() == toLower(source_.layer)) {
                std::ranges::move(readLayer(layer), std::back_inserter(all));
            }
        }
        if (!source_.layer.empty() && std::ranges::count(layers, toLower(source_.layer)) == 0) {
            throw FileError(fmt::format("it has no layer {}, but {}", quote(source_.layer), fmt::join(layers, ", ")));
        }
        return all;
    }

private:
    /// A KMZ file is a zip archive around a KML file.
    [[nodiscard]] std::string nameForGdal(const std::filesystem::path& path) const {
        std::string name = absolute(path).string();
        if (toLower(path.extension().string()) == ".kmz") {
            const std::string archive = "/vsizip/" + name;
            char** members = gdal_.VSIReadDir(archive.c_str());
            for (char** member = members; member != nullptr && *member != nullptr; ++member) {
                name = toLower(*member).ends_with(".kml") ? fmt::format("{}/{}", archive, *member) : name;
            }
            gdal_.CSLDestroy(members);
        }
        return name;
    }

    std::vector<Feature> readLayer(OGRLayerH layer) {
        OGRFeatureDefnH definition = gdal_.OGR_L_GetLayerDefn(layer);
        std::vector<std::string> names;
        while (std::ssize(names) < gdal_.OGR_FD_GetFieldCount(definition)) {
            names.emplace_back(
                gdal_.OGR_Fld_GetNameRef(gdal_.OGR_FD_GetFieldDefn(definition, static_cast<int>(names.size()))));
        }
        const auto valued = placeOfField(source_.part, names);
        const auto choosing = placeOfField(source_.whereField, names);
        std::vector<Feature> features;
        while (const auto feature = GdalLibrary::own(gdal_.OGR_L_GetNextFeature(layer), gdal_.OGR_F_Destroy)) {
            const auto textAt = [&](std::size_t field) {
                return std::string(gdal_.OGR_F_GetFieldAsString(feature.get(), static_cast<int>(field)));
            };
            OGRGeometryH given = gdal_.OGR_F_GetGeometryRef(feature.get());
            if (given == nullptr || (choosing && !isChosenValue(textAt(*choosing), source_))) {
                continue;
            }
            const std::optional<double> value = valued ? csvValue(textAt(*valued), false) : 1;
            if (!value) {
                throw FileError(
                    fmt::format("its field {} has the text {}", quote(source_.part), quote(textAt(*valued))));
            }
            const auto straight =
                GdalLibrary::own(gdal_.OGR_G_GetLinearGeometry(given, 0, nullptr), gdal_.OGR_G_DestroyGeometry);
            add(straight.get(), *value, features);
        }
        // GeoJSON that names no projection claims to be in degrees, whatever it holds.
        OGRSpatialReferenceH system = gdal_.OGR_L_GetSpatialRef(layer);
        if (system != nullptr && (gdal_.OSRIsGeographic(system) == 0 || mayBeDegrees(features))) {
            carryFeatures(features, gdal_.wktOf(GdalLibrary::own(system, [](void*) {})), projection_);
        }
        return features;
    }

    [[nodiscard]] Ring pointsOf(OGRGeometryH geometry) const {
        Ring points;
        for (int i = 0; i < gdal_.OGR_G_GetPointCount(geometry); ++i) {
            points.push_back({gdal_.OGR_G_GetX(geometry, i), gdal_.OGR_G_GetY(geometry, i)});
        }
        return points;
    }

    void add(OGRGeometryH geometry, double value, std::vector<Feature>& features) const {
        if (geometry == nullptr || gdal_.OGR_G_IsEmpty(geometry) != 0) {
            return;
        }
        const OGRwkbGeometryType type = gdal_.OGR_GT_Flatten(gdal_.OGR_G_GetGeometryType(geometry));
        if (type == wkbPoint || type == wkbLineString) {
            features.push_back(
                {type == wkbPoint ? Feature::Kind::Point : Feature::Kind::Line, {pointsOf(geometry)}, value});
            return;
        }
        Feature polygon{Feature::Kind::Polygon, {}, value};
        for (int i = 0; i < gdal_.OGR_G_GetGeometryCount(geometry); ++i) {
            OGRGeometryH part = gdal_.OGR_G_GetGeometryRef(geometry, i);
            type == wkbPolygon ? polygon.rings.push_back(pointsOf(part)) : add(part, value, features);
        }
        std::erase_if(polygon.rings, [](const Ring& ring) { return ring.empty(); });
        features.insert(features.end(), polygon.rings.empty() ? 0 : 1, polygon);
    }

    const Gdal gdal_;
    const NoLinks noLinks_;
    const language::DataSource& source_;
    std::string projection_;
};

}  // namespace

std::vector<Feature> readFeatures(const std::filesystem::path& path, const language::DataSource& source,
                                  const std::string& projection, language::Diagnostics& diagnostics,
                                  const std::string* unsaved) {
    if (source.mayBeTable()) {
        return readPointTable(path, source, projection, diagnostics);
    }
    MemoryFiles memory;
    return FeatureReader(source, projection)
        .read(unsaved != nullptr ? std::filesystem::path(memory.add(path.extension().string(), *unsaved)) : path);
}

std::string withFeature(const std::string& text, Feature feature, const std::string& input,
                        const std::string& projection) {
    using Json = nlohmann::ordered_json;
    Json file = trim(text).empty() ? Json{{"type", "FeatureCollection"}, {"features", Json::array()}}
                                   : Json::parse(text, nullptr, false);
    if (!file.is_object() || !file["features"].is_array() || file.contains("crs")) {
        throw FileError("it is not a FeatureCollection of GeoJSON in longitude and latitude");
    }
    Ring& ring = feature.rings[0];
    ring.insert(ring.end(), feature.kind == Feature::Kind::Polygon ? 1 : 0, Point(ring[0]));
    reprojectCoordinates(ring, projection, degreesProjection());
    // A ten-millionth of a degree is a centimetre.
    const auto rounded = [](double number) { return std::round(number * 1e7) / 1e7; };
    Json points = Json::array();
    std::ranges::transform(ring, std::back_inserter(points),
                           [&](Point point) { return Json{rounded(point.x), rounded(point.y)}; });
    const Json geometry = feature.kind == Feature::Kind::Point ? Json{{"type", "Point"}, {"coordinates", points[0]}}
                          : feature.kind == Feature::Kind::Line
                              ? Json{{"type", "LineString"}, {"coordinates", points}}
                              : Json{{"type", "Polygon"}, {"coordinates", Json::array({points})}};
    file["features"].push_back(
        {{"type", "Feature"}, {"properties", {{"input", input}, {"value", feature.value}}}, {"geometry", geometry}});
    std::vector<std::string> lines;
    std::ranges::transform(file["features"], std::back_inserter(lines), [](const Json& each) { return each.dump(); });
    file.erase("features");
    const std::string head = file.dump();
    return fmt::format("{}{}\"features\":[\n{}\n]}}\n", head.substr(0, head.size() - 1), file.empty() ? "" : ",",
                       fmt::join(lines, ",\n"));
}

}  // namespace tessera::formats
