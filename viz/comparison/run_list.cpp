#include "viz/comparison/run_list.h"

#include <QAction>
#include <QComboBox>
#include <QHeaderView>
#include <QPlainTextEdit>
#include <QRegularExpression>
#include <QSet>
#include <QStyledItemDelegate>
#include <QTableWidget>
#include <QTextBlock>

#include "engine/analysis/experiments/methods.h"

namespace tessera::viz {

namespace {

enum ListColumn : std::uint8_t { MethodColumn, ValueColumn, RemoveColumn };

/// Edits a row's method in a list.
class MethodDelegate final : public QStyledItemDelegate {
public:
    explicit MethodDelegate(RunList& list) : QStyledItemDelegate(&list), list_(list) {}

    QWidget* createEditor(QWidget* parent, const QStyleOptionViewItem& /*option*/,
                          const QModelIndex& /*index*/) const override {
        auto* box = new QComboBox(parent);
        list_.offerMethods(*box);
        box->addItem(RunList::tr("Flags"));
        return box;
    }

private:
    RunList& list_;
};

}  // namespace

RunList::RunList() : rows_(new QTableWidget(0, 3)), text_(new QPlainTextEdit) {
    rows_->setObjectName("runRows");
    rows_->setHorizontalHeaderLabels({tr("Method"), tr("Value"), {}});
    rows_->horizontalHeader()->setDefaultAlignment(Qt::AlignLeft);
    rows_->horizontalHeader()->setMinimumSectionSize(20);
    rows_->horizontalHeader()->setSectionResizeMode(ValueColumn, QHeaderView::Stretch);
    rows_->setColumnWidth(MethodColumn, 132);
    rows_->setColumnWidth(RemoveColumn, 22);
    rows_->verticalHeader()->hide();
    rows_->verticalHeader()->setDefaultSectionSize(fontMetrics().height() + 8);
    rows_->setItemDelegateForColumn(MethodColumn, new MethodDelegate(*this));
    rows_->setSelectionMode(QAbstractItemView::SingleSelection);
    rows_->setShowGrid(false);
    rows_->setWordWrap(false);
    rows_->setTabKeyNavigation(false);
    rows_->setToolTip(tr("Double-click or press F2 to change a row, and press Delete to remove it"));
    text_->setObjectName("runList");
    text_->setPlaceholderText(tr("The flags of one run on each line, such as -q1 -y0.5"));
    text_->setLineWrapMode(QPlainTextEdit::NoWrap);
    text_->setTabChangesFocus(true);
    addTab(rows_, tr("Runs"));
    addTab(text_, tr("Flags"));
    setMinimumHeight(48);

    const auto remove = [this](int row) {
        if (row >= 0) {
            replaceLine(rows_->item(row, MethodColumn)->data(Qt::UserRole).toInt(), {});
        }
    };
    rows_->addAction(tr("Remove"), QKeySequence::Delete, this, [this, remove] { remove(rows_->currentRow()); })
        ->setShortcutContext(Qt::WidgetShortcut);
    connect(rows_, &QTableWidget::cellClicked, this,
            [remove](int row, int column) { remove(column == RemoveColumn ? row : -1); });
    connect(rows_, &QTableWidget::cellChanged, this, &RunList::takeRow, Qt::QueuedConnection);
    connect(text_, &QPlainTextEdit::textChanged, this, &RunList::showRows);
    connect(text_, &QPlainTextEdit::textChanged, this, &RunList::changed);
    setParameters({});
}

void RunList::setParameters(const QStringList& names) {
    const auto before = std::exchange(methods_, {});
    const auto text = [](std::string_view words) { return QString::fromStdString(std::string(words)); };
    for (const analysis::Method& method : analysis::allMethods()) {
        methods_.push_back({text(method.name), text(method.pattern).replace("{0}", "%1"), text(method.origin)});
    }
    methods_.push_back({tr("Fewer messages"), "-q%1 --look-ahead", tr("Look-ahead")});
    methods_.push_back({tr("Seed"), "--seed %1"});
    for (const QString& name : names) {
        methods_.push_back({tr("Parameter %1").arg(name), "--set " + name + "=%1"});
    }
    if (methods_ != before) {
        showRows();
    }
}

void RunList::offerMethods(QComboBox& box) const {
    for (const auto& [name, flags, tip] : methods_) {
        box.addItem(name, flags);
        box.setItemData(box.count() - 1, tip, Qt::ToolTipRole);
    }
    box.view()->setMinimumWidth(box.view()->sizeHintForColumn(0));
}

QString RunList::text() const {
    return text_->toPlainText();
}

void RunList::setText(const QString& text) {
    text_->selectAll();
    text_->insertPlainText(text);
}

void RunList::append(const QString& lines) {
    QSet<QString> known;
    for (const QString& line : text().split('\n')) {
        known << line.simplified() << line.section('%', 0, 0).simplified();
    }
    QStringList added = lines.split('\n');
    added.removeIf([&](const QString& line) { return line.trimmed().isEmpty() || known.contains(line.simplified()); });
    if (!added.isEmpty()) {
        text_->appendPlainText(added.join('\n'));
    }
}

void RunList::showRows() {
    static const QRegularExpression valueInLine(R"((?:-[qQ]|--seed |=)([-+.\deE]+))");
    const QSignalBlocker quiet(rows_);
    int row = 0;
    for (QTextBlock line = text_->document()->begin(); line.isValid(); line = line.next()) {
        const QString flags = line.text().section('%', 0, 0).simplified();
        if (flags.isEmpty()) {
            continue;
        }
        const QString value = valueInLine.match(flags).captured(1);
        const auto method = std::ranges::find(methods_, flags, [&](const auto& each) { return each.flags.arg(value); });
        rows_->setRowCount(std::max(rows_->rowCount(), row + 1));
        rows_->setItem(row, MethodColumn, new QTableWidgetItem(method != methods_.end() ? method->name : tr("Flags")));
        rows_->item(row, MethodColumn)
            ->setToolTip(method != methods_.end() ? method->name + ": " + method->tip : QString());
        rows_->setItem(row, ValueColumn, new QTableWidgetItem(method != methods_.end() ? value : flags));
        rows_->setItem(row, RemoveColumn, new QTableWidgetItem("×"));
        rows_->item(row, RemoveColumn)->setFlags(Qt::ItemIsEnabled);
        rows_->item(row++, MethodColumn)->setData(Qt::UserRole, line.blockNumber());
    }
    rows_->setRowCount(row);
}

void RunList::takeRow(int row) {
    if (row >= rows_->rowCount()) {
        return;
    }
    const auto method = std::ranges::find(methods_, rows_->item(row, MethodColumn)->text(), &Method::name);
    const QString value = rows_->item(row, ValueColumn)->text().trimmed();
    const int line = rows_->item(row, MethodColumn)->data(Qt::UserRole).toInt();
    if (method != methods_.end()) {
        // A row of flags that is given a method keeps its first number.
        const QString number =
            QRegularExpression(R"((?<![a-zA-Z])-?[.\d]+(?:[eE][-+]?\d+)?|[.\d]+)").match(value).captured();
        replaceLine(line, method->flags.arg(number.isEmpty() ? "1" : number));
    } else if (value.startsWith('-')) {
        replaceLine(line, value);
    } else {
        setCurrentWidget(text_);
        showRows();
    }
}

void RunList::replaceLine(int number, const QString& text) {
    QStringList lines = text_->toPlainText().split('\n');
    lines[number] = text;
    lines.remove(number, text.isEmpty() ? 1 : 0);
    setText(lines.join('\n'));
}

}  // namespace tessera::viz
