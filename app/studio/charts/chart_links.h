#pragma once

#include "app/studio/bus/event_bus.h"
#include "app/studio/bus/events.h"
#include "viz/charts/chart_panel.h"

// Ties the panels with charts to the time on screen and to the selected cell.
namespace tessera::studio {

/// Makes the chart show the time cursor, and a click in the chart move the cursor.
inline void linkTimeCursor(EventBus& bus, viz::ChartPanel& chart) {
    bus.subscribe<RunAdvanced>(&chart,
                               [&chart](const RunAdvanced& event) { chart.setTimeCursor(event.snapshot.cursor); });
    QObject::connect(&chart, &viz::ChartPanel::timeClicked, &chart,
                     [&bus](Time time) { bus.publish(CursorMoved{time}); });
}

inline analysis::Probe probeOf(const recording::RunOrigin& run, const recording::CellPort& cell) {
    return {.layer = {cell.space, cell.port, Coordinates(run.spaces[cell.space].shape.axes() - 2, 0)},
            .cells = {cell.cell}};
}

/// The selected cell's column and row on a layer's axes, if it is in that space.
inline std::optional<QPoint> selectedPlace(const EventBus& bus, const recording::Layer& layer) {
    const auto cell = bus.latest<CellSelected>().cell;
    const auto run = bus.latest<RunChanged>().run;
    if (!cell || !run || cell->space != layer.space || !run->has(layer)) {
        return std::nullopt;
    }
    const Coordinates coordinates = run->spaces[layer.space].shape.coordinatesOf(cell->cell);
    return QPoint(coordinates[layer.axes[1]], coordinates[layer.axes[0]]);
}

}  // namespace tessera::studio
