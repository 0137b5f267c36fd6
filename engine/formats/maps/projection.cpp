#include "engine/formats/maps/projection.h"

#include <algorithm>
#include <cmath>
#include <cstring>
#include <numbers>

#include <fmt/format.h>

#include "engine/base/system/memory.h"
#include "engine/base/system/output_file.h"
#include "engine/base/text.h"
#include "engine/base/value.h"
#include "engine/formats/maps/gdal_library.h"

namespace tessera::formats {
namespace {

using Handle = GdalLibrary::Handle;
using Vector = std::array<double, 3>;

constexpr double degree = std::numbers::pi / 180;

Handle systemOf(const std::string& projection) {
    const Gdal gdal;
    Handle system = GdalLibrary::own(gdal.OSRNewSpatialReference(projection.c_str()), gdal.OSRDestroySpatialReference);
    if (!system) {
        throw FileError("its projection cannot be read");
    }
    return system;
}

/// Takes a position in the pixels of one grid to those of another, or to its coordinates if it has no transform.
class PixelMapping {
public:
    PixelMapping(const RasterGrid& from, const RasterGrid& to) {
        const bool projects = !from.projection.empty() && !to.projection.empty();
        transformer_ = GdalLibrary::own(
            gdal_.GDALCreateGenImgProjTransformer3(projects ? from.projection.c_str() : nullptr, from.transform->data(),
                                                   projects ? to.projection.c_str() : nullptr,
                                                   to.transform ? to.transform->data() : nullptr),
            gdal_.GDALDestroyGenImgProjTransformer);
        if (!transformer_) {
            throw FileError(fmt::format("there is no way from {} to {}", projectionName(from), projectionName(to)));
        }
    }

    /// Maps a point. The result is not finite if the target projection has no such place.
    Point operator()(Point point) const {
        double height = 0;
        int done = 0;
        gdal_.GDALGenImgProjTransform(transformer_.get(), 0, 1, &point.x, &point.y, &height, &done);
        return done != 0 ? point : Point{undefined, undefined};
    }

private:
    const Gdal gdal_;
    Handle transformer_;
};

/// Where the pixels of a grid lie on the ellipsoid of its projection.
class Survey {
public:
    /// The size of a pixel in metres, and the cosine of the angle between its sides.
    struct Pixel {
        Point size;
        double shear;
    };

    Survey(const RasterGrid& grid, const Handle& system)
        : earth_(GdalLibrary::own(gdal_.OSRCloneGeogCS(system.get()), gdal_.OSRDestroySpatialReference)),
          toEarth_(grid, {.projection = gdal_.wktOf(earth_)}) {}

    [[nodiscard]] const Handle& earth() const { return earth_; }

    /// Longitude and latitude in radians.
    [[nodiscard]] Point angles(Point pixel) const {
        const double unit = gdal_.OSRGetAngularUnits(earth_.get(), nullptr);
        const Point place = toEarth_(pixel);
        return {place.x * unit, place.y * unit};
    }

    [[nodiscard]] Pixel pixelAt(Point pixel) const {
        const Vector across = chord({pixel.x - 0.5, pixel.y}, {pixel.x + 0.5, pixel.y});
        const Vector down = chord({pixel.x, pixel.y - 0.5}, {pixel.x, pixel.y + 0.5});
        const Point size{std::sqrt(dot(across, across)), std::sqrt(dot(down, down))};
        return {size, dot(across, down) / size.x / size.y};
    }

private:
    static double dot(const Vector& a, const Vector& b) { return a[0] * b[0] + a[1] * b[1] + a[2] * b[2]; }

    /// A pixel's position relative to the earth's centre, so that neither a pole nor the date line is a special case.
    [[nodiscard]] Vector position(Point pixel) const {
        const auto [longitude, latitude] = angles(pixel);
        const double major = gdal_.OSRGetSemiMajor(earth_.get(), nullptr);
        const double minor = gdal_.OSRGetSemiMinor(earth_.get(), nullptr);
        const double radius = std::hypot(major * std::cos(latitude), minor * std::sin(latitude));
        const double fromAxis = major * major * std::cos(latitude) / radius;
        return {fromAxis * std::cos(longitude), fromAxis * std::sin(longitude),
                minor * minor * std::sin(latitude) / radius};
    }

    [[nodiscard]] Vector chord(Point from, Point to) const {
        const Vector a = position(from);
        const Vector b = position(to);
        return {b[0] - a[0], b[1] - a[1], b[2] - a[2]};
    }

    const Gdal gdal_;
    Handle earth_;
    PixelMapping toEarth_;
};

Point middleOf(const RasterGrid& grid) {
    return {grid.columns / 2.0, grid.rows / 2.0};
}

/// The centres of nine pixels: in the grid's corners, in the middles of its sides, and in its middle.
std::vector<Point> landmarksOf(const RasterGrid& grid) {
    std::vector<Point> points;
    for (const double y : {0.5, grid.rows / 2.0, grid.rows - 0.5}) {
        for (const double x : {0.5, grid.columns / 2.0, grid.columns - 0.5}) {
            points.push_back({x, y});
        }
    }
    return points;
}

bool alike(double a, double b) {
    return std::abs(a / b - 1) <= scaleTolerance;
}

bool isOnEarth(const Handle& system) {
    return Gdal().OSRIsGeographic(system.get()) != 0 || Gdal().OSRIsProjected(system.get()) != 0;
}

/// A projection in metres that is true at a place, given in radians. Mercator's keeps meridians and parallels straight,
/// so that a raster in degrees fills a rectangle; Lambert's is better for a large area.
std::string localProjection(const Survey& survey, Point place, bool mercator) {
    const Gdal gdal;
    const Handle system = systemOf("");
    gdal.OSRSetProjCS(system.get(), mercator ? "Local Mercator" : "Local Lambert azimuthal");
    gdal.OSRCopyGeogCSFrom(system.get(), survey.earth().get());
    const double longitude = std::remainder(place.x, 2 * std::numbers::pi) / degree;
    if (mercator) {
        gdal.OSRSetMercator2SP(system.get(), place.y / degree, 0, longitude, 0, 0);
    } else {
        gdal.OSRSetLAEA(system.get(), place.y / degree, longitude, 0, 0);
    }
    return gdal.wktOf(system);
}

/// The grid of square pixels that covers `grid` in another projection.
RasterGrid covering(const RasterGrid& grid, const std::string& projection, double pixel) {
    RasterGrid result{.projection = projection, .noData = grid.noData};
    const PixelMapping project(grid, result);
    Point least{HUGE_VAL, HUGE_VAL};
    Point most{-HUGE_VAL, -HUGE_VAL};
    constexpr int steps = 20;
    for (int i = 0; i <= steps; ++i) {
        for (int j = 0; j <= steps; ++j) {
            const Point point = project({1.0 * grid.columns * i / steps, 1.0 * grid.rows * j / steps});
            least = {std::fmin(least.x, point.x), std::fmin(least.y, point.y)};
            most = {std::fmax(most.x, point.x), std::fmax(most.y, point.y)};
        }
    }
    const double columns = std::max(1.0, std::round((most.x - least.x) / pixel));
    const double rows = std::max(1.0, std::round((most.y - least.y) / pixel));
    if (!(most.x > least.x) || !(columns * rows < INT32_MAX)) {
        throw FileError("it cannot be projected onto a grid in metres");
    }
    result.columns = static_cast<int>(columns);
    result.rows = static_cast<int>(rows);
    result.transform = {(least.x + most.x - columns * pixel) / 2, pixel, 0,
                        (least.y + most.y + rows * pixel) / 2,    0,     -pixel};
    return result;
}

}  // namespace

RasterGrid measured(RasterGrid grid) {
    if (grid.projection.empty()) {
        return grid;
    }
    const Gdal gdal;
    const Handle system = systemOf(grid.projection);
    const double unit = gdal.OSRGetLinearUnits(system.get(), nullptr);
    grid.scale = {unit, unit};
    if (!isOnEarth(system)) {
        return grid;
    }
    const Survey survey(grid, system);
    const Point size = survey.pixelAt(middleOf(grid)).size;
    const Point scale{size.x / grid.pixelWidth(), size.y / grid.pixelHeight()};
    if (gdal.OSRIsGeographic(system.get()) != 0) {
        const double south = survey.angles({0, grid.rows - 0.5}).y;
        const double north = survey.angles({0, 0.5}).y;
        if (!(std::max(std::abs(south), std::abs(north)) <= std::numbers::pi / 2 + degree)) {
            throw FileError("its projection is in degrees, but its coordinates are not");
        }
    }
    if (std::isnormal(scale.x * scale.y) && !(alike(scale.x, unit) && alike(scale.y, unit))) {
        const double mean = std::sqrt(scale.x * scale.y);
        grid.scale = alike(scale.x, scale.y) ? Point{mean, mean} : scale;
    }
    for (const Point point : landmarksOf(grid)) {
        const Point there = survey.pixelAt(point).size;
        grid.distortion =
            std::fmax(grid.distortion, std::fmax(std::abs(there.x / size.x - 1), std::abs(there.y / size.y - 1)));
    }
    return grid;
}

RasterGrid groundGrid(const RasterGrid& grid) {
    RasterGrid own = measured(grid);
    const Handle system = grid.projection.empty() ? nullptr : systemOf(grid.projection);
    if (!system || !isOnEarth(system)) {
        return own;
    }
    const Survey survey(grid, system);
    const auto [size, shear] = survey.pixelAt(middleOf(grid));
    const bool degrees = Gdal().OSRIsGeographic(system.get()) != 0;
    // No flat map can show a longer distance than this faithfully.
    constexpr double quarterOfEquator = 1e7;
    if ((!degrees && !(std::abs(shear) > scaleTolerance)) ||
        !(std::max(size.x * grid.columns, size.y * grid.rows) < quarterOfEquator)) {
        return own;
    }
    // Pixels as fine as the finer side, so that no line of them is lost; within reason near a pole.
    constexpr double mostForOne = 4;
    const double pixel = std::max(std::min(size.x, size.y), std::max(size.x, size.y) / mostForOne);
    const bool mercator = degrees && own.distortion <= scaleTolerance;
    return measured(covering(grid, localProjection(survey, survey.angles(middleOf(grid)), mercator), pixel));
}

std::string projectionName(const RasterGrid& grid) {
    const Handle system = grid.projection.empty() ? nullptr : systemOf(grid.projection);
    const char* name = system ? Gdal().OSRGetName(system.get()) : "no projection";
    return name != nullptr ? std::string(name, std::strcspn(name, "\r\n")) : "an unnamed projection";
}

bool sameGrid(const RasterGrid& a, const RasterGrid& b) {
    if (a.rows != b.rows || a.columns != b.columns) {
        return false;
    }
    if (a.transform == b.transform && a.projection == b.projection) {
        return true;
    }
    const PixelMapping map(a, b);
    return std::ranges::all_of(landmarksOf(a), [&](Point point) {
        constexpr double slack = 0.1;
        const Point there = map(point);
        return std::abs(there.x - point.x) <= slack && std::abs(there.y - point.y) <= slack;
    });
}

Point pixelOf(Point point, const RasterGrid& source, const RasterGrid& target) {
    return PixelMapping({.transform = std::array{0.0, 1.0, 0.0, 0.0, 0.0, 1.0}, .projection = source.projection},
                        target)(point);
}

void reprojectPixels(std::vector<Point>& points, const RasterGrid& from, const RasterGrid& to) {
    const PixelMapping map(from, to);
    // Longitudes that run from 0 to 360 come back from -180 to 180.
    const bool degrees = !to.projection.empty() && Gdal().OSRIsGeographic(systemOf(to.projection).get()) != 0;
    const double turn = degrees ? 360 / to.pixelWidth() : 0;
    for (Point& point : points) {
        point = map(point);
        point.x += point.x < 0 ? turn : point.x > to.columns ? -turn : 0;
    }
}

void reprojectCoordinates(std::vector<Point>& points, const std::string& from, const std::string& to) {
    if (!from.empty() && !to.empty() && from != to) {
        const PixelMapping map({.transform = std::array{0.0, 1.0, 0.0, 0.0, 0.0, 1.0}, .projection = from},
                               {.projection = to});
        std::ranges::transform(points, points.begin(), std::cref(map));
    }
}

std::string degreesProjection() {
    return SRS_WKT_WGS84_LAT_LONG;
}

std::string projectionFrom(const std::string& text) {
    const auto code =
        startsWithIgnoringCase(text, "epsg:") ? parseInteger(text.substr(text.find(':') + 1)) : std::nullopt;
    if (!code && !text.starts_with('+')) {
        return text;
    }
    const Gdal gdal;
    const Handle system = systemOf("");
    if ((code ? gdal.OSRImportFromEPSG(system.get(), static_cast<int>(std::clamp<std::int64_t>(*code, 0, INT32_MAX)))
              : gdal.OSRImportFromProj4(system.get(), text.c_str())) != OGRERR_NONE) {
        throw FileError("its projection cannot be read");
    }
    return gdal.wktOf(system);
}

double metresInUnit(const RasterGrid& grid) {
    const Handle system = grid.projection.empty() ? nullptr : systemOf(grid.projection);
    return system && Gdal().OSRIsProjected(system.get()) != 0 ? Gdal().OSRGetLinearUnits(system.get(), nullptr) : 1;
}

double trueNorthOf(const RasterGrid& grid) {
    return trueNorthAt(grid, middleOf(grid));
}

double trueNorthAt(const RasterGrid& grid, Point pixel) {
    const Handle system = grid.projection.empty() ? nullptr : systemOf(grid.projection);
    if (!system || Gdal().OSRIsProjected(system.get()) == 0) {
        return 0;
    }
    const Survey survey({.transform = std::array{0.0, 1.0, 0.0, 0.0, 0.0, 1.0}, .projection = grid.projection}, system);
    const Point middle = grid.mapPosition(pixel);
    const Point here = survey.angles(middle);
    const Point up = survey.angles({middle.x, middle.y + grid.pixelHeight()});
    const double angle =
        -std::atan2(std::remainder(up.x - here.x, 2 * std::numbers::pi) * std::cos(here.y), up.y - here.y) / degree;
    return std::isfinite(angle) ? angle : 0;
}

double coverage(const RasterGrid& source, const RasterGrid& target) {
    constexpr int mostSamples = 100;
    const int rows = std::min(target.rows, mostSamples);
    const int columns = std::min(target.columns, mostSamples);
    const PixelMapping map(target, source);
    // Longitudes that run from 0 to 360 come back from -180 to 180.
    const bool degrees = !source.projection.empty() && Gdal().OSRIsGeographic(systemOf(source.projection).get()) != 0;
    const double turn = degrees ? 360 / source.pixelWidth() : 0;
    int within = 0;
    for (int row = 0; row < rows; ++row) {
        for (int column = 0; column < columns; ++column) {
            const Point point = map({(column + 0.5) * target.columns / columns, (row + 0.5) * target.rows / rows});
            const double x = point.x < 0 ? point.x + turn : point.x;
            within += x >= 0 && x <= source.columns && point.y >= 0 && point.y <= source.rows ? 1 : 0;
        }
    }
    return 1.0 * within / rows / columns;
}

std::vector<double> warp(const Raster& raster, const RasterGrid& target, bool linear) {
    const Gdal gdal;
    constexpr double bytesPerPixel = 32;
    if (const std::string lack = whyNoRoom(bytesPerPixel * target.rows * target.columns); !lack.empty()) {
        throw FileError("it " + lack);
    }
    std::vector<double> result(static_cast<std::size_t>(target.rows) * target.columns, undefined);
    {
        const bool projects = !raster.grid.projection.empty() && !target.projection.empty();
        // GDAL only reads the values, so the cast is safe.
        const Handle from = gdal.datasetFor(raster.grid, const_cast<std::vector<double>&>(raster.values), projects);
        const Handle to = gdal.datasetFor(target, result, projects);
        constexpr double errorInPixels = 0.001;
        if (gdal.GDALReprojectImage(from.get(), nullptr, to.get(), nullptr,
                                    linear ? GRA_Bilinear : GRA_NearestNeighbour, 0, errorInPixels, nullptr, nullptr,
                                    nullptr) != CE_None) {
            throw FileError(gdal.CPLGetLastErrorMsg());
        }
    }
    std::ranges::replace_if(result, [](double value) { return std::isnan(value); }, undefined);
    return result;
}

}  // namespace tessera::formats
