#pragma once

#include <QMenu>

#include "app/studio/bus/event_bus.h"
#include "engine/recording/run_origin.h"

namespace tessera::studio {

// Gives the cells of a log their places, from a model, a Cadmium scenario or a file of shapes.

/// Without `cells`, such a file that has the recording's name counts, if it fits. Throws FileError.
recording::RunOrigin placedRecording(const std::filesystem::path& file, const std::filesystem::path& cells,
                                     const std::shared_ptr<const model::Extensions>& extensions);

/// Adds the action that asks for such a file, and opens the log again with it.
void addPlacingAction(EventBus& bus, QMenu& menu, QWidget& window);

}  // namespace tessera::studio
