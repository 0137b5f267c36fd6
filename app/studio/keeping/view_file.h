#pragma once

#include <QJsonObject>

#include "engine/language/diagnostic.h"

// NAME.view, beside the model NAME.ma: what the window's panels keep with it, as a JSON object.
namespace tessera::studio {

/// Empty if there is no such file. Throws DiagnosticError if it cannot be understood.
QJsonObject readViewFileOf(const QString& model);
/// Throws FileError.
void writeViewFileOf(const QString& model, QJsonObject state);

}  // namespace tessera::studio
