#pragma once

#include <filesystem>
#include <memory>

#include "engine/model/model.h"
#include "engine/recording/logs/line_reader.h"
#include "engine/recording/playback/playback.h"
#include "engine/recording/saved/checkpoint_store.h"

// Recognises and opens a recording: any file that holds a past run.
namespace tessera::recording {

enum class RecordingKind : std::uint8_t { SavedRun, Log, Drawlog, CadmiumLog };

/// Tells the kind of a recording from its content. Throws FileError if the file is not a recording.
RecordingKind identify(LineReader& file);

/// Whether a file looks like a recording, by its extension or, since Cadmium's logs have the extensions of tables, by
/// its first lines.
bool isRecordingName(const std::filesystem::path& path);

/// What it may take to play a recording, besides its file.
struct OpenOptions {
    /// The model, which gives a log its initial values, lattice and georeferencing.
    std::shared_ptr<const model::Model> model;
    /// The plugins that a saved run needs.
    std::shared_ptr<const model::Extensions> extensions;
    std::size_t memoryCap = defaultMemoryCap;
    /// Set this if you will call Playback::confirm(). Seeking in a saved run then takes up to twice as long.
    bool confirmsEachStretch = false;
    /// If set, a log that ends within a line is read up to there, and Playback::confirm() says so.
    bool acceptsCutOff = false;
    /// A scenario or a file of shapes that places the cells of Cadmium's log.
    std::filesystem::path cells{};
    /// The names of the values in the states of Cadmium's log, in their order.
    std::vector<std::string> columns{};
};

/// The plugins without which a recording does not open. Nothing is loaded. Throws FileError.
std::vector<std::filesystem::path> pluginsNeededBy(const std::filesystem::path& path);

/// Opens a saved run, a log of CD++ or Cadmium, or a drawlog file. Throws FileError.
std::unique_ptr<Playback> openRecording(const std::filesystem::path& path, const OpenOptions& options = {});

}  // namespace tessera::recording
