#include "engine/live/run_debugger.h"

namespace tessera::live {

void RunDebugger::setBreakpoints(analysis::Breakpoints breakpoints, const recording::Replay& head) {
    const model::Model& model = head.simulation().model();
    caveat_.reset();
    if (head.simulation().settings().peers != nullptr &&
        breakpoints != analysis::Breakpoints{.cells = breakpoints.cells}) {
        breakpoints = {.cells = breakpoints.cells};
        caveat_ = model.text->diagnostic(
            language::Severity::Warning, model.components.front().span,
            "on several ranks, breakpoints on rules and conditions do not stop a run; those on cells do");
    }
    watch_.emplace(breakpoints, head);
}

bool RunDebugger::stops() {
    const auto hit = watch_ ? watch_->check() : std::nullopt;
    hit_ = hit ? hit : hit_;
    return hit.has_value();
}

void RunDebugger::ask(const std::optional<analysis::Question>& question) {
    if (std::exchange(question_, question) != question) {
        explainer_.reset();
        answer_.reset();
    }
}

void RunDebugger::work(analysis::Deadline deadline) {
    if (!busy()) {
        return;
    }
    try {
        if (!explainer_) {
            explainer_.emplace(library_.open(nullptr, analysis::RunLibrary::Spread::OneProcess), *question_);
        }
        if (!explainer_->work(deadline)) {
            return;
        }
        answer_ = std::make_shared<analysis::Explanation>(explainer_->answer());
    } catch (const std::runtime_error& error) {
        answer_ = std::make_shared<analysis::Explanation>(
            analysis::Explanation{.question = *question_, .lines = {{0, error.what()}}});
    }
    explainer_.reset();
}

void RunDebugger::report(Snapshot& snapshot) const {
    snapshot.hit = hit_;
    snapshot.explanation = answer_;
    if (caveat_) {
        snapshot.diagnostics.push_back(*caveat_);
    }
}

}  // namespace tessera::live
