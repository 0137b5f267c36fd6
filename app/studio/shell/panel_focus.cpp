#include "app/studio/shell/panel_focus.h"

#include <QApplication>
#include <QDockWidget>
#include <QMainWindow>
#include <QMenu>
#include <QToolBar>

#include "app/studio/shell/actions.h"
#include "app/studio/shell/docks.h"

namespace tessera::studio {

namespace {

/// Goes through all open panels, those behind a tab too.
void focusOnNext(QMainWindow& window, int step) {
    std::vector<QWidget*> panels{window.centralWidget()};
    for (QWidget* child : window.findChildren<QWidget*>(Qt::FindDirectChildrenOnly)) {
        if (qobject_cast<QDockWidget*>(child) != nullptr || qobject_cast<QToolBar*>(child) != nullptr) {
            panels.push_back(child);
        }
    }
    std::erase_if(panels, [](const QWidget* panel) { return panel->isHidden() || !panel->isEnabled(); });
    // Raising a dock changes its place among the children.
    std::ranges::sort(panels, {}, &QWidget::objectName);
    const auto holder = std::ranges::find_if(panels, [](const QWidget* panel) {
        return panel == QApplication::focusWidget() || panel->isAncestorOf(QApplication::focusWidget());
    });
    focusOn(*panels[(holder - panels.begin() + std::ssize(panels) + step) % panels.size()]);
}

}  // namespace

void focusOn(QWidget& panel) {
    const auto* dock = qobject_cast<QDockWidget*>(&panel);
    QWidget* content = dock != nullptr ? dock->widget() : &panel;
    if (dock != nullptr) {
        panel.raise();
    }
    QList<QWidget*> candidates = content->findChildren<QWidget*>();
    candidates.prepend(content->focusProxy() != nullptr ? content->focusProxy() : content);
    const auto found = std::ranges::find_if(candidates, [](const QWidget* widget) {
        return widget->isVisible() && widget->isEnabled() &&
               ((widget->focusPolicy() & Qt::TabFocus) != 0 || widget->focusProxy() != nullptr) &&
               !widget->inherits("QScrollArea");
    });
    (found != candidates.end() ? *found : &panel)->setFocus(Qt::TabFocusReason);
}

void addFocusActions(QMenu& viewMenu, QMainWindow& window, const std::vector<QDockWidget*>& numbered) {
    QMenu& menu = *viewMenu.addMenu(QObject::tr("&Go to"));
    menu.setToolTipsVisible(true);
    const QString tip = QObject::tr("Give it the keyboard");
    addAction(menu, {"nextPanel", QObject::tr("&Next Panel"), tip, QKeySequence("Ctrl+Tab")},
              [&window] { focusOnNext(window, 1); });
    addAction(menu, {"previousPanel", QObject::tr("&Previous Panel"), tip, QKeySequence("Ctrl+Shift+Tab")},
              [&window] { focusOnNext(window, -1); });
    addAction(menu, {"goToEditor", QObject::tr("Editor"), tip, QKeySequence("Ctrl+1")},
              [&window] { focusOn(*window.centralWidget()); });
    for (int number = 2; QDockWidget * dock : numbered) {
        addAction(
            menu,
            {"goTo-" + dock->objectName(), dock->windowTitle(), tip, QKeySequence(QString("Ctrl+%1").arg(number++))},
            [dock] {
                if (!isOpen(*dock)) {
                    dock->toggleViewAction()->trigger();
                }
                focusOn(*dock);
            });
    }
    QObject::connect(&window, &QMainWindow::tabifiedDockWidgetActivated, &window, [](QDockWidget* dock) {
        if (QGuiApplication::mouseButtons() != Qt::NoButton) {
            focusOn(*dock);
        }
    });
}

}  // namespace tessera::studio
