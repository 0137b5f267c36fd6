#pragma once

#include <optional>
#include <string_view>

#include <QByteArray>
#include <QDateTime>
#include <QString>

namespace tessera::editor {

/// Remembers what a file held when the editor last read or wrote it, to tell when another program has changed it. It is
/// polled, since a file watcher loses a file that is deleted, and hears nothing from a network drive.
class DiskCopy {
public:
    void remember(std::string_view bytes);
    /// True if the file exists and holds other bytes.
    [[nodiscard]] bool differs(const QString& path) const;
    /// True if the file has come, gone or been written since the last call, and at the first call after remember(). It
    /// does not read the file.
    bool wasTouched(const QString& path);

private:
    QByteArray hash_;
    /// The file's time and size at the last call; the size is -1 if it was missing.
    std::optional<std::pair<QDateTime, qint64>> seen_;
};

}  // namespace tessera::editor
