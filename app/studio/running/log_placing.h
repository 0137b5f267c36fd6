#pragma once

#include <QMenu>

#include "app/studio/bus/event_bus.h"
#include "engine/recording/run_origin.h"

namespace tessera::studio {

// Gives the cells of a log their places, from a model, a Cadmium scenario or a file of shapes.

/// Opens a log with its cells placed by the file `cells`. If that is empty, a model, scenario or file of shapes with
/// the recording's name is used, if it fits. Throws FileError.
recording::RunOrigin placedRecording(const std::filesystem::path& file, const std::filesystem::path& cells,
                                     const std::shared_ptr<const model::Extensions>& extensions);

/// Adds the action that asks for a file that places the cells, and opens the log again with it.
void addPlacingAction(EventBus& bus, QMenu& menu, QWidget& window);

}  // namespace tessera::studio
