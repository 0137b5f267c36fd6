#pragma once

#include "app/studio/bus/event_bus.h"

class QMenu;

namespace tessera::editor {
class EditorTabs;
}

// The entries of the Edit menu that work across the files of a model: Find Uses, Rename and Copy into My Model.
namespace tessera::studio {

void addNameActions(EventBus& bus, editor::EditorTabs& tabs, QMenu& menu);

}  // namespace tessera::studio
