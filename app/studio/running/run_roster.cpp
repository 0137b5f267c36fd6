#include "app/studio/running/run_roster.h"

namespace tessera::studio {

RunRoster::RunRoster(EventBus& bus) : bus_(bus) {
    bus.subscribe<DataWanted>(this, [this](const DataWanted& event) { wishes_[event.panel] = event; });
    bus.subscribe<ModelFileChosen>(this, [this](const ModelFileChosen& event) {
        const QString before = std::exchange(path_, event.path);
        if (event.renamed) {
            auto controller = std::move(controllers_.extract(before).mapped());
            (controllers_[path_] = std::move(controller))->rename(path_);
            return;
        }
        controllers_.at(before)->leave();
        controllers_.erase(QString());
    });
    bus.subscribe<ModelTakenUp>(this, [this](ModelTakenUp) { takeUp(); });
    bus.subscribe<ModelClosed>(this, [this](const ModelClosed& event) { controllers_.erase(event.path); });
    takeUp();
}

void RunRoster::takeUp() {
    std::unique_ptr<RunController>& controller = controllers_[path_];
    if (!controller) {
        controller = std::make_unique<RunController>(bus_, path_, wishes_);
    }
    controller->takeUp();
}

}  // namespace tessera::studio
