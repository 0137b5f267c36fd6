#include "app/studio/comparing/tile_feed.h"

#include <numeric>

#include "app/studio/charts/chart_links.h"
#include "viz/comparison/tile_grid.h"

namespace tessera::studio {

using recording::Layer;

TileFeed::TileFeed(EventBus& bus, viz::ComparisonPanel& panel) : bus_(bus), panel_(&panel) {
    connect(panel_, &viz::ComparisonPanel::shownChanged, this, &TileFeed::want);
    connect(&panel_->tiles(), &viz::TileGrid::cellClicked, this, &TileFeed::select);
    bus.subscribe<LayerChosen>(this, [this](const LayerChosen&) { want(); });
    bus.subscribe<CellSelected>(this, [this](const CellSelected&) { want(); });
    bus.subscribe<ColoursChanged>(this, [this](const ColoursChanged&) { want(); });
    bus.subscribe<RunAdvanced>(this, [this](const RunAdvanced& event) {
        showTiles(event.snapshot);
        showCell(event.snapshot);
    });
}

void TileFeed::choose(const std::vector<viz::ComparedRun>& runs, std::vector<std::size_t> chosen) {
    constexpr std::size_t mostTiles = 12;
    if (chosen.empty()) {
        chosen.resize(runs.size());
        std::iota(chosen.begin(), chosen.end(), 0);
    }
    chosen.resize(std::min(chosen.size(), mostTiles));
    tiles_.clear();
    for (const std::size_t index : chosen) {
        const viz::ComparedRun& run = runs[index];
        tiles_.push_back({run.name, run.ink, std::make_shared<simulation::RunFlags>(run.flags),
                          std::make_shared<simulation::RunFlags>(runs[run.reference].flags)});
    }
    want();
}

void TileFeed::want() {
    const auto run = bus_.latest<RunChanged>().run;
    const auto cell = bus_.latest<CellSelected>().cell;
    Layer layer = bus_.latest<LayerChosen>().layer;
    layer.measure = panel_->shown();
    DataWanted wish{this};
    QStringList titles;
    for (std::size_t i = 0; run && i < tiles_.size(); ++i) {
        titles << tiles_[i].name;
        layer.variant = tiles_[i].flags;
        layer.reference = tiles_[i].reference;
        wish.layers.push_back(layer);
        if (cell) {
            wish.probes.emplace_back(probeOf(*run, *cell)).layer.variant = tiles_[i].flags;
        }
    }
    if (wish.layers != wish_.layers) {
        panel_->tiles().setTitles(titles);
    }
    if (wish.probes != wish_.probes) {
        panel_->cellChart().showHint();
    }
    panel_->tiles().setSelection(selectedPlace(bus_, layer));
    frames_.clear();
    traces_.clear();
    wish_ = wish;
    bus_.publish(wish_);
}

void TileFeed::select(QPoint place) {
    const Layer& layer = wish_.layers.front();
    const Shape& shape = bus_.latest<RunChanged>().run->spaces[layer.space].shape;
    if (const Coordinates cell = layer.cellAt(place.y(), place.x()); shape.contains(cell)) {
        bus_.announce(CellSelected{recording::CellPort{layer.space, layer.port, shape.indexOf(cell)}});
    }
}

void TileFeed::showTiles(const Snapshot& snapshot) {
    panel_->tiles().setTime(snapshot.time);
    decltype(frames_) frames;
    std::ranges::transform(wish_.layers, std::back_inserter(frames),
                           [&](const Layer& layer) { return snapshot.frameOf(layer); });
    if (frames.empty() || std::ranges::count(frames, nullptr) > 0 || std::exchange(frames_, frames) == frames) {
        return;
    }
    const Layer& layer = frames[0]->layer;
    const auto run = bus_.latest<RunChanged>().run;
    panel_->tiles().setFrames(frames, viz::ColourScale(bus_.latest<ColoursChanged>().colours.of(run->spaces, layer)),
                              run->spaces[layer.space]);
}

void TileFeed::showCell(const Snapshot& snapshot) {
    decltype(traces_) traces;
    std::ranges::transform(wish_.probes, std::back_inserter(traces),
                           [&](const analysis::Probe& probe) { return snapshot.tracesOf(probe); });
    if (traces.empty() || std::ranges::count(traces, nullptr) > 0 || std::exchange(traces_, traces) == traces) {
        return;
    }
    const analysis::Probe& probe = wish_.probes.front();
    const std::string name =
        bus_.latest<RunChanged>().run->spaces[probe.layer.space].nameOf(probe.cells[0], probe.layer.port);
    viz::PlotData data = viz::PlotData::overTime(QString::fromStdString(name), snapshot.reached);
    data.yTitle =
        QString::fromStdString(bus_.latest<RunChanged>().run->spaces[probe.layer.space].captionOf(probe.layer.port));
    for (std::size_t i = 0; i < traces.size(); ++i) {
        data.add(tiles_[i].name, traces[i]->series[0], traces[i]->end);
        data.curves.back().ink = tiles_[i].ink;
    }
    panel_->cellChart().setData(std::move(data));
}

}  // namespace tessera::studio
