#include "app/studio/shell/docks.h"

#include <QAction>
#include <QDockWidget>
#include <QEvent>

namespace tessera::studio {
namespace {

/// Calls a function whenever a dock is opened or closed.
class OpennessWatcher final : public QObject {
public:
    OpennessWatcher(QDockWidget& dock, std::function<void()> changed) : QObject(&dock), changed_(std::move(changed)) {
        dock.installEventFilter(this);
    }

    bool eventFilter(QObject* /*watched*/, QEvent* event) override {
        if (event->type() == QEvent::ShowToParent || event->type() == QEvent::HideToParent) {
            changed_();
        }
        return false;
    }

private:
    std::function<void()> changed_;
};

}  // namespace

QDockWidget* makeDock(const QString& name, const QString& title, QWidget* content) {
    auto* dock = new QDockWidget(title);
    dock->setObjectName(name);
    dock->setFeatures(QDockWidget::DockWidgetMovable | QDockWidget::DockWidgetClosable);
    dock->setWidget(content);
    // A click on any part of a panel takes the keyboard focus from the editor.
    dock->setFocusPolicy(Qt::ClickFocus);
    return dock;
}

bool isOpen(const QDockWidget& dock) {
    return !dock.isHidden();
}

bool isInFront(const QDockWidget& dock) {
    // Qt moves a dock that is behind another tab out of the window.
    return isOpen(dock) && dock.geometry().right() >= 0;
}

void watchOpenness(QDockWidget& dock, const std::function<void()>& changed) {
    new OpennessWatcher(dock, changed);
}

}  // namespace tessera::studio
