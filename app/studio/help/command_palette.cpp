#include "app/studio/help/command_palette.h"

#include <QDialog>
#include <QHeaderView>
#include <QKeyEvent>
#include <QLineEdit>
#include <QMainWindow>
#include <QMenu>
#include <QMenuBar>
#include <QPointer>
#include <QTreeWidget>
#include <QVBoxLayout>

#include "app/studio/shell/actions.h"

namespace tessera::studio {

namespace {

/// A search field above the list of commands that contain the typed words.
class CommandPalette final : public QDialog {
public:
    explicit CommandPalette(QMainWindow& window) : QDialog(&window) {
        setWindowTitle(tr("Find a Command"));
        resize(560, 380);
        words_->setPlaceholderText(tr("Type a part of a command, and press Return"));
        list_->setColumnCount(2);
        list_->setHeaderHidden(true);
        list_->setRootIsDecorated(false);
        list_->setFocusPolicy(Qt::NoFocus);
        list_->header()->setStretchLastSection(false);
        list_->header()->setSectionResizeMode(0, QHeaderView::Stretch);
        list_->header()->setSectionResizeMode(1, QHeaderView::ResizeToContents);
        auto* column = new QVBoxLayout(this);
        column->addWidget(words_);
        column->addWidget(list_);
        gather(*window.menuBar(), {});
        fill();
        connect(words_, &QLineEdit::textChanged, this, &CommandPalette::fill);
        connect(words_, &QLineEdit::returnPressed, this, &QDialog::accept);
        connect(list_, &QTreeWidget::itemClicked, this, &QDialog::accept);
    }

    /// The selected command, or null if no command contains the words.
    [[nodiscard]] QAction* chosen() const {
        return list_->currentItem() != nullptr
                   ? commands_[list_->currentItem()->data(0, Qt::UserRole).toInt()].second.data()
                   : nullptr;
    }

protected:
    void keyPressEvent(QKeyEvent* event) override {
        if (event->key() == Qt::Key_Up || event->key() == Qt::Key_Down) {
            const int row = list_->indexOfTopLevelItem(list_->currentItem()) + (event->key() == Qt::Key_Up ? -1 : 1);
            list_->setCurrentItem(list_->topLevelItem(std::max(0, std::min(row, list_->topLevelItemCount() - 1))));
        } else {
            QDialog::keyPressEvent(event);
        }
    }

private:
    void gather(const QWidget& menu, const QString& path) {  // NOLINT(misc-no-recursion)
        for (QAction* action : menu.actions()) {
            const QString title = path + action->text().replace("&&", "\n").remove('&').replace('\n', '&');
            if (action->menu() != nullptr) {
                emit action->menu()->aboutToShow();
                gather(*action->menu(), title + " › ");
            } else if (!action->isSeparator() && action->isEnabled() && action->isVisible()) {
                commands_.append({title, action});
            }
        }
    }

    /// Lists the matching commands. Matches in the title come before matches in the description.
    void fill() {
        const QStringList words = words_->text().split(' ', Qt::SkipEmptyParts);
        const auto hasAll = [&](const QString& text) {
            return std::ranges::all_of(words,
                                       [&](const QString& word) { return text.contains(word, Qt::CaseInsensitive); });
        };
        list_->clear();
        for (int index = 0, byTitle = 0; index < commands_.size(); ++index) {
            if (const auto& [title, action] = commands_[index]; action && hasAll(title + ' ' + action->toolTip())) {
                auto* item = new QTreeWidgetItem({title, action->shortcut().toString(QKeySequence::NativeText)});
                item->setData(0, Qt::UserRole, index);
                item->setToolTip(0, action->toolTip());
                list_->insertTopLevelItem(hasAll(title) ? byTitle++ : list_->topLevelItemCount(), item);
            }
        }
        list_->setCurrentItem(list_->topLevelItem(0));
    }

    QLineEdit* words_ = new QLineEdit;
    QTreeWidget* list_ = new QTreeWidget;
    QList<std::pair<QString, QPointer<QAction>>> commands_;
};

}  // namespace

void addCommandPalette(QMenu& helpMenu, QMainWindow& window) {
    addAction(helpMenu,
              {"findCommand", QObject::tr("Find a &Command…"),
               QObject::tr("Run any entry of the menus by typing a part of it"), QKeySequence("Ctrl+Shift+P")},
              [&window] {
                  CommandPalette palette(window);
                  if (palette.exec() == QDialog::Accepted && palette.chosen() != nullptr) {
                      QMetaObject::invokeMethod(palette.chosen(), &QAction::trigger, Qt::QueuedConnection);
                  }
              });
}

}  // namespace tessera::studio
