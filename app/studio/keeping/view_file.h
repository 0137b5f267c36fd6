#pragma once

#include <QJsonObject>

#include "engine/language/diagnostic.h"

// NAME.view, beside the model NAME.ma: what the window's panels keep with it, as a JSON object.
namespace tessera::studio {

/// Reads a model's .view file; the result is empty if there is none. Throws DiagnosticError if it cannot be understood.
QJsonObject readViewFileOf(const QString& model);
/// Writes a model's .view file. Throws FileError.
void writeViewFileOf(const QString& model, QJsonObject state);

}  // namespace tessera::studio
