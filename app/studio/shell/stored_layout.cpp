#include "app/studio/shell/stored_layout.h"

#include <QCryptographicHash>
#include <QDockWidget>
#include <QEvent>
#include <QLayout>
#include <QMainWindow>
#include <QScreen>
#include <QSettings>

#include "app/studio/shell/docks.h"

namespace tessera::studio {
namespace {

/// Qt trusts the numbers in a layout, and some damage to them makes it crash.
QString checksumOf(const StoredLayout& layout) {
    return QCryptographicHash::hash(layout.geometry + layout.panels, QCryptographicHash::Sha1).toHex();
}

/// Gives the panels their present sizes again when the window manager has enlarged the window. The window first
/// appears at its normal size, which may squeeze them.
class PanelSizes final : public QObject {
public:
    explicit PanelSizes(QMainWindow& window) : QObject(&window), window_(window) {
        window.layout()->activate();
        for (QDockWidget* dock : window.findChildren<QDockWidget*>()) {
            if (isInFront(*dock) && !dock->isFloating()) {
                docks_ << dock;
                sizes_ << dock->size();
            }
        }
        window.installEventFilter(this);
    }

    bool eventFilter(QObject* /*watched*/, QEvent* event) override {
        if (event->type() == QEvent::Resize && event->spontaneous() &&
            window_.size() != window_.normalGeometry().size()) {
            window_.removeEventFilter(this);
            resize(Qt::Horizontal, &QSize::width);
            resize(Qt::Vertical, &QSize::height);
        }
        return false;
    }

private:
    /// Qt counts the tabs of a panel in the length that it is given, so a second pass makes up for what is missing.
    void resize(Qt::Orientation orientation, int (QSize::*length)() const) {
        QList<int> lengths;
        std::ranges::transform(sizes_, std::back_inserter(lengths), length);
        window_.resizeDocks(docks_, lengths, orientation);
        window_.layout()->activate();
        for (qsizetype i = 0; i < docks_.size(); ++i) {
            lengths[i] += lengths[i] - (docks_[i]->size().*length)();
        }
        window_.resizeDocks(docks_, lengths, orientation);
        window_.layout()->activate();
    }

    QMainWindow& window_;
    QList<QDockWidget*> docks_;
    QList<QSize> sizes_;
};

}  // namespace

StoredLayout StoredLayout::read() {
    const QSettings settings;
    const StoredLayout layout{settings.value("window/geometry").toByteArray(),
                              settings.value("window/layout").toByteArray(), settings.value("window/views").toInt()};
    // The first two releases wrote no checksum.
    return settings.value("window/checksum", checksumOf(layout)) == checksumOf(layout) ? layout : StoredLayout();
}

StoredLayout StoredLayout::of(const QMainWindow& window, int views) {
    return {window.saveGeometry(), window.saveState(), views};
}

void StoredLayout::write() const {
    QSettings settings;
    settings.setValue("window/geometry", geometry);
    settings.setValue("window/layout", panels);
    settings.setValue("window/views", views);
    settings.setValue("window/checksum", checksumOf(*this));
}

bool StoredLayout::forget() {
    QSettings settings;
    const bool had = settings.childGroups().contains("window");
    settings.remove("window");
    return had;
}

void StoredLayout::placeWindow(QMainWindow& window) {
    if (!window.restoreGeometry(geometry)) {
        window.resize(QSize(1440, 900).boundedTo(window.screen()->availableSize() * 0.94));
        return;
    }
    states = window.windowState() & (Qt::WindowMaximized | Qt::WindowFullScreen);
    window.setWindowState(Qt::WindowNoState);
    // The screen may have shrunk.
    const QRect room = window.screen()->availableGeometry();
    if (const QRect place = window.geometry(); place.width() > room.width() || place.height() > room.height()) {
        QRect fitting({}, place.size().boundedTo(room.size() * 0.94));
        fitting.moveCenter(room.center());
        window.setGeometry(fitting);
    }
}

/// The panels must be placed before the window is maximized. For a hidden, maximized window, Qt 6.4 keeps a copy of a
/// layout that does not fit yet, and applies it again at each resize. One such resize comes while Qt is iterating over
/// the tool bars of the layout that the copy replaces, so it reads freed memory.
void StoredLayout::placePanels(QMainWindow& window) const {
    if (states == Qt::WindowNoState) {
        window.restoreState(panels);
        return;
    }
    const QRect normal = window.geometry();
    window.resize(window.screen()->size());
    if (window.restoreState(panels)) {
        new PanelSizes(window);
    }
    window.setGeometry(normal);
    window.setWindowState(states);
}

}  // namespace tessera::studio
