#include "engine/model/supplies/raster_steps.h"

#include <algorithm>

#include <fmt/format.h>

#include "engine/base/text.h"

namespace tessera::model {

RasterSteps::RasterSteps(const language::SourceLoader& loader, const language::DataSource& source,
                         const formats::RasterRequest& request, bool mayChange, language::Diagnostics& diagnostics)
    : source_(source) {
    if (source.isList) {
        openList(loader, request, diagnostics);
    } else {
        const bool isNetcdf = toLower(std::filesystem::path(source.file).extension().string()).starts_with(".nc");
        files_.emplace_back(loader, source.file, request, mayChange && (isNetcdf || source.every));
    }
    files_[0].keepOpen();
    parts_ = files_[0].parts();
    if (source.every && !source.isList && !files_[0].isNetcdf()) {
        bandsInTime_ = static_cast<int>(parts_.size());
        parts_.resize(1);
    }
}

void RasterSteps::openList(const language::SourceLoader& loader, const formats::RasterRequest& request,
                           language::Diagnostics& diagnostics) {
    const language::OpenedFile opened = loader.openSideFile(source_.file);
    if (!opened.file) {
        throw FileError(opened.failure);
    }
    const formats::CsvTable table(opened.file, diagnostics);
    const formats::TimeColumn times = formats::readTimes(table, source_.every);
    const formats::CsvTable::Column* column = columnOfRasters(table);
    if (column == nullptr) {
        table.refuse(table.columns()[0].header, "a list needs a column of times, and one with the names of rasters");
    }
    ofFiles_ = times;
    for (std::size_t place = 0; place < times.times.size(); ++place) {
        const std::string_view field = column->fields[times.rowOf(place)];
        const std::string& name =
            names_.emplace_back((std::filesystem::path(source_.file).parent_path() / field).string());
        try {
            files_.push_back(files_.empty() ? formats::RasterFile(loader, name, request, true)
                                            : files_[0].sibling(loader, name));
        } catch (const FileError& error) {
            table.refuse(field, fmt::format("cannot read {}: {}", quote(field), error.what()));
        }
    }
}

void RasterSteps::choose(std::size_t part) {
    const formats::RasterPart& chosen = parts_[part];
    timeline_ = {{}, source_.isList ? ofFiles_.date : chosen.timeline.date};
    for (std::size_t file = 0; file < files_.size(); ++file) {
        formats::Timeline own = chosen.timeline;
        if (file > 0 && own.times.size() > 1) {
            const std::vector<formats::RasterPart> parts = files_[file].parts();
            const auto same = std::ranges::find(parts, chosen.name, &formats::RasterPart::name);
            own = same != parts.end() ? same->timeline : own;
        }
        if (source_.every && !source_.isList) {
            own = formats::Timeline::spaced(std::max<std::size_t>(bandsInTime_, own.times.size()), *source_.every);
        }
        own.times.resize(source_.band || own.times.empty() ? 1 : own.times.size());
        for (std::size_t band = 0; band < own.times.size(); ++band) {
            const Time time = ofFiles_.times[file] + own.times[band];
            if (!steps_.empty() && time <= timeline_.times.back()) {
                throw FileError(
                    fmt::format("the times in {} go on beyond the start of the next file", quote(names_[file - 1])));
            }
            steps_.push_back({file, source_.band.value_or(static_cast<int>(band) + 1) - 1});
            timeline_.times.push_back(time);
        }
    }
}

std::optional<formats::Raster> RasterSteps::read(std::size_t step, std::size_t part, formats::RasterRequest request,
                                                 language::Diagnostics& diagnostics) const {
    const auto [file, band] = steps_[step];
    const bool isNetcdf = files_[0].isNetcdf();
    request.variable = isNetcdf ? parts_[part].name : "";
    request.band = isNetcdf || bandsInTime_ > 0 ? band + 1 : parts_[part].band;
    // A band that is named without a level counts through the levels too.
    request.level = source_.band && !source_.level ? std::nullopt : std::optional(source_.level.value_or(1));
    try {
        return files_[file].read(request, diagnostics);
    } catch (const FileError& error) {
        throw FileError(names_.empty() ? error.what() : fmt::format("{}: {}", names_[file], error.what()));
    }
}

const formats::CsvTable::Column* columnOfRasters(const formats::CsvTable& table) {
    const auto found = std::ranges::find_if(table.columns(), [](const formats::CsvTable::Column& column) {
        return formats::isRasterName(column.fields[0]);
    });
    return found != table.columns().end() ? &*found : nullptr;
}

}  // namespace tessera::model
