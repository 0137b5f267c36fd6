#include "viz/comparison/comparison_setup.h"

#include <QComboBox>
#include <QFileDialog>
#include <QGridLayout>
#include <QLabel>
#include <QLineEdit>
#include <QPlainTextEdit>
#include <QProgressBar>
#include <QPushButton>

#include "engine/base/setting_values.h"
#include "engine/language/source_loader.h"
#include "viz/widgets/axis_ticks.h"
#include "viz/widgets/controls.h"

namespace tessera::viz {
namespace {

constexpr auto methods =
    std::to_array<std::pair<const char*, const char*>>({{"Standard", "-q%1"},
                                                        {"Hysteresis", "-Q%1"},
                                                        {"Formal hysteresis", "-q%1 --hysteresis %1"},
                                                        {"Strategy 1", "-q%1 -y0.5"},
                                                        {"Strategy 2", "-q%1 -Y0.5"},
                                                        {"Look-ahead", "-q%1 --look-ahead"},
                                                        {"QSS1", "--integrator qss1 -q%1"},
                                                        {"QSS2", "--integrator qss2 -q%1"},
                                                        {"QSS3", "--integrator qss3 -q%1"},
                                                        {"LIQSS1", "--integrator liqss1 -q%1"},
                                                        {"LIQSS2", "--integrator liqss2 -q%1"},
                                                        {"Seed", "--seed %1"}});

}  // namespace

ComparisonSetup::ComparisonSetup(QWidget* parent)
    : QWidget(parent),
      method_(makeComboBox("method", tr("What to vary"))),
      values_(makeField("values", tr("Its values, such as 1,8,20 or 1:10"), "1,8,20")),
      list_(new QPlainTextEdit),
      common_(new QLineEdit),
      budget_(makeField("budget", tr("The accumulated absolute error to stay within"), tr("error"))),
      status_(makeMutedLabel({})),
      progress_(new QProgressBar) {
    setFixedWidth(250);
    method_->setSizeAdjustPolicy(QComboBox::AdjustToMinimumContentsLengthWithIcon);
    list_->setObjectName("runList");
    list_->setPlaceholderText(tr("The flags of one run on each line, such as -q1 -y0.5"));
    list_->setMinimumHeight(40);
    list_->setLineWrapMode(QPlainTextEdit::NoWrap);
    common_->setObjectName("commonFlags");
    common_->setPlaceholderText(tr("For all runs, such as -c5ms"));
    common_->setToolTip(tr("Flags for every run. Without -c, quantized cells step by their rules' delays"));
    status_->setObjectName("comparisonStatus");
    status_->setWordWrap(true);
    progress_->setTextVisible(false);
    const auto button = [this](const QString& name, const QString& text, const QString& tip, const auto& action) {
        auto* made = new QPushButton(text);
        made->setObjectName(name);
        made->setToolTip(tip);
        made->setMinimumWidth(48);
        connect(made, &QPushButton::clicked, this, action);
        return made;
    };
    cancel_ = button("cancelComparison", tr("Cancel"), tr("Stop the work"), [this] { emit cancelWanted(); });
    auto* grid = new QGridLayout(this);
    grid->setContentsMargins(10, 8, 4, 8);
    grid->addWidget(method_, 0, 0);
    grid->addWidget(values_, 0, 1);
    grid->addWidget(button("addRuns", tr("Add"), tr("Add a run for each value"), [this] { addRuns(); }), 0, 2);
    grid->addWidget(list_, 1, 0, 1, 3);
    grid->addWidget(common_, 2, 0, 1, 3);
    grid->addWidget(button("loadList", tr("Load…"), tr("Read a list of runs from a file"), [this] { loadList(); }), 3,
                    0);
    grid->addWidget(button("compare", tr("Compare"), tr("Run these beside the unquantized model"),
                           [this] { emit compareWanted(); }),
                    3, 1, 1, 2);
    grid->addWidget(budget_, 4, 0);
    grid->addWidget(
        button("tune", tr("Find a Quantum"), tr("Find a quantum for this error: the method with the fewest outputs"),
               [this] { emit quantumWanted(numberIn(*budget_, -1)); }),
        4, 1, 1, 2);
    grid->addWidget(progress_, 5, 0, 1, 2);
    grid->addWidget(cancel_, 5, 2);
    grid->addWidget(status_, 6, 0, 1, 3);
    grid->setColumnStretch(0, 1);
    budget_->setMaximumWidth(QWIDGETSIZE_MAX);
    connect(values_, &QLineEdit::returnPressed, this, &ComparisonSetup::addRuns);
    setParameters({});
    showStatus({});
}

void ComparisonSetup::setParameters(const QStringList& names) {
    const QString before = method_->currentText();
    method_->clear();
    for (const auto& [name, flags] : methods) {
        method_->addItem(tr(name), flags);
    }
    for (const QString& name : names) {
        method_->addItem(tr("Parameter %1").arg(name), "--set " + name + "=%1");
    }
    method_->setCurrentIndex(std::max(0, method_->findText(before)));
}

QString ComparisonSetup::list() const {
    return list_->toPlainText();
}

void ComparisonSetup::setList(const QString& text) {
    list_->selectAll();
    list_->insertPlainText(text);
}

QString ComparisonSetup::commonFlags() const {
    return common_->text();
}

void ComparisonSetup::addRuns() {
    try {
        for (const double value : listValue((values_->text().isEmpty() ? values_->placeholderText() : values_->text())
                                                .remove(' ')
                                                .toStdString())) {
            list_->appendPlainText(method_->currentData().toString().arg(formatNumber(value, 12)));
        }
    } catch (const SettingError& error) {
        status_->setText(error.what());
        status_->show();
    }
}

void ComparisonSetup::loadList() {
    const QString path = QFileDialog::getOpenFileName(this, tr("Open a List of Runs"));
    language::Diagnostics problems;
    if (path.isEmpty()) {
        return;
    }
    if (const auto file = language::SourceLoader({}).openOrReport(path.toStdString(), problems)) {
        setList(QString::fromStdString(std::string(file->text())));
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
