#pragma once

#include "app/studio/bus/event_bus.h"
#include "app/studio/bus/events.h"
#include "viz/comparison/comparison_panel.h"

namespace tessera::studio {

/// Shows the cells of some runs of a comparison side by side, at the time of the window's own run, and charts the
/// selected cell in them.
class TileFeed final : public QObject {
public:
    TileFeed(EventBus& bus, viz::ComparisonPanel& panel);

    /// Shows the runs whose indices are in `chosen`, or the first few if it is empty.
    void choose(const std::vector<viz::ComparedRun>& runs, std::vector<std::size_t> chosen);

private:
    /// One of the runs that are shown side by side.
    struct Tile {
        QString name;
        int ink = 0;
        std::shared_ptr<const simulation::RunFlags> flags;
        std::shared_ptr<const simulation::RunFlags> reference;
    };

    void want();
    void select(QPoint place);
    void showTiles(const Snapshot& snapshot);
    void showCell(const Snapshot& snapshot);

    EventBus& bus_;
    viz::ComparisonPanel* panel_;
    std::vector<Tile> tiles_;
    DataWanted wish_;
    /// The frames that are on screen.
    std::vector<std::shared_ptr<const recording::Frame>> frames_;
    std::vector<std::shared_ptr<const analysis::Traces>> traces_;
};

}  // namespace tessera::studio
