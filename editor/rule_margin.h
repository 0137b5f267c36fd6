#pragma once

#include <map>
#include <vector>

#include <QObject>

namespace tessera::editor {

class CodeEditor;

/// Shows beside one editor's text the breakpoints, how often each rule has fired, and the rule being inspected.
class RuleMargin final : public QObject {
    Q_OBJECT

public:
    explicit RuleMargin(CodeEditor& editor);

    /// All lines count from 1.
    void toggleBreakpoint(int line);
    void clearBreakpoints();
    [[nodiscard]] std::vector<int> breakpoints() const;
    /// Shows the firing counts, given by line. With none, their margin is hidden.
    void showFirings(const std::map<int, std::uint64_t>& firings);
    /// Highlights the line of the inspected rule, or none if `line` is 0.
    void highlight(int line);
    /// Call after the editor's styles have been set afresh.
    void applyTheme();

signals:
    void breakpointsChanged();
    /// A line has been given a breakpoint. This comes before breakpointsChanged.
    void breakpointAdded();

private:
    CodeEditor& editor_;
    std::map<int, std::uint64_t> shown_;
};

}  // namespace tessera::editor
