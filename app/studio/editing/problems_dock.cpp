#include "app/studio/editing/problems_dock.h"

#include <QDockWidget>
#include <QMenu>

#include "app/studio/bus/events.h"
#include "app/studio/shell/actions.h"
#include "app/studio/shell/docks.h"
#include "editor/problems_list.h"

namespace tessera::studio {

using editor::ProblemsList;

QDockWidget* makeProblemsDock(EventBus& bus, QMenu& viewMenu) {
    auto* list = new ProblemsList;
    QDockWidget* dock = makeDock("problems", ProblemsList::tr("Problems"), list);
    QAction* next = addAction(viewMenu,
                              {"nextProblem", ProblemsList::tr("&Next Problem"),
                               ProblemsList::tr("Go to the next error or warning"), QKeySequence("F8")},
                              [list] { list->activateNext(); });
    QObject::connect(list, &ProblemsList::locationActivated, list,
                     [&bus](const language::Location& location) { bus.publish(LocationWanted{location}); });

    QObject::connect(list, &ProblemsList::fixWanted, list,
                     [&bus](const language::Diagnostic& diagnostic) { bus.publish(FixWanted{diagnostic}); });

    const auto bySource = std::make_shared<std::map<ProblemsFound::Source, std::vector<language::Diagnostic>>>();
    bus.subscribe<ProblemsFound>(list, [&bus, list, dock, next, bySource](const ProblemsFound& event) {
        (*bySource)[event.source] = event.diagnostics;
        ProblemsChanged all;
        for (const auto& [source, diagnostics] : *bySource) {
            all.diagnostics.insert(all.diagnostics.end(), diagnostics.begin(), diagnostics.end());
        }
        list->setDiagnostics(all.diagnostics);
        next->setEnabled(!all.diagnostics.empty());
        dock->setWindowTitle(all.diagnostics.empty() ? ProblemsList::tr("Problems")
                                                     : ProblemsList::tr("Problems (%1)").arg(all.diagnostics.size()));
        bus.publish(PanelFilled{dock->objectName(), !all.diagnostics.empty()});
        if (event.blocking) {
            dock->show();
            dock->raise();
        }
        bus.publish(all);
    });
    return dock;
}

}  // namespace tessera::studio
