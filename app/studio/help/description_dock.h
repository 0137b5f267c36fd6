#pragma once

#include "app/studio/bus/event_bus.h"
#include "engine/model/model.h"

class QDockWidget;

// The panel that says what a model is about.
namespace tessera::studio {

/// Makes the panel. It shows the README.md beside a model that has its folder's name, or else the model's opening
/// comment.
QDockWidget* makeDescriptionDock(EventBus& bus);

/// The description that the panel shows, as plain text.
QString descriptionOf(const QString& path, const model::Model& model);

}  // namespace tessera::studio
