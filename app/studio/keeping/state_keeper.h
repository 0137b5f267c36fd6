#pragma once

#include <QTimer>

#include "app/studio/bus/event_bus.h"
#include "app/studio/bus/events.h"

namespace tessera::studio {

/// Takes what the panels keep with a model from its .view file, and writes it back whenever the user has changed it.
/// Make it after the panels, so that they have a model's run before they get its state.
class StateKeeper final : public QObject {
public:
    explicit StateKeeper(EventBus& bus);

    /// From now on, models get this state, and no file is read or written.
    void impose(const QJsonObject& state) { imposed_ = state; }
    void save();

private:
    /// What is known of one open model.
    struct Kept {
        QJsonObject state;
        /// The state that needs no saving: the one in the file, or the one in which the model was first shown.
        std::optional<QJsonObject> written{};
        bool fileIsFaulty = false;
    };

    void choose(const ModelFileChosen& event);
    void restore();
    [[nodiscard]] QJsonObject collect() const;

    EventBus& bus_;
    std::map<QString, Kept> models_;
    QString model_;
    /// True once the panels have been given the model's state.
    bool restored_ = false;
    bool previews_ = false;
    std::optional<QJsonObject> imposed_;
    QTimer timer_;
};

}  // namespace tessera::studio
