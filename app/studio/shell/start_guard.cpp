#include "app/studio/shell/start_guard.h"

#include <QDir>
#include <QSettings>
#include <QTimer>
#include <QUuid>

#include "app/studio/shell/stored_layout.h"

namespace tessera::studio {
namespace {

QDir settingsFolder() {
    return QFileInfo(QSettings().fileName()).dir();
}

/// Removes the marker files that no living process has locked. Returns false if there are none.
bool removeAbandonedMarks() {
    bool found = false;
    for (const QFileInfo& mark : settingsFolder().entryInfoList({"*.starting"}, QDir::Files)) {
        QLockFile owner(mark.filePath() + ".lock");
        owner.setStaleLockTime(0);
        found = (owner.tryLock() && QFile::remove(mark.filePath())) || found;
    }
    return found;
}

}  // namespace

StartGuard::StartGuard()
    : mark_(settingsFolder().filePath(QUuid::createUuid().toString(QUuid::Id128) + ".starting")),
      lock_(mark_ + ".lock") {
    const bool crashed = removeAbandonedMarks();
    if (QFile file(mark_); settingsFolder().mkpath(".") && lock_.tryLock()) {
        static_cast<void>(file.open(QIODevice::WriteOnly));  // Without a marker, the window still starts.
    }
    droppedLayout_ = crashed && StoredLayout::forget();
    // The time counts from when the event loop begins, since the window is first laid out and painted there.
    QTimer::singleShot(0, this, [this] {
        constexpr std::chrono::seconds firstMoments{2};
        QTimer::singleShot(firstMoments, this, &StartGuard::release);
    });
}

/// The marker is removed before its lock, or another start could take it for abandoned.
void StartGuard::release() {
    QFile::remove(mark_);
    lock_.unlock();
}

}  // namespace tessera::studio
