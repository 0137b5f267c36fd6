#pragma once

#include <memory>

#include <QMainWindow>

#include "app/studio/bus/event_bus.h"

namespace tessera::studio {

class PanelLayout;
class RunRoster;
class StateKeeper;
class Theme;
class Workspace;

/// The application's window, which has the menus and gives each part the event bus. It takes no part in what they say
/// to each other.
class MainWindow final : public QMainWindow {
    Q_OBJECT

public:
    /// The bus and the theme outlive the window.
    MainWindow(EventBus& bus, Theme& theme);
    ~MainWindow() override;

    void open(const QString& path);
    /// Opens the files that were open when the window was last closed.
    void reopen();
    /// Opens the unsaved text that a crash has left.
    void recover();

    /// Gives all models this state of the panels in place of their .view files. See StateKeeper::impose.
    void imposeState(const QJsonObject& state);

protected:
    void resizeEvent(QResizeEvent* event) override;
    void closeEvent(QCloseEvent* event) override;
    void dragEnterEvent(QDragEnterEvent* event) override;
    void dropEvent(QDropEvent* event) override;

private:
    QMenu& addMenu(const QString& title);

    void addThemeMenu(QMenu& viewMenu, Theme& theme);

    EventBus& bus_;
    std::unique_ptr<RunRoster> runs_;
    Workspace* workspace_;
    PanelLayout* panels_;
    std::unique_ptr<StateKeeper> states_;
};

}  // namespace tessera::studio
