#pragma once

#include <QSize>

#include "app/studio/bus/event_bus.h"
#include "app/studio/bus/events.h"
#include "app/studio/export/figure_shots.h"
#include "app/studio/shell/background_job.h"
#include "viz/figures/figure.h"

namespace tessera::viz {

class MovieWriter;
}  // namespace tessera::viz

namespace tessera::studio {

/// A panel that can be exported as a figure, with the names by which it is chosen.
struct ExportablePanel {
    /// What a script calls it.
    QString name;
    QString title;
    viz::FigurePanel* panel;
};

/// The exportable panels in the window's open docks.
std::vector<ExportablePanel> exportablePanels(const QWidget& window);

/// Parses a comma-separated list of times, such as `1 h, 2 h`. Throws SettingError.
std::vector<Time> timesIn(const QString& text);

/// A kind of file that the window can write.
struct FileFormat {
    enum Kind : std::uint8_t { Figure, Animation, Numbers, Run };

    /// The file extension, without its dot.
    QString ending;
    QString title;
    Kind kind;
};

/// The formats of the window's own panels, and then those in which the engine exports a run.
const std::vector<FileFormat>& fileFormats();

/// Why the run cannot be exported to this path, or an empty string. The extension may be unknown, or the file an input.
QString whyNotExported(const recording::RunOrigin& run, const QString& path);

/// Writes one figure, animation or file of run data, without blocking the window. Destroying it cancels the export.
class Exporter final : public QObject {
    Q_OBJECT

public:
    /// The limits of a request: the pixels along each side, and the frames of an animation.
    static constexpr int leastSide = 100;
    static constexpr int mostSide = 20'000;
    static constexpr int leastFrames = 2;
    static constexpr int mostFrames = 100'000;

    /// What to export, and to which file.
    struct Request {
        /// The file to write, whose extension decides the format. With an empty path, the figure is only composed.
        QString path;
        /// The panels to export. A CSV file has the numbers of the first panel only.
        std::vector<viz::FigurePanel*> panels{};
        viz::Page page{};
        /// The times that a figure shows; by default, the time on screen.
        std::vector<Time> times{};
        /// The number of frames of an animation, which runs from the start to the time on screen.
        int frames = 100;
    };

    Exporter(EventBus& bus, Request request);
    ~Exporter() override;

    /// What the user should know about the file that was written.
    [[nodiscard]] const std::vector<language::Diagnostic>& warnings() const { return warnings_; }

    [[nodiscard]] Time timeOnScreen() const { return end_; }
    [[nodiscard]] const FigureShots& shots() const { return shots_; }

signals:
    void progressed(double part);
    /// The export has ended. `error` is empty if it succeeded.
    void finished(const QString& error);

private:
    void receive(const Snapshot& snapshot);
    void begin(const Snapshot& snapshot);
    void writeRunData();
    void follow(const std::shared_ptr<const remote::Download>& download);
    void askForFrame();
    /// Lays out the figure. Warns if a diagram has made the page larger than was asked for.
    viz::Figure layOut();
    void askForShot();
    void conclude(const QString& error);

    EventBus& bus_;
    Request request_;
    /// The exporter waits for a snapshot in which all panels are up to date.
    bool waiting_ = true;
    bool over_ = false;
    std::vector<language::Diagnostic> warnings_;
    Time end_;
    std::optional<Time> cursorBefore_;
    int frame_ = 0;
    FigureShots shots_;
    std::unique_ptr<viz::MovieWriter> movie_;
    BackgroundJob job_;
};

}  // namespace tessera::studio
