#pragma once

#include <QLockFile>
#include <QObject>

namespace tessera::studio {

/// Keeps the user's settings from stopping every start. It leaves a mark beside them until the window has stood for a
/// moment. A mark whose process has gone is that of a start that crashed, and the next start drops the stored layout.
class StartGuard final : public QObject {
public:
    /// Make it before anything reads the settings.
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
