#include "app/studio/views/palette_keeper.h"

#include <QFileDialog>
#include <QMenu>

#include "app/studio/bus/events.h"
#include "app/studio/shell/actions.h"
#include "viz/colours/palette_editor.h"

namespace tessera::studio {
namespace {

QString paletteBeside(const QString& file, const QString& port = {}) {
    const QFileInfo info(file);
    return info.dir().filePath(info.completeBaseName() + (port.isEmpty() ? "" : '.' + port) + ".pal");
}

/// True for a colour map, and for the colours that the model declares.
bool needsNoFile(const QString& name) {
    return name.toStdString() == analysis::declaredName ||
           analysis::colourMapNamed(name.toStdString()).name == name.toStdString();
}

/// Holds the model's palette and the colours that the user has chosen for single ports. It reads and edits their files,
/// keeps the choices with the model, and tells the views.
class PaletteKeeper final : public QObject {
public:
    PaletteKeeper(EventBus& bus, QWidget& window) : QObject(&window), bus_(bus), window_(window) {
        bus.subscribe<PaletteFileChosen>(this, [this](const PaletteFileChosen& event) { setModelPalette(event.path); });
        bus.subscribe<PaletteFileWanted>(this, [this](const PaletteFileWanted& event) { choose(event.layer); });
        bus.subscribe<RecordingChosen>(this, [this](const RecordingChosen& event) {
            if (QFile::exists(paletteBeside(event.path))) {
                setModelPalette(paletteBeside(event.path));
            }
        });
        bus.subscribe<PortColoured>(this, [this](const PortColoured& event) {
            note(event.layer, event.name);
            announce(false);
        });
        bus.subscribe<StateWanted>(this, [this](const StateWanted& event) {
            QJsonObject kept;
            for (const auto& [port, name] : chosen_) {
                kept[QString::fromStdString(port)] = needsNoFile(name) ? name : modelFolder().relativeFilePath(name);
            }
            event.state["colours"] = kept;
        });
        bus.subscribe<StateRestored>(this, [this](const StateRestored& event) {
            const QJsonObject kept = event.state["colours"].toObject();
            chosen_.clear();
            for (const QString& port : kept.keys()) {
                if (const QString name = kept[port].toString(); !name.isEmpty()) {
                    chosen_[port.toStdString()] =
                        needsNoFile(name) ? name : QDir::cleanPath(modelFolder().absoluteFilePath(name));
                }
            }
            announce(true);
        });
    }

    void choose(const recording::Layer& layer) {
        const QString path = QFileDialog::getOpenFileName(&window_, tr("Open Palette"), modelFolder().path(),
                                                          tr("Palettes (*.pal *.PAL);;All files (*)"));
        if (!path.isEmpty()) {
            give(layer, path);
        }
    }

    /// Edits the palette that the layer's port has, or starts one for the port.
    void edit(const recording::Layer& layer) {
        const formats::Palette starter =
            shownOn(layer).palette.value_or(formats::Palette{{{0, 1, {240, 240, 235}, {}}, {1, 2, {30, 90, 200}, {}}}});
        const QString path = fileToEditFor(layer);
        language::Diagnostics problems;
        const auto file = language::SourceLoader({}).open(path.toStdString()).file;
        const formats::Palette palette = file ? formats::readPaletteFile(*file, problems) : starter;
        viz::PaletteEditor editor(problems.hasErrors() ? starter : palette, path,
                                  file && file->text().starts_with("VALIDSAVEDFILE"), &window_);
        connect(&editor, &viz::PaletteEditor::edited, this, [&](const formats::Palette& edited) {
            analysis::PortColours colours = bus_.latest<ColoursChanged>().colours;
            if (const auto port = keyOf(layer)) {
                colours.chosen[*port] = {path.toStdString(), edited};
                bus_.announce(ColoursChanged{colours, true});
            }
        });
        editor.exec() == QDialog::Accepted ? give(layer, editor.path()) : announce(true);
    }

private:
    [[nodiscard]] QDir modelFolder() const { return QFileInfo(bus_.latest<ModelFileChosen>().path).dir(); }

    /// The run on screen, or null if it has no such layer.
    [[nodiscard]] std::shared_ptr<const recording::RunOrigin> runWith(const recording::Layer& layer) const {
        const auto run = bus_.latest<RunChanged>().run;
        return run && run->has(layer) ? run : nullptr;
    }

    [[nodiscard]] std::optional<std::string> keyOf(const recording::Layer& layer) const {
        const auto run = runWith(layer);
        return run ? std::optional(analysis::portKey(run->spaces[layer.space], layer.port)) : std::nullopt;
    }

    /// Whether a palette for this layer is the model's own. Without a run, any palette is.
    [[nodiscard]] bool isMain(const recording::Layer& layer) const {
        const auto run = runWith(layer);
        return !run ||
               (layer.port == run->spaces[layer.space].mainPort && analysis::takesModelPalette(run->spaces, layer));
    }

    [[nodiscard]] analysis::Colouring shownOn(const recording::Layer& layer) const {
        const auto run = runWith(layer);
        return run ? bus_.latest<ColoursChanged>().colours.of(run->spaces, layer) : analysis::Colouring();
    }

    [[nodiscard]] QString fileToEditFor(const recording::Layer& layer) const {
        const QString model = bus_.latest<ModelFileChosen>().path;
        const auto run = runWith(layer);
        if (const analysis::Colouring shown = shownOn(layer); shown.palette && shown.name != analysis::declaredName) {
            return QString::fromStdString(shown.name);
        }
        if (!isMain(layer)) {
            return paletteBeside(model, QString::fromStdString(run->spaces[layer.space].ports[layer.port]));
        }
        return modelPalette_.isEmpty() ? paletteBeside(model) : modelPalette_;
    }

    /// Records the colours chosen for a port. No record is needed if they are the model's palette and the port would
    /// have that anyway.
    void note(const recording::Layer& layer, const QString& name) {
        if (const auto port = keyOf(layer)) {
            chosen_.erase(*port);
            if (name != modelPalette_ || !analysis::takesModelPalette(runWith(layer)->spaces, layer)) {
                chosen_[*port] = name;
            }
        }
    }

    void give(const recording::Layer& layer, const QString& path) {
        if (isMain(layer)) {
            modelPalette_ = path;
            bus_.publish(ModelPaletteChanged{path});
        }
        note(layer, path);
        announce(true);
    }

    void setModelPalette(const QString& path) {
        modelPalette_ = path;
        bus_.publish(ModelPaletteChanged{path});
        announce(true);
    }

    void announce(bool afresh) {
        ProblemsFound found{ProblemsFound::Source::Palette, {}};
        // Each file is read once, so that its problems are listed once. A file with errors colours nothing.
        std::map<QString, std::optional<analysis::Colouring>> known;
        const auto colouringNamed = [&](const QString& name) {
            const auto [entry, isNew] = known.try_emplace(name);
            if (isNew && !name.isEmpty()) {
                entry->second = needsNoFile(name) ? analysis::Colouring{name.toStdString()} : read(name, found);
            }
            return entry->second;
        };
        analysis::PortColours colours{colouringNamed(modelPalette_)};
        for (const auto& [port, name] : chosen_) {
            if (const auto colouring = colouringNamed(name)) {
                colours.chosen[port] = *colouring;
            }
        }
        bus_.announce(ColoursChanged{colours, afresh});
        found.blocking = found.blocking && afresh;
        bus_.publish(found);
    }

    static std::optional<analysis::Colouring> read(const QString& path, ProblemsFound& found) {
        language::Diagnostics problems;
        const auto file = language::SourceLoader({}).openOrReport(path.toStdString(), problems);
        const analysis::Colouring colouring{path.toStdString(),
                                            file ? formats::readPaletteFile(*file, problems) : formats::Palette()};
        std::ranges::copy(problems.sorted(), std::back_inserter(found.diagnostics));
        found.blocking = found.blocking || problems.hasErrors();
        return file && !problems.hasErrors() ? std::optional(colouring) : std::nullopt;
    }

    EventBus& bus_;
    QWidget& window_;
    /// The path of the model's palette; empty if it has none.
    QString modelPalette_;
    /// The user's choice for each port, by analysis::portKey: a colour map's name, analysis::declaredName, or a
    /// palette's path.
    std::map<std::string, QString> chosen_;
};

}  // namespace

void addPaletteActions(EventBus& bus, QMenu& viewMenu, QWidget& window) {
    auto* keeper = new PaletteKeeper(bus, window);
    addAction(viewMenu,
              {"palette", QObject::tr("Open &Palette…"), QObject::tr("Colour the port in the view from a .pal file")},
              [keeper, &bus] { keeper->choose(bus.latest<LayerChosen>().layer); });
    addAction(viewMenu,
              {"editPalette", QObject::tr("&Edit Palette…"),
               QObject::tr("Change the ranges and colours of the port in the view, and save them as a .pal file")},
              [keeper, &bus] { keeper->edit(bus.latest<LayerChosen>().layer); });
}

}  // namespace tessera::studio
