#include "app/studio/scripted_export.h"

#include <cstdio>

#include <QApplication>
#include <QComboBox>
#include <QCommandLineParser>
#include <QDockWidget>
#include <QFileInfo>
#include <QSettings>
#include <QTemporaryDir>

#include "app/studio/export/export_script.h"
#include "app/studio/main_window.h"
#include "app/studio/shell/theme.h"
#include "engine/base/setting_values.h"
#include "viz/comparison/comparison_panel.h"
#include "viz/figures/figure_panel.h"
#include "viz/views/layer_chooser.h"
#include "viz/views/view_controls.h"

namespace tessera::studio {
namespace {

int complain(const QString& text, int status) {
    static_cast<void>(std::fprintf(stderr, "tessera-studio: error: %s\n", qPrintable(text)));
    return status;
}

std::vector<viz::FigurePanel*> panelsNamed(const QWidget& window, const QStringList& names) {
    std::vector<viz::FigurePanel*> panels;
    const std::vector<ExportablePanel> all = exportablePanels(window);
    for (const QString& name : names) {
        if (const auto found = std::ranges::find(all, name, &ExportablePanel::name); found != all.end()) {
            panels.push_back(found->panel);
        }
    }
    return panels;
}

/// Sets the views as the script says, and finds the script's panels. Returns an error message, or an empty string.
QString prepare(const QWidget& window, ExportScript& script) {
    for (const auto& [view, port] : script.ports) {
        if (!window.findChild<QDockWidget*>(view)->findChild<viz::ViewControls*>()->chooser().choosePort(
                port.toStdString())) {
            return "the cells have no port or attribute '" + port + "'";
        }
    }
    if (script.form) {
        window.findChild<QDockWidget*>("view")->findChild<QComboBox*>("form")->setCurrentIndex(*script.form);
    }
    script.request.panels = panelsNamed(window, script.panels);
    return std::ssize(script.request.panels) == script.panels.size()
               ? QString()
               : "the window does not have all of the figure's panels: " + script.panels.join(", ");
}

void printWarning(const language::Diagnostic& warning) {
    static_cast<void>(std::fprintf(stderr, "tessera-studio: %s", language::formatDiagnostic(warning).c_str()));
}

/// Qt's platform for machines with no display complains of each floating panel, which does a figure no harm.
void printUnlessHarmless(QtMsgType type, const QMessageLogContext& context, const QString& message) {
    if (!message.startsWith("This plugin does not support")) {
        static_cast<void>(std::fprintf(stderr, "%s\n", qUtf8Printable(qFormatLogMessage(type, context, message))));
    }
}

int perform(ExportScript script) {
    qInstallMessageHandler(printUnlessHarmless);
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
            if (const QString complaint = prepare(window, script); !complaint.isEmpty()) {
                loop.exit(complain(complaint, 1));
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
    bus.subscribe<ModelActivated>(&loop, [&](ModelActivated) {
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

int exportFromScript(const QCommandLineParser& parser) {
    try {
        const ExportScript script(parser);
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
