#include "viz/charts/series_list.h"

#include <QAction>
#include <QHeaderView>

namespace tessera::viz {
namespace {

enum SeriesColumn : std::uint8_t { PlotField, ReadingField, RightField };
constexpr int keyRole = Qt::UserRole;
constexpr int removableRole = Qt::UserRole + 1;

}  // namespace

SeriesList::SeriesList() {
    setObjectName("seriesList");
    setToolTip(tr("Tick what to plot. A tick under Right puts it on a second axis"));
    setHeaderLabels({tr("Plot"), tr("Value"), tr("Right")});
    setRootIsDecorated(false);
    setFrameShape(QFrame::NoFrame);
    setSizePolicy(QSizePolicy::Preferred, QSizePolicy::Expanding);
    setIconSize({8, 8});
    header()->setStretchLastSection(false);
    header()->setSectionResizeMode(QHeaderView::ResizeToContents);
    header()->setSectionResizeMode(PlotField, QHeaderView::Stretch);
    connect(this, &QTreeWidget::itemChanged, this, [this](const QTreeWidgetItem* item, int column) {
        const bool right = item->checkState(RightField) == Qt::Checked;
        const bool plotted = item->checkState(PlotField) == Qt::Checked || (right && column == RightField);
        emit axisChosen(item->data(PlotField, keyRole).toString(), !plotted ? Axis::None
                                                                   : right  ? Axis::Right
                                                                            : Axis::Left);
    });

    auto* remove = new QAction(tr("&Remove from the List"), this);
    remove->setObjectName("removeSeries");
    remove->setToolTip(tr("Take this cell or this file out of the list"));
    remove->setShortcut(QKeySequence::Delete);
    remove->setShortcutContext(Qt::WidgetShortcut);
    remove->setEnabled(false);
    addAction(remove);
    setContextMenuPolicy(Qt::ActionsContextMenu);
    connect(this, &QTreeWidget::currentItemChanged, remove, [remove](const QTreeWidgetItem* item) {
        remove->setEnabled(item != nullptr && item->data(PlotField, removableRole).toBool());
    });
    connect(remove, &QAction::triggered, this,
            [this] { emit removalWanted(currentItem()->data(PlotField, keyRole).toString()); });
}

/// The items are reused and not replaced, since this may be called while one of them reports a change.
void SeriesList::setRows(const std::vector<Row>& rows) {
    while (topLevelItemCount() > std::ssize(rows)) {
        delete takeTopLevelItem(topLevelItemCount() - 1);
    }
    const QSignalBlocker blocker(this);
    for (int i = 0; const Row& row : rows) {
        QTreeWidgetItem* item = i < topLevelItemCount() ? topLevelItem(i) : new QTreeWidgetItem(this);
        item->setText(PlotField, row.label);
        item->setToolTip(PlotField, row.label.toHtmlEscaped());
        item->setData(PlotField, keyRole, row.key);
        item->setData(PlotField, removableRole, row.isRemovable);
        item->setCheckState(PlotField, row.axis != Axis::None ? Qt::Checked : Qt::Unchecked);
        item->setCheckState(RightField, row.axis == Axis::Right ? Qt::Checked : Qt::Unchecked);
        item->setTextAlignment(ReadingField, Qt::AlignRight | Qt::AlignVCenter);
        ++i;
    }
}

void SeriesList::setValue(int row, const QString& text) {
    const QSignalBlocker blocker(this);
    topLevelItem(row)->setText(ReadingField, text);
}

void SeriesList::setColour(int row, const QColor& colour) {
    const QSignalBlocker blocker(this);
    topLevelItem(row)->setData(PlotField, Qt::DecorationRole, colour.isValid() ? colour : QColor(Qt::transparent));
}

QSize SeriesList::sizeHint() const {
    constexpr int lettersAcross = 46;
    return {fontMetrics().averageCharWidth() * lettersAcross, 0};
}

}  // namespace tessera::viz
