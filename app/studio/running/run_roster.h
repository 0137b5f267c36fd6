#pragma once

#include "app/studio/running/run_controller.h"

namespace tessera::studio {

/// Gives each open model a run of its own, and puts that of the chosen one on the event bus.
class RunRoster final : public QObject {
public:
    explicit RunRoster(EventBus& bus);

private:
    void takeUp();

    EventBus& bus_;
    RunController::Wishes wishes_;
    /// By the model's path. That of the empty path shows recordings while no model is open.
    std::map<QString, std::unique_ptr<RunController>> controllers_;
    QString path_;
};

}  // namespace tessera::studio
