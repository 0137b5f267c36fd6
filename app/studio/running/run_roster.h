#pragma once

#include "app/studio/running/model_document.h"

namespace tessera::studio {

/// Gives each open model a document of its own, and puts the chosen one on the event bus.
class RunRoster final : public QObject {
public:
    explicit RunRoster(EventBus& bus);

private:
    void takeUp();

    EventBus& bus_;
    ShownRun::DataRequests wishes_;
    /// The documents, by the model's path. The one with the empty path shows recordings while no model is open.
    std::map<QString, std::unique_ptr<ModelDocument>> documents_;
    QString path_;
};

}  // namespace tessera::studio
