#include "engine/model/data/terrain_rasters.h"

#include <algorithm>
#include <cstring>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "engine/base/text.h"
#include "engine/formats/maps/projection.h"
#include "engine/formats/maps/raster_reader.h"

namespace tessera::model {
namespace {

using formats::RasterGrid;

RowColumn sizeOf(const RasterGrid& grid) {
    return {grid.rows, grid.columns};
}

/// A grid as text: a line of numbers, then the projection.
std::string gridText(const RasterGrid& grid) {
    return fmt::format("{} {} {} {} {} {}\n{}", grid.rows, grid.columns, fmt::join(*grid.transform, " "), grid.scale.x,
                       grid.scale.y, grid.distortion, grid.projection);
}

RasterGrid gridFrom(std::string_view text) {
    const std::size_t end = text.find('\n');
    std::vector<double> n;
    std::ranges::transform(splitWords(text.substr(0, end)), std::back_inserter(n),
                           [](std::string_view word) { return parseNumber(word).value_or(0); });
    constexpr std::size_t numbers = 11;
    if (n.size() != numbers || std::min(n[0], n[1]) < 1 || n[0] * n[1] > INT32_MAX) {
        throw FileError("its recorded grid is damaged");
    }
    return {static_cast<int>(n[0]),
            static_cast<int>(n[1]),
            std::array{n[2], n[3], n[4], n[5], n[6], n[7]},
            std::string(text.substr(end + 1)),
            {},
            {n[8], n[9]},
            n[10]};
}

/// The steps of loadRasters.
class RasterLoader {
public:
    RasterLoader(std::span<NamedRaster* const> rasters, std::optional<RowColumn> size, const LoadContext& context)
        : rasters_(rasters.begin(), rasters.end()), size_(size), context_(context) {}

    CommonGrid run() && {
        readAll();
        if (rasters_.empty()) {
            return {};
        }
        // Rasters that sample themselves go last: they are typically weather, which is coarser and wider than the
        // terrain.
        std::ranges::stable_partition(rasters_, [](const NamedRaster* one) { return !one->samplesItself(); });
        const auto placed =
            std::ranges::find_if(rasters_, [](auto* one) { return one->raster->grid.transform.has_value(); });
        first_ = placed != rasters_.end() ? *placed : rasters_[0];
        first_->givesGrid = true;
        stored_ = first_->raster->grid;
        // If the first raster has no projection, a later one may have.
        for (const NamedRaster* one : rasters_) {
            stored_.projection = stored_.projection.empty() ? one->raster->grid.projection : stored_.projection;
        }
        stored_.noData = rasters_[0]->raster->grid.noData;
        target_ = stored_;
        const bool warps = places_ && stored_.transform;
        if (warps && !attempt(*first_, "cannot place", [this] { chooseTarget(); })) {
            std::ranges::for_each(rasters_, [](NamedRaster* one) { one->raster.reset(); });
            return {};
        }
        for (NamedRaster* one : rasters_) {
            if (adoptPlace(*one) && warps && !one->samplesItself()) {
                attempt(*one, "cannot warp", [&] { align(*one); });
            }
        }
        return {target_, std::move(notes_)};
    }

private:
    [[nodiscard]] std::string nameOf(const NamedRaster& one) const {
        return std::string(context_.reporter.text().text(one.file.span));
    }

    void reject(NamedRaster& one, const std::string& message) const {
        context_.reporter.error(one.file.span, message);
        one.raster.reset();
    }

    bool attempt(NamedRaster& one, std::string_view failure, const std::function<void()>& work) const {
        try {
            work();
        } catch (const language::DiagnosticError& error) {
            context_.reporter.diagnostics().add(error.diagnostic());
            one.raster.reset();
        } catch (const FileError& error) {
            reject(one, fmt::format("{} {}: {}", failure, quote(nameOf(one)), error.what()));
        }
        return one.raster.has_value();
    }

    std::vector<language::Diagnostic> read(NamedRaster& one) const {
        language::Diagnostics found;
        one.request.conventions = places_;
        one.request.asStated = context_.model.semantics.readsFilesAsStated();
        attempt(one, "cannot read", [&] {
            if (!one.purpose) {
                one.raster = formats::readRaster(context_.loader, nameOf(one), one.request, found);
                return;
            }
            one.supply = one.supply ? one.supply : std::make_shared<RasterSupply>(*one.purpose, one.request, context_);
            one.raster = one.supply->read(one.request, context_, found);
            one.sampling = one.supply->isClasses() ? NamedRaster::Sampling::Nearest : one.sampling;
        });
        return found.sorted();
    }

    /// Reads the rasters, and keeps only those that could be read.
    void readAll() {
        std::vector<std::vector<language::Diagnostic>> problems;
        std::optional<RowColumn> placed;
        std::optional<RowColumn> least;
        for (NamedRaster* one : rasters_) {
            one->request.size = size_;
            problems.push_back(read(*one));
            if (const RasterGrid* grid = one->raster ? &one->raster->grid : nullptr; grid != nullptr) {
                placed = !placed && grid->transform ? sizeOf(*grid) : placed;
                least = problems.back().empty() ? std::min(least.value_or(sizeOf(*grid)), sizeOf(*grid)) : least;
            }
        }
        // Margins can only make a CSV grid larger, so the size of another raster may settle which margins it has.
        const std::optional<RowColumn> size = size_ ? size_ : placed ? placed : least;
        for (std::size_t i = 0; i < rasters_.size(); ++i) {
            NamedRaster& one = *rasters_[i];
            if (one.raster && !one.raster->grid.transform && size != size_ &&
                (sizeOf(one.raster->grid) != size || !problems[i].empty())) {
                one.request.size = size;
                problems[i] = read(one);
            }
            for (language::Diagnostic& problem : problems[i]) {
                context_.reporter.diagnostics().add(std::move(problem));
            }
            if (one.raster && places_ && formats::turnUpright(*one.raster) && !one.samplesItself()) {
                note(one, "is stored from the south or the east, and is turned upright");
            }
            if (one.raster && !one.raster->unit.empty()) {
                note(one, fmt::format("has values in {}, which are taken as they are", quote(one.raster->unit)));
            }
        }
        std::erase_if(rasters_, [](const NamedRaster* one) { return !one->raster; });
    }

    void note(const NamedRaster& one, const std::string& text) { notes_.push_back(nameOf(one) + ' ' + text); }

    void chooseTarget() {
        if (!stored_.projection.empty()) {
            // A model that states the raster's own size relies on its pixels, so they are kept.
            const bool keep = size_ == sizeOf(stored_);
            const auto make = [&] {
                return gridText(keep ? formats::measured(stored_) : formats::groundGrid(stored_));
            };
            target_ = gridFrom(
                context_.loader
                    .derive(fmt::format("{} {}", keep ? "scale" : "ground", nameOf(*first_)), nameOf(*first_), make)
                    ->text());
            target_.noData = stored_.noData;
        }
        constexpr int digits = 6;
        notes_.push_back(fmt::format(
            "the map has {} rows and {} columns of pixels {:.{}g} m wide and {:.{}g} m high, in {}{}", target_.rows,
            target_.columns, target_.pixelWidth() * target_.scale.x, digits, target_.pixelHeight() * target_.scale.y,
            digits, formats::projectionName(target_), target_.isRotated() ? ", and is rotated" : ""));
    }

    /// A raster that is not georeferenced must have the size of the first raster. Returns false after an error.
    bool adoptPlace(NamedRaster& one) const {
        RasterGrid& grid = one.raster->grid;
        if (!grid.transform || !places_) {
            if (sizeOf(grid) != sizeOf(stored_)) {
                reject(one, fmt::format("{} has {} rows and {} columns, but {} has {} and {}{}", quote(nameOf(one)),
                                        grid.rows, grid.columns, quote(nameOf(*first_)), stored_.rows, stored_.columns,
                                        !grid.transform && stored_.transform
                                            ? "; it cannot be warped, since it has no regular grid on the earth"
                                            : ""));
                return false;
            }
            grid.transform = stored_.transform;
            grid.projection = stored_.projection;
        }
        grid.projection = grid.projection.empty() ? stored_.projection : grid.projection;
        return true;
    }

    void align(NamedRaster& one) {
        formats::Raster& raster = *one.raster;
        if (!formats::sameGrid(raster.grid, target_)) {
            const bool linear = one.sampling == NamedRaster::Sampling::Linear ||
                                (one.sampling == NamedRaster::Sampling::ByContent && !formats::holdsClasses(raster));
            const double covered = formats::coverage(raster.grid, target_);
            raster.values = warped(one, linear);
            const std::string from = fmt::format("{} by {} pixels in {}", raster.grid.rows, raster.grid.columns,
                                                 formats::projectionName(raster.grid));
            if (covered == 0 && std::ranges::all_of(raster.values, [](double value) { return std::isnan(value); })) {
                reject(one,
                       fmt::format("{} does not overlap {}: it lies around {}, and that around {}", quote(nameOf(one)),
                                   quote(nameOf(*first_)), placeOf(raster.grid), placeOf(stored_)));
                return;
            }
            if (covered < 1 && !formats::sameGrid(raster.grid, stored_) &&
                covered < formats::coverage(stored_, target_)) {
                context_.reporter.warning(one.file.span,
                                          fmt::format("{} covers only {}% of the map; the other cells get '?' from it",
                                                      quote(nameOf(one)), std::floor(100 * covered)));
            }
            note(one, fmt::format("is warped onto the map from {}, {}", from,
                                  linear ? "by linear interpolation" : "as classes, by the nearest pixel"));
        }
        const std::optional<double> noData = raster.grid.noData;
        raster.grid = target_;
        raster.grid.noData = noData;
    }

    static std::string placeOf(const RasterGrid& grid) {
        const Point middle = grid.mapPosition({grid.columns / 2.0, grid.rows / 2.0});
        return fmt::format("({:.8g}, {:.8g}) in {}", middle.x, middle.y, formats::projectionName(grid));
    }

    [[nodiscard]] std::vector<double> warped(const NamedRaster& one, bool linear) const {
        const std::string key =
            fmt::format("{} {} {} {} {} {} {}", linear ? "linear" : "nearest", nameOf(one), one.request.band,
                        one.request.variable, nameOf(*first_), target_.rows, target_.columns) +
            (one.purpose ? ' ' + one.purpose->input.name.text + one.purpose->source.optionsText() : "");
        const auto file = context_.loader.derive(key, nameOf(one), [&] {
            const std::vector<double> values = formats::warp(*one.raster, target_, linear);
            return std::string(reinterpret_cast<const char*>(values.data()), values.size() * sizeof(double));
        });
        if (file->text().size() != sizeof(double) * target_.rows * target_.columns) {
            throw FileError("its recorded pixels are damaged");
        }
        std::vector<double> values(file->text().size() / sizeof(double));
        std::memcpy(values.data(), file->text().data(), file->text().size());
        std::ranges::replace_if(values, [](double value) { return std::isnan(value); }, undefined);
        return values;
    }

    std::vector<NamedRaster*> rasters_;
    std::optional<RowColumn> size_;
    const LoadContext& context_;
    bool places_ = context_.model.semantics.placesRasters();
    /// The first georeferenced raster, its grid as stored, and the grid for the cells.
    NamedRaster* first_ = nullptr;
    RasterGrid stored_;
    RasterGrid target_;
    std::vector<std::string> notes_;
};

}  // namespace

CommonGrid loadRasters(std::span<NamedRaster* const> rasters, std::optional<RowColumn> size,
                       const LoadContext& context) {
    return RasterLoader(rasters, size, context).run();
}

}  // namespace tessera::model
