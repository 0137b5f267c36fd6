#include "app/studio/running/run_roster.h"

namespace tessera::studio {

RunRoster::RunRoster(EventBus& bus) : bus_(bus) {
    bus.subscribe<DataWanted>(this, [this](const DataWanted& event) { wishes_[event.panel] = event; });
    bus.subscribe<ModelFileChosen>(this, [this](const ModelFileChosen& event) {
        const QString before = std::exchange(path_, event.path);
        if (event.renamed) {
            auto document = std::move(documents_.extract(before).mapped());
            (documents_[path_] = std::move(document))->rename(path_);
            return;
        }
        documents_.at(before)->leave();
        documents_.erase(QString());
    });
    bus.subscribe<ModelActivated>(this, [this](ModelActivated) { takeUp(); });
    bus.subscribe<ModelClosed>(this, [this](const ModelClosed& event) { documents_.erase(event.path); });
    takeUp();
}

void RunRoster::takeUp() {
    std::unique_ptr<ModelDocument>& document = documents_[path_];
    if (!document) {
        document = std::make_unique<ModelDocument>(bus_, path_, wishes_);
    }
    document->takeUp();
}

}  // namespace tessera::studio
