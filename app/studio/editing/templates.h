#pragma once

#include <QList>

#include "app/studio/bus/event_bus.h"

class QAction;
class QMenu;
class QWidget;

// The small models from which a new one starts.
namespace tessera::studio {

/// The entries of the File menu that start a model. Each has the name of its template in the property `template`, and
/// a short title as the text of its icon.
QList<QAction*> addTemplateActions(EventBus& bus, QMenu& fileMenu, QWidget& parent);

}  // namespace tessera::studio
