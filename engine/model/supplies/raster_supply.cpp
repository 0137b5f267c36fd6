#include "engine/model/supplies/raster_supply.h"

#include <algorithm>
#include <cstring>
#include <numbers>

#include <fmt/format.h>

#include "engine/base/text.h"
#include "engine/formats/maps/projection.h"
#include "engine/model/supplies/run_dates.h"

namespace tessera::model {

namespace {

using Sampling = language::DataSource::Sampling;
using Stamp = language::DataSource::Stamp;

constexpr double radiansInDegree = std::numbers::pi / 180;

/// The centres of the cells of a plane, in the pixels of the space's grid.
std::vector<Point> centresInPixels(const CellSpaceModel& space) {
    const formats::RasterGrid& grid = space.grid.value();
    const Point extent = space.lattice.extent(space.shape.rows(), space.shape.columns());
    std::vector<Point> points;
    for (int row = 0; row < space.shape.rows(); ++row) {
        for (int column = 0; column < space.shape.columns(); ++column) {
            const Point centre = space.lattice.centre({row, column});
            points.push_back({centre.x * grid.columns / extent.x, centre.y * grid.rows / extent.y});
        }
    }
    return points;
}

}  // namespace

RasterSupply::RasterSupply(RasterPurpose purpose, const formats::RasterRequest& request, const LoadContext& context)
    : purpose_(std::move(purpose)),
      steps_(context.loader, purpose_.source, request, purpose_.mayChange, context.reporter.diagnostics()),
      choice_(choose(context)),
      supply_{.input = "", .holder = purpose_.holder, .file = purpose_.source.file} {
    steps_.choose(choice_.part.place);
    const formats::RasterPart& part = steps_.parts()[choice_.part.place];
    const language::DataSource& source = purpose_.source;
    const std::size_t times = steps_.timeline().times.size();
    if (times > 1 && !purpose_.mayChange) {
        context.reporter.warning(purpose_.span,
                                 fmt::format("only the first of its {} time steps is read; 'band N' names one, "
                                             "and 'changing' has an attribute follow them all",
                                             times));
    }
    if (part.levels > 1 && !source.level && !source.band) {
        context.reporter.warning(
            purpose_.span,
            fmt::format("{} has {} levels, and the first is read; 'level N' names one", quote(part.name), part.levels));
    }
    if (const bool isComponent = purpose_.input.data.role != language::InputData::Role::None;
        isComponent && choice_.part.isAlongGrid && !choice_.second) {
        context.reporter.warning(purpose_.span,
                                 fmt::format("{} lies along its grid, and cannot be turned to true north "
                                             "without the other component in the same file",
                                             quote(part.name)));
    }
}

PartChoice RasterSupply::choose(const LoadContext& context) {
    language::DataSource source = purpose_.source;
    std::vector<NamedPart> parts = partsOf(steps_.parts());
    const bool hasBands = steps_.partKind() == "band";
    if (hasBands && !source.part.empty() && parts.size() == 1 && parts[0].header.empty()) {
        throw FileError("only a NetCDF file has variables, and the band of this one has no name");
    }
    if (hasBands && source.band && std::cmp_greater(*source.band, parts.size())) {
        throw FileError(fmt::format("it has no band {}, only {}", *source.band, parts.size()));
    }
    if (hasBands && source.part.empty() && (source.band || !purpose_.isForModule)) {
        if (!source.band && parts.size() > 1 && !toLower(source.file).ends_with(".png")) {
            context.reporter.warning(
                purpose_.span, fmt::format("only the first of its {} bands is read; 'band N' names one", parts.size()));
        }
        parts = {parts[static_cast<std::size_t>(source.band.value_or(1) - 1)]};
    } else if (!purpose_.isForModule && source.part.empty() && parts.size() > 1) {
        std::string names;
        std::ranges::for_each(parts,
                              [&](const NamedPart& part) { names += (names.empty() ? "" : ", ") + part.header; });
        throw FileError("write 'variable' after its name, and one of " + names);
    }
    return choosePart(parts, source, purpose_.input, steps_.partKind());
}

bool RasterSupply::samplesItself() const {
    return (purpose_.mayChange && steps_.timeline().times.size() > 1) || choice_.second ||
           (intake_ && intake_->isDirection());
}

void RasterSupply::settleUnit(const formats::Raster& raster, const LoadContext& context) {
    language::ModuleInput& input = purpose_.input;
    std::string& unit = choice_.part.unit;
    if (!purpose_.isForModule && !purpose_.source.unit) {
        // A model's own attribute has the numbers of its file, unless the model asks for a conversion.
        if (const auto conversion =
                unit.empty() || input.caption.unit.empty() ? std::nullopt : conversionBetween(unit, input.caption.unit);
            conversion && !conversion->isIdentity()) {
            context.reporter.warning(purpose_.span,
                                     fmt::format("its values are in {0}, and are not converted to {1}; for "
                                                 "that, add the words: unit \"{0}\"",
                                                 unit, input.caption.unit));
        }
        unit.clear();
    } else if (const double metres = unit.empty() && input.caption.unit == "m" ? formats::metresInUnit(raster.grid) : 1;
               std::abs(metres - 0.3048) < 1e-3) {
        unit = "ft";
        supply_.isUnitAssumed = true;
        context.reporter.warning(purpose_.span,
                                 fmt::format("the map is in feet and its values state no unit, so {} is taken to "
                                             "be in feet too; to say so, or to name another, add the words: unit ft",
                                             quote(input.spelling)));
    }
    intake_.emplace(input, choice_, steps_.partKind());
    if (intake_->isAmount() && steps_.timeline().times.size() < 2) {
        throw FileError(
            fmt::format("it has one amount in {}, without an interval; state the unit of a rate, with words such "
                        "as: unit \"{}\"",
                        unit, input.caption.unit));
    }
}

std::optional<formats::Raster> RasterSupply::read(const formats::RasterRequest& request, const LoadContext& context,
                                                  language::Diagnostics& diagnostics) {
    std::optional<formats::Raster> raster = steps_.read(0, choice_.part.place, request, diagnostics);
    if (!raster) {
        return raster;
    }
    grid_ = raster->grid;
    supply_.projection = grid_.projection;
    if (!intake_) {
        settleUnit(*raster, context);
    }
    const bool converts = purpose_.isForModule || purpose_.source.unit;
    raster->unit = converts ? "" : raster->unit;
    if (samplesItself()) {
        return raster;
    }
    if (converts) {
        InputConverter intake = *intake_;
        for (std::size_t pixel = 0; pixel < raster->values.size(); ++pixel) {
            raster->values[pixel] = intake.convert(raster->values[pixel], pixel);
        }
        for (const auto& [pixel, message] : intake.warnings("pixel")) {
            context.reporter.warning(purpose_.span,
                                     fmt::format("in row {}, column {} of {}, {}", pixel / grid_.columns + 1,
                                                 pixel % grid_.columns + 1, supply_.file, message));
        }
    } else if (const auto mark = std::ranges::find_if(
                   raster->values, [](double value) { return std::isfinite(value) && isMissingMark(value); });
               mark != raster->values.end()) {
        context.reporter.warning(
            purpose_.span, fmt::format("{:g} is read as a value, since the file does not call it no-data", *mark));
    }
    return raster;
}

void RasterSupply::fill(std::vector<double>& cells, InputConverter& intake) const {
    for (std::size_t cell = 0; cell < cells.size(); ++cell) {
        cells[cell] =
            std::isnan(cells[cell]) ? purpose_.input.data.missing.value_or(undefined) : intake.admit(cells[cell], cell);
    }
}

void RasterSupply::report(const std::vector<double>& cells, CellSpaceModel& space) {
    constexpr std::size_t mostClasses = 10'000;
    if (!purpose_.isForModule) {
        return;
    }
    intake_->describe(supply_);
    supply_.part = steps_.parts().size() == 1 && steps_.partKind() == "band" ? "" : supply_.part;
    if (const auto band = purpose_.source.band; band && supply_.part.empty()) {
        supply_.remarks.insert(supply_.remarks.begin(), fmt::format("it is band {}", *band));
    }
    for (const double value : cells) {
        supply_.least = std::fmin(supply_.least, value);
        supply_.greatest = std::fmax(supply_.greatest, value);
        if (isClasses() && !std::isnan(value) && supply_.classes.size() < mostClasses) {
            ++supply_.classes[value];
        }
    }
    if (const auto empty = std::ranges::count_if(cells, [](double value) { return std::isnan(value); }); empty > 0) {
        supply_.remarks.push_back(fmt::format("{} cells have no value", empty));
    }
    space.supplies.push_back(supply_);
}

void RasterSupply::admit(std::vector<double>& cells, const LoadContext& context, CellSpaceModel& space) {
    InputConverter intake = intake_.value();
    if (purpose_.isForModule) {
        fill(cells, intake);
        if (std::ranges::all_of(cells, [](double value) { return std::isnan(value); })) {
            context.reporter.warning(purpose_.span, fmt::format("{} has no value anywhere on the map", supply_.file));
        }
    }
    const auto columns = static_cast<std::size_t>(space.shape.columns());
    for (const auto& [cell, message] : intake.warnings("cell")) {
        context.reporter.warning(purpose_.span,
                                 fmt::format("in the cell ({},{}), {}", cell / columns, cell % columns, message));
    }
    report(cells, space);
}

void RasterSupply::place(const formats::RasterGrid& adopted, bool givesGrid, const LoadContext& context,
                         const CellSpaceModel& space) {
    formats::RasterGrid own = grid_.transform ? grid_ : adopted;
    own.projection = adopted.projection;
    const formats::RasterGrid& map = space.grid.value();
    const std::size_t count = static_cast<std::size_t>(space.shape.rows()) * space.shape.columns() + 1;
    // A saved run records these points, since another version of PROJ might give others. The last point is `turn_`.
    const auto make = [&] {
        std::vector<Point> points = centresInPixels(space);
        points.push_back({map.columns / 2.0, map.rows / 2.0});
        const bool isPlaced = own.transform && map.transform;
        if (isPlaced) {
            formats::reprojectPixels(points, map, own);
        }
        const double angle = isPlaced && choice_.part.isAlongGrid ? formats::trueNorthAt(own, points.back()) : 0;
        points.back() = {std::cos(angle * radiansInDegree), std::sin(angle * radiansInDegree)};
        return std::string(reinterpret_cast<const char*>(points.data()), points.size() * sizeof(Point));
    };
    const auto file = context.loader.derive(fmt::format("points {} {} {} {} {}", supply_.file, choice_.part.header,
                                                        space.name, space.shape.rows(), space.shape.columns()),
                                            supply_.file, make);
    if (file->text().size() != count * sizeof(Point)) {
        throw FileError("its recorded places are damaged");
    }
    std::vector<Point> points(count);
    std::memcpy(points.data(), file->text().data(), file->text().size());
    turn_ = points.back();
    points.pop_back();
    const double coverage = resampler_.emplace(std::move(points), RowColumn{own.rows, own.columns}).coverage();
    if (coverage == 0) {
        const Point middle = own.mapPosition({own.columns / 2.0, own.rows / 2.0});
        throw FileError(fmt::format("it does not overlap the map: it lies around ({:.8g}, {:.8g}) in {}", middle.x,
                                    middle.y, formats::projectionName(own)));
    }
    // A raster that gives the map its grid leaves out the corners, if it is projected.
    if (coverage < 1 && !givesGrid) {
        context.reporter.warning(purpose_.span, fmt::format("{} covers only {}% of the map", quote(supply_.file),
                                                            std::floor(100 * coverage)));
    }
}

std::vector<double> RasterSupply::pixelsAt(std::size_t step, bool ofSecond, InputConverter& intake) const {
    const auto numbersAt = [&](std::size_t place) {
        language::Diagnostics problems;
        auto raster = steps_.read(place, (ofSecond ? choice_.second.value() : choice_.part).place,
                                  {.window = resampler_.value().window()}, problems);
        if (!raster) {
            throw language::DiagnosticError(problems.sorted().back());
        }
        if (raster->grid.transform != grid_.transform || raster->grid.rows != grid_.rows ||
            raster->grid.columns != grid_.columns) {
            throw FileError(ofSecond ? "its two components lie on different grids"
                                     : "its fields lie on different grids");
        }
        return std::move(raster->values);
    };
    std::vector<double> pixels = numbersAt(step);
    if (intake.isAmount() && purpose_.source.isCumulative) {
        // A total that falls has been reset to 0.
        std::ranges::transform(pixels, numbersAt(step + 1), pixels.begin(),
                               [](double before, double after) { return after < before ? after : after - before; });
    }
    const double seconds = intake.isAmount() ? (times_[step + 1] - times_[step]).seconds() : 1;
    for (std::size_t pixel = 0; pixel < pixels.size(); ++pixel) {
        pixels[pixel] =
            ofSecond ? intake.convertSecond(pixels[pixel], pixel) : intake.convert(pixels[pixel], pixel, seconds);
    }
    return pixels;
}

std::vector<double> RasterSupply::cellsAt(std::size_t step, InputConverter& intake) const {
    const bool linear = purpose_.source.sampling != Sampling::Nearest && !isClasses();
    const auto sample = [&](const std::vector<double>& pixels) { return resampler_.value().sample(pixels, linear); };
    std::vector<double> first = pixelsAt(step, false, intake);
    if (!choice_.second && !(intake.isDirection() && linear)) {
        return sample(first);
    }
    std::vector<double> second = choice_.second ? pixelsAt(step, true, intake) : first;
    // Directions are blended as the vectors that they stand for, so that 355° and 5° give north.
    for (std::size_t pixel = 0; !choice_.second && pixel < first.size(); ++pixel) {
        first[pixel] = -portableMaths.sin(second[pixel] * radiansInDegree);
        second[pixel] = -portableMaths.cos(second[pixel] * radiansInDegree);
    }
    const auto role = choice_.second ? purpose_.input.data.role : language::InputData::Role::From;
    std::vector<double> cells = sample(first);
    std::ranges::transform(cells, sample(second), cells.begin(), [&](double x, double y) {
        return partOfVector(role, x * turn_.x - y * turn_.y, x * turn_.y + y * turn_.x);
    });
    return cells;
}

RasterField RasterSupply::fieldAt(std::size_t step) const {
    InputConverter intake = intake_.value();
    if (intake.isAmount() && step + 1 >= times_.size()) {
        return {std::vector<double>(resampler_.value().size())};
    }
    RasterField field{cellsAt(step, intake)};
    fill(field.values, intake);
    for (const auto& [place, message] : intake.warnings("place")) {
        field.warning +=
            fmt::format("{}in field {} of {}, {}", field.warning.empty() ? "" : "; ", step + 1, supply_.file, message);
    }
    return field;
}

void RasterSupply::give(Attribute& attribute, const formats::RasterGrid& adopted, bool givesGrid,
                        const LoadContext& context, CellSpaceModel& space) {
    place(adopted, givesGrid, context, space);
    const language::DataSource& source = purpose_.source;
    formats::Timeline line = steps_.timeline();
    const bool changes = purpose_.mayChange && line.times.size() > 1;
    const bool isAmount = intake_.value().isAmount();
    if (isAmount && !source.isCumulative) {
        // Weather models date an amount at the end of its interval.
        const bool ending =
            source.stamp == Stamp::Ending || (source.stamp == Stamp::AsUsual && line.date && !source.isList);
        boundIntervals(line, ending);
        supply_.remarks.emplace_back(ending ? "each amount is spread over the interval before its time"
                                            : "each amount is spread from its time to the next");
    }
    times_ = line.times;
    std::size_t skipped = 0;
    if (changes) {
        supply_.remarks.push_back(
            fmt::format("it has {} fields over {}", steps_.timeline().times.size(), describeTime(line.times.back())));
        noteTimes(line, isAmount, supply_);
        skipped = placeInRun(line, purpose_.span, context, space);
    }
    RasterField first = fieldAt(skipped);
    report(first.values, space);
    if (!changes) {
        if (!first.warning.empty()) {
            context.reporter.warning(purpose_.span, first.warning);
        }
        attribute.store->given.rasters.push_back({source.plane, std::move(first.values)});
        return;
    }
    if (line.times[0] > Time() && !isAmount) {
        context.reporter.warning(purpose_.span,
                                 fmt::format("its first field comes {} after time 0, and holds until then too",
                                             describeTime(line.times[0])));
    }
    const auto times = std::make_shared<Table>(Table{.name = '~' + attribute.name, .times = std::move(line.times)});
    space.tables.push_back(times);
    attribute.series = {times.get()};
    attribute.fieldAt = [self = shared_from_this(), times, skipped, isAmount](Time time) {
        const auto begun =
            static_cast<std::size_t>(std::ranges::upper_bound(times->times, time) - times->times.begin());
        try {
            return self->fieldAt(begun > 0 ? skipped + begun - 1 : isAmount ? self->times_.size() : skipped);
        } catch (const FileError& error) {
            throw FileError(
                fmt::format("cannot read {} at {}: {}", quote(self->supply_.file), describeTime(time), error.what()));
        }
    };
}

}  // namespace tessera::model
