#include "app/studio/export/exporter.h"

#include <QDockWidget>
#include <QFileInfo>
#include <QTimer>

#include "app/studio/help/description_dock.h"
#include "app/studio/shell/docks.h"
#include "engine/analysis/export/run_export.h"
#include "engine/base/system/output_file.h"
#include "engine/recording/input_guard.h"
#include "viz/figures/figure_export.h"
#include "viz/figures/movie_writer.h"

namespace tessera::studio {

std::vector<ExportablePanel> exportablePanels(const QWidget& window) {
    std::vector<ExportablePanel> panels;
    for (const QDockWidget* dock : window.findChildren<QDockWidget*>()) {
        auto* whole = dynamic_cast<viz::FigurePanel*>(dock->widget());
        if (whole == nullptr || !isOpen(*dock)) {
            continue;
        }
        panels.push_back({dock->objectName(), dock->windowTitle(), whole});
        for (QWidget* child : whole->findChildren<QWidget*>()) {
            if (auto* part = dynamic_cast<viz::FigurePanel*>(child); part != nullptr && !part->objectName().isEmpty()) {
                panels.push_back({part->objectName(), part->windowTitle(), part});
            }
        }
    }
    std::ranges::sort(panels, {}, &ExportablePanel::title);
    return panels;
}

const std::vector<FileFormat>& fileFormats() {
    static const std::vector<FileFormat> all = [] {
        std::vector<FileFormat> formats{{"png", QObject::tr("PNG image"), FileFormat::Figure},
                                        {"svg", QObject::tr("SVG figure"), FileFormat::Figure},
                                        {"pdf", QObject::tr("PDF figure"), FileFormat::Figure},
                                        {"mp4", QObject::tr("MP4 animation"), FileFormat::Animation},
                                        {"gif", QObject::tr("GIF animation"), FileFormat::Animation},
                                        {"csv", QObject::tr("The panel's numbers, as CSV"), FileFormat::Numbers}};
        for (const analysis::ExportFormat& format : analysis::exportFormats()) {
            const QString ending = QString::fromStdString(std::string(format.ending.substr(1)));
            if (std::ranges::count(formats, ending, &FileFormat::ending) == 0) {
                formats.push_back({ending, QString::fromStdString(std::string(format.title)), FileFormat::Run});
            }
        }
        return formats;
    }();
    return all;
}

namespace {

/// An ending that the window does not know is left to the engine.
FileFormat::Kind kindOf(const QString& path) {
    const auto found = std::ranges::find(fileFormats(), QFileInfo(path).suffix().toLower(), &FileFormat::ending);
    return path.isEmpty() ? FileFormat::Figure : found != fileFormats().end() ? found->kind : FileFormat::Run;
}

}  // namespace

QString whyNotExported(const recording::RunOrigin& run, const QString& path) {
    try {
        if (kindOf(path) == FileFormat::Run) {
            analysis::checkExport(run, {path.toStdString()});
        } else {
            recording::InputGuard(run).check(path.toStdString());
        }
    } catch (const analysis::UnknownFormat& error) {
        return QObject::tr("%1; a figure's in .png, .svg or .pdf, and an animation's in .mp4 or .gif")
            .arg(error.what());
    } catch (const std::runtime_error& error) {
        return error.what();
    }
    return {};
}

std::vector<Time> timesIn(const QString& text) {
    constexpr qsizetype mostTimes = 36;
    std::vector<Time> times;
    for (const QString& time : text.simplified().split(',', Qt::SkipEmptyParts)) {
        times.push_back(timeValue(time.toStdString()));
    }
    if (std::ssize(times) > mostTimes) {
        throw SettingError("a figure has at most 36 times");
    }
    return times;
}

Exporter::Exporter(EventBus& bus, Request request) : bus_(bus), request_(std::move(request)) {
    bus.subscribe<RunAdvanced>(this, [this](const RunAdvanced& event) { receive(event.snapshot); });
    bus.subscribe<RunChanged>(this, [this](const RunChanged&) { conclude(tr("the run was replaced meanwhile")); });
    QTimer::singleShot(0, this, [this] {
        if (!bus_.latest<RunChanged>().run) {
            conclude(tr("there is no run to export"));
        }
        if (bus_.latest<RunStateChanged>().state == RunState::Running) {
            bus_.publish(RunCommand::Pause);
        }
        bus_.publish(DataWanted{});  // Any DataWanted, even an empty one, causes a new snapshot.
    });
}

Exporter::~Exporter() {
    if (frame_ > 0) {
        bus_.publish(CursorMoved{cursorBefore_});
    }
}

void Exporter::receive(const Snapshot& snapshot) {
    if (over_ || !snapshot.settled || snapshot.state == RunState::Running || !std::exchange(waiting_, false)) {
        return;
    }
    try {
        if (movie_) {
            shots_ = {};
            shots_.take(request_.panels, snapshot.time, true);
            movie_->add(viz::renderFigure({shots_.blocks(), request_.page}, request_.page.pixels()));
        } else if (frame_ > 0) {
            shots_.take(request_.panels, request_.times[frame_ - 1], false);
            askForShot();
        } else {
            begin(snapshot);
        }
    } catch (const FileError& error) {
        conclude(error.what());
    }
}

void Exporter::begin(const Snapshot& snapshot) {
    end_ = snapshot.time;
    cursorBefore_ = snapshot.cursor;
    const FileFormat::Kind kind = kindOf(request_.path);
    const RunChanged shown = bus_.latest<RunChanged>();
    if (const QString refusal = whyNotExported(*shown.run, request_.path); !refusal.isEmpty()) {
        conclude(refusal);
    } else if (shown.fetch && request_.path.endsWith(".tsr", Qt::CaseInsensitive)) {
        warnings_ = analysis::warningsOfSaving(*shown.run->source);
        follow(shown.fetch(end_, request_.path.toStdString()));
    } else if (kind == FileFormat::Run) {
        writeRunData();
    } else if (request_.panels.empty() || !std::ranges::all_of(request_.panels, &viz::FigurePanel::hasFigure)) {
        conclude(request_.panels.empty() ? tr("no panel is chosen") : tr("that panel is empty"));
    } else if (kind == FileFormat::Numbers) {
        OutputFile file(request_.path.toStdString());
        file.write(request_.panels.front()->csv());
        file.commit();
        conclude({});
    } else if (kind == FileFormat::Animation) {
        shots_.take(request_.panels, end_, true);
        request_.page = layOut().page();
        movie_ = std::make_unique<viz::MovieWriter>(request_.path, request_.page.pixels());
        connect(movie_.get(), &viz::MovieWriter::wantsFrame, this, &Exporter::askForFrame);
        connect(movie_.get(), &viz::MovieWriter::finished, this, &Exporter::conclude);
        askForFrame();
    } else if (const Time reached = snapshot.exhausted ? Time::infinity() : snapshot.reached;
               std::ranges::any_of(request_.times, [&](Time time) { return time > reached; })) {
        conclude(tr("the run has only reached %1").arg(QString::fromStdString(spellTime(reached))));
    } else {
        if (request_.times.empty()) {
            shots_.take(request_.panels, end_, false);
        }
        askForShot();
    }
}

viz::Figure Exporter::layOut() {
    viz::Figure figure(shots_.blocks(), request_.page);
    const QSizeF size = figure.page().millimetres;
    if (size != request_.page.millimetres &&
        std::ranges::any_of(shots_.blocks(), [](const auto& block) { return !block.sizes.empty(); })) {
        warnings_.push_back(
            language::warningAbout("", tr("the page is %1 by %2 mm, since the diagram needs that at this size of font")
                                           .arg(size.width())
                                           .arg(size.height())
                                           .toStdString()));
    }
    return figure;
}

void Exporter::askForShot() {
    if (frame_ < std::ssize(request_.times)) {
        emit progressed(frame_ / static_cast<double>(request_.times.size()));
        waiting_ = true;
        bus_.publish(CursorMoved{request_.times[frame_++]});
        return;
    }
    if (!request_.path.isEmpty()) {
        viz::writeFigure(layOut(), request_.path);
    }
    conclude({});
}

void Exporter::askForFrame() {
    emit progressed(static_cast<double>(frame_) / request_.frames);
    if (frame_ == request_.frames) {
        movie_->finish();
        return;
    }
    waiting_ = true;
    bus_.publish(CursorMoved{Time::fromTicks(end_.ticks() * frame_++ / std::max(1, request_.frames - 1))});
}

void Exporter::follow(const std::shared_ptr<const remote::Download>& download) {
    auto* timer = new QTimer(this);
    connect(timer, &QTimer::timeout, this, [this, download] {
        download->over ? conclude(QString::fromStdString(download->error)) : emit progressed(download->part);
    });
    constexpr int pollMilliseconds = 30;
    timer->start(pollMilliseconds);
}

void Exporter::writeRunData() {
    const auto run = bus_.latest<RunChanged>().run;
    const QString file = QString::fromStdString(run->isRecording() ? run->file : run->source->model);
    const analysis::PortColours colours = bus_.latest<ColoursChanged>().colours;
    const auto [layers, otherLayers] = bus_.latest<LayerChosen>().stack;
    if (!otherLayers.isEmpty() && request_.path.endsWith(".html", Qt::CaseInsensitive)) {
        warnings_.push_back(
            language::warningAbout("", "a web page has no layers of files, summaries or other planes, so it lacks " +
                                           otherLayers.join(", ").toStdString()));
    }
    const analysis::WebPage page{QFileInfo(file).completeBaseName().toStdString(),
                                 run->model ? descriptionOf(file, *run->model).toStdString() : "",
                                 colours.ofModel ? colours.ofModel->palette : std::nullopt, colours.chosen, layers};
    job_.start(
        [this, run, page, layer = bus_.latest<LayerChosen>().measured(), end = end_,
         path = request_.path.toStdString()](BackgroundJob::Context& context) {
            int shown = 0;
            auto request = analysis::ExportRequest::ofLayer(*run, layer, path);
            request.until = end;
            request.page = page;
            request.progress = [&](Time time) {
                if (context.cancelled()) {
                    throw FileError("cancelled");
                }
                const int percent = static_cast<int>(100 * time.ticks() / (end.ticks() + 1));
                if (std::exchange(shown, percent) != percent) {
                    context.post([this, percent] { emit progressed(percent / 100.0); });
                }
            };
            context.post([this, warnings = analysis::exportRun(*run, request)] {
                std::ranges::copy(warnings, std::back_inserter(warnings_));
                conclude({});
            });
        },
        [this](const QString& error) { conclude(error); });
}

void Exporter::conclude(const QString& error) {
    if (!std::exchange(over_, true)) {
        job_.cancel();
        emit finished(error);
    }
}

}  // namespace tessera::studio
