#pragma once

#include <filesystem>
#include <functional>

#include <QList>
#include <QPointF>

#include "app/studio/main_window.h"
#include "app/studio/theme.h"
#include "tests/support/scratch.h"

namespace tessera::editor {
class CodeEditor;
}

namespace tessera::test {

/// Handles events until `condition` holds. False if it still does not after a minute.
bool eventually(const std::function<bool()>& condition);

/// The real window, worked by mouse and keyboard as a user would.
class StudioDriver {
public:
    StudioDriver();

    template <typename Widget>
    Widget& find(const QString& name = {}) {
        auto* found = window.findChild<Widget*>(name);
        if (found == nullptr) {
            throw std::runtime_error("the window has no " + std::string(typeid(Widget).name()) + " " +
                                     name.toStdString());
        }
        return *found;
    }

    /// Opens a model and waits until it is loaded.
    void open(const std::filesystem::path& path);
    /// Clicks the tool button of an action, or chooses it from its menu if it has none.
    void press(const QString& action);
    /// Answers the next dialog that opens.
    void onDialog(const std::function<void(QWidget&)>& answer);
    void setStopTime(const QString& text);
    void setFullSpeed();
    void clickCell(int row, int column);
    /// Waits until the status bar's state starts with this text.
    bool reaches(const QString& state);

    QString clock();
    editor::CodeEditor& editor();
    QStringList problems();
    /// The colour that the view shows in the middle of a cell.
    QRgb colourAt(int row, int column);
    /// The corners of the chart's line.
    QList<QPointF> chartPoints();

    Scratch scratch;
    studio::Theme theme;
    studio::EventBus bus;
    studio::MainWindow window{bus, theme};
};

}  // namespace tessera::test
