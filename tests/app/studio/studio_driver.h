#pragma once

#include <filesystem>
#include <functional>

#include <QList>
#include <QPointF>

#include "app/studio/bus/events.h"
#include "app/studio/main_window.h"
#include "app/studio/shell/theme.h"
#include "tests/support/scratch.h"

namespace tessera::editor {
class CodeEditor;
}

namespace tessera::test {

/// Handles events until `condition` holds. False if it still does not after a minute.
bool eventually(const std::function<bool()>& condition);

/// The real window, worked by mouse and keyboard as a user would.
class StudioDriver {
    /// Resets the user's settings. It must come before the members that read them.
    struct FreshSettings {
        explicit FreshSettings(const std::function<void()>& prepare);
    } settings_;

public:
    /// The window starts with no settings but those that `prepare` makes.
    explicit StudioDriver(const std::function<void()>& prepare = {});

    /// Finds a widget by its type and name. If there are several, the one in the first view is preferred.
    template <typename Widget>
    Widget& find(const QString& name = {}) {
        auto* found = window.findChild<QWidget*>("view")->findChild<Widget*>(name);
        found = found != nullptr ? found : window.findChild<Widget*>(name);
        if (found == nullptr) {
            throw std::runtime_error("the window has no " + std::string(typeid(Widget).name()) + " " +
                                     name.toStdString());
        }
        return *found;
    }

    /// The widget of a dock, which is opened if it is closed.
    template <typename Panel>
    Panel& panel(const QString& dock) {
        return dynamic_cast<Panel&>(openPanel(dock));
    }

    /// Opens a model and waits until it is loaded.
    void open(const std::filesystem::path& path);
    /// Clicks the tool button of an action, or chooses it from its menu if it has none.
    void press(const QString& action);
    void click(const QString& button);
    /// Presses a key, wherever the focus is.
    void key(Qt::Key key, Qt::KeyboardModifiers modifiers = {});
    /// Clicks an example on the welcome page, and waits until it looks as it does in its picture.
    void openExample(const QString& name);
    /// Waits until a comparison and the window's run are over.
    void finishComparing();
    /// Presses Run in the panel of studies, waits for the end, and returns what the panel then says.
    QString runStudy();
    /// Drags over the view from one cell to another, each a column and a row.
    void stroke(QPoint from, QPoint to);
    /// Answers the next dialog that opens.
    void onDialog(const std::function<void(QWidget&)>& answer);
    void setStopTime(const QString& text);
    void setFullSpeed();
    void clickCell(int row, int column);
    /// Waits until the status bar's state starts with this text.
    bool reaches(const QString& state);

    void runToEnd();
    /// Waits until the panels show all that they have asked for.
    void settle();
    void choose(const QString& comboBox, const QString& item);
    /// Replaces a field's text, and presses Return.
    void type(const QString& field, const QString& text);
    /// Exports through the dialog to the scratch folder, and returns the dialog's complaint, if any. `panel` may have
    /// several names. Without a name or a size, the dialog's own are taken.
    QString exportTo(const QString& file, const QString& panel = "view", QSize pixels = {800, 600},
                     const std::map<QString, QString>& fields = {});

    /// Writes a picture of the window into docs/images.
    void photograph(const std::string& name);
    /// The exact time that the status bar reports.
    QString clock();
    editor::CodeEditor& editor();
    /// The text in the editor of a file in the scratch folder.
    std::string textOf(const std::string& file);
    QStringList problems();
    /// The colour that the view shows in the middle of a cell.
    QRgb colourAt(int row, int column);
    /// The corners of the chart's line.
    QList<QPointF> chartPoints();

    Scratch scratch;
    studio::Theme theme;
    studio::EventBus bus;
    studio::MainWindow window{bus, theme};
    /// The last snapshot that the panels got.
    studio::Snapshot snapshot;
    /// The last warning that exportTo() has been shown about a file that it wrote.
    QString exportWarning;

private:
    QWidget& openPanel(const QString& dock);
};

}  // namespace tessera::test
