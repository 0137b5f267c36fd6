#include "engine/analysis/landscapes/model_folder.h"

#include <fmt/format.h>

#include "engine/base/text.h"
#include "engine/formats/maps/projection.h"
#include "engine/formats/maps/raster_reader.h"
#include "engine/formats/maps/raster_writer.h"
#include "engine/formats/maps/vectors.h"
#include "engine/model/geometry/ground.h"
#include "engine/model/loading/load_model.h"

namespace tessera::analysis {

namespace fs = std::filesystem;

ModelFolder::ModelFolder(const NewModelRequest& request, const std::string& name)
    : request_(request), name_(name), result_{request.folder / (name + ".ma"), {}} {
    std::error_code error;
    if (fs::exists(result_.path, error)) {
        throw FileError(result_.path.string() + " exists already; name another folder");
    }
    for (fs::path folder = request.folder;
         !folder.empty() && !fs::exists(folder, error) && folder != folder.parent_path();
         folder = folder.parent_path()) {
        made_.insert(made_.begin(), folder);
    }
    if (fs::create_directories(request.folder, error); error) {
        throw FileError(fmt::format("cannot make {}: {}", request.folder.string(), error.message()));
    }
}

ModelFolder::~ModelFolder() {
    for (std::error_code ignored; !made_.empty(); made_.pop_back()) {
        fs::remove(made_.back(), ignored);
    }
}

void ModelFolder::write(const std::string& name, std::string_view bytes) {
    const fs::path path = request_.folder / name;
    if (std::error_code ignored; fs::exists(path, ignored)) {
        if (std::string failure; language::readBytes(path, failure) != bytes) {
            throw FileError(path.string() + " exists already, and is another file; name another folder");
        }
        return;
    }
    OutputFile file(path);
    file.write(bytes);
    file.commit();
    made_.push_back(path);
}

std::string ModelFolder::takeRaster(const std::string& input, int band) {
    const fs::path& path = request_.files.at(input);
    const bool isLandscape = toLower(path.extension().string()) == ".lcp";
    language::FileBundle files;
    language::SourceLoader loader(path);
    loader.collectInto(&files);
    language::Diagnostics diagnostics;
    std::optional<formats::Raster> raster;
    try {
        if (std::error_code ignored; !fs::exists(path, ignored)) {
            throw FileError("there is no such file");
        }
        raster = formats::readRaster(loader, path.filename().string(), isLandscape ? band : 1, diagnostics);
    } catch (const FileError& error) {
        throw FileError(fmt::format("cannot read {}: {}", path.string(), error.what()));
    }
    if (!raster) {
        throw language::DiagnosticError(diagnostics.sorted().back());
    }
    firstGrid_ = firstGrid_.value_or(raster->grid);
    lastUnit_ = toLower(raster->unit);
    const std::string stem = isLandscape ? "landscape" : input;
    const std::size_t endingAt = std::string_view("bytes:").size() + path.stem().string().size();
    for (const auto& [key, file] : files) {
        write(stem + toLower(key.substr(endingAt)), file->text());
    }
    return stem + toLower(path.extension().string()) + (isLandscape ? fmt::format(" band {}", band) : "");
}

std::string ModelFolder::takeHeights() {
    const std::string file = takeRaster("elevation");
    if (lastUnit_ != "ft" && lastUnit_.find("feet") == std::string::npos &&
        lastUnit_.find("foot") == std::string::npos) {
        return fmt::format("give : height {} linear\n", file);
    }
    note("the heights are in feet, and the model converts them");
    return fmt::format("attribute : feet {} linear\ngive : height {{ 0.3048 * ~feet }}\n", file);
}

formats::CsvTable ModelFolder::takeTable(const std::string& input) {
    const fs::path& path = request_.files.at(input);
    language::Diagnostics diagnostics;
    const auto file = language::SourceLoader({}).openOrReport(path, diagnostics);
    if (!file) {
        throw language::DiagnosticError(diagnostics.sorted()[0]);
    }
    std::string failure;
    write(input + ".csv", language::readBytes(file->path(), failure));
    return {file, diagnostics};
}

std::vector<double> ModelFolder::takeShapes(const std::string& input) {
    const formats::RasterGrid grid = space().grid.value_or(formats::RasterGrid());
    const fs::path path = request_.folder / (input + ".tif");
    if (std::error_code ignored; !grid.transform || fs::exists(path, ignored)) {
        throw FileError(grid.transform ? path.string() + " exists already; name another folder"
                                       : "shapes need rasters that have a place");
    }
    std::vector<double> pixels = formats::pixelsUnderShapes(request_.files.at(input), grid);
    if (std::ranges::count(pixels, 1) == 0) {
        throw FileError(
            fmt::format("no shape of {} lies on the map, or none can be read", request_.files.at(input).string()));
    }
    formats::writeRaster(path, grid, input, std::array{Time()}, [&](std::size_t) { return pixels; });
    made_.push_back(path);
    return pixels;
}

std::shared_ptr<const model::Model> ModelFolder::load(const std::string& text, bool tellsWarnings) {
    model::LoadOptions options;
    options.unsaved[fs::absolute(result_.path).lexically_normal()] = text;
    const model::LoadResult loaded = model::loadModel(result_.path, options);
    for (const language::Diagnostic& problem : loaded.diagnostics) {
        // The model is not there to be pointed at.
        const bool ofModel =
            problem.location.file == result_.path.string() || problem.location.file.starts_with("tessera/");
        const std::string message =
            (ofModel
                 ? ""
                 : fmt::format("{}:{}: ", fs::path(problem.location.file).filename().string(), problem.location.line)) +
            problem.message;
        if (problem.severity == language::Severity::Error) {
            throw FileError(message);
        }
        if (tellsWarnings) {
            note("warning: " + message);
        }
    }
    return loaded.model;
}

void ModelFolder::survey(std::string keys) {
    // A raster is given to a module with the words of an attribute.
    constexpr std::string_view give = "give :";
    for (std::size_t at = 0; (at = keys.find(give, at)) != std::string::npos;) {
        keys.replace(at, give.size(), "attribute :");
    }
    cells_.emplace(
        load("[top] components : c [r] rule : {} 0 { t } [c] type : cell arithmetic : standard localTransition : r\n" +
                 keys,
             false),
        simulation::RunSettings());
    if (const auto& error = cells_->error()) {
        throw FileError(error->message);
    }
    if (!space().grid->transform) {
        note(fmt::format("the map has {} rows and {} columns, and no place", space().shape.rows(),
                         space().shape.columns()));
    }
    std::ranges::copy(space().mapNotes, std::back_inserter(result_.findings));
}

std::vector<double> ModelFolder::values(const std::string& attribute) const {
    std::vector<double> all;
    cells_->copyPlane(
        0,
        space().ports.size() +
            (std::ranges::find(space().attributes, attribute, &model::Attribute::name) - space().attributes.begin()),
        {}, all);
    return all;
}

Point ModelFolder::positionOf(std::size_t cell) const {
    const Coordinates place = space().shape.coordinatesOf({cell});
    return model::Ground(space()).position({place[0], place[1]});
}

std::pair<Point, Point> ModelFolder::bounds() const {
    const std::size_t cells = space().shape.cellCount();
    const auto columns = static_cast<std::size_t>(space().shape.columns());
    const std::array corners{positionOf(0), positionOf(columns - 1), positionOf(cells - columns),
                             positionOf(cells - 1)};
    const auto [west, east] = std::ranges::minmax(corners, {}, &Point::x);
    const auto [south, north] = std::ranges::minmax(corners, {}, &Point::y);
    return {{std::floor(west.x), std::floor(south.y)}, {std::ceil(east.x), std::ceil(north.y)}};
}

std::size_t ModelFolder::findCell(const std::string& what, const std::function<bool(std::size_t)>& suits,
                                  const std::string& unsuitable) {
    const Shape& shape = space().shape;
    Point pixel{shape.columns() / 2.0, shape.rows() / 2.0};
    if (const auto& place = request_.place) {
        const formats::RasterGrid& grid = space().grid.value_or(formats::RasterGrid());
        pixel = grid.transform ? formats::pixelOf(*place, firstGrid_.value_or(grid), grid)
                               : Point{place->x, std::abs(place->y)};
        if (!(pixel.x >= 0 && pixel.x <= shape.columns() && pixel.y >= 0 && pixel.y <= shape.rows())) {
            const formats::RasterGrid own = firstGrid_.value_or(grid);
            const Point middle = own.mapPosition({own.columns / 2.0, own.rows / 2.0});
            throw FileError(fmt::format("the {} {},{} is not on the map, whose middle is at {:.8g},{:.8g}", what,
                                        place->x, place->y, middle.x, middle.y));
        }
    }
    const int row = std::min(static_cast<int>(pixel.y), shape.rows() - 1);
    const int column = std::min(static_cast<int>(pixel.x), shape.columns() - 1);
    std::pair<double, std::size_t> nearest{HUGE_VAL, 0};
    for (std::size_t cell = 0; cell < shape.cellCount(); ++cell) {
        const auto [down, across] = std::div(static_cast<std::int64_t>(cell), std::int64_t{shape.columns()});
        nearest = suits(cell) ? std::min(nearest, {std::hypot(down - row, across - column), cell}) : nearest;
    }
    if (std::isinf(nearest.first)) {
        throw FileError("every cell of the map " + unsuitable);
    }
    const Point found = positionOf(nearest.second);
    note(fmt::format(
        "the {} is in the cell {}, at {:.10g},{:.10g}{}", what,
        formatCoordinates(shape.coordinatesOf({nearest.second})), found.x, found.y,
        request_.place && nearest.first > 0
            ? fmt::format("; it is moved by {:.1f} cells, because the one that was given {}", nearest.first, unsuitable)
            : ""));
    return nearest.second;
}

std::string ModelFolder::placeParameters(const std::string& name, std::size_t cell) const {
    const auto [least, greatest] = bounds();
    const Point place = positionOf(cell);
    return fmt::format("{0}X : {1:.12g} {2:.12g} {3:.12g}\n{0}Y : {4:.12g} {5:.12g} {6:.12g}\n", name, place.x, least.x,
                       greatest.x, place.y, least.y, greatest.y);
}

NewModel ModelFolder::finish(const std::string& text, Time until, const std::string& palette) {
    cells_.reset();
    static_cast<void>(load(text, true));
    write(name_ + ".run", fmt::format("until : {}\n", formatTime(until)));
    write(name_ + ".pal", palette);
    write(name_ + ".ma", text);
    made_.clear();
    return result_;
}

const formats::CsvTable::Column* findColumn(const formats::CsvTable& table, std::string_view names) {
    for (const bool whole : {true, false}) {
        for (const std::string_view name : splitWords(names)) {
            const auto found = std::ranges::find_if(table.columns(), [&](const formats::CsvTable::Column& column) {
                return whole ? column.name == name : column.name.starts_with(std::string(name) + '_');
            });
            if (found != table.columns().end()) {
                return &*found;
            }
        }
    }
    return nullptr;
}

}  // namespace tessera::analysis
