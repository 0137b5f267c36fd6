#include "app/studio/running/settings_keeper.h"

#include <QFileInfo>
#include <QWidget>

#include "app/studio/bus/events.h"
#include "engine/simulation/flags/run_file.h"

namespace tessera::studio {

namespace {

/// Keeps the window's run settings and the model's .run file in step.
class SettingsKeeper final : public QObject {
public:
    SettingsKeeper(EventBus& bus, QWidget& window) : QObject(&window), bus_(bus) {
        bus.subscribe<ModelFileChosen>(this, [this](const ModelFileChosen& event) {
            if (unwritten_ && !event.renamed) {
                waiting_[model_] = kept_;
            }
            model_ = event.path;
            if (!event.renamed) {
                read();
            }
        });
        bus.subscribe<ModelClosed>(this, [this](const ModelClosed& event) { waiting_.erase(event.path); });
        bus.subscribe<FileSaved>(this, [this](const FileSaved& event) {
            const QFileInfo model(model_);
            if (event.path == model.path() + '/' + model.completeBaseName() + ".run") {
                read();
            } else if (event.path == model_ && (unwritten_ || bus_.latest<ModelFileChosen>().renamed)) {
                write();
            }
        });
        bus.subscribe<RecordingChosen>(this, [this](const RecordingChosen&) { showsRecording_ = true; });
        bus.subscribe<RunChanged>(
            this, [this](const RunChanged& event) { showsRecording_ = event.run && event.run->isRecording(); });
        bus.subscribe<RunSetupChanged>(this, [this](const RunSetupChanged&) { change(kept_.flags, flagsOfWindow()); });
        bus.subscribe<ParametersChanged>(this,
                                         [this](const ParametersChanged&) { change(kept_.flags, flagsOfWindow()); });
        bus.subscribe<StopTimeChanged>(this, [this](const StopTimeChanged& event) { change(kept_.until, event.stop); });
        bus.subscribe<ModelPaletteChanged>(this, [this](const ModelPaletteChanged& event) {
            if (!showsRecording_ && kept_.palette != event.path.toStdString()) {
                change(kept_.palette, std::filesystem::path(event.path.toStdString()));
            }
        });
    }

private:
    [[nodiscard]] simulation::RunFlags flagsOfWindow() const {
        simulation::RunFlags flags = bus_.latest<RunSetupChanged>().flags;
        for (const auto& [name, value] : bus_.latest<ParametersChanged>().values) {
            flags.set(simulation::setting::parameter, {name, value});
        }
        return flags;
    }

    void read() {
        language::Diagnostics diagnostics;
        const auto waiting = waiting_.extract(model_);
        kept_ = waiting            ? waiting.mapped()
                : model_.isEmpty() ? simulation::RunFile()
                                   : simulation::readRunFileOf(model_.toStdString(), diagnostics);
        unwritten_ = !waiting.empty();
        // The file must hold the flags that the window really uses, or the command line would run the model
        // differently.
        if (const simulation::RunFlags flags = withUsualSteps(kept_.flags); flags.text() != kept_.flags.text()) {
            change(kept_.flags, flags);
        }
        reading_ = true;
        bus_.publish(ProblemsFound{ProblemsFound::Source::Settings, diagnostics.sorted()});
        bus_.publish(PaletteFileChosen{QString::fromStdString(kept_.palette.string())});
        if (const auto values = recording::openEnded(kept_.flags).spec().load.parameters;
            values != bus_.latest<ParametersChanged>().values) {
            bus_.announce(ParametersChanged{values});
        }
        bus_.announce(RunSetupChanged{simulation::RunFlags(kept_.flags).remove(simulation::setting::parameter)});
        bus_.publish(StopTimeWanted{kept_.until, false});
        reading_ = false;
    }

    template <typename Value>
    void change(Value& kept, const Value& value) {
        if (!reading_) {
            kept = value;
            write();
        }
    }

    void write() {
        // A script's window is never on screen, and changes nothing.
        unwritten_ = true;
        if (!QFileInfo::exists(model_) || qobject_cast<QWidget*>(parent())->testAttribute(Qt::WA_DontShowOnScreen)) {
            return;
        }
        try {
            simulation::writeRunFileOf(model_.toStdString(), kept_);
            unwritten_ = false;
        } catch (const FileError& error) {
            bus_.publish(Notice{tr("The run settings are not kept: %1").arg(error.what())});
        }
    }

    EventBus& bus_;
    QString model_;
    simulation::RunFile kept_;
    /// The unwritten settings of the other open models, such as models that were never saved.
    std::map<QString, simulation::RunFile> waiting_;
    bool reading_ = false;
    bool unwritten_ = false;
    bool showsRecording_ = false;
};

}  // namespace

void keepRunSettings(EventBus& bus, QWidget& window) {
    new SettingsKeeper(bus, window);
}

simulation::RunFlags withUsualSteps(simulation::RunFlags flags) {
    return flags.hasQuantum() && !flags.has(simulation::setting::leap, simulation::setting::conserve)
               ? flags.stepByDelays()
               : flags;
}

}  // namespace tessera::studio
