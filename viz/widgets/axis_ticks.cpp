#include "viz/widgets/axis_ticks.h"

#include <cmath>

#include "engine/base/value_text.h"

namespace tessera::viz {

double niceStep(double span, int count) {
    constexpr double mostRoundingDown = 1.4;
    const double rough = span / std::max(count, 1);
    const double power = std::pow(10, std::floor(std::log10(rough)));
    for (const double multiple : {1, 2, 5}) {
        if (rough <= mostRoundingDown * multiple * power) {
            return multiple * power;
        }
    }
    return 10 * power;
}

std::vector<double> niceTicks(double least, double greatest, int count) {
    constexpr double slack = 1e-9;  // A tolerance, in steps, so that rounding loses no tick at either end.
    constexpr int mostTicksPerWanted = 3;
    const double step = niceStep(greatest - least, count);
    const double first = std::ceil(least / step - slack);
    std::vector<double> ticks;
    for (int i = 0; i <= mostTicksPerWanted * count && (first + i) * step <= greatest + step * slack; ++i) {
        ticks.push_back((first + i) * step + 0.0);
    }
    return ticks;
}

QString formatNumber(double value, int digits) {
    constexpr double million = 1e6;
    const double size = std::abs(value);
    const int wholeDigits = size >= 1 && size < million ? static_cast<int>(std::log10(std::round(size))) + 1 : 0;
    return QString::fromStdString(wholeDigits > digits ? describeValue(std::round(value), TuplePool(), wholeDigits)
                                                       : describeValue(value, TuplePool(), digits));
}

QString formatValue(double value, std::span<const model::NamedState> states) {
    const model::NamedState* state = model::stateWith(states, value);
    return state != nullptr ? QString::fromStdString(state->label) : formatNumber(value);
}

}  // namespace tessera::viz
