#pragma once

#include <QElapsedTimer>

#include "app/studio/bus/event_bus.h"
#include "app/studio/bus/events.h"
#include "editor/editor_tabs.h"

namespace tessera::studio {

/// Connects the editors' margins to the run: breakpoints go out, and counts of how often each rule fired come in.
class MarginFeed final : public QObject {
public:
    MarginFeed(EventBus& bus, editor::EditorTabs& tabs);

    /// Removes the breakpoints of all kinds.
    void clearBreakpoints();

private:
    void collectBreakpoints();
    /// Removes the breakpoints that could never stop a run, and tells the user. It waits until the text has no errors.
    void vetBreakpoints();
    void showFirings(const Snapshot& snapshot);
    void forgetFirings();

    EventBus& bus_;
    editor::EditorTabs& tabs_;
    /// The model of the text on screen. Null while that text has errors, or has not been checked.
    std::shared_ptr<const model::Model> checked_;
    /// The files that have got breakpoints since the last vetting. The model's own file is always vetted, and others
    /// only then, since they may belong to another model too.
    std::set<QString> unvetted_;
    /// The file and line of each rule of the run, found when they are first needed.
    std::vector<std::pair<QString, int>> rules_;
    /// The text has changed since the run began, so its lines are no longer those of the rules.
    bool outdated_ = false;
    QElapsedTimer sinceShown_;
};

}  // namespace tessera::studio
