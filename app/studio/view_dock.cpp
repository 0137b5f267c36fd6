#include <QDockWidget>
#include <QFileDialog>
#include <QMenu>

#include "app/studio/actions.h"
#include "app/studio/events.h"
#include "app/studio/panels.h"
#include "viz/view_panel.h"

namespace tessera::studio {
namespace {

using viz::ViewPanel;

void loadPalette(EventBus& bus, ViewPanel& panel, const QString& path) {
    language::Diagnostics diagnostics;
    std::optional<formats::Palette> palette;
    if (!path.isEmpty()) {
        if (const auto file = language::SourceLoader({}).openOrReport(path.toStdString(), diagnostics)) {
            palette = formats::readPaletteFile(*file, diagnostics);
        }
    }
    panel.setColourPalette(QFileInfo(path).fileName(), diagnostics.hasErrors() ? std::nullopt : palette);
    bus.publish(ProblemsFound{ProblemsFound::Source::Palette, diagnostics.sorted(), diagnostics.hasErrors()});
}

}  // namespace

QDockWidget* makeViewDock(EventBus& bus, QMenu& viewMenu) {
    auto* panel = new ViewPanel;
    const auto folder = std::make_shared<QString>();
    const auto choosePalette = [&bus, panel, folder] {
        const QString path = QFileDialog::getOpenFileName(panel, ViewPanel::tr("Open Palette"), *folder,
                                                          ViewPanel::tr("Palettes (*.pal *.PAL);;All files (*)"));
        if (!path.isEmpty()) {
            bus.publish(PaletteFileChosen{path});
        }
    };
    QObject::connect(panel, &ViewPanel::layerChosen, panel,
                     [&bus](const recording::Layer& layer) { bus.publish(LayerChosen{layer}); });
    QObject::connect(panel, &ViewPanel::cellChosen, panel,
                     [&bus](const recording::CellPort& cell) { bus.publish(CellSelected{cell}); });
    QObject::connect(panel, &ViewPanel::paletteFileWanted, panel, choosePalette);
    bus.subscribe<ModelFileChosen>(panel,
                                   [folder](const ModelFileChosen& event) { *folder = QFileInfo(event.path).path(); });
    bus.subscribe<ModelChanged>(panel, [panel](const ModelChanged& event) { panel->setModel(event.model); });
    bus.subscribe<CellSelected>(panel, [panel](const CellSelected& event) { panel->setSelection(event.cell); });
    bus.subscribe<PaletteFileChosen>(
        panel, [&bus, panel](const PaletteFileChosen& event) { loadPalette(bus, *panel, event.path); });
    bus.subscribe<RunAdvanced>(panel, [panel](const RunAdvanced& event) {
        if (event.snapshot.frame) {
            panel->setFrame(event.snapshot.frame);
        }
    });

    addAction(viewMenu,
              {"zoomIn", ViewPanel::tr("Zoom &In"), ViewPanel::tr("Magnify the cells"), QKeySequence("Ctrl+=")},
              [panel] { panel->zoom(1.5); });
    addAction(viewMenu,
              {"zoomOut", ViewPanel::tr("Zoom &Out"), ViewPanel::tr("Shrink the cells"), QKeySequence::ZoomOut},
              [panel] { panel->zoom(1 / 1.5); });
    panel->addButton(addAction(
        viewMenu, {"fit", ViewPanel::tr("&Fit"), ViewPanel::tr("Show the whole plane"), QKeySequence("Ctrl+0")},
        [panel] { panel->fit(); }));
    addAction(viewMenu,
              {"palette", ViewPanel::tr("Open &Palette…"), ViewPanel::tr("Colour the cells from a .pal file")},
              choosePalette);
    return makeDock("view", ViewPanel::tr("Cells"), panel);
}

}  // namespace tessera::studio
