#include "editor/outline_list.h"

#include <QHeaderView>

namespace tessera::editor {

OutlineList::OutlineList() {
    setColumnCount(2);
    setHeaderHidden(true);
    setUniformRowHeights(true);
    header()->setDefaultSectionSize(220);
    const auto activate = [this](const QTreeWidgetItem* item) {
        const auto symbols = symbols_;
        emit locationActivated((*symbols)[item->data(0, Qt::UserRole).toInt()].location);
    };
    connect(this, &QTreeWidget::itemClicked, this, activate);
    connect(this, &QTreeWidget::itemActivated, this, activate);
}

void OutlineList::setSymbols(std::shared_ptr<const Symbols> symbols) {
    symbols_ = std::move(symbols);
    if (!visibleRegion().isEmpty()) {
        fill();
    } else {
        clear();
    }
}

void OutlineList::showEvent(QShowEvent* event) {
    QTreeWidget::showEvent(event);
    fill();
}

void OutlineList::fill() {
    using Kind = language::Symbol::Kind;
    clear();
    QTreeWidgetItem* section = nullptr;
    for (int index = 0; const language::Symbol& symbol : *symbols_) {
        if (symbol.kind == Kind::Local || symbol.kind == Kind::Column || symbol.kind == Kind::State ||
            !symbol.seenIn[0].empty() || symbol.location.file.empty()) {
            ++index;
            continue;
        }
        const bool outermost = symbol.kind == Kind::Section || symbol.kind == Kind::Macro || section == nullptr;
        auto* item = outermost ? new QTreeWidgetItem(this) : new QTreeWidgetItem(section);
        section = outermost ? item : section;
        static const std::map<Kind, const char*> forms{{Kind::Section, "[%1]"},  {Kind::Macro, "#macro(%1)"},
                                                       {Kind::Variable, "$%1"},  {Kind::Port, "~%1"},
                                                       {Kind::Attribute, "~%1"}, {Kind::Function, "%1()"}};
        item->setText(0, QString(forms.contains(symbol.kind) ? forms.at(symbol.kind) : "%1")
                             .arg(QString::fromStdString(symbol.name + symbol.shape)));
        constexpr std::size_t longestDetail = 100;
        item->setText(1, QString::fromStdString(symbol.detail.substr(0, longestDetail)).simplified());
        item->setForeground(1, palette().placeholderText());
        item->setData(0, Qt::UserRole, index++);
    }
}

}  // namespace tessera::editor
