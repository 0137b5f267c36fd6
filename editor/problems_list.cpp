#include "editor/problems_list.h"

#include <QFileInfo>
#include <QHeaderView>
#include <QPainter>
#include <QStyledItemDelegate>

namespace tessera::editor {

namespace {

/// Makes rows tall enough for their messages. A tree measures its rows with no width, so by itself it would cut a long
/// message off instead of wrapping it.
class WrappingDelegate final : public QStyledItemDelegate {
public:
    explicit WrappingDelegate(QTreeWidget* tree) : QStyledItemDelegate(tree), tree_(tree) {}

    [[nodiscard]] QSize sizeHint(const QStyleOptionViewItem& option, const QModelIndex& index) const override {
        const int beside = index.parent().isValid() ? tree_->indentation() : option.decorationSize.width();
        const QRect room(0, 0, std::max(80, tree_->columnWidth(0) - beside - 24), 0);
        const int height = option.fontMetrics.boundingRect(room, Qt::TextWordWrap, index.data().toString()).height();
        return QStyledItemDelegate::sizeHint(option, index) + QSize(0, height - option.fontMetrics.height());
    }

private:
    QTreeWidget* tree_;
};

}  // namespace

ProblemsList::ProblemsList(QWidget* parent) : QTreeWidget(parent) {
    setColumnCount(3);
    setHeaderHidden(true);
    setRootIsDecorated(false);
    setWordWrap(true);
    setItemDelegateForColumn(0, new WrappingDelegate(this));
    connect(header(), &QHeaderView::sectionResized, this, [this] { scheduleDelayedItemsLayout(); });
    setVerticalScrollMode(ScrollPerPixel);
    header()->setStretchLastSection(false);
    header()->setSectionResizeMode(0, QHeaderView::Stretch);
    header()->setSectionResizeMode(1, QHeaderView::ResizeToContents);
    header()->setSectionResizeMode(2, QHeaderView::ResizeToContents);
    connect(this, &QTreeWidget::itemClicked, this, [this](QTreeWidgetItem* item, int column) {
        auto fixable = fixable_.extract(column == 2 ? item->data(0, Qt::UserRole).toInt() : -1);
        if (fixable) {
            item->setText(2, {});
            emit fixWanted(fixable.mapped());
        } else {
            activate(item);
        }
    });
    connect(this, &QTreeWidget::itemActivated, this, &ProblemsList::activate);
}

void ProblemsList::setDiagnostics(const std::vector<language::Diagnostic>& diagnostics) {
    clear();
    locations_.clear();
    fixable_.clear();
    for (const auto severity : {language::Severity::Error, language::Severity::Warning}) {
        const QIcon icon(severity == language::Severity::Error ? ":/icons/error.svg" : ":/icons/warning.svg");
        for (const language::Diagnostic& diagnostic : diagnostics) {
            if (diagnostic.severity != severity) {
                continue;
            }
            auto* item = new QTreeWidgetItem(this);
            item->setIcon(0, icon);
            fill(item, diagnostic.location, diagnostic.message);
            if (!diagnostic.fix.title.empty()) {
                item->setText(2, tr("Fix"));
                item->setToolTip(2, "<p>" + QString::fromStdString(diagnostic.fix.title).toHtmlEscaped() + "</p>");
                item->setForeground(2, palette().link());
                fixable_.emplace(item->data(0, Qt::UserRole).toInt(), diagnostic);
            }
            for (const language::Note& note : diagnostic.notes) {
                fill(new QTreeWidgetItem(item), note.location, note.message);
            }
        }
    }
    expandAll();
}

void ProblemsList::fill(QTreeWidgetItem* item, const language::Location& location, const std::string& message) {
    const QString file = QString::fromStdString(location.file);
    item->setText(0, QString::fromStdString(message));
    item->setToolTip(0, "<p>" + item->text(0).toHtmlEscaped() + "</p>");
    item->setText(1, file.isEmpty() ? QString() : QString("%1:%2").arg(QFileInfo(file).fileName()).arg(location.line));
    item->setToolTip(1, "<p>" + file.toHtmlEscaped() + "</p>");
    item->setForeground(1, palette().placeholderText());
    item->setData(0, Qt::UserRole, static_cast<int>(locations_.size()));
    locations_.push_back(location);
}

void ProblemsList::activate(QTreeWidgetItem* item) {
    // The location is copied, because a receiver of the signal may replace the list.
    const language::Location location = locations_[item->data(0, Qt::UserRole).toInt()];
    if (!location.file.empty()) {
        emit locationActivated(location);
    }
}

void ProblemsList::activateNext() {
    if (topLevelItemCount() > 0) {
        setCurrentItem(topLevelItem((indexOfTopLevelItem(currentItem()) + 1) % topLevelItemCount()));
        activate(currentItem());
    }
}

void ProblemsList::paintEvent(QPaintEvent* event) {
    QTreeWidget::paintEvent(event);
    if (topLevelItemCount() == 0) {
        QPainter painter(viewport());
        painter.setPen(palette().color(QPalette::PlaceholderText));
        painter.drawText(viewport()->rect(), Qt::AlignCenter | Qt::TextWordWrap,
                         tr("No problems. Errors and warnings appear here as you type."));
    }
}

}  // namespace tessera::editor
