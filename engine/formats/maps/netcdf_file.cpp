#include "engine/formats/maps/netcdf_file.h"

#include <algorithm>
#include <map>
#include <mutex>
#include <set>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "engine/base/text.h"
#include "engine/base/units.h"
#include "engine/formats/maps/memory_files.h"
#include "engine/formats/maps/netcdf_array.h"
#include "engine/formats/tables/dates.h"

namespace tessera::formats {

enum class NetcdfAxisKind : std::uint8_t { X, Y, Time, Other };

/// The coordinates along one axis of a variable, and what they are.
struct NetcdfCoordinate {
    NetcdfAxisKind kind = NetcdfAxisKind::Other;
    bool inDegrees = false;
    std::string unit{};
    std::string calendar{};
    /// The coordinates. The list is empty if the file has none for this axis.
    std::vector<double> values{};
};

/// A variable that is a grid, with the indices of its axes.
struct NetcdfGrid {
    NetcdfArray array;
    std::size_t x = 0;
    std::size_t y = 0;
    std::optional<std::size_t> time{};
    /// The variable's grid, which is worked out when the variable is first read.
    std::optional<RasterGrid> grid{};
};

namespace {

constexpr std::size_t headerBlock = 1 << 16;

NetcdfCoordinate coordinateOf(const GdalLibrary::Handle& group, const NetcdfArray::Axis& axis) {
    const NetcdfArray array(group, axis.name);
    NetcdfCoordinate found{.unit = array.unit(), .calendar = toLower(array.text("calendar"))};
    if (array && array.axes().size() == 1 && array.axes()[0].size == axis.size) {
        found.values = array.readAll();
    }
    std::string unit = toLower(found.unit);
    std::erase_if(unit, [](char c) { return c == '_' || c == ' ' || c == 's'; });
    const auto says = [&](std::string_view words) {
        return std::ranges::any_of(splitWords(words), [&](std::string_view word) {
            return word == toLower(axis.name) || word == toLower(array.text("axis")) ||
                   word == array.text("standard_name") || word == unit;
        });
    };
    const bool isLongitude = says("lon longitude degreee degreeeat");
    const bool isLatitude = says("lat latitude degreen degreenorth");
    found.inDegrees = isLongitude || isLatitude;
    found.kind = isLongitude || says("x easting projection_x_coordinate")                     ? NetcdfAxisKind::X
                 : isLatitude || says("y northing projection_y_coordinate")                   ? NetcdfAxisKind::Y
                 : says("time valid_time") || found.unit.find(" since ") != std::string::npos ? NetcdfAxisKind::Time
                                                                                              : NetcdfAxisKind::Other;
    return found;
}

/// The times along an axis. The result is empty unless the coordinates are times that increase.
Timeline timelineOf(const NetcdfCoordinate& time) {
    const std::size_t since = time.unit.find(" since ");
    const auto toSeconds = conversionBetween(time.unit.substr(0, since), "s");
    if (!toSeconds || time.values.empty() ||
        !std::ranges::all_of(time.values, [](double each) { return std::isfinite(each); })) {
        return {};
    }
    Timeline line;
    for (const double value : time.values) {
        // Days in floating point miss their hours by some microseconds.
        const double milliseconds = std::round(1000 * (*toSeconds)(value - time.values[0]));
        if (!line.times.empty() && !(milliseconds > line.times.back().milliseconds() && milliseconds < 1e18)) {
            return {};
        }
        line.times.push_back(Time::fromMilliseconds(milliseconds));
    }
    const bool isReal = time.calendar.empty() || time.calendar == "standard" || time.calendar.ends_with("gregorian");
    const auto sinceEpoch =
        since != std::string::npos && isReal ? conversionBetween(time.unit, "seconds since 1970-01-01") : std::nullopt;
    const double epoch = WrittenDate{{1970, 1, 1}, {}, 0}.instant(DateOrder::YearFirst).value_or(Time()).seconds();
    constexpr double lastDate = 3e11;
    if (const double date = sinceEpoch ? std::round(epoch + (*sinceEpoch)(time.values[0])) : -1;
        date >= 0 && date < lastDate) {
        line.date = Time::fromSeconds(date);
    }
    return line;
}

/// The step between coordinates, if they are evenly spaced to a tenth of it.
std::optional<double> evenStep(const std::vector<double>& values) {
    const double step = values.size() > 1 ? (values.back() - values[0]) / static_cast<double>(values.size() - 1) : 0;
    for (std::size_t i = 0; i < values.size(); ++i) {
        if (!(std::abs(values[i] - values[0] - step * static_cast<double>(i)) <= std::abs(step) / 10)) {
            return std::nullopt;
        }
    }
    return std::isnormal(step) ? std::optional(step) : std::nullopt;
}

}  // namespace

/// The open file and what is known of its variables.
class NetcdfFile::Contents {
public:
    /// With a `filling`, GDAL gets a copy of the file that is padded with a block of that character.
    Contents(std::shared_ptr<const language::SourceFile> file, std::optional<char> filling) : file_(std::move(file)) {
        const NoLinks noLinks;
        open(filling);
        char** listed = gdal_.GDALGroupGetMDArrayNames(static_cast<GDALGroupH>(group_.get()), nullptr);
        std::vector<NetcdfArray> arrays;
        std::set<std::string, std::less<>> helpers;
        for (char** name = listed; name != nullptr && *name != nullptr; ++name) {
            const NetcdfArray& array = arrays.emplace_back(group_, *name);
            const std::string named = array.text("coordinates") + ' ' + array.text("bounds");
            std::ranges::for_each(splitWords(named), [&](std::string_view each) { helpers.emplace(each); });
        }
        gdal_.CSLDestroy(listed);
        for (const NetcdfArray& array : arrays) {
            if (array && array.axes().size() >= 2 && !helpers.contains(array.name())) {
                add(array);
            }
        }
        if (parts.empty()) {
            throw FileError("it holds no grid");
        }
    }

    Raster read(const RasterRequest& request, language::Diagnostics& diagnostics) {
        const std::scoped_lock lock(mutex_);
        const Gdal gdal;
        static_cast<void>(file_->text());  // This releases a mapped file's pages, and fails if the file has changed.
        const std::size_t place = find(request.variable);
        NetcdfGrid& variable = variables_[place];
        const std::vector<NetcdfArray::Axis>& axes = variable.array.axes();
        Raster raster{variable.grid ? *variable.grid : variable.grid.emplace(gridOf(variable, diagnostics)), {}};
        const PixelWindow window = request.window.value_or(PixelWindow{{}, {raster.grid.rows, raster.grid.columns}});
        std::vector<GUInt64> first = firstOf(variable, request);
        std::vector<std::size_t> counts(axes.size(), 1);
        std::vector<GPtrDiff_t> strides(axes.size(), 1);
        // Without a transform, GDAL's classic driver and most programs take the first row for the southern one.
        const bool flips = !raster.grid.transform;
        first[variable.x] = window.first.column;
        first[variable.y] = flips ? raster.grid.rows - window.first.row - window.size.row : window.first.row;
        counts[variable.x] = window.size.column;
        counts[variable.y] = window.size.row;
        strides[variable.y] = window.size.column;
        raster.values = variable.array.read(first, counts, strides);
        const auto row = [&](std::ptrdiff_t index) { return raster.values.begin() + index * window.size.column; };
        for (int i = 0; flips && i < window.size.row / 2; ++i) {
            std::swap_ranges(row(i), row(i + 1), row(window.size.row - 1 - i));
        }
        raster.unit = parts[place].unit;
        raster.thematic = !variable.array.text("flag_meanings").empty();
        return raster;
    }

    std::vector<RasterPart> parts;

private:
    void open(std::optional<char> filling) {
        filled_ = filling ? std::string(file_->text()).append(headerBlock, *filling) : "";
        const std::array<const char*, 2> drivers{"netCDF", nullptr};
        dataset_ = GdalLibrary::own(gdal_.GDALOpenEx(memory_.add(".nc", filling ? filled_ : file_->text()).c_str(),
                                                     GDAL_OF_MULTIDIM_RASTER, drivers.data(), nullptr, nullptr),
                                    gdal_.GDALClose);
        group_ = GdalLibrary::own(dataset_ ? gdal_.GDALDatasetGetRootGroup(dataset_.get()) : nullptr, [](void* group) {
            GdalLibrary::get().GDALGroupRelease(static_cast<GDALGroupH>(group));
        });
        if (!group_) {
            throw FileError("it is no NetCDF file, or it is damaged or cut off");
        }
    }

    const NetcdfCoordinate& coordinate(const NetcdfArray::Axis& axis) {
        const auto known = coordinates_.find(axis.name);
        return known != coordinates_.end() ? known->second : coordinates_[axis.name] = coordinateOf(group_, axis);
    }

    void add(const NetcdfArray& array) {
        const std::vector<NetcdfArray::Axis>& axes = array.axes();
        const auto placeOf = [&](NetcdfAxisKind kind) {
            const auto found = std::ranges::find_if(
                axes, [&](const NetcdfArray::Axis& axis) { return coordinate(axis).kind == kind; });
            return found != axes.end() ? std::optional<std::size_t>(found - axes.begin()) : std::nullopt;
        };
        const auto x = placeOf(NetcdfAxisKind::X);
        const auto y = placeOf(NetcdfAxisKind::Y);
        NetcdfGrid variable{array, x && y ? *x : axes.size() - 1, x && y ? *y : axes.size() - 2,
                            placeOf(NetcdfAxisKind::Time)};
        const auto isUnfit = [](const NetcdfArray::Axis& axis) { return axis.size == 0 || axis.size > INT32_MAX; };
        if (variable.time == variable.x || variable.time == variable.y || std::ranges::any_of(axes, isUnfit)) {
            return;
        }
        RasterPart part{array.name(), array.text("standard_name"), array.text("long_name"), array.unit()};
        part.timeline = variable.time ? timelineOf(coordinate(axes[*variable.time])) : Timeline();
        variable.time = part.timeline.times.empty() ? std::nullopt : variable.time;
        double levels = 1;
        for (std::size_t axis = 0; axis < axes.size(); ++axis) {
            levels *= axis == variable.x || axis == variable.y || axis == variable.time
                          ? 1
                          : static_cast<double>(axes[axis].size);
        }
        part.levels = static_cast<int>(std::min<double>(levels, INT32_MAX));
        parts.push_back(std::move(part));
        variables_.push_back(std::move(variable));
    }

    [[nodiscard]] std::size_t find(const std::string& name) const {
        std::vector<std::string> names;
        std::ranges::transform(parts, std::back_inserter(names), &RasterPart::name);
        auto found = std::ranges::find(names, name);
        found = found != names.end() ? found : std::ranges::find(names, toLower(name), toLower);
        if (found == names.end() && !(name.empty() && names.size() == 1)) {
            throw FileError(fmt::format("write 'variable' after its name, and one of {}", fmt::join(names, ", ")));
        }
        return found != names.end() ? found - names.begin() : 0;
    }

    /// Where the field starts on the further axes. Without a level, the bands count through them all, the last fastest.
    static std::vector<GUInt64> firstOf(const NetcdfGrid& variable, const RasterRequest& request) {
        const std::vector<NetcdfArray::Axis>& axes = variable.array.axes();
        std::vector<GUInt64> first(axes.size());
        auto band = static_cast<std::size_t>(request.band - 1);
        auto level = static_cast<std::size_t>(request.level.value_or(1) - 1);
        std::size_t bands = 1;
        for (std::size_t axis = axes.size(); axis-- > 0;) {
            if (axis != variable.x && axis != variable.y) {
                const bool isLevel = request.level && axis != variable.time;
                std::size_t& count = isLevel ? level : band;
                first[axis] = std::exchange(count, count / axes[axis].size) % axes[axis].size;
                bands *= isLevel ? 1 : axes[axis].size;
            }
        }
        if (band > 0 || level > 0) {
            throw FileError(band > 0 ? fmt::format("it has no band {}, only {}", request.band, bands)
                                     : fmt::format("it has no level {}", request.level.value_or(1)));
        }
        return first;
    }

    RasterGrid gridOf(const NetcdfGrid& variable, language::Diagnostics& diagnostics) {
        const std::vector<NetcdfArray::Axis>& axes = variable.array.axes();
        RasterGrid grid{.rows = static_cast<int>(axes[variable.y].size),
                        .columns = static_cast<int>(axes[variable.x].size),
                        .noData = variable.array.noData()};
        const NetcdfCoordinate& x = coordinate(axes[variable.x]);
        const NetcdfCoordinate& y = coordinate(axes[variable.y]);
        const auto width = x.kind == NetcdfAxisKind::X ? evenStep(x.values) : std::nullopt;
        const auto height = y.kind == NetcdfAxisKind::Y ? evenStep(y.values) : std::nullopt;
        if (!width || !height) {
            const bool hasPoints =
                !variable.array.text("coordinates").empty() || (x.values.size() > 1 && y.values.size() > 1);
            diagnostics.add(language::warningAbout(
                file_->path(), hasPoints
                                   ? "this raster is placed by points and not by a regular grid, so its place is "
                                     "ignored; gdalwarp makes a grid of it"
                                   : "this raster has no coordinates, so its first row is taken for the southern one"));
            return grid;
        }
        // GDAL writes a grid that is not georeferenced as if it were in degrees.
        GDALAttributeH writer = gdal_.GDALGroupGetAttribute(static_cast<GDALGroupH>(group_.get()), "GDAL");
        grid.projection = variable.array.projection(group_);
        if (grid.projection.empty() && x.inDegrees && y.inDegrees && writer == nullptr) {
            grid.projection = SRS_WKT_WGS84_LAT_LONG;
        }
        gdal_.GDALAttributeRelease(writer);
        const double scale = x.inDegrees ? 1 : scaleOf(x.unit, grid.projection);
        const double turn = x.inDegrees && !grid.projection.empty() && std::ranges::min(x.values) > 180 ? 360 : 0;
        grid.transform = {scale * (x.values[0] - *width / 2) - turn,
                          scale * *width,
                          0,
                          scale * (y.values[0] - *height / 2),
                          0,
                          scale * *height};
        return grid;
    }

    /// The factor from the unit of the coordinates to the unit of the projection.
    [[nodiscard]] double scaleOf(const std::string& unit, const std::string& projection) const {
        const auto system = GdalLibrary::own(gdal_.OSRNewSpatialReference(projection.c_str()), gdal_.OSRRelease);
        const auto toMetres = conversionBetween(unit, "m");
        const double ofProjection = system && !projection.empty() ? gdal_.OSRGetLinearUnits(system.get(), nullptr) : 1;
        const double scale = toMetres ? toMetres->factor / ofProjection : 1;
        // The two kinds of foot go by one name.
        return std::abs(scale - 1) < 1e-5 ? 1 : scale;
    }

    const GdalLibrary& gdal_ = GdalLibrary::get();
    std::shared_ptr<const language::SourceFile> file_;
    std::string filled_;
    MemoryFiles memory_;
    GdalLibrary::Handle dataset_;
    GdalLibrary::Handle group_;
    std::map<std::string, NetcdfCoordinate> coordinates_;
    std::vector<NetcdfGrid> variables_;
    std::mutex mutex_;
};

NetcdfFile::NetcdfFile(const std::shared_ptr<const language::SourceFile>& file) {
    // The library reads the header of a classic file in blocks, and in memory fails where a block passes the end of a
    // small file. Padding must not hide a truncated file, so two different paddings have to give the same result.
    const bool isSmall = file->text().starts_with("CDF") && file->text().size() < 4 * headerBlock;
    contents_ = std::make_unique<Contents>(file, isSmall ? std::optional('\0') : std::nullopt);
    otherwiseFilled_ = isSmall ? std::make_unique<Contents>(file, '\1') : nullptr;
}

NetcdfFile::~NetcdfFile() = default;

const std::vector<RasterPart>& NetcdfFile::parts() const {
    return contents_->parts;
}

Raster NetcdfFile::read(const RasterRequest& request, language::Diagnostics& diagnostics) const {
    Raster raster = contents_->read(request, diagnostics);
    if (otherwiseFilled_) {
        const Raster other = otherwiseFilled_->read(request, diagnostics);
        if (!std::ranges::equal(std::as_bytes(std::span(raster.values)), std::as_bytes(std::span(other.values))) ||
            raster.grid.transform != other.grid.transform) {
            throw FileError("it is cut off");
        }
    }
    return raster;
}

}  // namespace tessera::formats
