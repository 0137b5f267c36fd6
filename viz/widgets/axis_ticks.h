#pragma once

#include <vector>

#include <QString>

#include "engine/model/roles.h"

// Round tick values and readable numbers for axes and legends.
namespace tessera::viz {

/// 1, 2 or 5 times a power of ten: the step that divides `span` into about `count` parts.
double niceStep(double span, int count);

/// The multiples of a nice step from `least` to `greatest`.
std::vector<double> niceTicks(double least, double greatest, int count);

/// A value with no more digits than a reader needs, or `?`. Below a million, the whole part is written out.
QString formatNumber(double value, int digits = 6);

/// The label of the state that has this value, or else the number.
QString formatValue(double value, std::span<const model::NamedState> states);

}  // namespace tessera::viz
