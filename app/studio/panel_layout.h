#pragma once

#include <QMainWindow>

#include "app/studio/bus/event_bus.h"
#include "app/studio/bus/events.h"
#include "app/studio/shell/stored_layout.h"

namespace tessera::studio {

/// Makes the window's panels, and decides where they are and which are open.
///
/// There are three groups of tabs: the views of the run at the right, its charts beneath those, and what belongs to the
/// text beneath the editor.
class PanelLayout final : public QObject {
public:
    /// The panels start in their default places.
    PanelLayout(EventBus& bus, QMainWindow& window, QMenu& viewMenu, QToolBar& tools);

    /// Applies a stored layout. Call this once, when the window has all its bars and is still hidden.
    void takeUp(const StoredLayout& stored);
    /// Writes the layout of the window and its panels into the user's settings.
    void save();

private:
    void addActions(QMenu& menu, QToolBar& tools);
    void reset();
    /// Arranges the docks at the right, leaving each open or closed as it is. `beside` is a view to put next to the
    /// first view and not in a tab with it, or null.
    void arrangeRight(QDockWidget* beside);
    /// Returns a view that is closed, or else makes a new one.
    QDockWidget* spareView();
    QDockWidget* addView();
    void split();
    void maximize(bool wanted);
    void bringToFront(QDockWidget* dock);
    /// Lends the comparison or the study more room while one is in front, and takes it back afterwards.
    void followWidePanels();
    /// The comparison or the study panel, if one is in front. These two are wide, since they have charts of their own.
    [[nodiscard]] QDockWidget* wideInFront() const;
    /// Opens the panels that have got something to show, and closes those that have lost it.
    void fold();
    void showMeasures();
    void restore(const QJsonObject& state);

    EventBus& bus_;
    QMainWindow& window_;
    std::vector<QDockWidget*> views_;
    QDockWidget* structure_;
    QDockWidget* grafCell_;
    QDockWidget* comparison_;
    QDockWidget* study_;
    QDockWidget* chart_;
    QDockWidget* series_;
    QDockWidget* measures_;
    QDockWidget* inspector_;
    QDockWidget* problems_;
    QDockWidget* parameters_;
    QDockWidget* description_;
    QDockWidget* neighbours_;
    QDockWidget* outline_;

    /// For each dock's name: whether the dock has something to show now, and whether it had at the last fold().
    std::map<QString, std::pair<bool, bool>> filled_;
    bool previews_ = false;
    /// The room that the other panels have given up while a wide panel is in front.
    struct SizesBeforeWidePanel {
        int width;
        std::vector<QDockWidget*> closed{};
    };
    std::optional<SizesBeforeWidePanel> lent_;
    QAction* maximize_ = nullptr;
    /// The layout to go back to while a view is maximized.
    QByteArray usual_;
};

}  // namespace tessera::studio
