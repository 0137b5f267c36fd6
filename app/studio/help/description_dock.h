#pragma once

#include "app/studio/bus/event_bus.h"
#include "engine/model/model.h"

class QDockWidget;

// The panel that says what a model is about.
namespace tessera::studio {

/// It shows the README.md of a model that is named as its folder is, or else the comment that the model starts with.
QDockWidget* makeDescriptionDock(EventBus& bus);

/// The same, as plain text.
QString descriptionOf(const QString& path, const model::Model& model);

}  // namespace tessera::studio
