#pragma once

#include <functional>

#include <QThreadPool>
#include <QTimer>

#include "app/studio/bus/events.h"
#include "engine/model/loading/load_model.h"

namespace tessera::studio {

/// Loads one model's text off the window's thread, and remembers the outcome. Only the newest request is answered.
class ModelChecker final : public QObject {
public:
    using Done = std::function<void(const model::LoadResult&)>;

    /// `typingPaused` is called when the text has been edited and then left alone for a moment.
    explicit ModelChecker(const std::function<void()>& typingPaused);

    void noteEdit();
    /// `done` is called on the window's thread, once last() has the outcome.
    void check(const std::filesystem::path& path, const model::LoadOptions& options, const Done& done);
    /// Drops the check that is under way, and the one that waits for typing to pause.
    void cancel();

    [[nodiscard]] const ModelChecked& last() const { return last_; }
    /// Whether the text on screen has been edited since the check that last() reports.
    [[nodiscard]] bool isBehind() const { return edited_; }

private:
    ModelChecked last_;
    bool edited_ = false;
    QTimer typingPause_;
    std::uint64_t request_ = 0;
    QThreadPool pool_;
};

}  // namespace tessera::studio
