#include "app/studio/charts/measures_dock.h"

#include <QDockWidget>
#include <QFileDialog>
#include <QPushButton>
#include <QVBoxLayout>

#include "app/studio/charts/chart_links.h"
#include "app/studio/charts/measure_choices.h"
#include "app/studio/keeping/kept_parts.h"
#include "app/studio/shell/docks.h"
#include "app/studio/shell/outdated_title.h"
#include "engine/analysis/experiments/run_name.h"
#include "viz/charts/ink.h"
#include "viz/widgets/axis_ticks.h"
#include "viz/widgets/controls.h"

namespace tessera::studio {
namespace {

using Axis = MeasureChoices::Axis;
using Item = MeasureChoices::Item;

/// The value of a series at a time. It is marked as approximate where the series has been thinned.
QString valueOf(const recording::Series& series, Time time, const QString& unit) {
    const auto after = std::ranges::upper_bound(series.samples(), time, {}, &recording::Sample::time);
    if (after == series.samples().begin()) {
        return {};
    }
    const double value = std::prev(after)->value;
    return (series.valueAt(time) ? "" : "≈ ") + viz::formatNumber(value, std::abs(value) < 1e6 ? 6 : 9) +
           (unit.isEmpty() || std::isnan(value) ? "" : ' ' + unit);
}

/// The label of an axis's only curve, with its unit, or else the units of all its curves.
QString titleOf(const std::vector<Item>& items, Axis axis) {
    QStringList units;
    QStringList labels;
    for (const Item& item : items) {
        if (item.row.axis == axis && !item.isKept) {
            labels << item.row.label;
            units << item.unit;
        }
    }
    units.removeDuplicates();
    units.removeAll({});
    return labels.size() != 1 ? units.join(", ") : units.isEmpty() ? labels[0] : labels[0] + " (" + units[0] + ')';
}

QWidget* stacked(QWidget* bar, QWidget* list) {
    auto* side = new QWidget;
    auto* column = new QVBoxLayout(side);
    column->setContentsMargins({});
    column->setSpacing(0);
    column->addWidget(bar, 0, Qt::AlignTop);
    column->addWidget(list, 1);
    side->setSizePolicy(QSizePolicy::Maximum, QSizePolicy::Preferred);
    return side;
}

/// Keeps the list of measures, cells and observations up to date, and the chart of those that are ticked.
class MeasuresFeed final : public QObject {
public:
    explicit MeasuresFeed(EventBus& bus)
        : bus_(bus),
          newMeasure_(viz::makePushButton("newMeasure", tr("New Measure…"),
                                          tr("Choose a sum and draw a region on the view"),
                                          [&bus] { bus.publish(NewMeasureWanted{}); })),
          addCell_(viz::makePushButton("addCell", tr("Add Cell"), tr("Plot the selected cell here too"),
                                       [this] { addCell(); })),
          chart_(new viz::ChartPanel(
              tr("Tick a measure to plot it. New Measure makes one, and so does the key 'measure'."), nullptr,
              stacked(viz::makeBar({newMeasure_, addCell_,
                                    viz::makePushButton("addObserved", tr("Observations…"),
                                                        tr("Lay a CSV file with times over the chart"),
                                                        [this] { askForObservations(); }),
                                    nullptr}),
                      list_))),
          dock_(makeDock("measures", tr("Measures"), chart_)) {
        setParent(dock_);
        watchOpenness(*dock_, [this] { want(); });
        keep_->setObjectName("keepRun");
        keep_->setToolTip(tr("Leave this run's measures in the chart, beside those of later runs"));
        connect(keep_, &QAction::triggered, this, &MeasuresFeed::keepRun);
        chart_->addToCorner(viz::makeButton(keep_));
        keepControls(bus, *dock_);
        keepChoices();
        markWhenOutdated(bus, *dock_);
        linkTimeCursor(bus, *chart_);
        connect(list_, &viz::SeriesList::axisChosen, this, [this](const QString& key, Axis axis) {
            choices_.choose(key, axis);
            want();
        });
        connect(list_, &viz::SeriesList::removalWanted, this, [this](const QString& key) {
            choices_.remove(key);
            want();
        });
        bus.follow<CellSelected>(this,
                                 [this](const CellSelected& event) { addCell_->setEnabled(event.cell.has_value()); });
        bus.subscribe<RunChanged>(this, [this](const RunChanged& event) {
            traces_.clear();
            newMeasure_->setEnabled(event.run && !event.run->isRecording() && !event.run->spaces.empty());
            want();
        });
        bus.subscribe<RunAdvanced>(this, [this](const RunAdvanced& event) { take(event.snapshot); });
    }

    [[nodiscard]] QDockWidget* dock() const { return dock_; }

private:
    [[nodiscard]] QDir folder() const { return QFileInfo(bus_.latest<ModelFileChosen>().path).dir(); }

    void keepChoices() {
        bus_.subscribe<StateWanted>(
            this, [this](const StateWanted& event) { event.state["measureChart"] = choices_.state(folder()); });
        bus_.subscribe<StateRestored>(this, [this](const StateRestored& event) {
            language::Diagnostics problems;
            choices_ = MeasureChoices::of(event.state["measureChart"].toObject(), folder(), problems);
            bus_.publish(ProblemsFound{ProblemsFound::Source::Observations, problems.sorted()});
            want();
        });
    }

    void addCell() {
        choices_.addCell(*bus_.latest<RunChanged>().run, bus_.latest<CellSelected>().cell.value());
        want();
    }

    /// Keeps the present run's measures, named after the settings in which the run differs from the model's text.
    void keepRun() {
        constexpr std::size_t mostSamples = 512;
        const auto run = bus_.latest<RunChanged>().run;
        const analysis::Traces& traces = *tracesOf(items_.front());
        std::vector<analysis::Observations> kept;
        for (const recording::MeasureInfo& measure : run->measures()) {
            recording::Series thinned(true, mostSamples);
            const std::vector<recording::Sample>& samples = traces.series[kept.size()].samples();
            std::ranges::for_each(samples, [&](const auto& sample) { thinned.mark(sample.time, sample.value); });
            if (!samples.empty() && samples.back().time < traces.end) {
                thinned.mark(traces.end, samples.back().value);
            }
            kept.push_back({measure.name, measure.caption, thinned.samples()});
        }
        const simulation::RunFlags flags = run->source ? run->source->flags : simulation::RunFlags();
        const QString settings = QString::fromStdString(analysis::nameOfRun(
            simulation::RunFlags(flags).remove(simulation::setting::stop, simulation::setting::events)));
        const QString plain = settings.isEmpty() ? tr("kept") : settings;
        QString name = plain;
        for (int number = 2; choices_.hasKept(name); ++number) {
            name = QString("%1 (%2)").arg(plain).arg(number);
        }
        choices_.keep(name, std::move(kept));
        want();
    }

    void askForObservations() {
        const QString path = QFileDialog::getOpenFileName(chart_, tr("Add Observations"), folder().path(),
                                                          tr("Tables (*.csv *.tsv *.txt);;All files (*)"));
        if (!path.isEmpty()) {
            language::Diagnostics problems;
            const bool read = choices_.addObservations(path, problems);
            bus_.publish(ProblemsFound{ProblemsFound::Source::Observations, problems.sorted(), !read});
            want();
        }
    }

    [[nodiscard]] std::optional<analysis::Probe> probeFor(const Item& item) const {
        if (const auto* cell = std::get_if<recording::CellPort>(&item.source)) {
            return probeOf(*bus_.latest<RunChanged>().run, *cell);
        }
        return item.source.index() == 0 ? std::optional(analysis::Probe{.kind = analysis::Probe::Kind::Measures})
                                        : std::nullopt;
    }

    void want() {
        const auto run = bus_.latest<RunChanged>().run;
        items_ = run ? choices_.itemsOf(*run) : std::vector<Item>();
        std::vector<viz::SeriesList::Row> rows;
        DataWanted wish{this};
        for (const Item& item : items_) {
            rows.push_back(item.row);
            if (const auto probe = probeFor(item);
                probe && isOpen(*dock_) && std::ranges::count(wish.probes, *probe) == 0) {
                wish.probes.push_back(*probe);
            }
        }
        list_->setRows(rows);
        list_->setVisible(!rows.empty());
        probes_ = wish.probes;
        bus_.publish(wish);
        if (run) {
            bus_.publish(PanelFilled{"measures", !rows.empty()});
        }
        showValues();
        plot();
    }

    void take(const Snapshot& snapshot) {
        std::vector<std::shared_ptr<const analysis::Traces>> traces;
        std::ranges::copy_if(snapshot.traces, std::back_inserter(traces),
                             [this](const auto& each) { return std::ranges::count(probes_, each->probe) > 0; });
        time_ = snapshot.time;
        if (std::exchange(traces_, traces) != traces) {
            plot();
        }
        showValues();
    }

    /// The traces of an item. Null for observations, and until the run has sent the traces.
    [[nodiscard]] const analysis::Traces* tracesOf(const Item& item) const {
        const auto found = std::ranges::find(traces_, probeFor(item), &analysis::Traces::probe);
        return found != traces_.end() && placeOf(item) < (*found)->series.size() ? found->get() : nullptr;
    }
    static std::size_t placeOf(const Item& item) { return item.source.index() == 0 ? std::get<0>(item.source) : 0; }

    void showValues() {
        const analysis::Traces* measures =
            !items_.empty() && items_[0].source.index() == 0 ? tracesOf(items_[0]) : nullptr;
        keep_->setEnabled(measures != nullptr && !measures->replaying && measures->end > Time());
        for (int row = 0; const Item& item : items_) {
            const analysis::Traces* traces = tracesOf(item);
            list_->setValue(row++, traces == nullptr ? QString()
                                   : traces->replaying && traces->end < time_
                                       ? QString("…")
                                       : valueOf(traces->series[placeOf(item)], time_, item.unit));
        }
    }

    void plot() {
        Time end;
        std::ranges::for_each(traces_, [&](const auto& traces) { end = std::max(end, traces->end); });
        for (const Item& item : items_) {
            if (const auto* column = std::get_if<2>(&item.source);
                column != nullptr && item.row.axis != Axis::None && !(*column)->samples.empty()) {
                end = std::max(end, (*column)->samples.back().time);
            }
        }
        viz::PlotData data = viz::PlotData::overTime(
            std::ranges::any_of(traces_, &analysis::Traces::replaying) ? tr("Measures: replaying…") : tr("Measures"),
            end);
        for (int row = 0; const Item& item : items_) {
            const bool added = item.row.axis != Axis::None && addCurve(item, data);
            list_->setColour(
                row++,
                added ? viz::Ink(static_cast<int>(data.curves.size()) - 1, list_->palette()).pen(1).color() : QColor());
        }
        data.isKeyedOnScreen = false;
        data.yTitle = titleOf(items_, Axis::Left);
        data.rightTitle = titleOf(items_, Axis::Right);
        data.curves.empty() ? chart_->showHint() : chart_->setData(std::move(data));
    }

    bool addCurve(const Item& item, viz::PlotData& data) const {
        const QString name = item.row.axis == Axis::Right ? tr("%1 (right)").arg(item.row.label) : item.row.label;
        if (const auto* column = std::get_if<2>(&item.source)) {
            data.curves.push_back({.name = name,
                                   .style = item.isKept ? viz::Curve::Style::Line : viz::Curve::Style::Dots,
                                   .isDashed = item.isKept});
            for (const auto& [time, value] : (*column)->samples) {
                data.curves.back().points << QPointF(time.milliseconds() / data.millisecondsPerUnit, value);
            }
        } else if (const analysis::Traces* traces = tracesOf(item)) {
            data.add(name, traces->series[placeOf(item)], traces->end);
        } else {
            return false;
        }
        data.curves.back().onRight = item.row.axis == Axis::Right;
        return true;
    }

    EventBus& bus_;
    viz::SeriesList* list_ = new viz::SeriesList;
    QPushButton* newMeasure_;
    QPushButton* addCell_;
    QAction* keep_ = new QAction(tr("Keep This Run"), this);
    viz::ChartPanel* chart_;
    QDockWidget* dock_;

    MeasureChoices choices_;
    std::vector<Item> items_;
    std::vector<analysis::Probe> probes_;
    std::vector<std::shared_ptr<const analysis::Traces>> traces_;
    /// The time on screen.
    Time time_;
};

}  // namespace

QDockWidget* makeMeasuresDock(EventBus& bus) {
    return (new MeasuresFeed(bus))->dock();
}

}  // namespace tessera::studio
