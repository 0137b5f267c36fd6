#include "app/studio/debugging/margin_feed.h"

#include "editor/code_editor.h"
#include "editor/rule_margin.h"
#include "engine/analysis/debugging/trace_lines.h"

namespace tessera::studio {

using editor::CodeEditor;

MarginFeed::MarginFeed(EventBus& bus, editor::EditorTabs& tabs) : QObject(&tabs), bus_(bus), tabs_(tabs) {
    connect(&tabs, &editor::EditorTabs::added, this, [this](const CodeEditor* editor) {
        connect(&editor->ruleMargin(), &editor::RuleMargin::breakpointsChanged, this, &MarginFeed::collectBreakpoints);
        connect(&editor->ruleMargin(), &editor::RuleMargin::breakpointAdded, this, [this, editor] {
            unvetted_.insert(editor->path());
            vetBreakpoints();
        });
    });
    connect(&tabs, &editor::EditorTabs::closed, this, &MarginFeed::collectBreakpoints);
    connect(&tabs, &editor::EditorTabs::renamed, this, &MarginFeed::collectBreakpoints);
    connect(&tabs, &editor::EditorTabs::edited, this, [this] {
        outdated_ = true;
        checked_.reset();
    });
    bus.subscribe<ModelFileChosen>(this, [this](const ModelFileChosen&) {
        checked_.reset();
        unvetted_.clear();
    });
    bus.subscribe<ModelChecked>(this, [this](const ModelChecked& event) {
        checked_ = event.provisional ? nullptr : event.model;
        vetBreakpoints();
    });
    bus.subscribe<RunChanged>(this, [this](const RunChanged&) { forgetFirings(); });
    bus.subscribe<RunOutdated>(this, [this](RunOutdated event) {
        if (event.moved) {
            forgetFirings();
        }
        outdated_ = event.moved;
    });
    bus.subscribe<RunAdvanced>(this, [this](const RunAdvanced& event) { showFirings(event.snapshot); });
    bus.subscribe<RuleInspected>(this, [this](const RuleInspected& event) {
        const CodeEditor* holder =
            event.location && !outdated_ ? tabs_.find(QString::fromStdString(event.location->file)) : nullptr;
        for (const CodeEditor* editor : tabs_.editors()) {
            editor->ruleMargin().highlight(editor == holder ? event.location->line : 0);
        }
    });
    sinceShown_.start();
}

void MarginFeed::collectBreakpoints() {
    BreakpointsChanged changed = bus_.latest<BreakpointsChanged>();
    const auto before = std::exchange(changed.breakpoints.lines, {});
    for (const CodeEditor* editor : tabs_.editors()) {
        for (const int line : editor->ruleMargin().breakpoints()) {
            changed.breakpoints.lines.emplace(editor->path().toStdString(), line);
        }
    }
    if (changed.breakpoints.lines != before) {
        bus_.announce(changed);
    }
}

void MarginFeed::vetBreakpoints() {
    if (!checked_) {
        return;
    }
    unvetted_.insert(bus_.latest<ModelFileChosen>().path);
    for (const QString& path : std::exchange(unvetted_, {})) {
        const CodeEditor* editor = tabs_.find(path);
        for (const int line : editor != nullptr ? editor->ruleMargin().breakpoints() : std::vector<int>()) {
            if (!analysis::canStopAt(*checked_, path.toStdString(), line)) {
                editor->ruleMargin().toggleBreakpoint(line);
                bus_.publish(Notice{
                    tr("Line %1 cannot stop the run: it has no rule or transition that this model uses").arg(line)});
            }
        }
    }
}

void MarginFeed::clearBreakpoints() {
    for (const CodeEditor* editor : tabs_.editors()) {
        editor->ruleMargin().clearBreakpoints();
    }
    bus_.announce(BreakpointsChanged{});
}

void MarginFeed::forgetFirings() {
    rules_.clear();
    outdated_ = false;
    for (const CodeEditor* editor : tabs_.editors()) {
        editor->ruleMargin().showFirings({});
        editor->ruleMargin().highlight(0);
    }
}

void MarginFeed::showFirings(const Snapshot& snapshot) {
    constexpr int refreshMilliseconds = 250;
    if (outdated_ || snapshot.firings.empty() ||
        (snapshot.state == RunState::Running && sinceShown_.elapsed() < refreshMilliseconds)) {
        return;
    }
    sinceShown_.restart();
    const auto model = bus_.latest<RunChanged>().run->model;
    for (std::size_t space = 0; rules_.size() < snapshot.firings.size(); ++space) {
        for (const model::RuleList& list : model->spaces[space].ruleLists) {
            for (const model::Rule& rule : list.rules) {
                const language::Location at = analysis::locateRule(*model, rule);
                // A space whose cells step together has an implicit last rule, for the cells in which no other rule
                // holds.
                const bool isImplied =
                    model->spaces[space].steps && &rule == &list.rules.back() && list.rules.size() > 1;
                rules_.emplace_back(isImplied ? QString() : QString::fromStdString(at.file), at.line);
            }
        }
    }
    std::map<QString, std::map<int, std::uint64_t>> byFile;
    for (std::size_t i = 0; i < rules_.size(); ++i) {
        byFile[rules_[i].first][rules_[i].second] += snapshot.firings[i];
    }
    for (const auto& [file, firings] : byFile) {
        if (const CodeEditor* editor = file.isEmpty() ? nullptr : tabs_.find(file)) {
            editor->ruleMargin().showFirings(firings);
        }
    }
}

}  // namespace tessera::studio
