#include "viz/studies/study_form.h"

#include <QComboBox>
#include <QFileDialog>
#include <QFormLayout>
#include <QHeaderView>
#include <QLineEdit>
#include <QMenu>
#include <QPlainTextEdit>
#include <QPushButton>
#include <QRegularExpression>
#include <QToolButton>
#include <QTreeWidget>

#include "engine/base/text.h"
#include "viz/widgets/axis_ticks.h"
#include "viz/widgets/controls.h"

namespace tessera::viz {

namespace {

/// The keyword for each question's sampling design.
const QStringList& designWords() {
    static const QStringList words{"all", "lhs", "morris", "sobol"};
    return words;
}

/// A row of what can vary. Its second column has the values.
QTreeWidgetItem* rowCalled(QTreeWidget& list, const QString& name) {
    const auto found = list.findItems(name, Qt::MatchFixedString);
    auto* row = found.isEmpty() ? new QTreeWidgetItem(&list, {name}) : found[0];
    if (found.isEmpty()) {
        row->setFlags(row->flags() | Qt::ItemIsEditable);
        row->setCheckState(0, Qt::Unchecked);
    }
    return row;
}

}  // namespace

StudyForm::StudyForm()
    : question_(makeComboBox(
          "studyQuestion", tr("The question, which decides how the runs are chosen"),
          {tr("What if? All combinations"), tr("How sure? Latin hypercube"), tr("What matters? Morris's screening"),
           tr("What matters? Sobol's indices"), tr("Which values fit my data?")})),
      factors_(new QTreeWidget),
      choose_(makePushButton("studyChoose", tr("Choose…"),
                             tr("For a file, a folder of others to take its place; for a place, a map of density"),
                             [this] { chooseForRow(); })),
      scenarios_(makeMenuButton(tr("Add Scenario"),
                                tr("Scenarios are compared side by side, with the same values and seeds"))),
      samples_(makeField("studySamples",
                         tr("The runs of a Latin hypercube, Morris's trajectories, or Sobol's base samples"), "100")),
      seeds_(makeField("studySeeds", tr("Each run is made with each of these seeds"), tr("such as 1:20"))),
      until_(makeField("studyUntil", tr("The stop time of each run"), tr("as in the window"))),
      map_(makeComboBox("studyPort", tr("The port to map. Words may follow it: from X, to X, plane N, quantiles"))),
      observed_(makeField("studyObserved",
                          tr("A CSV file of times and measures, a CSV file of marks at points, or a map"), {})),
      score_(makeComboBox("studyScore", tr("How the fit is scored"))),
      more_(new QPlainTextEdit),
      rows_(new QFormLayout(this)) {
    factors_->setObjectName("studyFactors");
    factors_->setHeaderLabels({tr("Vary"), tr("Values")});
    factors_->setToolTip(tr("Tick what varies. Values are a list, 1,2,5 or 1:10, or a range, 0.1..0.5"));
    factors_->setRootIsDecorated(false);
    factors_->setEditTriggers(QAbstractItemView::NoEditTriggers);
    factors_->header()->setSectionResizeMode(0, QHeaderView::ResizeToContents);
    more_->setObjectName("studyLines");
    more_->setPlaceholderText(tr("Further lines, such as\nscenario : dry = --set rain=0"));
    more_->setLineWrapMode(QPlainTextEdit::NoWrap);
    more_->setMaximumHeight(5 * fontMetrics().height());
    map_->setEditable(true);
    map_->lineEdit()->setPlaceholderText(tr("none"));
    choose_->setEnabled(false);
    for (const auto& [title, word] : {std::pair{tr("As suits the data"), ""},
                                      {tr("RMS error"), "rmse"},
                                      {tr("Nash–Sutcliffe"), "nse"},
                                      {tr("Kling–Gupta"), "kge"},
                                      {tr("Sørensen"), "sorensen"},
                                      {tr("Jaccard"), "jaccard"}}) {
        score_->addItem(title, word);
    }
    for (QLineEdit* field : {samples_, seeds_, until_, observed_}) {
        field->setMaximumWidth(QWIDGETSIZE_MAX);
        connect(field, &QLineEdit::textChanged, this, &StudyForm::changed);
    }
    connect(observed_->addAction(style()->standardIcon(QStyle::SP_DialogOpenButton), QLineEdit::TrailingPosition),
            &QAction::triggered, this, [this] {
                if (const QString path =
                        QFileDialog::getOpenFileName(this, tr("Choose the Observations"), offer_.folder.path());
                    !path.isEmpty()) {
                    observed_->setText(offer_.folder.relativeFilePath(path));
                }
            });
    auto* buttons = new QHBoxLayout;
    buttons->addWidget(choose_);
    buttons->addWidget(scenarios_);
    rows_->setContentsMargins({});
    rows_->addRow(question_);
    rows_->addRow(factors_);
    rows_->addRow(buttons);
    rows_->addRow(tr("Samples"), samples_);
    rows_->addRow(tr("Observed"), observed_);
    rows_->addRow(tr("Score"), score_);
    rows_->addRow(tr("Seeds"), seeds_);
    rows_->addRow(tr("Stop at"), until_);
    rows_->addRow(tr("Map"), map_);
    rows_->addRow(more_);

    connect(factors_, &QTreeWidget::itemChanged, this, [this](QTreeWidgetItem* row, int column) {
        if (column == 1 && !row->text(1).isEmpty()) {
            row->setCheckState(0, Qt::Checked);
        } else if (column == 0 && row->checkState(0) == Qt::Checked && row->text(1).isEmpty()) {
            row->setText(1, usualValues(row->text(0)));
        } else if (row->checkState(0) == Qt::Unchecked && !row->text(1).isEmpty()) {
            row->setText(1, {});
        }
        emit changed();
    });
    connect(factors_, &QTreeWidget::itemClicked, this, [this](QTreeWidgetItem* row, int column) {
        if (column == 1) {
            factors_->editItem(row, 1);
        }
    });
    connect(factors_, &QTreeWidget::itemActivated, this, [this](QTreeWidgetItem* row) { factors_->editItem(row, 1); });
    connect(factors_, &QTreeWidget::currentItemChanged, this, [this](const QTreeWidgetItem* row) {
        choose_->setEnabled(row != nullptr && !offer_.parameters.contains(row->text(0).toLower().toStdString()));
    });
    connect(question_, &QComboBox::currentIndexChanged, this, &StudyForm::showRows);
    connect(question_, &QComboBox::activated, this, &StudyForm::suitValues);
    connect(score_, &QComboBox::currentIndexChanged, this, &StudyForm::changed);
    connect(map_, &QComboBox::currentTextChanged, this, &StudyForm::changed);
    connect(more_, &QPlainTextEdit::textChanged, this, &StudyForm::changed);
    connect(scenarios_->menu(), &QMenu::aboutToShow, this, &StudyForm::offerScenarios);
    showRows();
}

StudyForm::Question StudyForm::question() const {
    return static_cast<Question>(question_->currentIndex());
}

void StudyForm::showRows() {
    const bool fits = question() == Question::Fit;
    rows_->setRowVisible(samples_, !fits && question() != Question::WhatIf);
    rows_->setRowVisible(observed_, fits);
    rows_->setRowVisible(score_, fits);
    scenarios_->setEnabled(!fits);
    samples_->setPlaceholderText(question() == Question::Shares      ? "256"
                                 : question() == Question::Screening ? "20"
                                                                     : "100");
    emit changed();
}

/// The question that tries all combinations needs lists of values, and the other questions need ranges.
void StudyForm::suitValues() {
    for (int i = 0; i < factors_->topLevelItemCount(); ++i) {
        QTreeWidgetItem& row = *factors_->topLevelItem(i);
        if (row.checkState(0) == Qt::Checked && row.text(1).contains("..") == (question() == Question::WhatIf) &&
            offer_.parameters.contains(row.text(0).toLower().toStdString())) {
            row.setText(1, row.text(1).contains("..") ? row.text(1).replace("..", ",") : usualValues(row.text(0)));
        }
    }
}

/// A parameter's default values: from half its value to one and a half times it, within the parameter's range.
QString StudyForm::usualValues(const QString& name) const {
    const auto found = offer_.parameters.find(name.toLower().toStdString());
    if (found == offer_.parameters.end()) {
        return offer_.files.contains(name) ? "none, " + name : QString();
    }
    const language::Parameter& parameter = found->second;
    const double reach = parameter.value != 0                                  ? std::abs(parameter.value) / 2
                         : std::isfinite(parameter.greatest - parameter.least) ? parameter.greatest - parameter.least
                                                                               : 1;
    QStringList values{formatNumber(std::max(parameter.value - reach, parameter.least)), formatNumber(parameter.value),
                       formatNumber(std::min(parameter.value + reach, parameter.greatest))};
    values.removeDuplicates();
    return question() == Question::WhatIf ? values.join(',') : values.front() + ".." + values.back();
}

void StudyForm::chooseForRow() {
    QTreeWidgetItem* row = factors_->currentItem();
    const QString path =
        row->text(0).contains(',')
            ? QFileDialog::getOpenFileName(this, tr("Choose a Map of Density"), offer_.folder.path())
            : QFileDialog::getExistingDirectory(this, tr("Choose a Folder of Files"), offer_.folder.path());
    if (!path.isEmpty()) {
        row->setText(1, offer_.folder.relativeFilePath(path));
    }
}

void StudyForm::offerScenarios() {
    QMenu& menu = *scenarios_->menu();
    menu.clear();
    menu.addAction(tr("As the Sliders Stand"), this, &StudyForm::scenarioWanted);
    for (const QString& file : offer_.files) {
        menu.addAction(tr("Without and With %1").arg(QString(file).replace('&', "&&")), this, [this, file] {
            const QString name = QFileInfo(file).completeBaseName();
            addLine(
                QString(file.contains(' ') ? "scenario : %1 = --swap \"%2=none\"" : "scenario : %1 = --swap %2=none")
                    .arg(tr("Without %1").arg(name), file));
            addLine("scenario : " + tr("With %1").arg(name));
        });
    }
}

void StudyForm::addLine(const QString& line) {
    more_->appendPlainText(line);
}

void StudyForm::suggest(const QString& key, const QString& value) {
    if (!value.isEmpty() &&
        !text().contains(QRegularExpression("^\\s*" + key + "\\s*:", QRegularExpression::MultilineOption)) &&
        !takeLine(key, value)) {
        addLine(key + " : " + value);
    }
}

void StudyForm::setOffer(Offer offer) {
    const QString before = text();
    offer_ = std::move(offer);
    setText(before);
}

void StudyForm::listFactors() {
    factors_->clear();
    std::map<std::uint32_t, QString> inOrder;
    for (const auto& [name, parameter] : offer_.parameters) {
        inOrder[parameter.span.begin] = offer_.spellings.value(QString::fromStdString(name));
    }
    for (const auto& [place, name] : inOrder) {
        const Caption& caption = offer_.parameters.at(name.toLower().toStdString()).caption;
        rowCalled(*factors_, name)
            ->setToolTip(0, QString::fromStdString(caption.text(name.toStdString())).toHtmlEscaped());
    }
    for (const auto& [place, name] : inOrder) {
        if (const QString other = name.toLower().chopped(1) + 'y';
            name.toLower().endsWith('x') && offer_.spellings.contains(other)) {
            rowCalled(*factors_, name + ',' + offer_.spellings[other])
                ->setToolTip(0, tr("A place, drawn from a map of density"));
        }
    }
    for (const QString& file : offer_.files) {
        rowCalled(*factors_, file)
            ->setToolTip(0, tr("A folder or a list of files that take its place; none leaves it out"));
    }
}

bool StudyForm::takeLine(const QString& key, const QString& value) {
    const std::map<QString, QLineEdit*> fields{
        {"seeds", seeds_}, {"until", until_}, {"observed", observed_}, {"map", map_->lineEdit()}};
    const qsizetype design = designWords().indexOf(value.section(':', 0, 0).trimmed().toLower());
    if (fields.contains(key) && fields.at(key)->text().isEmpty()) {
        fields.at(key)->setText(value);
        question_->setCurrentIndex(key == "observed" ? static_cast<int>(Question::Fit) : question_->currentIndex());
    } else if (key == "design" && design >= 0) {
        question_->setCurrentIndex(static_cast<int>(design));
        samples_->setText(value.section(':', 1).trimmed());
    } else if (key == "score" && score_->findData(value.toLower()) > 0) {
        score_->setCurrentIndex(score_->findData(value.toLower()));
    } else if (key == "vary" && value.contains('=')) {
        QTreeWidgetItem* row = rowCalled(*factors_, value.section('=', 0, 0).trimmed().replace(", ", ","));
        row->setText(1, value.section('=', 1).trimmed());
    } else {
        return false;
    }
    return true;
}

void StudyForm::setText(const QString& text) {
    const QSignalBlocker quiet(this);
    listFactors();
    offer(*map_, QStringList{""} + offer_.ports);
    for (QLineEdit* field : {samples_, seeds_, until_, observed_, map_->lineEdit()}) {
        field->clear();
    }
    question_->setCurrentIndex(0);
    score_->setCurrentIndex(0);
    QStringList others;
    for (const QString& line : text.split('\n')) {
        const std::string whole = line.toStdString();
        const QString entry = QString::fromStdString(whole.substr(0, commentStart(whole)));
        const bool isTaken = takeLine(entry.section(':', 0, 0).trimmed().toLower(), entry.section(':', 1).trimmed());
        others << (isTaken ? line.mid(entry.size()) : line).trimmed();
    }
    others.removeAll({});
    more_->setPlainText(others.join('\n'));
    showRows();
    given_ = text;
    composedOfGiven_ = composed();
}

QString StudyForm::composed() const {
    QStringList comments;
    QStringList lines;
    for (const QString& line : more_->toPlainText().split('\n', Qt::SkipEmptyParts)) {
        (lines.isEmpty() && line.startsWith('%') ? comments : lines) << line;
    }
    const auto add = [&](const QString& key, const QString& value) {
        if (!value.trimmed().isEmpty()) {
            lines << key + " : " + value.trimmed();
        }
    };
    add("until", until_->text());
    for (int i = 0; i < factors_->topLevelItemCount(); ++i) {
        if (const QTreeWidgetItem& row = *factors_->topLevelItem(i); row.checkState(0) == Qt::Checked) {
            add("vary", row.text(0) + " = " + row.text(1));
        }
    }
    if (question() == Question::Fit) {
        lines << "observed : " + observed_->text().trimmed();
        add("score", score_->currentData().toString());
    } else if (question() != Question::WhatIf) {
        add("design", designWords()[question_->currentIndex()] + ':' +
                          (samples_->text().isEmpty() ? samples_->placeholderText() : samples_->text()));
    }
    add("seeds", seeds_->text());
    add("map", map_->currentText());
    return (comments + lines).join('\n') + '\n';
}

QString StudyForm::text() const {
    const QString now = composed();
    return now == composedOfGiven_ ? given_ : now;
}

}  // namespace tessera::viz
