#include "viz/comparison/comparison_panel.h"

#include <QComboBox>
#include <QHeaderView>
#include <QPainter>
#include <QSplitter>
#include <QTabWidget>
#include <QTableWidget>
#include <QVBoxLayout>

#include "engine/base/setting_values.h"
#include "viz/charts/chart_panel.h"
#include "viz/comparison/advice_bar.h"
#include "viz/comparison/comparison_setup.h"
#include "viz/comparison/comparison_table.h"
#include "viz/comparison/tile_grid.h"
#include "viz/widgets/axis_ticks.h"
#include "viz/widgets/controls.h"
#include "viz/widgets/hint_label.h"
#include "viz/widgets/outdated_note.h"

namespace tessera::viz {
namespace {

/// With more curves than this, inks would repeat.
constexpr std::size_t mostCurves = 29;

QPointF tradeOffOf(const ComparedRun& run) {
    return {static_cast<double>(run.trial->statistics.outputs), run.trial->error.accumulatedAbsolute};
}

/// A run is among the best if no other has both fewer outputs and less error. The references, which have no error and
/// far more outputs, would squeeze the others into a corner.
PlotData tradeOffs(const std::vector<ComparedRun>& runs) {
    std::vector<const ComparedRun*> judged;
    for (const ComparedRun& run : runs) {
        if (run.trial && !run.trial->failed && run.trial->error.samples > 0) {
            judged.push_back(&run);
        }
    }
    PlotData data{.title = QObject::tr("Error against outputs"),
                  .xTitle = QObject::tr("Outputs"),
                  .yTitle = QObject::tr("Summed error"),
                  .keyed = false};
    for (const ComparedRun* run : judged) {
        const QPointF own = tradeOffOf(*run);
        const bool beaten = std::ranges::any_of(judged, [&](const ComparedRun* other) {
            const QPointF theirs = tradeOffOf(*other);
            return theirs != own && theirs.x() <= own.x() && theirs.y() <= own.y();
        });
        data.curves.push_back(
            {run->name, {own}, beaten ? Curve::Style::Dots : Curve::Style::MarkedDots, {run->name}, run->ink});
    }
    return data;
}

}  // namespace

ComparisonPanel::ComparisonPanel(QWidget* parent)
    : FigurePanel(parent),
      setup_(new ComparisonSetup),
      shown_(makeComboBox("compared",
                          tr("The runs' values, their distance from the reference, or where their work goes"),
                          {tr("Values"), tr("Difference"), tr("Evaluations"), tr("Awake")})),
      hint_(makeHintLabel(
          tr("Press Compare to see what a ladder of quanta saves on this model, and what error it brings."))),
      tiles_(new TileGrid),
      table_(new ComparisonTable),
      advice_(new AdviceBar),
      outdated_(makeOutdatedNote("comparisonOutdated",
                                 tr("Outdated: the model, its settings or the list of runs has changed."),
                                 [this] { emit setup_->compareWanted(); })),
      cell_(new ChartPanel(tr("Click a cell to see it in all the runs."))),
      error_(new ChartPanel({})),
      outputs_(new ChartPanel({})),
      tradeOff_(new ChartPanel({})) {
    usePageBackground(*this);
    tradeOff_->setLogarithmic(true, true);

    auto* tabs = new QTabWidget;
    tabs->addTab(table_, tr("Table"));
    for (const auto& [chart, name, title] : {std::tuple{cell_, "cell", tr("Cell")},
                                             {error_, "error", tr("Error")},
                                             {outputs_, "outputs", tr("Outputs")},
                                             {tradeOff_, "trade-off", tr("Trade-off")}}) {
        chart->setObjectName(QString("comparison-") + name);
        chart->setWindowTitle(tr("Comparison: %1").arg(title));
        tabs->addTab(chart, title);
    }
    tabs->setCornerWidget(shown_);
    auto* splitter = new QSplitter(Qt::Vertical);
    splitter->addWidget(tiles_);
    splitter->addWidget(tabs);
    splitter->setSizes({570, 430});
    results_ = splitter;
    auto* row = new QHBoxLayout(this);
    row->setContentsMargins({});
    row->addWidget(setup_);
    auto* column = new QVBoxLayout;
    column->setSpacing(0);
    column->addWidget(outdated_);
    column->addWidget(advice_);
    column->addWidget(hint_, 1);
    column->addWidget(results_, 1);
    row->addLayout(column, 1);
    setFocusProxy(setup_);
    results_->hide();
    connect(shown_, &QComboBox::currentIndexChanged, this, &ComparisonPanel::shownChanged);
    connect(table_, &QTableWidget::itemSelectionChanged, this, [this] {
        advise();
        emit runsSelected(table_->selectedRuns());
    });
    connect(setup_, &ComparisonSetup::budgetChanged, this, &ComparisonPanel::advise);
}

void ComparisonPanel::setOutdated(bool outdated) {
    outdated_->setVisible(outdated);
}

recording::Layer::Measure ComparisonPanel::shown() const {
    using enum recording::Layer::Measure;
    return std::array{Value, Error, Evaluations, Awake}[static_cast<std::size_t>(shown_->currentIndex())];
}

void ComparisonPanel::advise() {
    const std::vector<std::size_t> selected = table_->selectedRuns();
    try {
        table_->emphasize(
            advice_->advise(runs_, setup_->budget(), selected.size() == 1 ? std::optional(selected[0]) : std::nullopt));
    } catch (const SettingError&) {
        advice_->hide();  // The user is still typing the budget.
    }
}

void ComparisonPanel::setRuns(const std::vector<ComparedRun>& runs, const std::string& header, Time stop) {
    hint_->setVisible(runs.empty());
    results_->setVisible(!runs.empty());
    const QString some = runs.size() > mostCurves ? tr(", first %1 runs").arg(mostCurves) : QString();
    PlotData error = PlotData::overTime(tr("Error over time") + some, stop);
    PlotData outputs = PlotData::overTime(tr("Outputs over time") + some, stop);
    error.yTitle = tr("Summed error");
    outputs.yTitle = tr("Outputs so far");
    std::string csv = header + '\n';
    for (const ComparedRun& run : runs) {
        if (error.curves.size() < mostCurves) {
            error.add(run.name, run.error, stop);
            outputs.add(run.name, run.outputs, stop);
            error.curves.back().ink = outputs.curves.back().ink = run.ink;
        }
        csv += run.trial ? run.row + '\n' : "";
    }
    error_->setData(std::move(error));
    outputs_->setData(std::move(outputs));
    if (std::exchange(csv_, csv) != csv || table_->rowCount() != std::ssize(runs)) {
        tradeOff_->setData(tradeOffs(runs));
        table_->setRuns(runs);
        runs_ = runs;
        advise();
    }
}

bool ComparisonPanel::hasFigure() const {
    return table_->rowCount() > 0 && (tiles_->hasFigure() || isOutdated());
}

std::vector<FigureBlock> ComparisonPanel::figure(bool steady) const {
    std::vector<FigureBlock> blocks = tiles_->hasFigure() ? tiles_->figure(steady) : std::vector<FigureBlock>();
    if (!blocks.empty() && std::ssize(blocks[0].parts) < table_->rowCount()) {
        blocks[0].heading += tr(", %1 of the %2 runs").arg(blocks[0].parts.size()).arg(table_->rowCount());
    }
    FigureBlock& charts = blocks.emplace_back();
    for (const ChartPanel* chart : {cell_->hasFigure() ? cell_ : error_, tradeOff_}) {
        if (chart->hasFigure()) {
            charts.parts.push_back(chart->unkeyedFigure());
        }
    }
    blocks.push_back(table_->figure());
    return blocks;
}

}  // namespace tessera::viz
