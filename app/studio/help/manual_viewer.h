#pragma once

class QString;
class QWidget;

// The built-in viewer of the manual.
namespace tessera::studio {

/// Shows the manual, at the first mention of a function or key if `name` is one.
void showManual(QWidget& window, const QString& name);

/// Such as `results.md#heart`.
void showManualPage(QWidget& window, const QString& page);

}  // namespace tessera::studio
