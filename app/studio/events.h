#pragma once

#include <memory>
#include <optional>
#include <vector>

#include <QString>

#include "app/studio/snapshot.h"
#include "engine/language/source_loader.h"
#include "engine/model/model.h"
#include "engine/simulation/run_settings.h"

// Everything that travels on the event bus.
namespace tessera::studio {

/// The user has turned to another model file, or to none if the path is empty.
struct ModelFileChosen {
    QString path;
};

/// The text of some file has changed. `unsaved` gives all that differs from the disk, when it is needed.
struct TextChanged {
    std::function<language::UnsavedTexts()> unsaved;
};

/// What a run depends on besides the model's text.
struct RunSetupChanged {
    simulation::RunSettings settings;
    std::filesystem::path events;
};

struct StopTimeChanged {
    Time stop;
};

struct PaceChanged {
    Pace pace;
};

/// The user wants to run a model that needs native code. Nothing is loaded unless PluginsApproved follows.
struct PluginsWanted {
    std::vector<std::filesystem::path> libraries;
};

/// The plugins to use from now on.
struct PluginsApproved {
    std::shared_ptr<const model::Extensions> extensions;
};

enum class RunCommand : std::uint8_t { Run, Pause, Step, Reset };

/// A new run is at time 0. The model is null if there is nothing to run.
struct ModelChanged {
    std::shared_ptr<const model::Model> model;
};

struct RunStateChanged {
    RunState state = RunState::NoModel;
};

/// The newest state of the run.
struct RunAdvanced {
    const Snapshot& snapshot;
};

/// All the problems that one source has now.
struct ProblemsFound {
    enum class Source : std::uint8_t { Settings, Palette, Model, Run };
    Source source = Source::Model;
    std::vector<language::Diagnostic> diagnostics;
    /// They stopped what the user asked for, so the list should come into view.
    bool blocking = false;
};

/// The problems of all sources together.
struct ProblemsChanged {
    std::vector<language::Diagnostic> diagnostics;
};

struct LocationWanted {
    language::Location location;
};

struct LayerChosen {
    recording::Layer layer;
};

struct CellSelected {
    std::optional<recording::CellPort> cell;
    /// Why the selection was dropped, if the user did not ask for that.
    QString notice{};
};

/// An empty path withdraws the palette.
struct PaletteFileChosen {
    QString path;
};

}  // namespace tessera::studio
