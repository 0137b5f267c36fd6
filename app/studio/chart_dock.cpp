#include <QDockWidget>
#include <QInputDialog>
#include <QMenu>
#include <QMessageBox>

#include "app/studio/actions.h"
#include "app/studio/events.h"
#include "app/studio/panels.h"
#include "viz/axis_ticks.h"
#include "viz/series_chart.h"

namespace tessera::studio {
namespace {

using viz::SeriesChart;

/// Keeps the chart on the selected cell.
class ChartFeed final : public QObject {
public:
    ChartFeed(EventBus& bus, SeriesChart* chart) : QObject(chart), bus_(bus), chart_(chart) {
        bus.subscribe<ModelChanged>(this, [this](const ModelChanged& event) { model_ = event.model; });
        bus.subscribe<LayerChosen>(this, [this](const LayerChosen& event) { layer_ = event.layer; });
        bus.subscribe<RunAdvanced>(this, [this](const RunAdvanced& event) { show(event.snapshot); });
        bus.subscribe<CellSelected>(this, [this](const CellSelected& event) {
            cell_ = event.cell;
            if (!cell_) {
                chart_->showHint(event.notice);
            }
        });
    }

    void askForCell() {
        // The model may be replaced while the dialog is open.
        const auto model = model_;
        const recording::Layer layer = layer_;
        const Shape& shape = model->spaces[layer.space].shape;
        const QString range = SeriesChart::tr("from %1 to %2")
                                  .arg(QString::fromStdString(formatCoordinates(shape.all().first)),
                                       QString::fromStdString(formatCoordinates(shape.all().last)));
        QString text =
            QInputDialog::getText(chart_, SeriesChart::tr("Chart a Cell"), SeriesChart::tr("The cell, %1:").arg(range))
                .trimmed();
        if (text.isEmpty() || model != model_) {
            return;
        }
        const auto cell = parseCoordinates((text.startsWith('(') ? text : '(' + text + ')').toStdString());
        if (cell && shape.contains(*cell)) {
            bus_.publish(CellSelected{recording::CellPort{layer.space, layer.port, shape.indexOf(*cell)}});
        } else {
            QMessageBox::information(chart_, SeriesChart::tr("Chart a Cell"),
                                     SeriesChart::tr("%1 is not a cell; they run %2.").arg(text, range));
        }
    }

private:
    void show(const Snapshot& snapshot) {
        if (!cell_ || snapshot.cell != cell_) {
            return;
        }
        const model::CellSpaceModel& space = model_->spaces[cell_->space];
        QString title = QString::fromStdString(space.cellName(cell_->cell) +
                                               (cell_->port > 0 ? "~" + space.ports[cell_->port] : ""));
        const auto& samples = snapshot.series.samples();
        title += snapshot.replaying ? SeriesChart::tr(": replaying its past…")
                                    : " = " + viz::formatNumber(samples.back().value);
        chart_->showSeries(title, snapshot.series,
                           snapshot.replaying && !samples.empty() ? samples.back().time : snapshot.time);
    }

    EventBus& bus_;
    SeriesChart* chart_;
    std::shared_ptr<const model::Model> model_;
    recording::Layer layer_;
    std::optional<recording::CellPort> cell_;
};

}  // namespace

QDockWidget* makeChartDock(EventBus& bus, QMenu& viewMenu) {
    auto* chart = new SeriesChart;
    auto* feed = new ChartFeed(bus, chart);
    QAction* ask = addAction(viewMenu,
                             {"chartCell", SeriesChart::tr("Chart a &Cell…"),
                              SeriesChart::tr("Plot the cell with the coordinates you give")},
                             [feed] { feed->askForCell(); });
    ask->setEnabled(false);
    bus.subscribe<ModelChanged>(
        ask, [ask](const ModelChanged& event) { ask->setEnabled(event.model && !event.model->spaces.empty()); });
    return makeDock("chart", SeriesChart::tr("Chart"), chart);
}

}  // namespace tessera::studio
