#include "app/studio/charts/grafcell_dock.h"

#include <QDockWidget>
#include <QLabel>
#include <QLineEdit>
#include <QRegularExpression>
#include <QtMath>

#include "app/studio/charts/chart_links.h"
#include "app/studio/keeping/kept_parts.h"
#include "app/studio/shell/docks.h"
#include "app/studio/shell/outdated_title.h"
#include "viz/charts/plot_grid.h"
#include "viz/widgets/controls.h"

namespace tessera::studio {
namespace {

/// Supplies the grid of plots with the time series of a range of cells in the slice that the user has chosen.
class GrafCellFeed final : public QObject {
public:
    explicit GrafCellFeed(EventBus& bus)
        : bus_(bus),
          range_(viz::makeField("cellRange",
                                tr("The rows and columns to plot, at most 100 of each. Empty for all, up to 40 of "
                                   "each. In a graph, the names of cells"),
                                "(0,0)..(29,29)")),
          grid_(new viz::PlotGrid(viz::makeBar({viz::makeMutedLabel(tr("Cells")), range_, nullptr}))),
          dock_(makeDock("grafcell", tr("GrafCell"), grid_)) {
        setParent(dock_);
        watchOpenness(*dock_, [this] { want(); });
        keepControls(bus, *dock_);
        markWhenOutdated(bus, *dock_);
        connect(range_, &QLineEdit::editingFinished, this, &GrafCellFeed::want);
        connect(grid_, &viz::PlotGrid::cellClicked, this, [this](CellIndex cell) {
            bus_.announce(CellSelected{recording::CellPort{probe_.layer.space, probe_.layer.port, cell}});
        });
        bus.subscribe<RunChanged>(this, [this](const RunChanged&) {
            grid_->setTraces(nullptr, {});
            want();
        });
        bus.subscribe<LayerChosen>(this, [this](const LayerChosen&) { want(); });
        bus.subscribe<CellSelected>(this, [this](const CellSelected& event) {
            grid_->setSelection(event.cell && event.cell->space == probe_.layer.space ? std::optional(event.cell->cell)
                                                                                      : std::nullopt);
        });
        bus.subscribe<RunAdvanced>(this, [this](const RunAdvanced& event) {
            grid_->setTraces(event.snapshot.tracesOf(probe_), cells_);
            grid_->setTimeCursor(event.snapshot.cursor);
        });
    }

    [[nodiscard]] QDockWidget* dock() const { return dock_; }

private:
    QRect chosenCells(QSize plane) {
        // These limits count rows or columns. The tooltip of the range field states both.
        constexpr int mostAcross = 100;
        constexpr int usualAcross = 40;
        const std::string text = range_->text().remove(' ').toStdString();
        const Box box = parseBox(text).value_or(Box());
        const QRect asked =
            box.first.size() == 2
                ? QRect(QPoint(box.first[1], box.first[0]), QPoint(box.last[1], box.last[0])) & QRect({}, plane)
                : QRect();
        const bool good = !asked.isEmpty() && std::max(asked.width(), asked.height()) <= mostAcross;
        viz::markInvalid(*range_, !text.empty() && !good);
        return good ? asked : QRect({}, plane.boundedTo({usualAcross, usualAcross}));
    }

    /// Chooses the cells of a graph that the range field names, or else the first few, and lays them out in a roughly
    /// square block.
    QStringList chooseNamed(const CellGraph& graph) {
        constexpr std::size_t usualCells = 36;
        constexpr std::size_t mostCells = 400;
        bool good = true;
        for (auto words = QRegularExpression(R"re("[^"]*"|\([^)]*\)|[^\s,]+)re").globalMatch(range_->text());
             words.hasNext() && probe_.cells.size() < mostCells;) {
            const auto cell = graph.names.findWritten(words.next().captured().toStdString());
            probe_.cells.insert(probe_.cells.end(), cell ? 1 : 0, {cell.value_or(0)});
            good = good && cell;
        }
        viz::markInvalid(*range_, !good);
        for (std::size_t cell = 0, count = probe_.cells.empty() ? std::min(usualCells, graph.size()) : 0; cell < count;
             ++cell) {
            probe_.cells.push_back({cell});
        }
        QStringList names;
        for (const CellIndex cell : probe_.cells) {
            names << QString::fromStdString(std::string(graph.names[cell.value]));
        }
        const int across = qCeil(std::sqrt(names.size()));
        cells_ = {0, 0, across, static_cast<int>(names.size() + across - 1) / across};
        return names;
    }

    void want() {
        const auto run = bus_.latest<RunChanged>().run;
        const recording::Layer layer = bus_.latest<LayerChosen>().layer;
        if (!isOpen(*dock_) || !run || !run->has(layer)) {
            bus_.publish(DataWanted{this});
            return;
        }
        const Shape& shape = run->spaces[layer.space].shape;
        const CellGraph* graph = run->spaces[layer.space].lattice.graph();
        cells_ = chosenCells({shape.sizes()[layer.axes[1]], shape.sizes()[layer.axes[0]]});
        probe_ = {.layer = layer};
        range_->setPlaceholderText(graph != nullptr ? tr("Names") : "(0,0)..(29,29)");
        grid_->setNames(graph != nullptr ? chooseNamed(*graph) : QStringList());
        for (int row = cells_.top(); graph == nullptr && row <= cells_.bottom(); ++row) {
            for (int column = cells_.left(); column <= cells_.right(); ++column) {
                probe_.cells.push_back(shape.indexOf(layer.cellAt(row, column)));
            }
        }
        bus_.publish(DataWanted{.panel = this, .probes = {probe_}});
    }

    EventBus& bus_;
    QLineEdit* range_;
    viz::PlotGrid* grid_;
    QDockWidget* dock_;
    analysis::Probe probe_;
    QRect cells_;
};

}  // namespace

QDockWidget* makeGrafCellDock(EventBus& bus) {
    return (new GrafCellFeed(bus))->dock();
}

}  // namespace tessera::studio
