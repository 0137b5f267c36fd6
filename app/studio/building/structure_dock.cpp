#include "app/studio/building/structure_dock.h"

#include "app/studio/building/structure_editor.h"
#include "app/studio/bus/events.h"
#include "app/studio/shell/docks.h"
#include "app/studio/shell/outdated_title.h"
#include "viz/diagrams/structure_view.h"

namespace tessera::studio {

QDockWidget* makeStructureDock(EventBus& bus) {
    auto* view = new viz::StructureView;
    QDockWidget* dock = makeDock("structure", QObject::tr("Structure"), view);
    const analysis::Probe probe{.kind = analysis::Probe::Kind::Components};
    // Recording the values on links slows a run of many cells, so it is done only while the diagram is visible.
    const auto want = [&bus, view, dock, probe] {
        const auto run = bus.latest<RunChanged>().run;
        const bool wanted = run && isOpen(*dock) && (run->spaces.empty() || isInFront(*dock));
        bus.publish(DataWanted{.panel = view, .probes = std::vector(wanted ? 1 : 0, probe)});
    };
    QObject::connect(dock, &QDockWidget::visibilityChanged, view, want, Qt::QueuedConnection);
    bus.subscribe<RunChanged>(view, [&bus, view, want](const RunChanged& event) {
        view->setModel(event.run ? event.run->model : nullptr);
        view->setSelection(event.run ? bus.latest<PortSelected>().port : std::nullopt);
        want();
    });
    // While the run is of an earlier text, the diagram follows the text, and has no values.
    const auto isOfRun = [&bus, view] {
        const auto run = bus.latest<RunChanged>().run;
        return run && run->model == view->drawnModel();
    };
    bus.subscribe<ModelChecked>(view, [&bus, view](const ModelChecked& event) {
        const auto run = bus.latest<RunChanged>().run;
        if (const auto model = bus.latest<RunOutdated>().outdated ? event.model
                               : run                              ? run->model
                                                                  : nullptr;
            event.model && model != view->drawnModel()) {
            view->setModel(model);
            bus.publish(DataWanted{});  // Any DataWanted, even an empty one, causes a new snapshot.
        }
    });
    bus.subscribe<RunAdvanced>(view, [view, probe, isOfRun](const RunAdvanced& event) {
        view->setTraces(isOfRun() ? event.snapshot.tracesOf(probe) : nullptr, event.snapshot.time);
    });
    bus.subscribe<PortSelected>(
        view, [view, isOfRun](PortSelected event) { view->setSelection(isOfRun() ? event.port : std::nullopt); });
    QObject::connect(view, &viz::StructureView::portChosen, view, [&bus, isOfRun](model::PortId port) {
        isOfRun() ? bus.announce(PortSelected{port})
                  : bus.publish(Notice{QObject::tr("Run the model as it is now to chart that.")});
    });
    QObject::connect(view, &viz::StructureView::choiceChanged, view, [&bus, view, isOfRun] {
        if (const auto& part = view->chosen();
            part && isOfRun() &&
            view->drawnModel()->components[part->component].kind == model::Component::Kind::Atomic) {
            bus.publish(AtomicSelected{part->component});
        }
    });
    addStructureEditor(bus, *view);
    QObject::connect(view, &viz::StructureView::locationActivated, view,
                     [&bus](const language::Location& location) { bus.publish(LocationWanted{location}); });
    markWhenOutdated(bus, *dock);
    return dock;
}

}  // namespace tessera::studio
