#pragma once

#include <filesystem>
#include <memory>

#include "engine/model/model.h"
#include "engine/recording/checkpoint_store.h"
#include "engine/recording/line_reader.h"
#include "engine/recording/playback.h"

namespace tessera::recording {

enum class RecordingKind : std::uint8_t { SavedRun, Log, Drawlog };

/// What a file is, by its content. Throws FileError if it is none of these.
RecordingKind identify(LineReader& file);

/// Opens a saved run, a CD++ log or a drawlog file. `model`, if given, supplies the initial values of a log.
/// Throws FileError.
std::unique_ptr<Playback> openRecording(const std::filesystem::path& path,
                                        const std::shared_ptr<const model::Model>& model = nullptr,
                                        std::size_t memoryCap = defaultMemoryCap);

}  // namespace tessera::recording
