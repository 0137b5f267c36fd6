#include "app/studio/run_debugger.h"

namespace tessera::studio {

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
            explainer_.emplace(library_.open(nullptr), *question_);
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
}

}  // namespace tessera::studio
