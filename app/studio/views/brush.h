#pragma once

#include "app/studio/bus/event_bus.h"

class QAction;
class QFileInfo;

namespace tessera::viz {
class ViewPanel;
}

// The tool for painting cells with the mouse.
namespace tessera::studio {

/// The stem for the names of files that tools make beside a model, without characters that a model cannot use in a
/// name.
QString stemOfSideFiles(const QFileInfo& model);

/// Lets the user paint on a view: initial values, zones, or the cells of a run.
/// Returns the action that turns the brush on and off.
QAction& addBrush(EventBus& bus, viz::ViewPanel& view);

}  // namespace tessera::studio
