#pragma once

#include "engine/analysis/export/web_page.h"
#include "engine/analysis/measures/layer_history.h"
#include "engine/analysis/measures/selection.h"
#include "engine/base/setting_values.h"
#include "engine/recording/run_origin.h"
#include "engine/recording/saved/replay.h"

// Exports a run in whichever format a file's name asks for. The command line, the window and the library all do that
// through this header, so they write the same files, and give the same warnings and refusals.
namespace tessera::analysis {

/// What to export, and to which file.
struct ExportRequest {
    /// The file to write. Its extension says which format is written.
    std::filesystem::path path;
    /// The space and the port. A graph's table has all ports unless one is named.
    Selection selection{};
    /// For a space with more than two axes, the plane that a map shows.
    int plane = 0;
    /// The export ends at this time; by default, where the recording does.
    std::optional<Time> until{};
    /// The time between the states of a series. Without it a map has the last state, and a VTK series 101 states.
    std::optional<Time> every{};
    /// If set, a VTK series has only the last state by default, as a map does.
    bool onlyLast = false;
    /// A perimeter encloses the cells that have at least this value.
    double least = 0;
    /// The palette file of a web page; by default, the one beside the recording or its model.
    std::filesystem::path palette{};
    /// The title, text and colours of a web page, in place of those that the files give.
    std::optional<WebPage> page{};
    /// A callback that gets the time reached, and may throw to give up.
    std::function<void(Time)> progress = [](Time) {};
    /// If set, a map holds this summary of each cell's past, in place of its value.
    std::optional<Summary> summary{};

    /// Makes a request for what a view of this layer shows, as far as the format can tell layers apart. Throws
    /// SettingError.
    static ExportRequest ofLayer(const recording::RunOrigin& origin, const recording::Layer& layer,
                                 const std::filesystem::path& path);
};

/// One format in which a run can be exported.
struct ExportFormat {
    /// The file extension, with its dot.
    std::string_view ending;
    std::string_view title;
};

std::vector<ExportFormat> exportFormats();

/// Thrown when no format has a file's extension. The message lists the known extensions.
class UnknownFormat : public SettingError {
public:
    using SettingError::SettingError;
};

/// Checks a request. Throws UnknownFormat, or SettingError if the run cannot give that format or if writing the file
/// would destroy an input of the run.
void checkExport(const recording::RunOrigin& origin, const ExportRequest& request);

/// Checks the request, writes the file, and returns the warnings about it. An earlier file is replaced only once the
/// new one is whole. If the caller has a playback of the origin that has not been moved, it can pass that as
/// `playback`. Throws FileError, SettingError or DiagnosticError.
std::vector<language::Diagnostic> exportRun(const recording::RunOrigin& origin, const ExportRequest& request,
                                            std::unique_ptr<recording::Playback> playback = {});

/// Writes a saved run as exportRun does, but under any name, and with the checkpoints that `played` has kept on its way
/// to `until`.
std::vector<language::Diagnostic> saveRun(const recording::RunOrigin& origin, recording::Replay* played, Time until,
                                          const std::filesystem::path& path);

/// The warnings about a saved run of this source, wherever it is made.
std::vector<language::Diagnostic> warningsOfSaving(const recording::RunSource& source);

}  // namespace tessera::analysis
