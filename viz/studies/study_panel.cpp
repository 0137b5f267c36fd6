#include "viz/studies/study_panel.h"

#include <QBoxLayout>
#include <QComboBox>
#include <QProgressBar>
#include <QScrollArea>
#include <QTabWidget>

#include "viz/charts/chart_panel.h"
#include "viz/studies/study_form.h"
#include "viz/studies/study_maps.h"
#include "viz/studies/table_panel.h"
#include "viz/widgets/axis_ticks.h"
#include "viz/widgets/hint_label.h"
#include "viz/widgets/outdated_note.h"

namespace tessera::viz {

StudyPanel::StudyPanel()
    : form_(new StudyForm),
      name_(makeComboBox("studyName",
                         tr("The study's file beside the model, NAME.study. Type another name to keep this one"))),
      run_(makePushButton("runStudy", tr("Run"), tr("Save the study, and make the runs that it lacks"),
                          [this] { emit runWanted(); })),
      pause_(makePushButton("pauseStudy", tr("Pause"), tr("Hold the runs where they are, or let them go on"), [] {})),
      cancel_(makePushButton("cancelStudy", tr("Cancel"), tr("Stop. Run goes on from the runs that have finished"),
                             [this] { emit cancelWanted(); })),
      progress_(new QProgressBar),
      status_(makeMutedLabel({})),
      hint_(
          makeHintLabel(tr("Choose a question, tick what varies, and press Run. The plots fill as the runs finish."))),
      outdated_(makeOutdatedNote("studyOutdated", tr("Outdated: the model or the study has changed."),
                                 [this] { emit runWanted(); })),
      best_(new QLabel),
      bestBar_(makeBar({best_, nullptr,
                        makePushButton("useFit", tr("Use These Values"), tr("Write the fitted values into the model"),
                                       [this] { emit fitWanted(); })})),
      result_(makeComboBox("studyResult", tr("The measure to plot"))),
      input_(makeComboBox("studyInput", tr("What to plot it against"))),
      tabs_(new QTabWidget),
      overTime_(new ChartPanel(tr("This is no measure over time."))),
      dots_(new ChartPanel({}, makeBar({makeMutedLabel(tr("Against")), input_, nullptr,
                                        makeMutedLabel(tr("Click a dot to open its run"))}))),
      indices_(new ChartPanel(tr("This has no indices."))),
      marks_(new ChartPanel({})),
      maps_(new StudyMaps),
      summary_(new TablePanel),
      table_(new TablePanel) {
    usePageBackground(*this);
    for (const auto& [panel, name, title] : std::initializer_list<std::tuple<FigurePanel*, const char*, QString>>{
             {indices_, "studyIndices", tr("Sensitivity")},
             {marks_, "studyMarks", tr("Marks")},
             {maps_, "studyMaps", tr("Maps")},
             {overTime_, "studySeries", tr("Over Time")},
             {dots_, "studyRuns", tr("Runs")},
             {summary_, "studySummary", tr("Summary")},
             {table_, "studyTable", tr("Table")}}) {
        panel->setObjectName(name);
        panel->setWindowTitle(tr("Study: %1").arg(title));
        tabs_->addTab(panel, title);
    }
    tabs_->setObjectName("studyTabs");
    tabs_->setDocumentMode(true);
    auto* corner = new QHBoxLayout(new QWidget);
    corner->setContentsMargins(0, 2, 8, 0);
    corner->addWidget(result_);
    tabs_->setCornerWidget(corner->parentWidget());
    table_->setToolTip(tr("Double-click a run to open it"));
    best_->setObjectName("studyBest");
    best_->setTextFormat(Qt::PlainText);
    best_->setTextInteractionFlags(Qt::TextSelectableByMouse);
    auto* findings = new QVBoxLayout;
    findings->setSpacing(0);
    findings->addWidget(outdated_);
    findings->addWidget(bestBar_);
    findings->addWidget(hint_, 1);
    findings->addWidget(tabs_, 1);
    auto* row = new QHBoxLayout(this);
    row->setContentsMargins({});
    row->addWidget(makeSide());
    row->addLayout(findings, 1);
    for (QComboBox* list : {result_, input_}) {
        list->setSizeAdjustPolicy(QComboBox::AdjustToContents);
        connect(list, &QComboBox::activated, this, &StudyPanel::showTabs);
    }
    connect(tabs_, &QTabWidget::tabBarClicked, this, [this] { hasChosenTab_ = true; });
    connect(dots_, &ChartPanel::dotClicked, this, &StudyPanel::runClicked);
    connect(table_, &TablePanel::rowActivated, this, &StudyPanel::runClicked);
    setStudy({});
    showStatus({});
}

QWidget* StudyPanel::makeSide() {
    auto* side = new QWidget;
    auto* column = new QVBoxLayout(side);
    auto* top = new QHBoxLayout;
    side->setFixedWidth(310);
    // These controls are saved in the study's own file, and not in the .view file.
    side->setProperty("transient", true);
    column->setContentsMargins(10, 8, 4, 8);
    for (QWidget* control : std::initializer_list<QWidget*>{name_, run_, pause_, cancel_}) {
        top->addWidget(control, control == name_ ? 1 : 0);
    }
    column->addLayout(top);
    column->addWidget(status_);
    column->addWidget(progress_);
    auto* scrolled = new QScrollArea;
    scrolled->setWidget(form_);
    scrolled->setWidgetResizable(true);
    scrolled->setFrameShape(QFrame::NoFrame);
    scrolled->setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
    column->addWidget(scrolled, 1);
    // The progress controls keep their room while hidden, so that the form does not move.
    QSizePolicy policy = progress_->sizePolicy();
    policy.setRetainSizeWhenHidden(true);
    progress_->setSizePolicy(policy);
    status_->setMinimumHeight(fontMetrics().height());
    name_->setEditable(true);
    name_->setInsertPolicy(QComboBox::NoInsert);
    name_->setSizeAdjustPolicy(QComboBox::AdjustToMinimumContentsLengthWithIcon);
    run_->setProperty("primary", true);
    setFocusProxy(run_);
    pause_->setCheckable(true);
    progress_->setTextVisible(false);
    status_->setObjectName("studyStatus");
    status_->setTextFormat(Qt::PlainText);
    status_->setWordWrap(true);
    connect(name_, &QComboBox::activated, this, &StudyPanel::nameChosen);
    connect(pause_, &QPushButton::toggled, this, [this](bool paused) {
        pause_->setText(paused ? tr("Go On") : tr("Pause"));
        emit pauseToggled(paused);
    });
    return side;
}

void StudyPanel::setNames(const QStringList& names, const QString& chosen) {
    offer(*name_, names);
    name_->setCurrentText(chosen);
}

QString StudyPanel::name() const {
    return name_->currentText().trimmed();
}

void StudyPanel::showStatus(const QString& text, std::optional<double> done) {
    constexpr int progressSteps = 1000;
    status_->setText(text);
    const bool hasFocus = run_->hasFocus() || pause_->hasFocus() || cancel_->hasFocus();
    const bool wasRunning = run_->isHidden();
    for (QWidget* control : std::initializer_list<QWidget*>{progress_, pause_, cancel_}) {
        control->setVisible(done.has_value());
    }
    run_->setVisible(!done);
    name_->setEnabled(!done);
    if (hasFocus && wasRunning != done.has_value()) {
        (done ? pause_ : run_)->setFocus();
    }
    pause_->setChecked(done && pause_->isChecked());
    progress_->setRange(0, done && *done < 0 ? 0 : progressSteps);
    progress_->setValue(static_cast<int>(progressSteps * done.value_or(0)));
}

void StudyPanel::setOutdated(bool outdated) {
    outdated_->setVisible(outdated);
}

void StudyPanel::setStudy(const ShownStudy& shown) {
    const bool isNew = std::exchange(shown_, shown).study != shown.study;
    QStringList inputs;
    QStringList results;
    for (std::size_t column = 0; shown.study && column < shown.inputCount() + shown.resultCount(); ++column) {
        (column < shown.inputCount() ? inputs : results) << shown.titleOf(column);
    }
    offer(*input_, inputs);
    offer(*result_, results);
    if (isNew && shown.study) {
        hasChosenTab_ = false;
        input_->setCurrentIndex(1);
    }
    // While a fit searches, the panel shows its score. Afterwards it shows the measure that was observed.
    if (shown.study && shown.study->observed() && !hasChosenTab_) {
        const auto& measures = shown.study->measures();
        const std::string observed = shown.findings->isComplete && shown.findings->fit.find("seconds") != nullptr
                                         ? shown.study->observed()->sets[0].name
                                         : "";
        result_->setCurrentIndex(
            static_cast<int>(std::ranges::find(measures, observed, &recording::MeasureInfo::name) - measures.begin()));
    }
    hint_->setVisible(!shown.study);
    tabs_->setVisible(shown.study != nullptr);
    maps_->setStudy(shown);
    showBest();
    const auto shared = [&](analysis::Table analysis::Findings::* table) {
        return shown.study ? std::shared_ptr<const analysis::Table>(shown.findings, &((*shown.findings).*table))
                           : std::make_shared<analysis::Table>();
    };
    summary_->setTable(
        shared(shown.study && shown.study->observed() ? &analysis::Findings::best : &analysis::Findings::summary));
    table_->setTable(shared(&analysis::Findings::runs));
    showTabs();
    for (int tab = tabs_->count(); tab-- > 0 && !hasChosenTab_;) {
        tabs_->setCurrentIndex(tabs_->isTabVisible(tab) ? tab : tabs_->currentIndex());
    }
}

void StudyPanel::showBest() {
    QStringList parts;
    for (std::size_t row = 0; shown_.study && row < shown_.findings->best.rowCount(); ++row) {
        const auto& columns = shown_.findings->best.columns;
        parts << QString::fromStdString(columns[0].text(row)) + " = " + formatNumber(columns[1].numbers[row], 4);
    }
    bestBar_->setVisible(!parts.isEmpty());
    if (!parts.isEmpty()) {
        best_->setText(tr("%1. The %2 is %3.")
                           .arg(parts.join(", "),
                                QString::fromStdString(shown_.study->observed().value().score.title()),
                                formatNumber(shown_.findings->score, 3)));
    }
}

void StudyPanel::showTabs() {
    const bool hasResults = shown_.study && shown_.resultCount() > 0;
    const auto result = static_cast<std::size_t>(std::max(result_->currentIndex(), 0));
    const auto fill = [&](ChartPanel* chart, bool isOffered, const PlotData& data) {
        data.curves.empty() ? chart->showHint() : chart->setData(data);
        tabs_->setTabVisible(tabs_->indexOf(chart), isOffered);
    };
    const auto has = [&](analysis::Table analysis::Findings::* table) {
        return hasResults && ((*shown_.findings).*table).rowCount() > 0;
    };
    fill(dots_, hasResults, hasResults ? chartOfRuns(shown_, std::max(input_->currentIndex(), 0), result) : PlotData());
    fill(overTime_, has(&analysis::Findings::series), hasResults ? chartOverTime(shown_, result) : PlotData());
    fill(indices_, has(&analysis::Findings::indices), hasResults ? chartOfIndices(shown_, result) : PlotData());
    const PlotData marks = shown_.study ? chartOfMarks(shown_) : PlotData();
    fill(marks_, !marks.curves.empty(), marks);
    for (FigurePanel* panel : std::initializer_list<FigurePanel*>{maps_, summary_}) {
        tabs_->setTabVisible(tabs_->indexOf(panel), panel->hasFigure());
    }
    result_->setVisible(hasResults);
}

const FigurePanel& StudyPanel::front() const {
    return dynamic_cast<const FigurePanel&>(*tabs_->currentWidget());
}

bool StudyPanel::hasFigure() const {
    return front().hasFigure();
}

std::vector<FigureBlock> StudyPanel::figure(bool steady) const {
    return front().figure(steady);
}

std::string StudyPanel::csv() const {
    return front().csv();
}

}  // namespace tessera::viz
