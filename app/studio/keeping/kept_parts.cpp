#include "app/studio/keeping/kept_parts.h"

#include <QDockWidget>

#include "app/studio/bus/events.h"
#include "app/studio/shell/docks.h"
#include "viz/widgets/control_state.h"

namespace tessera::studio {

void keepControls(EventBus& bus, QDockWidget& dock) {
    const QJsonObject defaults = viz::valuesOfControls(*dock.widget());
    bus.subscribe<StateWanted>(&dock, [&dock](const StateWanted& event) {
        event.state[dock.objectName()] = QJsonObject{
            {"controls", viz::valuesOfControls(*dock.widget())}, {"open", isOpen(dock)}, {"front", isInFront(dock)}};
    });
    bus.subscribe<StateRestored>(&dock, [&dock, defaults](const StateRestored& event) {
        viz::setControls(*dock.widget(),
                         event.ofModel ? event.state[dock.objectName()]["controls"].toObject() : defaults);
    });
}

void keepSelection(EventBus& bus, QObject& owner) {
    bus.subscribe<StateWanted>(&owner, [&bus](const StateWanted& event) {
        const auto cell = bus.latest<CellSelected>().cell;
        const auto run = bus.latest<RunChanged>().run;
        event.state.remove("selection");
        if (cell && run) {
            const recording::SpaceInfo& space = run->spaces[cell->space];
            event.state["selection"] = QJsonObject{
                {"space", QString::fromStdString(space.name)},
                {"port", QString::fromStdString(space.ports[cell->port])},
                {"cell", QString::fromStdString(space.lattice.nameOf(space.shape.coordinatesOf(cell->cell)))}};
        }
    });
    // A view that switches to its port moves the selection there too, so the selection is restored after the views.
    bus.subscribe<PanelsRestored>(&owner, [&bus](const PanelsRestored& event) {
        const auto text = [&](const char* key) { return event.state["selection"][key].toString().toStdString(); };
        const auto run = bus.latest<RunChanged>().run;
        if (const auto found = run ? run->findWritten(text("space"), text("port"), text("cell")) : std::nullopt) {
            bus.announce(CellSelected{found});
        }
    });
}

}  // namespace tessera::studio
