#pragma once

#include <QImage>
#include <QProcess>

#include "engine/base/system/output_file.h"

namespace tessera::viz {

/// Writes an MP4 or GIF animation by piping images to ffmpeg. An earlier file is replaced only once the new one is
/// whole.
class MovieWriter final : public QObject {
    Q_OBJECT

public:
    /// Throws FileError, also if there is no ffmpeg.
    MovieWriter(const QString& path, QSize pixels);
    /// Destroying the writer before `finished` discards what was written.
    ~MovieWriter() override;

    /// Adds a frame. `wantsFrame` is emitted once ffmpeg has taken it.
    void add(const QImage& frame);
    void finish() { ffmpeg_.closeWriteChannel(); }

signals:
    void wantsFrame();
    /// The writing has ended. `error` is empty if it succeeded.
    void finished(const QString& error);

private:
    void conclude();

    OutputFile file_;
    QProcess ffmpeg_;
};

}  // namespace tessera::viz
