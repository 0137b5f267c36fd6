#include "engine/formats/graphs/shape_reader.h"

#include <atomic>
#include <cmath>
#include <numbers>
#include <unordered_set>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "engine/base/text.h"
#include "engine/base/value.h"
#include "engine/formats/csv.h"
#include "engine/formats/graphs/places.h"
#include "engine/formats/maps/gdal_library.h"

namespace tessera::formats {
namespace {

using Position = CellPlaces::Position;

/// The area of a ring, in whichever plane it lies.
double areaOf(std::span<const Position> ring) {
    Position sum{};
    for (std::size_t i = 2; i < ring.size(); ++i) {
        for (std::size_t axis = 0; axis < 3; ++axis) {
            const std::size_t u = (axis + 1) % 3;
            const std::size_t v = (axis + 2) % 3;
            sum[axis] += (ring[i - 1][u] - ring[0][u]) * (ring[i][v] - ring[0][v]) -
                         (ring[i - 1][v] - ring[0][v]) * (ring[i][u] - ring[0][u]);
        }
    }
    return std::hypot(sum[0], sum[1], sum[2]) / 2;
}

Point centroidOf(const CellPolygons& polygons, std::size_t cell) {
    const Point base = polygons.ring(polygons.cellStarts[cell])[0];
    double total = 0;
    Point moments;
    for (std::size_t index = polygons.cellStarts[cell]; index < polygons.cellStarts[cell + 1]; ++index) {
        const std::span<const Point> ring = polygons.ring(index);
        double area = 0;
        Point own;
        for (std::size_t i = 0, before = ring.size() - 1; i < ring.size(); before = i++) {
            const Point a{ring[before].x - base.x, ring[before].y - base.y};
            const Point b{ring[i].x - base.x, ring[i].y - base.y};
            const double part = a.x * b.y - a.y * b.x;
            area += part;
            own = {own.x + part * (a.x + b.x) / 3, own.y + part * (a.y + b.y) / 3};
        }
        const double sign = (area < 0) != (polygons.isHole[index] != 0) ? -1 : 1;
        total += sign * area;
        moments = {moments.x + sign * own.x, moments.y + sign * own.y};
    }
    return total > 0 ? Point{base.x + moments.x / total, base.y + moments.y / total} : base;
}

/// The steps of readShapes.
class ShapeReader {
public:
    ShapeReader(const GraphRequest::File& file, const JsonFile* json, ShapeUse use)
        : file_(file), json_(json), use_(use) {}

    Shapes run(const CellNames* wanted) && {
        open();
        readFeatures();
        chooseNames(wanted);
        if (flaw_) {
            refuse(flaw_->first, {"geometry"},
                   fmt::format("the geometry of {} {}", quote(graph_.names[flaw_->first]), flaw_->second));
        }
        takeNumbers();
        measure();
        return std::move(shapes_);
    }

private:
    /// A field of the file, with the text of each feature.
    struct Column {
        std::string name;
        OGRFieldType type;
        std::vector<std::string> texts{};
    };

    [[noreturn]] void refuse(std::size_t feature, JsonFile::Path path, const std::string& message) const {
        if (json_ == nullptr) {
            throw FileError(fmt::format("in feature {}, {}", feature + 1, message));
        }
        path.insert(path.begin(), {"features", std::to_string(feature)});
        json_->refuse(path, message);
    }

    void open() {
        static std::atomic<int> opened = 0;
        std::string path = absolute(file_.path).string();
        if (json_ != nullptr) {
            // GDAL gets the text that has been decoded and checked. It only reads it.
            path = fmt::format("/vsimem/cells{}/{}.geojson", opened++, plainName(file_.path.stem().string()));
            gdal_.VSIFCloseL(gdal_.VSIFileFromMemBuffer(
                path.c_str(), reinterpret_cast<GByte*>(const_cast<char*>(json_->text().data())), json_->text().size(),
                0));
            memory_ = GdalLibrary::own(this, [unlink = gdal_.VSIUnlink, path](void*) { unlink(path.c_str()); });
        }
        const std::array<const char*, 3> drivers{json_ != nullptr ? "GeoJSON" : "GPKG",
                                                 json_ != nullptr ? nullptr : "ESRI Shapefile", nullptr};
        gdal_.CPLErrorReset();
        // The option keeps a name such as 12-03-04 from being read as a date.
        const std::array<const char*, 2> options{"@DATE_AS_STRING=YES", nullptr};
        dataset_ = GdalLibrary::own(
            gdal_.GDALOpenEx(path.c_str(), GDAL_OF_VECTOR, drivers.data(), options.data(), nullptr), gdal_.GDALClose);
        if (!dataset_ && json_ != nullptr) {
            json_->refuse({}, "this is neither GeoJSON with 'features' nor a Cadmium scenario with 'cells'");
        }
        if (!dataset_) {
            throw FileError(gdal_.CPLGetLastErrorType() < CE_Failure
                                ? "it is not GeoJSON, a GeoPackage, a shapefile, a Cadmium scenario or a CSV table"
                                : gdal_.CPLGetLastErrorMsg());
        }
        std::vector<std::string> layers;
        for (int i = 0; i < gdal_.GDALDatasetGetLayerCount(dataset_.get()); ++i) {
            OGRLayerH layer = gdal_.GDALDatasetGetLayer(dataset_.get(), i);
            if (gdal_.OGR_L_GetGeomType(layer) != wkbNone) {
                layers.emplace_back(gdal_.OGR_L_GetName(layer));
                layer_ = file_.layer.empty() || toLower(layers.back()) == toLower(file_.layer) ? layer : layer_;
            }
        }
        if (layer_ == nullptr || (file_.layer.empty() && layers.size() > 1)) {
            throw FileError(
                layers.empty() ? "it has no layer of polygons or points"
                               : fmt::format("choose a layer with 'layer NAME'; there is {}", fmt::join(layers, ", ")));
        }
    }

    void readFeatures() {
        OGRFeatureDefnH definition = gdal_.OGR_L_GetLayerDefn(layer_);
        if (std::cmp_greater(gdal_.OGR_FD_GetFieldCount(definition), mostGraphFields)) {
            throw FileError(fmt::format("the cells may have at most {} fields", mostGraphFields));
        }
        for (int i = 0; i < gdal_.OGR_FD_GetFieldCount(definition); ++i) {
            OGRFieldDefnH field = gdal_.OGR_FD_GetFieldDefn(definition, i);
            columns_.push_back({gdal_.OGR_Fld_GetNameRef(field), gdal_.OGR_Fld_GetType(field)});
        }
        std::vector<std::string> numbers;
        gdal_.CPLErrorReset();
        while (const auto owner = GdalLibrary::own(gdal_.OGR_L_GetNextFeature(layer_), gdal_.OGR_F_Destroy)) {
            void* feature = owner.get();
            for (int i = 0; Column & column : columns_) {
                column.texts.push_back(gdal_.OGR_F_IsFieldSetAndNotNull(feature, i) == 0 ? ""
                                       : column.type == OFTReal
                                           ? fmt::format("{}", gdal_.OGR_F_GetFieldAsDouble(feature, i))
                                           : std::string(trim(gdal_.OGR_F_GetFieldAsString(feature, i))));
                ++i;
            }
            if (std::string flaw = flaw_ ? "" : addGeometry(gdal_.OGR_F_GetGeometryRef(feature)); !flaw.empty()) {
                flaw_ = {numbers.size(), std::move(flaw)};
            }
            numbers.push_back(std::to_string(gdal_.OGR_F_GetFID(feature)));
        }
        if (numbers.empty() || (!flaw_ && gdal_.CPLGetLastErrorType() >= CE_Failure)) {
            throw FileError(gdal_.CPLGetLastErrorType() >= CE_Failure ? gdal_.CPLGetLastErrorMsg()
                                                                      : "it has no features");
        }
        const std::string key = gdal_.OGR_L_GetFIDColumn(layer_);
        columns_.push_back({key.empty() ? "feature" : key, OFTBinary, std::move(numbers)});
    }

    /// Adds a feature's geometry. Returns what is wrong with it, or an empty string.
    std::string addGeometry(OGRGeometryH given) {
        if (given == nullptr || gdal_.OGR_G_IsEmpty(given) != 0) {
            return "is missing or malformed";
        }
        const auto geometry =
            GdalLibrary::own(gdal_.OGR_G_GetLinearGeometry(given, 0, nullptr), gdal_.OGR_G_DestroyGeometry);
        const OGRwkbGeometryType type =
            geometry ? gdal_.OGR_GT_Flatten(gdal_.OGR_G_GetGeometryType(geometry.get())) : wkbUnknown;
        const bool point =
            type == wkbPoint || (type == wkbMultiPoint && gdal_.OGR_G_GetGeometryCount(geometry.get()) == 1);
        if (!point && type != wkbPolygon && type != wkbMultiPolygon) {
            return fmt::format("is a {}, but a cell is a polygon or a point",
                               toLower(gdal_.OGR_G_GetGeometryName(given)));
        }
        if (!places_.centres.empty() && point != places_.polygons.empty()) {
            return point ? "is a point, but the cells before it are polygons"
                         : "is a polygon, but the cells before it are points";
        }
        if (use_ == ShapeUse::Borders && gdal_.OGR_G_IsValid(geometry.get()) == 0) {
            return fmt::format("is not valid: {}; 'ogr2ogr -makevalid' or QGIS's Fix Geometries can mend it",
                               trim(gdal_.CPLGetLastErrorMsg()));
        }
        const bool several = type == wkbMultiPolygon || type == wkbMultiPoint;
        for (int i = 0; i < (several ? gdal_.OGR_G_GetGeometryCount(geometry.get()) : 1); ++i) {
            OGRGeometryH part = several ? gdal_.OGR_G_GetGeometryRef(geometry.get(), i) : geometry.get();
            point ? places_.centres.push_back(pointOf(part, 0)) : addPolygon(part);
        }
        if (CellPolygons& polygons = places_.polygons; !point) {
            if (polygons.cellStarts.back() == polygons.isHole.size()) {
                return "has no area";
            }
            polygons.cellStarts.push_back(static_cast<std::uint32_t>(polygons.isHole.size()));
            places_.centres.push_back(centroidOf(polygons, places_.centres.size()));
        }
        return tooFar_ ? "has a coordinate beyond 1e14" : "";
    }

    Point pointOf(OGRGeometryH geometry, int index) {
        const Point point{gdal_.OGR_G_GetX(geometry, index), gdal_.OGR_G_GetY(geometry, index)};
        tooFar_ = tooFar_ || !(std::abs(point.x) + std::abs(point.y) < 1e14);
        return point;
    }

    void addPolygon(OGRGeometryH polygon) {
        CellPolygons& polygons = places_.polygons;
        for (int index = 0; index < gdal_.OGR_G_GetGeometryCount(polygon); ++index) {
            OGRGeometryH ring = gdal_.OGR_G_GetGeometryRef(polygon, index);
            if (const int corners = gdal_.OGR_G_GetPointCount(ring) - 1; corners >= 3) {
                for (int i = 0; i < corners; ++i) {
                    polygons.corners.push_back(pointOf(ring, i));
                }
                polygons.ringStarts.push_back(static_cast<std::uint32_t>(polygons.corners.size()));
                polygons.isHole.push_back(index > 0 ? 1 : 0);
            }
        }
    }

    /// Scores a column: the higher the score, the likelier it is that the column has the cells' names.
    static std::size_t merit(const Column& column, const CellNames* wanted) {
        if (wanted != nullptr) {
            std::unordered_set<std::uint32_t> cells;
            std::ranges::for_each(
                column.texts, [&](const std::string& text) { cells.insert(wanted->find(text).value_or(UINT32_MAX)); });
            cells.erase(UINT32_MAX);
            return cells.size();
        }
        const std::unordered_set<std::string_view> distinct(column.texts.begin(), column.texts.end());
        const std::string name = toLower(column.name);
        const std::array ranks{
            name == "name", name == "id",
            distinct.size() == column.texts.size() && !distinct.contains("") && column.type == OFTString,
            column.type == OFTBinary};
        return ranks.end() - std::ranges::find(ranks, true);
    }

    void chooseNames(const CellNames* wanted) {
        named_ = std::ranges::max_element(columns_, {},
                                          [&](const Column& column) {
                                              return file_.nameField.empty() ? merit(column, wanted)
                                                     : plainName(column.name) == plainName(file_.nameField) ? 1
                                                                                                            : 0;
                                          }) -
                 columns_.begin();
        const Column& column = columns_[named_];
        if (!file_.nameField.empty() && plainName(column.name) != plainName(file_.nameField)) {
            std::vector<std::string> all;
            std::ranges::transform(columns_, std::back_inserter(all), &Column::name);
            throw FileError(
                fmt::format("there is no field {}; there is {}", quote(file_.nameField), fmt::join(all, ", ")));
        }
        graph_.nameField = column.name;
        graph_.notes.push_back("the names of the shapes are the field " + quote(column.name));
        for (const std::string& name : column.texts) {
            if (name.empty() || !graph_.names.add(name)) {
                refuse(graph_.size(), {"properties", column.name},
                       fmt::format("{}; to take the names from another field than {}, add 'name FIELD' after the file",
                                   name.empty() ? "this cell has no name"
                                                : "an earlier cell has the name " + quote(name) + " too",
                                   quote(column.name)));
            }
        }
    }

    void addField(const std::string& name, std::vector<double> values) const {
        if (!name.empty() && std::ranges::count(graph_.fields, name, &CellGraph::Field::name) == 0) {
            graph_.fields.push_back({name, CellGraph::Field::Role::Any, {undefined, std::move(values)}});
        }
    }

    /// Adds a measured field. If the file has a field of that name, that one keeps it, since models rely on it.
    void addMeasured(const std::string& name, std::vector<double> values) const {
        const bool isTaken = std::ranges::count(graph_.fields, name, &CellGraph::Field::name) > 0;
        addField(isTaken ? "measured_" + name : name, std::move(values));
    }

    /// Census files often have their numbers as text.
    void takeNumbers() const {
        for (std::size_t index = 0; index + 1 < columns_.size(); ++index) {
            const Column& column = columns_[index];
            std::vector<double> values;
            for (std::optional<double> value;
                 values.size() < graph_.size() && (value = csvValue(column.texts[values.size()], false));) {
                values.push_back(*value);
            }
            if (index != named_ && values.size() == graph_.size()) {
                addField(plainName(column.name), std::move(values));
            } else if (index != named_ && !values.empty()) {
                graph_.notes.push_back(fmt::format("the field {} is left out, because {} has the text {} there",
                                                   quote(column.name), quote(graph_.names[values.size()]),
                                                   quote(column.texts[values.size()])));
            }
        }
    }

    /// The transformation to longitude and latitude, or null if the points have no place on the earth. GeoJSON that
    /// names no projection claims to be in degrees, whatever it holds.
    GdalLibrary::Handle findWayToEarth() {
        OGRSpatialReferenceH system = gdal_.OGR_L_GetSpatialRef(layer_);
        const auto isOnEarth = [](Point point) { return std::abs(point.x) <= 360 && std::abs(point.y) <= 90; };
        places_.inDegrees = system != nullptr && gdal_.OSRIsGeographic(system) != 0 &&
                            std::ranges::all_of(places_.centres, isOnEarth) &&
                            std::ranges::all_of(places_.polygons.corners, isOnEarth);
        if (system == nullptr || (!places_.inDegrees && gdal_.OSRIsProjected(system) == 0)) {
            graph_.notes.emplace_back(
                "the shapes have no projection that fits them, so lengths are in their own units");
            return nullptr;
        }
        places_.projection = gdal_.wktOf(GdalLibrary::own(system, [](void*) {}));
        const char* name = gdal_.OSRGetName(system);
        graph_.notes.push_back(fmt::format("the shapes are in {}, and lengths in metres on the ground",
                                           name != nullptr ? name : "a projection without a name"));
        const auto degrees = GdalLibrary::own(gdal_.OSRCloneGeogCS(system), gdal_.OSRRelease);
        if (!degrees) {
            return nullptr;
        }
        gdal_.OSRSetAxisMappingStrategy(degrees.get(), OAMS_TRADITIONAL_GIS_ORDER);
        // Some systems count their angles in grads.
        const double unit = gdal_.OSRGetAngularUnits(degrees.get(), nullptr) * 180 / std::numbers::pi;
        degreesInUnit_ = std::abs(unit - 1) < 1e-9 ? 1 : unit;
        return GdalLibrary::own(gdal_.OCTNewCoordinateTransformation(system, degrees.get()),
                                gdal_.OCTDestroyCoordinateTransformation);
    }

    [[nodiscard]] std::vector<Position> positionsOf(const std::vector<Point>& points,
                                                    const GdalLibrary::Handle& way) const {
        std::vector<Position> positions;
        positions.reserve(points.size());
        for (Point point : points) {
            if (way && !places_.inDegrees && gdal_.OCTTransform(way.get(), 1, &point.x, &point.y, nullptr) == 0) {
                throw FileError("some of its shapes lie outside its projection");
            }
            positions.push_back(way ? onEllipsoid({point.x * degreesInUnit_, point.y * degreesInUnit_})
                                    : Position{point.x, point.y, 0});
        }
        return positions;
    }

    void measure() {
        const GdalLibrary::Handle way = findWayToEarth();
        places_.onEarth = way != nullptr;
        places_.positions = positionsOf(places_.centres, way);
        const CellPolygons& polygons = places_.polygons;
        shapes_.corners = positionsOf(polygons.corners, way);
        std::vector<double> areas(polygons.cellStarts.size() - 1);
        std::vector<double> perimeters = areas;
        for (std::size_t cell = 0; cell < areas.size(); ++cell) {
            for (std::size_t index = polygons.cellStarts[cell]; index < polygons.cellStarts[cell + 1]; ++index) {
                const std::span ring(&shapes_.corners[polygons.ringStarts[index]], polygons.ring(index).size());
                areas[cell] += (polygons.isHole[index] != 0 ? -1 : 1) * areaOf(ring);
                for (std::size_t i = 0, before = ring.size() - 1; i < ring.size(); before = i++) {
                    perimeters[cell] += std::hypot(ring[i][0] - ring[before][0], ring[i][1] - ring[before][1],
                                                   ring[i][2] - ring[before][2]);
                }
            }
        }
        if (!polygons.empty()) {
            addMeasured("area", std::move(areas));
            addMeasured("perimeter", std::move(perimeters));
        }
    }

    const Gdal gdal_;
    const GraphRequest::File& file_;
    const JsonFile* json_;
    ShapeUse use_;
    Shapes shapes_;
    CellGraph& graph_ = *shapes_.graph;
    CellPlaces& places_ = graph_.places;
    GdalLibrary::Handle memory_;
    GdalLibrary::Handle dataset_;
    OGRLayerH layer_ = nullptr;
    /// The file's fields. The last column has the numbers of the features, and the type OFTBinary.
    std::vector<Column> columns_;
    std::size_t named_ = 0;
    /// The first feature whose geometry will not do, and why.
    std::optional<std::pair<std::size_t, std::string>> flaw_;
    bool tooFar_ = false;
    double degreesInUnit_ = 1;
};

}  // namespace

Shapes readShapes(const GraphRequest::File& file, const JsonFile* json, const CellNames* wanted, ShapeUse use) {
    return ShapeReader(file, json, use).run(wanted);
}

}  // namespace tessera::formats
