#include "app/studio/views/view_dock.h"

#include <QApplication>
#include <QDockWidget>
#include <QMenu>

#include "app/studio/bus/events.h"
#include "app/studio/keeping/kept_parts.h"
#include "app/studio/shell/actions.h"
#include "app/studio/shell/docks.h"
#include "app/studio/shell/outdated_title.h"
#include "app/studio/shell/theme.h"
#include "app/studio/views/brush.h"
#include "app/studio/views/draw_tool.h"
#include "app/studio/views/measure_tool.h"
#include "app/studio/views/view_colours.h"
#include "viz/layers/layers_pane.h"
#include "viz/views/range_lock.h"
#include "viz/views/view_controls.h"
#include "viz/views/view_panel.h"

namespace tessera::studio {
namespace {

using viz::ViewPanel;

/// Locks the colour range when a parameter's slider moves, so that colours keep their meaning from one value to the
/// next.
void holdRangeWhileSliding(EventBus& bus, ViewPanel& panel) {
    viz::RangeLock& range = panel.controls().range();
    range.action().setIcon(themedIcon("lock"));
    const auto held = std::make_shared<recording::Layer>();
    bus.subscribe<ParametersChanged>(&panel, [&, held](const ParametersChanged&) {
        if (panel.hasFigure()) {
            *held = panel.controls().colourLayer();
            range.hold(true);
        }
    });
    QObject::connect(&panel, &ViewPanel::layersChanged, &panel,
                     [&, held] { range.hold(range.isHeld() && *held == panel.controls().colourLayer()); });
    bus.subscribe<RunCommand>(&panel, [&range](RunCommand) { range.hold(false); });
    bus.subscribe<ModelFileChosen>(&panel, [&range](const ModelFileChosen&) { range.hold(false); });
}

LayerChosen choiceOf(const ViewPanel& panel) {
    const recording::Layer coloured = panel.controls().colourLayer();
    return {panel.controls().valueLayer(), coloured.measure, coloured.threshold,
            panel.layersPane().json().isEmpty() ? decltype(LayerChosen::stack)() : panel.stack().forWebPage()};
}

/// Keeps the layers with the model, and lists their problems.
void linkLayers(EventBus& bus, ViewPanel& panel, const QString& key) {
    bus.subscribe<StateWanted>(&panel, [&panel, key](const StateWanted& event) {
        const QJsonArray layers = panel.layersPane().json();
        event.state.insert(key, layers.isEmpty() ? QJsonValue(QJsonValue::Undefined) : layers);
    });
    bus.subscribe<StateRestored>(
        &panel, [&panel, key](const StateRestored& event) { panel.layersPane().setJson(event.state[key].toArray()); });
    QObject::connect(&panel, &ViewPanel::layersChanged, &panel, [&bus, &panel, hadProblems = false]() mutable {
        const std::vector<language::Diagnostic> problems = panel.stack().problems();
        if (std::exchange(hadProblems, !problems.empty()) || !problems.empty()) {
            bus.publish(ProblemsFound{ProblemsFound::Source::Layers, problems});
        }
    });
}

/// The view with the focus, or else the first on screen.
ViewPanel* currentView(const QWidget& window) {
    const auto panels = window.findChildren<ViewPanel*>();
    const auto focused = std::ranges::find_if(
        panels, [](const ViewPanel* panel) { return panel->isAncestorOf(QApplication::focusWidget()); });
    const auto shown =
        std::ranges::find_if(panels, [](const ViewPanel* panel) { return !panel->visibleRegion().isEmpty(); });
    if (focused != panels.end()) {
        return *focused;
    }
    return shown != panels.end() ? *shown : panels.front();
}

}  // namespace

QDockWidget* makeViewDock(EventBus& bus, int number) {
    auto* panel = new ViewPanel;
    QDockWidget* dock = number == 1
                            ? makeDock("view", ViewPanel::tr("Cells"), panel)
                            : makeDock(QString("view%1").arg(number), ViewPanel::tr("Cells %1").arg(number), panel);
    const auto want = [&bus, panel, dock] {
        bus.publish(DataWanted{panel, isOpen(*dock) ? panel->layers() : std::vector<recording::Layer>()});
    };
    watchOpenness(*dock, want);
    QObject::connect(panel, &ViewPanel::layersChanged, panel, [&bus, panel, want] {
        want();
        bus.announce(choiceOf(*panel));
    });
    QObject::connect(panel, &ViewPanel::cellChosen, panel, [&bus, panel](const recording::CellPort& cell) {
        bus.announce(choiceOf(*panel));
        bus.announce(CellSelected{cell});
    });
    bus.follow<RunChanged>(panel, [panel](const RunChanged& event) { panel->setRun(event.run); });
    bus.follow<CellSelected>(panel, [panel](const CellSelected& event) { panel->setSelection(event.cell); });
    bus.subscribe<RunAdvanced>(panel, [panel](const RunAdvanced& event) {
        if (event.snapshot.state == RunState::Running && !event.snapshot.rushing &&
            QGuiApplication::mouseButtons() == Qt::NoButton) {
            panel->widenFromHeldRange();
        }
        panel->setFrames(event.snapshot.frames);
    });
    holdRangeWhileSliding(bus, *panel);
    keepControls(bus, *dock);
    linkColours(bus, panel->controls(), dock->objectName());
    linkLayers(bus, *panel, dock->objectName() + "Layers");
    const QString cameraKey = dock->objectName() + "Camera";
    bus.subscribe<StateWanted>(
        panel, [panel, cameraKey](const StateWanted& event) { event.state[cameraKey] = panel->camera(); });
    bus.subscribe<StateRestored>(
        panel, [panel, cameraKey](const StateRestored& event) { panel->setCamera(event.state[cameraKey].toObject()); });
    markWhenOutdated(bus, *dock);

    auto* fit = new QAction(themedIcon("fit"), ViewPanel::tr("Show all the cells"), panel);
    QObject::connect(fit, &QAction::triggered, panel, &ViewPanel::fit);
    QAction& brush = addBrush(bus, *panel);
    addDrawTool(bus, *panel, brush);
    if (number == 1) {
        addMeasureTool(bus, *panel, brush);
        bus.subscribe<LayerFileChosen>(panel, [&bus, panel](const LayerFileChosen& event) {
            if (const auto run = bus.latest<RunChanged>().run; !run || run->spaces.empty()) {
                bus.publish(
                    Notice{ViewPanel::tr("A map opens as a layer over cells, so open a model or a saved run first.")});
                return;
            }
            panel->layersPane().addFile(event.path);
            panel->controls().stackAction().setChecked(true);
        });
    }
    panel->controls().addButton(fit);
    return dock;
}

void addViewActions(QMenu& viewMenu, QWidget& window) {
    constexpr double zoomStep = 1.5;
    addAction(viewMenu,
              {"zoomIn", ViewPanel::tr("Zoom &In"), ViewPanel::tr("Magnify the cells"), QKeySequence("Ctrl+=")},
              [&window] { currentView(window)->zoom(zoomStep); });
    addAction(viewMenu,
              {"zoomOut", ViewPanel::tr("Zoom &Out"), ViewPanel::tr("Shrink the cells"), QKeySequence::ZoomOut},
              [&window] { currentView(window)->zoom(1 / zoomStep); });
    addAction(viewMenu, {"fit", ViewPanel::tr("&Fit"), ViewPanel::tr("Show all the cells"), QKeySequence("Ctrl+0")},
              [&window] { currentView(window)->fit(); });
}

}  // namespace tessera::studio
