#include "viz/studies/table_panel.h"

#include <numeric>

#include <QHeaderView>
#include <QPainter>
#include <QTableView>
#include <QVBoxLayout>

#include "viz/widgets/axis_ticks.h"

namespace tessera::viz {

/// Presents a table to Qt, in the order that the user has chosen.
class TablePanel::Rows final : public QAbstractTableModel {
public:
    using QAbstractTableModel::QAbstractTableModel;

    [[nodiscard]] int rowCount(const QModelIndex& /*parent*/ = {}) const override {
        return static_cast<int>(order.size());
    }
    [[nodiscard]] int columnCount(const QModelIndex& /*parent*/ = {}) const override {
        return static_cast<int>(shown.size());
    }

    [[nodiscard]] QVariant headerData(int section, Qt::Orientation way, int role) const override {
        if (way == Qt::Horizontal && role == Qt::TextAlignmentRole) {
            return (Qt::AlignVCenter | (shown[section]->labels.empty() ? Qt::AlignRight : Qt::AlignLeft)).toInt();
        }
        return way == Qt::Horizontal && role == Qt::DisplayRole ? QString::fromStdString(shown[section]->name)
                                                                : QVariant();
    }

    [[nodiscard]] QVariant data(const QModelIndex& index, int role) const override {
        const analysis::Table::Column& column = *shown[index.column()];
        const std::size_t row = order[index.row()];
        if (role == Qt::TextAlignmentRole) {
            return headerData(index.column(), Qt::Horizontal, role);
        }
        if (role != Qt::DisplayRole) {
            return {};
        }
        return column.labels.empty() && !std::isnan(column.numbers[row]) ? formatNumber(column.numbers[row], 4)
                                                                         : QString::fromStdString(column.text(row));
    }

    void sort(int column, Qt::SortOrder way) override {
        sortedBy_ = {column, way};
        take(table);
    }

    /// Replaces the table that is shown, leaving out its empty columns.
    void take(std::shared_ptr<const analysis::Table> next) {
        beginResetModel();
        table = std::move(next);
        shown.clear();
        for (const analysis::Table::Column& column : table->columns) {
            shown.insert(shown.end(), column.labels.size() == 1 && column.labels[0].empty() ? 0 : 1, &column);
        }
        order.resize(table->rowCount());
        std::iota(order.begin(), order.end(), 0);
        if (sortedBy_.first >= 0 && sortedBy_.first < columnCount()) {
            std::ranges::stable_sort(order, {}, [this](std::size_t row) {
                const double number = shown[sortedBy_.first]->numbers[row];
                return std::isnan(number) ? HUGE_VAL : sortedBy_.second == Qt::AscendingOrder ? number : -number;
            });
        }
        endResetModel();
    }

    std::shared_ptr<const analysis::Table> table = std::make_shared<analysis::Table>();
    std::vector<const analysis::Table::Column*> shown;
    std::vector<std::size_t> order;

private:
    std::pair<int, Qt::SortOrder> sortedBy_{-1, Qt::AscendingOrder};
};

TablePanel::TablePanel() : rows_(new Rows(this)) {
    auto* view = new QTableView;
    auto* column = new QVBoxLayout(this);
    column->setContentsMargins({});
    column->addWidget(view);
    view->setModel(rows_);
    view->setShowGrid(false);
    view->setWordWrap(false);
    view->setSelectionBehavior(QAbstractItemView::SelectRows);
    view->verticalHeader()->hide();
    view->verticalHeader()->setDefaultSectionSize(fontMetrics().height() + 8);
    view->horizontalHeader()->setSortIndicator(-1, Qt::AscendingOrder);
    view->horizontalHeader()->setResizeContentsPrecision(0);
    view->setSortingEnabled(true);
    connect(rows_, &QAbstractItemModel::modelReset, view, &QTableView::resizeColumnsToContents);
    connect(view, &QTableView::activated, this,
            [this](const QModelIndex& index) { emit rowActivated(static_cast<int>(rows_->order[index.row()])); });
}

void TablePanel::setTable(std::shared_ptr<const analysis::Table> table) {
    rows_->take(std::move(table));
}

bool TablePanel::hasFigure() const {
    return rows_->rowCount() > 0;
}

std::string TablePanel::csv() const {
    return rows_->table->csv();
}

std::vector<FigureBlock> TablePanel::figure(bool /*steady*/) const {
    constexpr int mostRows = 40;
    constexpr double rowHeight = 22;
    const int count = std::min(rows_->rowCount(), mostRows);
    std::vector<QStringList> columns;
    for (int column = 0; column < rows_->columnCount(); ++column) {
        QStringList& texts =
            columns.emplace_back(rows_->headerData(column, Qt::Horizontal, Qt::DisplayRole).toString());
        for (int row = 0; row < count; ++row) {
            texts << rows_->index(row, column).data().toString().left(40);
        }
    }
    const auto paint = [columns, rowHeight](QPainter& painter, const FigureBlock::Place& place) {
        std::vector<double> widths;
        for (const QStringList& texts : columns) {
            widths.push_back(painter.fontMetrics().size(0, texts.join('\n')).width() + rowHeight);
        }
        const double total = std::accumulate(widths.begin(), widths.end(), 0.0);
        painter.save();
        painter.translate(place.area.topLeft());
        painter.scale(std::min(1.0, place.area.width() / total), std::min(1.0, place.area.width() / total));
        painter.setPen(Page::colours().color(QPalette::Text));
        painter.drawLine(QLineF(0, rowHeight, total, rowHeight));
        double left = 0;
        for (std::size_t column = 0; column < columns.size(); left += widths[column++]) {
            for (int row = 0; const QString& text : columns[column]) {
                painter.drawText(QRectF(left, rowHeight * row++, widths[column], rowHeight),
                                 Qt::AlignRight | Qt::AlignVCenter, text);
            }
        }
        painter.restore();
    };
    return {{.parts = {{count < rows_->rowCount() ? tr("The first %1 of %2 rows").arg(count).arg(rows_->rowCount())
                                                  : QString(),
                        paint}},
             .height = rowHeight * (count + 1)}};
}

}  // namespace tessera::viz
