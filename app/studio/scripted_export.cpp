#include "app/studio/scripted_export.h"

#include <cstdio>

#include <QApplication>
#include <QComboBox>
#include <QCommandLineParser>
#include <QDockWidget>
#include <QFileInfo>
#include <QSettings>
#include <QTemporaryDir>

#include "app/studio/export/exporter.h"
#include "app/studio/keeping/view_file.h"
#include "app/studio/main_window.h"
#include "app/studio/shell/theme.h"
#include "engine/base/setting_values.h"
#include "viz/comparison/comparison_panel.h"
#include "viz/figures/figure_panel.h"
#include "viz/widgets/vtk_widget.h"

namespace tessera::studio {
namespace {

int complain(const QString& text, int status) {
    static_cast<void>(std::fprintf(stderr, "tessera-studio: error: %s\n", qPrintable(text)));
    return status;
}

/// The export that the command line asks for.
struct Script {
    explicit Script(const QCommandLineParser& parser) {
        const auto text = [&](const char* name) { return parser.value(name).toStdString(); };
        const QStringList size = parser.value("size").split('x');
        if (parser.positionalArguments().size() != 1 || size.size() != 2) {
            throw SettingError("write tessera-studio MODEL [--until TIME] [--size WIDTHxHEIGHT] --export FILE");
        }
        model = parser.positionalArguments().front();
        const auto side = [&](int index) {
            return static_cast<int>(integerValue(size[index].toStdString(), Exporter::leastSide, Exporter::mostSide));
        };
        request = {
            .path = parser.value("export"),
            .page = viz::Page::ofPixels({side(0), side(1)}),
            .frames = static_cast<int>(integerValue(text("frames"), Exporter::leastFrames, Exporter::mostFrames))};
        until = parser.isSet("until") ? std::optional(timeValue(text("until"))) : std::nullopt;
        choiceValue(text("panel"), {"view", "grafcell", "series", "structure"});
        panels = {parser.value("panel")};
        form = static_cast<int>(choiceValue(text("form"), {"2d", "height", "prisms", "voxels"}));
        if (parser.isSet("figure")) {
            for (const char* option : {"panel", "form", "size", "frames"}) {
                if (parser.isSet(option)) {
                    throw SettingError(
                        std::string("--figure takes all its settings from the model's .view file, so it has no --") +
                        option);
                }
            }
            takeFigure(readViewFileOf(model)["figure"].toObject());
        }
        const bool solid = std::ranges::any_of(panels, [this](const QString& name) {
            return state.value(name)["controls"]["form"].toString("2D") != "2D";
        });
        if ((form != 0 || solid) && !viz::VtkWidget::isSupported()) {
            throw SettingError("3D needs a display with OpenGL; on a server, start Tessera with xvfb-run");
        }
    }

    void takeFigure(const QJsonObject& figure) {
        if (figure.isEmpty()) {
            throw SettingError("no figure is kept with this model; export one from the window first");
        }
        request = {request.path,
                   {},
                   viz::Page::of(figure),
                   timesIn(figure["times"].toString()),
                   std::clamp(figure["frames"].toInt(request.frames), Exporter::leastFrames, Exporter::mostFrames)};
        panels = figure["panels"].toVariant().toStringList();
        state = figure["shown"].toObject();
        // The run is made from the model as it is now.
        QJsonObject run = state.value("run").toObject();
        run.remove("of");
        if (until) {
            run["reached"] = QString::fromStdString(formatTime(*until));
        }
        state["run"] = run;
        until = until ? until : parseTime(figure["at"].toString().toStdString());
        remakes = true;
    }

    QString model;
    Exporter::Request request;
    std::optional<Time> until;
    QStringList panels;
    int form;
    /// It makes the model's last figure again, from this state of the panels.
    bool remakes = false;
    QJsonObject state;
};

std::vector<viz::FigurePanel*> panelsNamed(const QWidget& window, const QStringList& names) {
    std::vector<viz::FigurePanel*> panels;
    for (const ExportablePanel& each : exportablePanels(window)) {
        panels.insert(panels.end(), names.contains(each.name) ? 1 : 0, each.panel);
    }
    return panels;
}

void printWarning(const language::Diagnostic& warning) {
    static_cast<void>(std::fprintf(stderr, "tessera-studio: %s", language::formatDiagnostic(warning).c_str()));
}

int perform(Script script) {
    // A figure must not depend on the user's layout or theme, nor change them.
    const QTemporaryDir settings;
    QSettings::setPath(QSettings::NativeFormat, QSettings::UserScope, settings.path());
    Theme theme;
    theme.choose(Theme::Choice::Light);
    EventBus bus;
    MainWindow window(bus, theme);
    window.setAttribute(Qt::WA_DontShowOnScreen);
    window.imposeState(script.state);
    window.show();

    QEventLoop loop;
    std::unique_ptr<Exporter> exporter;
    std::vector<language::Diagnostic> problems;
    bool started = false;
    bus.subscribe<ProblemsChanged>(&loop, [&](const ProblemsChanged& event) { problems = event.diagnostics; });
    bus.subscribe<RunStateChanged>(&loop, [&](const RunStateChanged& event) {
        if (event.state == RunState::Broken || event.state == RunState::Failed) {
            loop.exit(1);
        } else if (event.state == RunState::Ready && !script.remakes && !std::exchange(started, true)) {
            bus.publish(StopTimeWanted{script.until.value_or(bus.latest<StopTimeChanged>().stop)});
            bus.publish(RunCommand::Run);
        } else if (event.state != RunState::Running &&
                   event.state >= (script.remakes ? RunState::Ready : RunState::Finished) && !exporter) {
            if (!script.remakes) {
                window.findChild<QComboBox*>("form")->setCurrentIndex(script.form);
            }

            script.request.panels = panelsNamed(window, script.panels);
            if (std::ssize(script.request.panels) != script.panels.size()) {
                loop.exit(
                    complain("the window does not have all of the figure's panels: " + script.panels.join(", "), 1));
                return;
            }
            bus.publish(CursorMoved{script.until});
            exporter = std::make_unique<Exporter>(bus, script.request);
            QObject::connect(exporter.get(), &Exporter::finished, &loop,
                             [&](const QString& error) { loop.exit(error.isEmpty() ? 0 : complain(error, 1)); });
        }
    });
    bus.subscribe<StateRestored>(&loop, [&](const StateRestored&) {
        for (const QString& name : script.panels) {
            if (auto* dock = window.findChild<QDockWidget*>(name)) {
                dock->show();
                dock->raise();
            }
        }
    });
    bus.subscribe<ModelTakenUp>(&loop, [&](ModelTakenUp) {
        if (script.remakes && script.until > bus.latest<StopTimeChanged>().stop) {
            bus.publish(StopTimeWanted{*script.until});
        }
    });
    window.open(script.model);
    if (bus.latest<RunStateChanged>().state != RunState::Loading) {
        return complain(script.model + " is not a model (.ma), a saved run (.tsr) or a log (.log, .drw)", 1);
    }
    const int status = loop.exec();
    for (const language::Diagnostic& problem : problems) {
        static_cast<void>(std::fputs(language::formatDiagnostic(problem).c_str(), stderr));
    }
    if (script.panels.join(' ').contains("comparison") && window.findChild<viz::ComparisonPanel*>()->isOutdated()) {
        static_cast<void>(std::fputs(
            "tessera-studio: warning: the comparison is outdated; renew it in the window, and export it again\n",
            stderr));
    }
    if (status == 0 && exporter) {
        std::ranges::for_each(exporter->warnings(), printWarning);
    }
    return status;
}

}  // namespace

void addExportOptions(QCommandLineParser& parser) {
    parser.addOptions(
        {{"export", "Run without a window, and write a figure, an animation or data; the ending says which.", "FILE"},
         {"until", "The time to export; by default, the model's stop time.", "TIME"},
         {"panel", "What to export: view, grafcell, series or structure.", "NAME", "view"},
         {"form", "How the view draws: 2d, height, prisms or voxels.", "FORM", "2d"},
         {"figure", "Make the figure again that was last exported from the window, with its panels, times and page."},
         {"size", "In pixels.", "WIDTHxHEIGHT", "1600x1200"},
         {"frames", "Of an animation.", "N", "100"}});
}

int exportFromScript(const QCommandLineParser& parser) {
    try {
        const Script script(parser);
        // The editor would report this in a dialog, which nobody could answer.
        if (const QFileInfo file(script.model); !file.isFile() || !file.isReadable()) {
            return complain("cannot read " + script.model, 1);
        }
        return perform(script);
    } catch (const language::DiagnosticError& error) {
        language::Diagnostic problem = error.diagnostic();
        problem.severity = language::Severity::Error;
        static_cast<void>(std::fputs(language::formatDiagnostic(problem).c_str(), stderr));
        return 1;
    } catch (const SettingError& error) {
        return complain(error.what(), 2);
    }
}

}  // namespace tessera::studio
