#include "app/studio/charts/chart_dock.h"

#include <QDockWidget>
#include <QInputDialog>
#include <QMenu>
#include <QMessageBox>

#include "app/studio/charts/chart_links.h"
#include "app/studio/keeping/kept_parts.h"
#include "app/studio/shell/actions.h"
#include "app/studio/shell/docks.h"
#include "app/studio/shell/outdated_title.h"
#include "viz/charts/chart_panel.h"
#include "viz/widgets/axis_ticks.h"

namespace tessera::studio {
namespace {

using viz::ChartPanel;

/// Keeps the chart on the selected cell.
class ChartFeed final : public QObject {
public:
    ChartFeed(EventBus& bus, ChartPanel* chart) : QObject(chart), bus_(bus), chart_(chart) {
        bus.subscribe<RunAdvanced>(this, [this](const RunAdvanced& event) { show(event.snapshot); });
        bus.subscribe<CellSelected>(this, [this](const CellSelected& event) {
            shown_.reset();
            probes_.clear();
            if (event.cell) {
                probes_.push_back(probeOf(*bus_.latest<RunChanged>().run, *event.cell));
            } else {
                chart_->showHint(event.notice);
            }
            if (event.cell || !port_) {
                port_.reset();
                bus_.announce(PortSelected{});
                want(event.cell || !event.notice.isEmpty());
            }
        });
        bus.subscribe<PortSelected>(this, [this](PortSelected event) {
            if (event.port) {
                port_ = event.port;
                bus_.announce(CellSelected{});
                portName_ = nameOfPort(*event.port);
                probes_ = {{.kind = analysis::Probe::Kind::Components}};
                want(true);
            }
        });
        bus.subscribe<RunChanged>(this, [this](const RunChanged&) {
            if (const auto port = std::exchange(port_, std::nullopt)) {
                nameOfPort(*port) == portName_ ? bus_.announce(PortSelected{port}) : bus_.announce(CellSelected{});
            }
        });
        linkTimeCursor(bus, *chart);
    }

    void askForCell() {
        // The run may be replaced while the dialog is open.
        const auto run = bus_.latest<RunChanged>().run;
        const recording::Layer layer = bus_.latest<LayerChosen>().layer;
        const Shape& shape = run->spaces[layer.space].shape;
        const Lattice& lattice = run->spaces[layer.space].lattice;
        const QString range = ChartPanel::tr("from %1 to %2")
                                  .arg(QString::fromStdString(lattice.nameOf(shape.all().first)),
                                       QString::fromStdString(lattice.nameOf(shape.all().last)));
        QString text =
            QInputDialog::getText(chart_, ChartPanel::tr("Chart a Cell"), ChartPanel::tr("The cell, %1:").arg(range))
                .trimmed();
        if (text.isEmpty() || run != bus_.latest<RunChanged>().run) {
            return;
        }
        const std::vector<Box> cells = lattice.find((text.startsWith('(') ? text : '(' + text + ')').toStdString());
        if (cells.size() == 1 && cells[0].cellCount() == 1 && shape.contains(cells[0].first)) {
            bus_.announce(CellSelected{recording::CellPort{layer.space, layer.port, shape.indexOf(cells[0].first)}});
        } else {
            QMessageBox::information(chart_, ChartPanel::tr("Chart a Cell"),
                                     ChartPanel::tr("%1 is not a cell; they run %2.").arg(text, range));
        }
    }

private:
    void want(bool filled) {
        const bool ofCell = !probes_.empty() && !port_;
        bus_.publish(DataWanted{this, ofCell ? std::vector{planeOfCell()} : std::vector<recording::Layer>(), probes_});
        bus_.publish(PanelFilled{"chart", filled});
    }

    /// The name of a port, or an empty string if the run has no such port.
    [[nodiscard]] QString nameOfPort(model::PortId id) const {
        const auto run = bus_.latest<RunChanged>().run;
        const model::Model* model = run ? run->model.get() : nullptr;
        if (model != nullptr && id >= model->ports.size() && id - model->ports.size() < model->components.size()) {
            return ChartPanel::tr("States of %1")
                .arg(QString::fromStdString(model->components[id - model->ports.size()].name));
        }
        return model != nullptr && id < model->ports.size()
                   ? QString::fromStdString(model->ports[id].name + '@' +
                                            model->components[model->ports[id].owner].name)
                   : QString();
    }

    void showPort(const analysis::Traces& traces, model::PortId port) {
        viz::PlotData data = viz::PlotData::overTime(portName_, traces.end);
        data.add(portName_, port < traces.series.size() ? traces.series[port] : recording::Series(), traces.end,
                 viz::Curve::Style::Dots);
        data.yTitle = ChartPanel::tr("Value");
        chart_->setData(std::move(data));
    }

    /// Each state of a graph is a level with a colour of its own.
    void showPhases(const analysis::Traces& traces, const model::Model& model, model::PortId series) {
        const model::Component& component = model.components[series - model.ports.size()];
        const auto* graph = component.kind == model::Component::Kind::Atomic
                                ? std::get_if<model::GraphModel>(&model.atomics[component.index])
                                : nullptr;
        viz::PlotData data = viz::PlotData::overTime(portName_, traces.end);
        data.add(portName_, traces.series[series], traces.end);
        data.yTitle = graph != nullptr ? ChartPanel::tr("State") : ChartPanel::tr("Jobs waiting, or 1 while active");
        const QList<QPointF> steps = graph != nullptr ? std::exchange(data.curves, {})[0].points : QList<QPointF>();
        for (std::size_t state = 0; graph != nullptr && state < graph->states.size(); ++state) {
            viz::Curve& curve =
                data.curves.emplace_back(viz::Curve{QString::fromStdString(graph->states[state].name), steps});
            std::ranges::for_each(curve.points, [&](QPointF& point) {
                point.setY(point.y() == static_cast<double>(state) ? point.y() : undefined);
            });
        }
        chart_->setData(std::move(data));
    }

    void show(const Snapshot& snapshot) {
        const auto traces = probes_.empty() ? nullptr : snapshot.tracesOf(probes_[0]);
        if (traces && std::exchange(shown_, traces) != traces) {
            const auto model = bus_.latest<RunChanged>().run->model;
            const bool isOfPhases = port_ && model && *port_ >= model->ports.size() && *port_ < traces->series.size();
            isOfPhases ? showPhases(*traces, *model, *port_) : port_ ? showPort(*traces, *port_) : showCell(*traces);
        }
        if (traces && !port_) {
            chart_->setTitle(nameOfCell() + describeValue(snapshot, *traces));
        }
    }

    void showCell(const analysis::Traces& traces) {
        const auto run = bus_.latest<RunChanged>().run;
        const recording::Layer& layer = traces.probe.layer;
        viz::PlotData data = viz::PlotData::overTime(nameOfCell(), traces.end);
        data.add(nameOfCell(), traces.series[0], traces.end);
        data.yTitle = QString::fromStdString(run->spaces[layer.space].captionOf(layer.port));
        data.quantum = run->source ? run->source->flags.spec().settings.quantum.size : 0;
        chart_->setData(std::move(data));
    }

    [[nodiscard]] const recording::SpaceInfo& spaceOfCell() const {
        return bus_.latest<RunChanged>().run->spaces[probes_[0].layer.space];
    }

    [[nodiscard]] Coordinates placeOfCell() const { return spaceOfCell().shape.coordinatesOf(probes_[0].cells[0]); }

    [[nodiscard]] QString nameOfCell() const {
        return QString::fromStdString(spaceOfCell().nameOf(probes_[0].cells[0], probes_[0].layer.port));
    }

    /// The plane of the selected cell. Its frames have the cell's past values exactly, which a series that is thinned
    /// or sloped has not. A view of the same plane shares those frames.
    [[nodiscard]] recording::Layer planeOfCell() const {
        const Coordinates place = placeOfCell();
        return {probes_[0].layer.space, probes_[0].layer.port, Coordinates(place.begin() + 2, place.end())};
    }

    /// The rest of the heading: the cell's value at the time on screen.
    [[nodiscard]] QString describeValue(const Snapshot& snapshot, const analysis::Traces& traces) const {
        if (traces.replaying) {
            return ChartPanel::tr(": replaying its past…");
        }
        const auto states = spaceOfCell().statesOf(probes_[0].layer.port);
        if (!snapshot.cursor) {
            return " = " + viz::formatValue(traces.series[0].samples().back().value, states);
        }
        const auto frame = snapshot.thinned ? nullptr : snapshot.frameOf(planeOfCell());
        const Coordinates place = placeOfCell();
        const auto value = frame ? frame->at(place[0], place[1]) : traces.series[0].valueAt(snapshot.time);
        return ChartPanel::tr(" = %1 at %2")
            .arg(value ? viz::formatValue(*value, states) : QString("…"),
                 QString::fromStdString(spellTime(snapshot.time)));
    }

    EventBus& bus_;
    ChartPanel* chart_;
    /// The probe of the selected cell, if a cell is selected.
    std::vector<analysis::Probe> probes_;
    std::shared_ptr<const analysis::Traces> shown_;
    /// The port that is plotted in place of a cell, if any.
    std::optional<model::PortId> port_;
    QString portName_;
};

}  // namespace

QDockWidget* makeChartDock(EventBus& bus, QMenu& viewMenu) {
    auto* chart = new ChartPanel(ChartPanel::tr("Click a cell in the view to plot its value over time."));
    auto* feed = new ChartFeed(bus, chart);
    QAction* ask = addAction(viewMenu,
                             {"chartCell", ChartPanel::tr("Chart a &Cell…"),
                              ChartPanel::tr("Plot the cell with the coordinates you give"), QKeySequence("Ctrl+G")},
                             [feed] { feed->askForCell(); });
    ask->setEnabled(false);
    bus.subscribe<RunChanged>(
        ask, [ask](const RunChanged& event) { ask->setEnabled(event.run && !event.run->spaces.empty()); });
    QDockWidget* dock = makeDock("chart", ChartPanel::tr("Chart"), chart);
    keepControls(bus, *dock);
    markWhenOutdated(bus, *dock);
    return dock;
}

}  // namespace tessera::studio
