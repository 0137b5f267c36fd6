#pragma once

#include <QJsonObject>

class QObject;

// Stores what the user has chosen in a panel. The object names of its controls are the keys of .view files, so they
// must not change.
namespace tessera::viz {

/// The values of the named lists, fields, sliders and options within a panel, but not within a part that has the
/// property `transient`. A name within a named part is `part/name`.
QJsonObject valuesOfControls(const QObject& panel);
/// Sets those that are given and that can take their values, as the user would.
void setControls(QObject& panel, const QJsonObject& values);

}  // namespace tessera::viz
