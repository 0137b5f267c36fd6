#include <cstdio>
#include <fstream>
#include <set>

#include <QApplication>
#include <QElapsedTimer>
#include <QJsonDocument>
#include <QKeyEvent>
#include <QSettings>
#include <QTemporaryDir>
#include <QTimer>

#include "app/studio/bus/events.h"
#include "app/studio/main_window.h"
#include "app/studio/shell/theme.h"
#include "editor/code_editor.h"
#include "engine/recording/saved/saved_run.h"
#include "engine/simulation/simulation.h"
#include "viz/flat/cell_view.h"
#include "viz/layers/layers_pane.h"
#include "viz/views/view_panel.h"

// Plays a million-cell fire in the real window, on each lattice.
namespace tessera::bench {
namespace {

using namespace studio;

class TimedApplication final : public QApplication {
public:
    using QApplication::QApplication;

    bool notify(QObject* receiver, QEvent* event) override {
        QElapsedTimer timer;
        timer.start();
        const bool handled = QApplication::notify(receiver, event);
        longest = std::max(longest, static_cast<double>(timer.nsecsElapsed()) / 1e9);
        return handled;
    }

    double longest = 0;
};

void expect(bool holds, const char* otherwise) {
    if (!holds) {
        throw std::runtime_error(otherwise);
    }
}

double secondsOf(const std::function<void()>& work) {
    QElapsedTimer timer;
    timer.start();
    work();
    return static_cast<double>(timer.nsecsElapsed()) / 1e9;
}

/// The library's fire of that lattice, with a million cells, lit in the middle.
std::filesystem::path writeFire(const std::string& name, const std::filesystem::path& folder) {
    std::filesystem::path path = folder / (name + ".ma");
    std::ofstream(path) << "[fire] dim : (1000,1000) initialRange : (700,300) 0\n"
                        << std::ifstream(TESSERA_SOURCE_DIR "/models/" + name + '/' + name + ".ma").rdbuf();
    std::filesystem::copy_file(TESSERA_SOURCE_DIR "/models/fire/fire.val", folder / "fire.val",
                               std::filesystem::copy_options::overwrite_existing);
    std::filesystem::copy_file(TESSERA_SOURCE_DIR "/models/fire/fire.pal", folder / (name + ".pal"));
    return path;
}

Snapshot await(EventBus& bus, const std::function<bool(const Snapshot&)>& condition) {
    QEventLoop loop;
    Snapshot found;
    bus.subscribe<RunAdvanced>(&loop, [&](const RunAdvanced& event) {
        if (event.snapshot.settled && condition(event.snapshot)) {
            found = event.snapshot;
            loop.quit();
        }
    });
    bus.subscribe<RunStateChanged>(&loop, [&](const RunStateChanged& event) {
        if (event.state == RunState::Broken || event.state == RunState::Failed) {
            loop.exit(1);
        }
    });
    expect(loop.exec() == 0, "the model or its run has an error");
    return found;
}

double median(std::vector<double> values) {
    std::ranges::sort(values);
    return values[values.size() / 2];
}

double frameSeconds(viz::CellView& view, const viz::PlanePicture& picture) {
    std::vector<double> times(9);
    for (double& time : times) {
        time = secondsOf([&] {
            view.setPicture(picture);
            QEventLoop loop;
            QObject::connect(&view, &QOpenGLWidget::frameSwapped, &loop, &QEventLoop::quit);
            loop.exec();
        });
    }
    return median(times);
}

using States = std::map<Time, std::vector<double>, std::greater<>>;

/// The durations of seeks, sorted. A seek lasts until its frame reaches the window, which may paint it before `await`
/// returns.
std::vector<double> seekTimes(EventBus& bus, const States& states) {
    std::vector<double> seeks;
    for (const auto& [time, state] : states) {
        QApplication::processEvents(QEventLoop::AllEvents, 200);
        QElapsedTimer timer;
        timer.start();
        double seconds = 0;
        bus.publish(CursorMoved{time});
        const auto arrived = [&, wanted = time](const Snapshot& snapshot) {
            seconds = static_cast<double>(timer.nsecsElapsed()) / 1e9;
            return snapshot.time == wanted || (!snapshot.cursor && snapshot.reached <= wanted);
        };
        const auto frame = await(bus, arrived).frames.at(0);
        seeks.push_back(seconds);
        expect(frame->values == state, "a seek gave another state than the run had");
    }
    std::ranges::sort(seeks);
    return seeks;
}

void measureSavedRun(MainWindow& window, EventBus& bus, const States& states, Time stop,
                     const std::filesystem::path& path) {
    const auto origin = bus.latest<RunChanged>().run;
    const double recorded = secondsOf([&] {
        const auto saved = recording::SavedRun::create(path, *origin->source);
        simulation::Simulation run(origin->model, {});
        while (run.hasRoundBy(stop)) {
            run.step();
            saved->follow(run);
        }
        saved->finish(run, stop);
    });
    window.open(QString::fromStdString(path));
    await(bus,
          [](const Snapshot& snapshot) { return snapshot.state == RunState::Recorded && !snapshot.frames.empty(); });
    const std::vector<double> first = seekTimes(bus, states);
    bus.publish(DataWanted{});
    await(bus, [](const Snapshot& snapshot) { return !snapshot.indexing; });
    const std::vector<double> later = seekTimes(bus, states);
    static_cast<void>(std::printf(
        "  saved in %.1f s: a seek %.1f%% of that when just opened; once indexed %.1f%%, at most %.1f%%\n", recorded,
        100 * median(first) / recorded, 100 * median(later) / recorded, 100 * later.back() / recorded));
}

void awaitCheck(EventBus& bus) {
    QEventLoop loop;
    bus.subscribe<ModelChecked>(&loop, [&](const ModelChecked& event) { loop.exit(event.model ? 0 : 1); });
    QTimer::singleShot(std::chrono::minutes(1), &loop, [&] { loop.exit(1); });
    expect(loop.exec() == 0, "the typed model has not passed a check");
}

/// Types with pauses, so that checks start, run and deliver between the keys.
void measureTyping(TimedApplication& application, const std::filesystem::path& path) {
    Theme theme;
    EventBus bus;
    MainWindow window(bus, theme);
    window.show();
    window.open(QString::fromStdString(path));
    await(bus, [](const Snapshot& snapshot) { return snapshot.state == RunState::Ready; });
    auto* text = window.findChild<editor::CodeEditor*>();
    text->setCursorPosition(text->lines() / 2, 0);
    constexpr int keys = 30;
    const qsizetype length = text->text().size();
    for (int key = 0; key < keys; ++key) {
        application.longest = key <= 1 ? 0 : application.longest;
        QApplication::postEvent(text, new QKeyEvent(QEvent::KeyPress, Qt::Key_Space, {}, " "));
        if (key % 3 == 0) {
            awaitCheck(bus);
        }
        QEventLoop pause;
        QTimer::singleShot(30, &pause, &QEventLoop::quit);
        pause.exec();
    }
    expect(text->text().size() == length + keys, "the editor has not taken every key");
    static_cast<void>(std::printf("typing in %d lines: longest event %.0f ms; a check takes %.0f ms\n", text->lines(),
                                  application.longest * 1e3, 1e3 * secondsOf([&] { model::loadModel(path); })));
}

/// Plays a wave on a million cells with relief, walls and contours, and counts the frames that show new values.
void measureLayers(const std::filesystem::path& folder) {
    std::ofstream(folder / "wave.ma") << R"([top] components : c
[c] type : cell dim : (1000,1000) arithmetic : standard localTransition : r
initialValue : { cellPos(0) + 80 * sin(cellPos(1) / 90) }
attribute : height { 50 * sin(cellPos(0) / 70) * cos(cellPos(1) / 110) } attribute : wall { if(remainder(cellPos(1), 100) < 4, 1, 0) }
every : 100 [r] next : { self + 1 })";
    Theme theme;
    EventBus bus;
    MainWindow window(bus, theme);
    window.show();
    window.open(QString::fromStdString(folder / "wave.ma"));
    await(bus, [](const Snapshot& snapshot) { return !snapshot.frames.empty(); });
    auto& panel = *window.findChild<viz::ViewPanel*>();
    for (const char* layers :
         {"[]", R"([{"kind": "relief", "source": "height"}, {"kind": "contours", "source": "height"},
                                        {"kind": "cells", "source": "wall", "least": 0, "colours": "Black", "opacity": 0.7}])"}) {
        panel.layersPane().setJson(QJsonDocument::fromJson(layers).array());
        bus.publish(RunCommand::Reset);
        await(bus, [&](const Snapshot& snapshot) { return snapshot.state == RunState::Ready && panel.hasFigure(); });
        expect(panel.stack().problems().empty(), "a layer is not drawn");
        QEventLoop loop;
        Time latest;
        std::set<Time> shown;
        bus.subscribe<RunAdvanced>(&loop, [&](const RunAdvanced& event) { latest = event.snapshot.time; });
        QObject::connect(window.findChild<viz::CellView*>(), &QOpenGLWidget::frameSwapped, &loop,
                         [&] { shown.insert(latest); });
        bus.publish(StopTimeWanted{Time::fromSeconds(90)});
        bus.announce(PaceChanged{{.simulatedSecondsPerSecond = 4, .instantsPerSecond = {}}});
        bus.publish(RunCommand::Run);
        await(bus, [](const Snapshot& snapshot) { return snapshot.time > Time(); });
        shown.clear();
        QTimer::singleShot(std::chrono::seconds(5), &loop, &QEventLoop::quit);
        const double seconds = secondsOf([&] { loop.exec(); });
        static_cast<void>(std::printf("layers: %zu; %.1f frames a second\n", panel.layersPane().specs().size(),
                                      static_cast<double>(shown.size()) / seconds));
    }
}

std::filesystem::path writeLongModel(const std::filesystem::path& folder) {
    std::ofstream file(folder / "long.ma");
    file << "[top] components : c\n[c] type : cell dim : (50,50) neighbors : moore localTransition : r\n[r]\n";
    for (int rule = 0; rule < 10'000; ++rule) {
        file << "rule : { (0,1) + (1,0) * 2 } 100 { (0,0) = " << rule << " and trueCount > 2 }\n";
    }
    return folder / "long.ma";
}

/// Runs without the window, and keeps the states on the way to seek to.
double headlessSeconds(const std::shared_ptr<const model::Model>& model, Time stop, States& states) {
    simulation::Simulation plain(model, {});
    double seconds = 0;
    for (int part = 1; part <= 11; ++part) {
        const Time time = Time::fromTicks(stop.ticks() * part / 11);
        seconds += secondsOf([&] { plain.runUntil(time); });
        plain.copyPlane(0, 0, {}, states[time]);
    }
    expect(!plain.error() && states.begin()->second != states.rbegin()->second, "the fire has not spread");
    return seconds;
}

void measure(TimedApplication& application, const std::string& name, const std::filesystem::path& folder) {
    const Time stop = Time::fromSeconds(60 * 3600);
    Theme theme;
    EventBus bus;
    MainWindow window(bus, theme);
    window.show();
    window.open(QString::fromStdString(writeFire(name, folder)));
    await(bus, [](const Snapshot& snapshot) { return !snapshot.frames.empty(); });

    bus.publish(StopTimeWanted{stop});
    States states;
    Snapshot last;
    std::vector<double> headless;
    std::vector<double> plays;
    std::vector<double> speeds;
    std::vector<double> longest;
    for (int play = 0; play < 7; ++play) {
        bus.publish(RunCommand::Reset);
        await(bus, [](const Snapshot& snapshot) { return snapshot.state == RunState::Ready; });
        QApplication::processEvents();
        headless.push_back(headlessSeconds(bus.latest<RunChanged>().run->model, stop, states));
        application.longest = 0;
        plays.push_back(secondsOf([&] {
            bus.publish(RunCommand::Run);
            last = await(bus, [](const Snapshot& snapshot) { return snapshot.state == RunState::Finished; });
        }));
        expect(last.frames.at(0)->values == states.at(stop), "the window's run ends otherwise than the headless one");
        states.erase(stop);
        speeds.push_back(headless.back() / plays.back());
        longest.push_back(application.longest);
    }
    const double played = median(plays);

    const std::vector<double> seeks = seekTimes(bus, states);
    const double frame =
        frameSeconds(*window.findChild<viz::CellView*>(),
                     {last.frames.at(0), viz::ColourScale(*bus.latest<ColoursChanged>().colours.ofModel)});
    static_cast<void>(
        std::printf("%s: headless %.1f s; in the window %.2f of that speed; a frame %.0f ms; longest event %.1f "
                    "frames; a seek %.1f%% of the run, at most %.1f%%\n",
                    name.c_str(), median(headless), median(speeds), frame * 1e3, median(longest) / frame,
                    100 * median(seeks) / played, 100 * seeks.back() / played));
    measureSavedRun(window, bus, states, stop, folder / "run.tsr");
}

}  // namespace
}  // namespace tessera::bench

int main(int argc, char** argv) try {
    tessera::bench::TimedApplication application(argc, argv);
    const QTemporaryDir folder;
    QSettings::setPath(QSettings::NativeFormat, QSettings::UserScope, folder.path());
    qputenv("XDG_DATA_HOME", folder.path().toLocal8Bit());
    tessera::bench::measureTyping(application, tessera::bench::writeLongModel(folder.path().toStdString()));
    if (argc > 1) {
        tessera::bench::measureTyping(application, argv[1]);
        return 0;
    }
    tessera::bench::measureLayers(folder.path().toStdString());
    for (const char* name : {"fire", "fire-hexagonal", "fire-triangular"}) {
        tessera::bench::measure(application, name, folder.path().toStdString());
    }
    return 0;
} catch (const std::exception& error) {
    static_cast<void>(std::fprintf(stderr, "tessera-window-bench: %s\n", error.what()));
    return 1;
}
