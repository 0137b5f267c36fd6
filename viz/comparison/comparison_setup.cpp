#include "viz/comparison/comparison_setup.h"

#include <QBoxLayout>
#include <QComboBox>
#include <QFileDialog>
#include <QLabel>
#include <QLineEdit>
#include <QProgressBar>
#include <QPushButton>

#include "engine/base/setting_values.h"
#include "engine/language/source_loader.h"
#include "viz/comparison/run_list.h"
#include "viz/widgets/axis_ticks.h"
#include "viz/widgets/controls.h"

namespace tessera::viz {
ComparisonSetup::ComparisonSetup(QWidget* parent)
    : QWidget(parent),
      method_(makeComboBox("method", tr("What to vary"))),
      values_(makeField("values", tr("Its values, such as 1,8,20 or 1:10"), "1,8,20")),
      list_(new RunList),
      common_(new QLineEdit),
      budget_(makeField("budget", tr("The largest error to accept, such as 1%. A number without % is a summed error"),
                        "1%")),
      judged_(makeComboBox("budgetOf", tr("What the error is a share of"))),
      goal_(makeComboBox("budgetGoal", tr("What the quantum is to save"), {tr("Save time"), tr("Save outputs")})),
      status_(makeMutedLabel({})),
      progress_(new QProgressBar) {
    setFixedWidth(256);
    method_->setSizeAdjustPolicy(QComboBox::AdjustToMinimumContentsLengthWithIcon);
    common_->setObjectName("commonFlags");
    common_->setPlaceholderText(tr("Flags for all runs"));
    common_->setToolTip(tr("Flags for every run. Without -c, quantized cells step by their rules' delays"));
    status_->setObjectName("comparisonStatus");
    status_->setWordWrap(true);
    progress_->setTextVisible(false);
    cancel_ = makePushButton("cancelComparison", tr("Cancel"), tr("Stop the work"), [this] { emit cancelWanted(); });
    QPushButton* compare = makePushButton("compare", tr("Compare"),
                                          tr("Run these beside the exact model. With no runs, it chooses some quanta"),
                                          [this] { emit compareWanted(); });
    compare->setProperty("primary", true);
    setFocusProxy(compare);
    judged_->setSizeAdjustPolicy(QComboBox::AdjustToMinimumContentsLengthWithIcon);

    auto* column = new QVBoxLayout(this);
    column->setContentsMargins(10, 8, 4, 8);
    const auto addRow = [column](std::initializer_list<QWidget*> controls) {
        auto* row = new QHBoxLayout;
        for (QWidget* control : controls) {
            row->addWidget(control, row->count() == 0 ? 1 : 0);
        }
        column->addLayout(row);
    };
    addRow({compare});
    addRow({progress_, cancel_});
    addRow({status_});
    column->addWidget(list_, 1);
    addRow({method_, values_,
            makePushButton("addRuns", tr("Add"), tr("Add a run for each value"), [this] { addRuns(); })});
    addRow({makePushButton("suggest", tr("Suggest Quanta"), tr("Add a ladder of quanta that suits this model's values"),
                           [this] { emit suggestionWanted(); }),
            makePushButton("loadList", tr("Load…"), tr("Add the runs that a file lists"), [this] { loadList(); })});
    auto* within = new QHBoxLayout;
    within->addWidget(new QLabel(tr("Within")));
    within->addWidget(budget_);
    within->addWidget(judged_, 1);
    column->addLayout(within);
    goal_->setSizeAdjustPolicy(QComboBox::AdjustToMinimumContentsLengthWithIcon);
    addRow({goal_, makePushButton("tune", tr("Find a Quantum"),
                                  tr("Try all methods, and add the best quantum of each to the runs"),
                                  [this] { emit quantumWanted(); })});
    addRow({common_});
    connect(list_, &RunList::changed, this, &ComparisonSetup::changed);
    connect(common_, &QLineEdit::textChanged, this, &ComparisonSetup::changed);
    connect(values_, &QLineEdit::returnPressed, this, &ComparisonSetup::addRuns);
    connect(budget_, &QLineEdit::textChanged, this, &ComparisonSetup::budgetChanged);
    for (const QComboBox* box : {judged_, goal_}) {
        connect(box, &QComboBox::currentIndexChanged, this, &ComparisonSetup::budgetChanged);
    }
    setMeasures({});
    setParameters({});
    showStatus({});
}

void ComparisonSetup::setParameters(const QStringList& names) {
    const QString before = method_->currentText();
    method_->clear();
    list_->setParameters(names);
    list_->offerMethods(*method_);
    method_->setCurrentIndex(std::max(0, method_->findText(before)));
}

void ComparisonSetup::setMeasures(const QStringList& names) {
    const QString before = judged_->currentText();
    const QSignalBlocker quiet(judged_);
    judged_->clear();
    judged_->addItem(tr("of the range"));
    for (const QString& name : names) {
        judged_->addItem(tr("of %1").arg(name), name);
    }
    judged_->setCurrentIndex(std::max(0, judged_->findText(before)));
}

analysis::Budget ComparisonSetup::budget() const {
    analysis::Budget budget{.measure = judged_->currentData().toString().toStdString(),
                            .goal = static_cast<analysis::Budget::Goal>(goal_->currentIndex())};
    if (!budget_->text().trimmed().isEmpty() && !summedBudget()) {
        budget.share = analysis::Budget::parseShare(budget_->text().toStdString());
    }
    return budget;
}

std::optional<double> ComparisonSetup::summedBudget() const {
    const double number = numberIn(*budget_, -1);
    return number >= 0 ? std::optional(number) : std::nullopt;
}

QString ComparisonSetup::list() const {
    return list_->text();
}

void ComparisonSetup::setList(const QString& text) {
    list_->setText(text);
}

void ComparisonSetup::addToList(const QString& lines) {
    list_->append(lines);
}

QString ComparisonSetup::commonFlags() const {
    return common_->text();
}

void ComparisonSetup::addRuns() {
    try {
        for (const double value : listValue((values_->text().isEmpty() ? values_->placeholderText() : values_->text())
                                                .remove(' ')
                                                .toStdString())) {
            list_->append(method_->currentData().toString().arg(formatNumber(value, 12)));
        }
    } catch (const SettingError& error) {
        status_->setText(error.what());
        status_->show();
    }
}

void ComparisonSetup::loadList() {
    const QString path = QFileDialog::getOpenFileName(this, tr("Open a List of Runs"), folder_);
    language::Diagnostics problems;
    if (path.isEmpty()) {
        return;
    }
    if (const auto file = language::SourceLoader({}).openOrReport(path.toStdString(), problems)) {
        addToList(QString::fromStdString(std::string(file->text())));
    } else {
        showStatus(QString::fromStdString(problems.sorted().front().message));
    }
}

void ComparisonSetup::showStatus(const QString& text, std::optional<double> done) {
    status_->setText(text);
    status_->setVisible(!text.isEmpty());
    progress_->setVisible(done.has_value());
    cancel_->setVisible(done.has_value());
    constexpr int progressSteps = 1000;
    progress_->setRange(0, done < 0.0 && done ? 0 : progressSteps);
    progress_->setValue(static_cast<int>(progressSteps * done.value_or(0)));
}

}  // namespace tessera::viz
