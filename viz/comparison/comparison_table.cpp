#include "viz/comparison/comparison_table.h"

#include <numeric>

#include <QApplication>
#include <QHeaderView>
#include <QPainter>
#include <QTextDocument>

#include "engine/analysis/experiments/advice.h"
#include "engine/analysis/experiments/methods.h"
#include "engine/analysis/experiments/run_name.h"
#include "viz/charts/ink.h"
#include "viz/widgets/axis_ticks.h"

namespace tessera::viz {

namespace {

constexpr int inkRole = Qt::UserRole + 1;
constexpr QSize sampleSize(22, 12);
constexpr double printedPitch = 18;

constexpr auto headings = std::to_array<std::pair<const char*, const char*>>(
    {{"Run", "Select runs to show their cells above"},
     {"Time\nsaved", "How much less than the exact run took. Below 0, it was slower. Blank if the difference is noise"},
     {"Outputs\nsaved", "How many fewer than in the exact run"},
     {"Error\nof range",
      "The greatest distance of any cell from its exact value, as a share of the range of the values"},
     {"Drift\nof total", "The most that the sum of the cells was above or below that of the exact run"},
     {"Remark", "Why a run failed, froze or lost its total"},
     {"Time\n(s)", "The processor time of the run alone, on one thread"},
     {"Outputs", "The values that cells have sent to their neighbours"},
     {"Mean\nerror", "The distance of a cell from its exact value, averaged over all cells and samples"},
     {"Largest\nerror", "The greatest distance of any cell from its exact value, at any sample"},
     {"Summed\nerror", "The mean distance of the cells from their exact values, added up over the samples"},
     {"Summed\nrelative", "The same, with each distance divided by the exact value"},
     {"CD++\nmessages", "The messages that CD++ would exchange for this run"}});

/// A number in a table, which shows a few digits and sorts by all.
class NumberItem final : public QTableWidgetItem {
public:
    NumberItem(double value, const QString& text) : QTableWidgetItem(text) {
        setData(Qt::UserRole, value);
        setTextAlignment(Qt::AlignRight | Qt::AlignVCenter);
    }

    bool operator<(const QTableWidgetItem& other) const override {
        return data(Qt::UserRole).toDouble() < other.data(Qt::UserRole).toDouble();
    }
};

QTableWidgetItem* amountItem(double value, int digits = 3) {
    constexpr std::pair<double, double> whole{1000, 1e12};
    return new NumberItem(value, value >= whole.first && value < whole.second
                                     ? QLocale(QLocale::English).toString(value, 'f', 0)
                                     : formatNumber(value, digits));
}

QTableWidgetItem* savingItem(double own, double exact) {
    const double percent = exact > 0 ? 100 * (1 - own / exact) : 0;
    constexpr double nearlyAll = 99;
    return new NumberItem(
        percent,
        QString::number(percent > nearlyAll ? std::floor(10 * percent) / 10 : std::round(percent) + 0.0) + '%');
}

/// A share that only rounding and the tolerance have left shows as 0.
QTableWidgetItem* shareItem(double share) {
    constexpr double rounding = 1e-6;
    const double percent = std::abs(share) < rounding ? 0 : 100 * share;
    return new NumberItem(percent, formatNumber(percent, 2) + '%');
}

QTableWidgetItem* headingOf(const QString& title, const QString& tip, bool isText) {
    auto* heading = new QTableWidgetItem(title);
    heading->setToolTip(tip);
    heading->setTextAlignment(Qt::AlignBottom | (isText ? Qt::AlignLeft : Qt::AlignRight));
    return heading;
}

/// The texts of a table, from its headings down, and the ink of each row.
struct PrintedTable {
    void paint(QPainter& painter, const QRectF& area) const {
        constexpr double gap = 10;
        const QFontMetricsF font(painter.font());
        std::vector<double> widths(rows[0].size());
        for (const QStringList& row : rows) {
            std::ranges::transform(row, widths, widths.begin(), [&](const QString& text, double width) {
                return std::max(width, font.size(0, text).width() + gap);
            });
        }
        const double left = sampleSize.width() + 6;
        const double natural = std::accumulate(widths.begin(), widths.end(), left);
        const double scale = std::min(1.0, area.width() / natural);
        const double width = area.width() / scale;
        painter.translate(area.topLeft());
        painter.scale(scale, scale);
        for (int row = 0; row < std::ssize(rows); ++row) {
            const double bottom = (row + 2) * printedPitch + (row > 0 ? 4 : 0);
            if (row > 0) {
                Ink(inks[row - 1], Page::colours())
                    .paintSample(painter,
                                 {QPointF(0, bottom - printedPitch), QSizeF(sampleSize.width(), printedPitch)});
            }
            double x = left;
            for (int column = 0; column < std::ssize(widths); ++column) {
                const QRectF cell(x, bottom - 2 * printedPitch,
                                  widths[column] + (width - natural) / static_cast<double>(widths.size()),
                                  2 * printedPitch);
                painter.drawText(cell,
                                 static_cast<int>(Qt::AlignBottom | (column == 0 ? Qt::AlignLeft : Qt::AlignRight)),
                                 rows[row][column]);
                x = cell.right();
            }
        }
        const double end = static_cast<double>(rows.size() + 1) * printedPitch + 8;
        painter.setPen(QPen(painter.pen().color(), 0.7));
        for (const double y : {0.0, 2 * printedPitch + 3, end}) {
            painter.drawLine(QLineF(0, y, width, y));
        }
        painter.drawText(QRectF(0, end + 4, width, area.height()), Qt::TextWordWrap, remarks.join('\n'));
    }

    std::vector<QStringList> rows;
    std::vector<int> inks;
    QStringList remarks;
};

}  // namespace

ComparisonTable::ComparisonTable() : QTableWidget(0, headings.size()) {
    for (int column = 0; const auto& [title, tip] : headings) {
        setHorizontalHeaderItem(column, headingOf(tr(title), tr(tip), column == Run || column == Remark));
        ++column;
    }
    horizontalHeader()->setSortIndicator(-1, Qt::AscendingOrder);
    verticalHeader()->hide();
    verticalHeader()->setDefaultSectionSize(fontMetrics().height() + 6);
    setEditTriggers(NoEditTriggers);
    setSelectionBehavior(SelectRows);
    setTabKeyNavigation(false);
    setIconSize(sampleSize);
    setShowGrid(false);
    setWordWrap(false);
}

void ComparisonTable::setRuns(const std::vector<ComparedRun>& runs) {
    const QSignalBlocker blocker(this);
    const auto succeeded = [](const ComparedRun& run) { return run.trial && !run.trial->failed; };
    setSortingEnabled(false);
    clearContents();
    setRowCount(static_cast<int>(runs.size()));
    showMeasures(runs);
    for (int row = 0; const ComparedRun& run : runs) {
        setItem(row, Run, new QTableWidgetItem(run.name));
        item(row, Run)->setData(Qt::UserRole, row);
        item(row, Run)->setData(inkRole, run.ink);
        item(row, Run)->setToolTip(Qt::convertFromPlainText(
            QString::fromStdString(analysis::nameInPapers(analysis::methodOf(run.flags)) + '\n' + run.flags.text())
                .trimmed()));
        if (succeeded(run)) {
            const analysis::Trial& trial = *run.trial;
            const auto outputs = static_cast<double>(trial.statistics.outputs);
            for (const auto& [column, value] : {std::pair{Outputs, outputs},
                                                {MeanError, trial.error.meanAbsolute()},
                                                {LargestError, trial.error.largest},
                                                {SummedError, trial.error.accumulatedAbsolute},
                                                {RelativeError, trial.error.accumulatedRelative},
                                                {Messages, static_cast<double>(trial.messages)}}) {
                setItem(row, column, amountItem(value));
            }
            setItem(row, Seconds, amountItem(trial.seconds, 2));
            if (const ComparedRun& exact = runs[run.reference]; &exact != &run && succeeded(exact)) {
                setItem(row, OutputsSaved, savingItem(outputs, static_cast<double>(exact.trial->statistics.outputs)));
                if (analysis::differInTime(trial, *exact.trial)) {
                    setItem(row, TimeSaved, savingItem(trial.seconds, exact.trial->seconds));
                }
                // Results that were saved by an earlier release lack the errors of each port.
                if (!trial.error.ports.empty()) {
                    setItem(row, ShareOfRange, shareItem(trial.error.largestShare()));
                    setItem(row, Drift, shareItem(trial.error.drift));
                }
                for (int column = headings.size(); const analysis::Deviation& measure : trial.error.measures) {
                    setItem(row, column++, shareItem(measure.share()));
                }
            }
        }
        setItem(row, Remark,
                new QTableWidgetItem(run.trial ? QString::fromStdString(run.trial->remark) : tr("Not finished")));
        item(row, Remark)->setToolTip(Qt::convertFromPlainText(item(row, Remark)->text()));
        ++row;
    }
    paintSamples();
    fitColumns();
    setSortingEnabled(true);
}

void ComparisonTable::fitColumns() {
    constexpr int lettersOfRemark = 36;
    resizeColumnsToContents();
    setColumnWidth(Remark, std::min(columnWidth(Remark), lettersOfRemark * fontMetrics().averageCharWidth()));
}

/// Adds a column for each measure's error, beside the other errors that are shares.
void ComparisonTable::showMeasures(const std::vector<ComparedRun>& runs) {
    const auto judged = std::ranges::find_if(
        runs, [](const ComparedRun& run) { return run.trial && !run.trial->error.measures.empty(); });
    setColumnCount(headings.size());
    for (const analysis::Deviation& measure :
         judged != runs.end() ? judged->trial->error.measures : std::vector<analysis::Deviation>()) {
        const int column = columnCount();
        const QString name = QString::fromStdString(measure.name);
        setColumnCount(column + 1);
        setHorizontalHeaderItem(
            column,
            headingOf(tr("Error of\n%1").arg(name),
                      tr("The greatest distance of this measure from its exact value, as a share of its greatest size"),
                      false));
        horizontalHeader()->moveSection(
            column, horizontalHeader()->visualIndex(Remark) + 1 + column - static_cast<int>(headings.size()));
    }
}

void ComparisonTable::emphasize(std::optional<std::size_t> run) {
    const QSignalBlocker blocker(this);
    for (int row = 0; row < rowCount(); ++row) {
        QFont letters = font();
        letters.setBold(item(row, Run)->data(Qt::UserRole).toUInt() == run);
        item(row, Run)->setFont(letters);
    }
    fitColumns();
}

void ComparisonTable::paintSamples() {
    for (int row = 0; row < rowCount(); ++row) {
        QPixmap sample(sampleSize * 2);
        sample.setDevicePixelRatio(2);
        sample.fill(Qt::transparent);
        QPainter painter(&sample);
        Ink(item(row, Run)->data(inkRole).toInt(), QApplication::palette()).paintSample(painter, QRect({}, sampleSize));
        painter.end();
        item(row, Run)->setIcon(sample);
    }
}

void ComparisonTable::changeEvent(QEvent* event) {
    if (event->type() == QEvent::PaletteChange) {
        paintSamples();
    }
    QTableWidget::changeEvent(event);
}

std::vector<std::size_t> ComparisonTable::selectedRuns() const {
    std::vector<std::size_t> runs;
    for (const QModelIndex& index : selectionModel()->selectedRows()) {
        runs.push_back(index.data(Qt::UserRole).toUInt());
    }
    return runs;
}

FigureBlock ComparisonTable::figure() const {
    constexpr int lettersInLine = 80;
    PrintedTable table;
    qsizetype lines = rowCount() + 3;
    for (int row = -1; row < rowCount(); ++row) {
        QStringList& texts = table.rows.emplace_back();
        for (const int column : {Run, Outputs, OutputsSaved, Seconds, TimeSaved, MeanError, LargestError, ShareOfRange,
                                 Drift, SummedError, Messages}) {
            const QTableWidgetItem* cell = row < 0 ? horizontalHeaderItem(column) : item(row, column);
            texts << (cell != nullptr ? cell->text() : QString());
        }
        if (row >= 0) {
            table.inks.push_back(item(row, Run)->data(inkRole).toInt());
        }
        if (row >= 0 && !item(row, Remark)->text().isEmpty()) {
            table.remarks << texts[Run] + ": " + item(row, Remark)->text();
            lines += table.remarks.back().size() / lettersInLine + 1;
        }
    }
    return {
        .parts = {{{},
                   [table](QPainter& painter, const FigureBlock::Place& place) { table.paint(painter, place.area); }}},
        .height = static_cast<double>(lines) * printedPitch};
}

}  // namespace tessera::viz
