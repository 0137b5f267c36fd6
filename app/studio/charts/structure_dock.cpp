#include "app/studio/charts/structure_dock.h"

#include "app/studio/bus/events.h"
#include "app/studio/shell/docks.h"
#include "app/studio/shell/outdated_title.h"
#include "viz/diagrams/structure_view.h"

namespace tessera::studio {

QDockWidget* makeStructureDock(EventBus& bus) {
    auto* view = new viz::StructureView;
    QDockWidget* dock = makeDock("structure", QObject::tr("Structure"), view);
    const analysis::Probe probe{.kind = analysis::Probe::Kind::Components};
    // Following the links slows a run of many cells, so that is done only while they are seen.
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
    bus.subscribe<RunAdvanced>(view, [view, probe](const RunAdvanced& event) {
        view->setTraces(event.snapshot.tracesOf(probe), event.snapshot.time);
    });
    bus.subscribe<PortSelected>(view, [view](PortSelected event) { view->setSelection(event.port); });
    QObject::connect(view, &viz::StructureView::portChosen, view,
                     [&bus](model::PortId port) { bus.announce(PortSelected{port}); });
    QObject::connect(view, &viz::StructureView::locationActivated, view,
                     [&bus](const language::Location& location) { bus.publish(LocationWanted{location}); });
    markWhenOutdated(bus, *dock);
    return dock;
}

}  // namespace tessera::studio
