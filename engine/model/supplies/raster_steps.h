#pragma once

#include "engine/formats/maps/raster_reader.h"
#include "engine/model/supplies/named_parts.h"

namespace tessera::model {

/// The rasters that a source names, in the order of their times: the bands or time steps of one file, or the files of a
/// list. Members throw FileError, whose message does not repeat the file's name.
class RasterSteps {
public:
    /// `request` has the options for reading. Files that may be read as the run goes stay on the disk.
    RasterSteps(const language::SourceLoader& loader, const language::DataSource& source,
                const formats::RasterRequest& request, bool mayChange, language::Diagnostics& diagnostics);

    /// The word for the file's parts: "variable" or "band".
    [[nodiscard]] std::string_view partKind() const { return files_[0].isNetcdf() ? "variable" : "band"; }
    /// The variables or bands of the first file. If its bands are times, there is only one part.
    [[nodiscard]] const std::vector<formats::RasterPart>& parts() const { return parts_; }
    /// Finds the time steps of the part at this index. Call it before the members below.
    void choose(std::size_t part);

    /// The times of the steps. There is a single time if the source does not change.
    [[nodiscard]] const formats::Timeline& timeline() const { return timeline_; }
    /// Reads one step of a part. `request` has the options for reading, and the window. Any thread may call it.
    [[nodiscard]] std::optional<formats::Raster> read(std::size_t step, std::size_t part,
                                                      formats::RasterRequest request,
                                                      language::Diagnostics& diagnostics) const;

private:
    /// A file, and a band or a time step in it. Both count from 0.
    struct Step {
        std::size_t file = 0;
        int band = 0;
    };

    void openList(const language::SourceLoader& loader, const formats::RasterRequest& request,
                  language::Diagnostics& diagnostics);

    language::DataSource source_;
    std::vector<formats::RasterFile> files_;
    /// For each file of a list, its name and its time.
    std::vector<std::string> names_;
    formats::Timeline ofFiles_{{Time()}};
    std::vector<formats::RasterPart> parts_;
    /// The number of bands, if they are times.
    int bandsInTime_ = 0;
    std::vector<Step> steps_;
    formats::Timeline timeline_;
};

/// The column of a table that holds the names of rasters, or null.
const formats::CsvTable::Column* columnOfRasters(const formats::CsvTable& table);

}  // namespace tessera::model
