#pragma once

#include <QJsonObject>

class QComboBox;
class QObject;

// Stores what the user has chosen in a panel. The object names of its controls are the keys of .view files, so they
// must not change.
namespace tessera::viz {

/// An entry of a list is kept by its text, unless it has data in this role.
inline constexpr int keptRole = Qt::UserRole + 1;
QString keptChoiceOf(const QComboBox& list);
/// The number of the entry that is kept as this text, or -1.
int findKept(const QComboBox& list, const QString& kept);

/// The values of the named lists, fields, sliders and options within a panel, but not within a part that has the
/// property `transient`. A name within a named part is `part/name`.
QJsonObject valuesOfControls(const QObject& panel);
/// Sets each control that is named in `values` and can take its value, as the user would.
void setControls(QObject& panel, const QJsonObject& values);

}  // namespace tessera::viz
