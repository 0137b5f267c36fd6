#pragma once

#include <QLockFile>
#include <QObject>

namespace tessera::studio {

/// Keeps bad settings from crashing every start. It leaves a marker file beside them until the window has been up for a
/// moment. A marker whose process has gone means that a start crashed, and the next start drops the stored layout.
class StartGuard final : public QObject {
public:
    /// Construct the guard before anything reads the settings.
    StartGuard();
    ~StartGuard() override { release(); }

    /// Whether this start has dropped a stored layout, which the user should be told.
    [[nodiscard]] bool droppedLayout() const { return droppedLayout_; }

private:
    void release();

    QString mark_;
    QLockFile lock_;
    bool droppedLayout_ = false;
};

}  // namespace tessera::studio
