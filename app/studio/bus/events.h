#pragma once

#include <memory>
#include <optional>
#include <vector>

#include <QJsonObject>
#include <QString>
#include <QStringList>

#include "app/studio/bus/fingerprint.h"
#include "engine/analysis/colours/port_colours.h"
#include "engine/analysis/export/web_page.h"
#include "engine/language/edits/symbols.h"
#include "engine/language/source_loader.h"
#include "engine/live/snapshot.h"
#include "engine/recording/run_origin.h"
#include "engine/remote/download.h"
#include "engine/remote/host.h"

// The events that the parts of the window send each other: everything that travels on the event bus.
namespace tessera::studio {

using live::Pace;
using live::RunState;
using live::Snapshot;

/// The user has turned to another model file, or to none if the path is empty.
struct ModelFileChosen {
    QString path;
    /// True if this is the same model, saved under another name.
    bool renamed = false;
};

/// The user is about to turn from the model to another. ModelFileChosen follows, and then ModelActivated, once the
/// other's settings have been announced.
struct ModelLeft {};

/// The window has switched to another model, and that model's settings have been announced. See ModelLeft.
struct ModelActivated {};

/// The tab of a model has been closed. That model is not the currently chosen one.
struct ModelClosed {
    QString path;
};

/// Asks each panel to add the state that it saves with the model, under keys of its own.
struct StateWanted {
    QJsonObject& state;
};

/// Asks each panel to restore the state that it saved with the model. This is sent when the model's first run is shown.
/// Earlier, when the model is chosen, a state with `ofModel` false resets the panels to their defaults.
struct StateRestored {
    QJsonObject state{};
    bool ofModel = false;
};

/// Every panel has restored the model's state, including panels that the state itself has opened.
struct PanelsRestored {
    const QJsonObject& state;
};

/// The next model is an example, which should open as its picture shows it.
struct PreviewWanted {};

/// The view of the cells should come to the front.
struct ViewWanted {};

/// The user wants to read a page of the manual.
struct ManualPageWanted {
    QString page;
};

/// The editor has written a file to disk.
struct FileSaved {
    QString path;
};

/// The user wants to open a file.
struct OpenWanted {
    QString path;
};

/// The user wants to start a model with this text.
struct NewModelWanted {
    QString text;
};

/// The user has opened a raster or shapes, which the first view should lay over its cells.
struct LayerFileChosen {
    QString path;
};

/// The manual has been opened or closed.
struct ManualShown {
    bool isOpen = false;
};

/// The model's text has been checked. The model is null if it has errors.
struct ModelChecked {
    std::shared_ptr<const model::Model> model{};
    std::shared_ptr<const std::vector<language::Symbol>> symbols = std::make_shared<std::vector<language::Symbol>>();
    Fingerprint text{};
    /// The text may have been edited since the check began, so another check follows.
    bool provisional = false;
};

/// A tool, such as the brush, wants to change files in the editor, as one step to undo.
struct EditWanted {
    /// How to rewrite the text of one file.
    struct Change {
        QString path;
        /// It may throw SettingError, in which case nothing changes.
        std::function<std::string(const std::string&)> rewrite;
    };

    std::vector<Change> changes;
};

/// The user wants to apply the fix that a diagnostic offers.
struct FixWanted {
    language::Diagnostic diagnostic;
};

/// A brief message for the user, which needs no answer.
struct Notice {
    QString text;
};

/// The editor's caret has moved onto a reference to a neighbour, or off it. The text is such as `(0,-1)`, or empty.
struct CaretOnNeighbour {
    QString text;
};

/// A saved run or a log is to be shown in place of the model's run.
struct RecordingChosen {
    QString path;
    /// A model, a scenario or shapes that place the cells of a log. By default, the file of that kind with its name.
    QString cells{};
};

/// The text of some file has changed. `unsaved` returns, on demand, all text that differs from the disk.
struct TextChanged {
    std::function<language::UnsavedTexts()> unsaved;
};

/// The settings of the run have changed: what it depends on besides the model's text.
struct RunSetupChanged {
    /// The flags of the run, without its stop time.
    simulation::RunFlags flags;
};

/// The simulated time at which the run stops has changed.
struct StopTimeChanged {
    Time stop = Time::infinity();
};

/// The model's settings, or a script, ask for a stop time.
struct StopTimeWanted {
    Time stop;
    bool atFullSpeed = true;
};

/// The speed at which the run should play has changed.
struct PaceChanged {
    Pace pace;
};

/// The user wants to run a model that needs native code. Nothing is loaded unless PluginsApproved follows.
struct PluginsWanted {
    std::vector<std::filesystem::path> libraries;
    /// The path of the saved run that needs the plugins; empty if the model needs them.
    QString recording{};
};

/// The user wants to run a model that has atomic models, which may be among C++ classes beside it.
struct ClassesWanted {
    QString model;
    std::shared_ptr<const language::ExpandedText> text;
    /// True if the model does not load without more classes.
    bool lacking = false;
    /// The plugins that the model has been loaded with.
    std::shared_ptr<const model::Extensions> extensions;
};

/// The user has allowed these plugins, which are the ones to use from now on.
struct PluginsApproved {
    std::shared_ptr<const model::Extensions> extensions;
    /// The path of the saved run that the plugins are for; empty if they are for the model.
    QString recording{};
};

/// The user has chosen the machine where models run from now on; without a host, this one.
struct HostChosen {
    std::optional<remote::Host> host;
};

enum class RunCommand : std::uint8_t { Run, Pause, Step, StepRound, Reset };

/// The user is trying out these values of the model's parameters. The run is made again up to the time that it had
/// reached.
struct ParametersChanged {
    std::map<std::string, double> values;
};

/// The user wants to make these changes to the run under way. The run chooses their time: as soon as it can.
struct InterventionsWanted {
    std::vector<simulation::Intervention> interventions;
};

/// The user has changed where the run should pause.
struct BreakpointsChanged {
    analysis::Breakpoints breakpoints;
};

/// The inspector asks why a cell has its value. The snapshots should answer this from now on.
struct QuestionAsked {
    std::optional<analysis::Question> question;
};

/// The inspector shows this rule, or none, for the editor to highlight.
struct RuleInspected {
    std::optional<language::Location> location;
};

/// A new run is at its start. `run` is null if there is nothing to run.
struct RunChanged {
    std::shared_ptr<const recording::RunOrigin> run;
    /// Starts saving the run on this machine, up to a given time. It is set only for a run on a host.
    std::function<std::shared_ptr<const remote::Download>(Time, const std::filesystem::path&)> fetch{};
    Fingerprint text{};
};

/// Tells whether the run on screen was made from another text than the editor now has.
struct RunOutdated {
    bool outdated = false;
    /// True if the run is outdated and has results. A run that has only its initial values is not worth marking.
    bool marked = false;
    /// The text differs, if only in its comments, so the rules of the run may now be on other lines.
    bool moved = false;
};

/// The user wants the run made again from the text on screen, up to the time that it had reached.
struct RenewWanted {};

/// The run has gone into another state, such as running, paused or failed.
struct RunStateChanged {
    RunState state = RunState::NoModel;
};

/// A snapshot with the newest state of the run has arrived.
struct RunAdvanced {
    const Snapshot& snapshot;
};

/// All the errors and warnings that one source, such as the model or the run, has now.
struct ProblemsFound {
    enum class Source : std::uint8_t { Settings, View, Palette, Classes, Model, Run, Observations, Study, Layers };
    Source source = Source::Model;
    std::vector<language::Diagnostic> diagnostics;
    /// True if the problems stopped what the user asked for, so the list should come into view.
    bool blocking = false;
};

/// The errors and warnings of all sources together, as they are now.
struct ProblemsChanged {
    std::vector<language::Diagnostic> diagnostics;
};

/// The editor should show this place in a file.
struct LocationWanted {
    language::Location location;
};

/// All the cell values and time series that one panel wants in the snapshots from now on.
struct DataWanted {
    const void* panel = nullptr;
    std::vector<recording::Layer> layers{};
    std::vector<analysis::Probe> probes{};
};

/// The user has chosen which space, port and slice a view shows. The charts and the comparison follow.
struct LayerChosen {
    recording::Layer layer;
    /// What the view measures of those values, which an exported map has too.
    recording::Layer::Measure measure = recording::Layer::Measure::Value;
    double threshold = 0;
    /// If the user has set the view's layers: the layers that a web page can draw, and the names of the others.
    std::pair<std::vector<analysis::WebLayer>, QStringList> stack{};

    [[nodiscard]] recording::Layer measured() const {
        recording::Layer shown = layer;
        shown.measure = measure;
        shown.threshold = threshold;
        return shown;
    }
};

/// The user has chosen the simulated time to show; without one, the newest.
struct CursorMoved {
    std::optional<Time> time;
};

/// The user wants to see the instant after the one on screen, or the one before.
struct CursorStepped {
    bool forwards = true;
};

/// The selected cell, which all panels share, is now this one, or none.
struct CellSelected {
    std::optional<recording::CellPort> cell;
    /// Why the selection was dropped, if the user did not ask for that.
    QString notice{};
};

/// The inspector should explain an atomic model of the run, until a cell is selected.
struct AtomicSelected {
    model::ComponentId component = 0;
};

/// The chart should plot a port of the run's model, and no cell; or no port.
struct PortSelected {
    /// The port's id. Ids beyond the last port stand for the phases of the components, as in a probe of the components.
    std::optional<model::PortId> port;
};

/// The user wants to make a measure of the port in a view.
struct NewMeasureWanted {};

/// A panel has got something to show, or has nothing any more.
struct PanelFilled {
    /// The object name of the panel's dock.
    QString dock;
    bool filled = false;
};

/// The user wants to choose a palette file for the port of this layer.
struct PaletteFileWanted {
    recording::Layer layer;
};

/// The model's settings name this palette file, or none if the path is empty.
struct PaletteFileChosen {
    QString path;
};

/// The model's palette is now this file, or none if the path is empty.
struct ModelPaletteChanged {
    QString path;
};

/// The user has chosen colours for the port of this layer: a colour map by its name, or a palette by its path.
struct PortColoured {
    recording::Layer layer;
    QString name;
};

/// The colours of all ports, as they are now.
struct ColoursChanged {
    analysis::PortColours colours;
    /// If true, every view takes its port's colours now. It is false for a choice in one view, which leaves the others
    /// alone.
    bool afresh = true;
};

}  // namespace tessera::studio
