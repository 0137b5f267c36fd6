#include "app/studio/views/view_colours.h"

#include "app/studio/bus/events.h"
#include "viz/views/view_controls.h"

namespace tessera::studio {
namespace {

void reportColours(EventBus& bus, const viz::ViewControls& controls) {
    bus.publish(PortColoured{controls.valueLayer(), QString::fromStdString(controls.colouring().name)});
}

/// Converts a .view file from a release without per-port colours, which has the colours among the view's controls. That
/// entry becomes the choice for the view's port. Those releases put the model's palette on every port, so on a port
/// that the model labels as a quantity of its own, that palette was not the user's choice.
void adoptControl(EventBus& bus, viz::ViewControls& controls, const QString& entry) {
    const auto run = bus.latest<RunChanged>().run;
    const recording::Layer layer = controls.colourLayer();
    const QString usual = controls.colourEntry();
    controls.selectColourEntry(entry);
    if (controls.colourEntry() == usual || layer.measure != recording::Layer::Measure::Value || !run ||
        !run->has(layer)) {
        return;
    }
    const recording::SpaceInfo& space = run->spaces[layer.space];
    if (controls.colouring().palette && !space.isAttribute(layer.port) && !space.captionOf(layer.port).empty()) {
        controls.selectColourEntry(usual);
    } else {
        reportColours(bus, controls);
    }
}

}  // namespace

void linkColours(EventBus& bus, viz::ViewControls& controls, const QString& dock) {
    QObject::connect(&controls, &viz::ViewControls::paletteFileWanted, &controls,
                     [&] { bus.publish(PaletteFileWanted{controls.valueLayer()}); });
    QObject::connect(&controls, &viz::ViewControls::portColoured, &controls, [&] { reportColours(bus, controls); });
    bus.follow<ColoursChanged>(&controls,
                               [&](const ColoursChanged& event) { controls.setColours(event.colours, event.afresh); });
    const QString key = dock + "Colours";
    bus.subscribe<StateWanted>(
        &controls, [&controls, key](const StateWanted& event) { event.state[key] = controls.colourEntry(); });
    bus.subscribe<StateRestored>(&controls, [&bus, &controls, dock, key](const StateRestored& event) {
        event.state.contains(key) ? controls.selectColourEntry(event.state[key].toString())
                                  : adoptControl(bus, controls, event.state[dock]["controls"]["colours"].toString());
    });
}

}  // namespace tessera::studio
