#include "engine/base/ranlib_stream.h"

#include <algorithm>
#include <cmath>
#include <initializer_list>
#include <ranges>

#include "engine/base/maths.h"
#include "engine/base/value.h"

namespace tessera {

namespace {

float single(double value) {
    return static_cast<float>(value);
}

/// The polynomial with these coefficients, of which the constant is first.
float horner(float x, std::initializer_list<float> coefficients) {
    float sum = 0;
    for (const float coefficient : std::views::reverse(coefficients)) {
        sum = sum * x + coefficient;
    }
    return sum;
}

// The tables of algorithm FL, for 32 intervals of equal probability: their borders, the widths of the tail's intervals,
// and the thresholds and slopes of the quick acceptance.
constexpr std::array<float, 32> borders{
    0.0F,       0.03917609F, 0.07841241F, 0.11777F,   0.1573107F, 0.1970991F, 0.2372021F, 0.2776904F,
    0.3186394F, 0.36013F,    0.4022501F,  0.4450965F, 0.4887764F, 0.5334097F, 0.5791322F, 0.626099F,
    0.6744898F, 0.7245144F,  0.7764218F,  0.8305109F, 0.8871466F, 0.9467818F, 1.00999F,   1.077516F,
    1.150349F,  1.229859F,   1.318011F,   1.417797F,  1.534121F,  1.67594F,   1.862732F,  2.153875F};
constexpr std::array<float, 26> tailWidths{
    0.2636843F, 0.2425085F, 0.2255674F, 0.2116342F, 0.1999243F, 0.1899108F, 0.1812252F, 0.1736014F, 0.1668419F,
    0.1607967F, 0.1553497F, 0.1504094F, 0.1459026F, 0.14177F,   0.1379632F, 0.1344418F, 0.1311722F, 0.128126F,
    0.1252791F, 0.1226109F, 0.1201036F, 0.1177417F, 0.1155119F, 0.1134023F, 0.1114027F, 0.1095039F};
constexpr std::array<float, 31> thresholds{
    0.0007673828F, 0.00230687F, 0.003860618F, 0.005438454F, 0.0070507F,  0.008708396F, 0.01042357F, 0.01220953F,
    0.01408125F,   0.01605579F, 0.0181529F,   0.02039573F,  0.02281177F, 0.02543407F,  0.02830296F, 0.03146822F,
    0.03499233F,   0.03895483F, 0.04345878F,  0.04864035F,  0.05468334F, 0.06184222F,  0.07047983F, 0.08113195F,
    0.09462444F,   0.1123001F,  0.136498F,    0.1716886F,   0.2276241F,  0.330498F,    0.5847031F};
constexpr std::array<float, 31> slopes{
    0.03920617F, 0.03932705F, 0.03951F,    0.03975703F, 0.04007093F, 0.04045533F, 0.04091481F, 0.04145507F,
    0.04208311F, 0.04280748F, 0.04363863F, 0.04458932F, 0.04567523F, 0.04691571F, 0.04833487F, 0.04996298F,
    0.05183859F, 0.05401138F, 0.05654656F, 0.0595313F,  0.06308489F, 0.06737503F, 0.07264544F, 0.07926471F,
    0.08781922F, 0.09930398F, 0.11556F,    0.1404344F,  0.1836142F,  0.2790016F,  0.7010474F};

/// The logarithm of k!, for a whole k of 0 or more.
double logFactorial(double k) {
    constexpr double largestExact = 20;
    if (k <= largestExact) {
        double product = 1;
        for (int factor = 2; factor <= k; ++factor) {
            product *= factor;
        }
        return portableMaths.log(product);
    }
    constexpr double halfLogOfTwoPi = 0.91893853320467274;
    return (k + 0.5) * portableMaths.log(k) - k + halfLogOfTwoPi + (1 - 1 / (30 * k * k)) / (12 * k);
}

}  // namespace

std::int64_t RanlibStream::next() {
    constexpr std::array<std::int64_t, 2> multipliers{40014, 40692};
    for (std::size_t i = 0; i < state_.size(); ++i) {
        state_[i] = state_[i] * multipliers[i] % moduli[i];
    }
    const std::int64_t difference = state_[0] - state_[1];
    return difference < 1 ? difference + moduli[0] - 1 : difference;
}

std::int64_t RanlibStream::wholeBelow(std::int64_t count) {
    const std::int64_t last = (moduli[0] - 2) / count * count;
    std::int64_t drawn = count > 1 ? next() - 1 : 0;
    while (drawn > last) {
        drawn = next() - 1;
    }
    return drawn % count;
}

float RanlibStream::unit() {
    return single(static_cast<double>(next()) * 4.656613057e-10);
}

/// Von Neumann's and Forsythe's test, which a falling run of draws passes with the chance exp(-bound).
bool RanlibStream::passesForsythe(float first, float bound) {
    for (float draw = first; draw <= bound; draw = unit()) {
        if (bound = unit(); draw < bound) {
            return false;
        }
    }
    return true;
}

float RanlibStream::normal() {
    const float first = unit();
    const float sign = first > 0.5F ? -1 : 1;
    float rest = 32 * (first + (sign < 0 ? first - 1 : first));
    const std::size_t interval = std::min(static_cast<std::size_t>(rest), thresholds.size());
    if (interval == 0) {
        // Each leading zero of the draw's bits moves one interval further out.
        float start = borders.back();
        std::size_t tail = 0;
        for (rest += rest; rest < 1 && tail + 1 < tailWidths.size(); rest += rest) {
            start += tailWidths[tail++];
        }
        for (float way = (rest - 1) * tailWidths[tail];; way = unit() * tailWidths[tail]) {
            if (passesForsythe(unit(), single((0.5 * way + start) * way))) {
                return sign * (start + way);
            }
        }
    }
    const std::size_t i = interval - 1;
    const float start = borders[i];
    for (rest -= static_cast<float>(interval); rest <= thresholds[i]; rest = unit()) {
        if (const float way = unit() * (borders[interval] - start);
            passesForsythe(rest, single((0.5 * way + start) * way))) {
            return sign * (start + way);
        }
    }
    return sign * (start + (rest - thresholds[i]) * slopes[i]);
}

float RanlibStream::exponential() {
    // The partial sums of the series of exp(ln 2) - 1.
    constexpr std::array<float, 8> sums{0.6931472F, 0.9333737F, 0.9888778F, 0.9984959F,
                                        0.9998293F, 0.9999833F, 0.9999986F, 1};
    float whole = 0;
    float rest = 2 * unit();
    for (; rest <= 1; rest += rest) {
        whole += sums[0];
    }
    rest -= 1;
    if (rest <= sums[0]) {
        return whole + rest;
    }
    float least = unit();
    for (std::size_t k = 0; rest > sums[k]; ++k) {
        least = std::min(least, unit());
    }
    return whole + least * sums[0];
}

std::array<float, 2> RanlibStream::laplace() {
    const float size = exponential();
    const float side = unit();
    return {size, single(side + (side - 1.0))};
}

/// Algorithm GS, for a shape below 1.
float RanlibStream::smallGamma(float shape) {
    const float range = single(1 + 0.3678794 * shape);
    for (;;) {
        const float p = range * unit();
        const float x =
            single(p < 1 ? portableMaths.exp(portableMaths.log(p) / shape) : -portableMaths.log((range - p) / shape));
        if (exponential() >= (p < 1 ? x : (1.0 - shape) * portableMaths.log(x))) {
            return x;
        }
    }
}

/// Algorithm GD: the square of a normal draw, corrected by rejection under a hat of Laplace's distribution.
float RanlibStream::gamma(float shape) {
    if (shape < 1) {
        return smallGamma(shape);
    }
    const float variance = shape - 0.5F;
    const float root = std::sqrt(variance);
    const auto squareAt = [=](float t) {
        const float x = single(root + 0.5 * t);
        return x * x;
    };
    const float inverse = 1 / shape;
    const float offset = inverse * horner(inverse, {0.04166669F, 0.02083148F, 0.00801191F, 0.00144121F, -0.00007388F,
                                                    0.00024511F, 0.0002424F});
    // The logarithm of the gamma density over the normal one.
    const auto logQuotient = [=](float t) {
        const float v = t / (root + root);
        return single(std::abs(v) > 0.25F ? offset - root * t + 0.25 * t * t + 2 * variance * portableMaths.log(1.0 + v)
                                          : offset + 0.5 * t * t * v *
                                                         horner(v, {0.3333333F, -0.250003F, 0.2000062F, -0.1662921F,
                                                                    0.1423657F, -0.1367177F, 0.1233795F}));
    };
    const float first = normal();
    if (first >= 0) {
        return squareAt(first);
    }
    if (const float u = unit(); single(5.656854F - 12.0 * root) * u <= first * first * first ||
                                (root + 0.5 * first > 0 && portableMaths.log(1.0 - u) <= logQuotient(first))) {
        return squareAt(first);
    }
    using Hat = std::array<double, 3>;
    const auto [centre, width, height] =
        shape <= 3.686    ? Hat{0.463 + root + 0.178 * variance, 1.235, 0.195 / root - 0.079 + 0.16 * root}
        : shape <= 13.022 ? Hat{1.654 + 0.0076 * variance, 1.68 / root + 0.275, 0.062 / root + 0.024}
                          : Hat{1.77, 0.75, 0.1515 / root};
    for (;;) {
        const auto [size, side] = laplace();
        const float t = single(centre) + (side < 0 ? -size : size) * single(width);
        const float q = t < -0.7187449 ? 0 : logQuotient(t);
        if (q > 0 && height * std::abs(side) <= (portableMaths.exp(q) - 1) * portableMaths.exp(size - 0.5 * t * t)) {
            return squareAt(t);
        }
    }
}

/// Cheng's algorithms BB and BC propose from one log-logistic distribution. Their squeezes only spare the test here.
float RanlibStream::beta(float a, float b) {
    const bool bothAboveOne = std::min(a, b) > 1;
    const float lead = bothAboveOne ? std::min(a, b) : std::max(a, b);
    const float other = bothAboveOne ? std::max(a, b) : std::min(a, b);
    const float sum = a + b;
    const float scale = single(bothAboveOne ? std::sqrt((sum - 2.0) / (2.0 * a * b - sum)) : 1.0 / other);
    for (;;) {
        const double u = unit();
        const double level = portableMaths.log(u * u * unit());
        const float v = single(scale * portableMaths.log(u / (1 - u)));
        const float w = single(std::min(lead * portableMaths.exp(v), 1e38));
        constexpr double logOfFour = 1.3862944;
        if (sum * portableMaths.log(static_cast<double>(sum) / (other + w)) + (lead + 1.0 / scale) * v - logOfFour >=
            level) {
            return (lead == a ? w : other) / (other + w);
        }
    }
}

/// A Poisson draw by inversion, for a mean below 10.
float RanlibStream::smallPoisson(float mean) {
    constexpr int largest = 35;
    for (;;) {
        const float u = unit();
        float chance = single(portableMaths.exp(-mean));
        float sum = chance;
        for (int count = 0; count <= largest; sum += chance) {
            if (u <= sum) {
                return static_cast<float>(count);
            }
            chance = chance * mean / static_cast<float>(++count);
        }
    }
}

/// Algorithm PD: a normal draw that is cut to a whole number, corrected as in GD.
float RanlibStream::poisson(float mean) {
    if (mean < 10) {
        return smallPoisson(mean);
    }
    const float root = std::sqrt(mean);
    const double b1 = 1 / (24.0 * mean);
    const double b2 = 0.3 * b1 * b1;
    const double c3 = b1 * b2 / 7;
    const auto wanted = [=](double k) {
        return portableMaths.exp(k * portableMaths.log(mean) - mean - logFactorial(k));
    };
    const auto proposed = [=](double k) {
        const double x = (k + 0.5 - mean) / root;
        const double xx = x * x;
        return 0.3989423 / root * portableMaths.exp(-xx / 2) *
               (((c3 * xx + b2 - 15 * c3) * xx + b1 - 6 * b2 + 45 * c3) * xx + 1 - b1 + 3 * b2 - 15 * c3);
    };
    if (const float k = std::floor(mean + root * normal()); k >= 0) {
        if (k >= std::floor(mean - 1.1484) || (1 - unit()) * proposed(k) <= wanted(k)) {
            return k;
        }
    }
    for (;;) {
        const auto [size, side] = laplace();
        const float t = single(1.8 + (side < 0 ? -size : size));
        if (const float k = std::floor(mean + root * t);
            t > -0.6744 && 0.1069 / mean * std::abs(side) <= (wanted(k) - proposed(k)) * portableMaths.exp(size)) {
            return k;
        }
    }
}

/// A binomial draw by inversion, for a mean below 30.
float RanlibStream::smallBinomial(float trials, float chance) {
    constexpr int largest = 111;
    const float odds = chance / (1 - chance);
    for (;;) {
        float rest = unit();
        float share = single(portableMaths.pow(1 - chance, trials));
        for (int count = 0; count <= largest;) {
            if (rest < share) {
                return static_cast<float>(count);
            }
            rest -= share;
            share *= odds * (trials + 1) / static_cast<float>(++count) - odds;
        }
    }
}

/// Algorithm BTPE, whose hat is a triangle, two parallelograms and two exponential tails. The chance is at most a half.
float RanlibStream::binomial(float trials, float chance) {
    if (trials * chance < 30) {
        return smallBinomial(trials, chance);
    }
    const float peak = trials * chance + chance;
    const float mode = std::floor(peak);
    const float against = 1 - chance;
    const float half = single(std::floor(2.195 * std::sqrt(trials * chance * against) - 4.6 * against) + 0.5);
    const float left = mode + 0.5F - half;
    const float right = mode + 0.5F + half;
    const float height = single(0.134 + 20.5 / (15.3 + mode));
    const auto rateOf = [](float slope) { return single(slope * (1 + 0.5 * slope)); };
    const float leftRate = rateOf((peak - left) / (peak - left * chance));
    const float rightRate = rateOf((right - peak) / (right * against));
    const float middle = single(half * (1.0 + 2 * height));
    const float withLeft = middle + height / leftRate;
    const auto logShare = [=](double k) {
        return k * portableMaths.log(chance / against) - logFactorial(k) - logFactorial(trials - k);
    };
    for (;;) {
        const float u = unit() * (withLeft + height / rightRate);
        float v = unit();
        if (u <= half) {
            return std::floor(mode + 0.5F - half * v + u);
        }
        double x = 0;
        if (u <= middle) {
            x = left + (u - half) / height;
            v = single(v * height + 1.0 - std::abs(mode + 0.5 - x) / half);
        } else {
            x = u <= withLeft ? left + portableMaths.log(v) / leftRate : right - portableMaths.log(v) / rightRate;
            v *= u <= withLeft ? (u - middle) * leftRate : (u - withLeft) * rightRate;
        }
        if (const double k = std::trunc(x);
            k >= 0 && k <= trials && v > 0 && portableMaths.log(v) <= logShare(k) - logShare(mode)) {
            return single(k);
        }
    }
}

std::optional<double> RanlibStream::draw(std::string_view function, double first, double second) {
    const float x = single(first);
    const float y = single(second);
    if (function == "random" || function == "randomsign") {
        return function == "random" ? unit() : unit() < 0.5F ? -1.0F : 1.0F;
    }
    if (function == "ignuin") {
        return first >= 1 && first < moduli[0] - 1 ? static_cast<double>(wholeBelow(static_cast<std::int64_t>(first)))
                                                   : undefined;
    }
    if (function == "uniform") {
        return x <= y ? x + (y - x) * unit() : undefined;
    }
    if (function == "randint") {
        return x >= 0 ? std::nearbyint(x * unit()) : undefined;
    }
    if (function == "normal" || function == "exponential") {
        return function == "normal" ? y * normal() + x : x * exponential();
    }
    return drawByRejection(function, x, y);
}

std::optional<double> RanlibStream::drawByRejection(std::string_view function, float x, float y) {
    // Beyond this, single precision does not hold every whole number, and the methods of rejection may never end.
    constexpr float largest = 1e7F;
    const auto isPositive = [](float value) { return value > 0 && value <= largest; };
    const auto chiSquare = [&](float degrees) { return 2 * gamma(degrees / 2); };
    if (function == "poisson") {
        return x == 0 || isPositive(x) ? poisson(x) : undefined;
    }
    if (function == "chi") {
        return isPositive(x) ? chiSquare(x) : undefined;
    }
    if (function == "binomial") {
        const float trials = std::floor(x);
        const bool fits = trials >= 0 && trials <= largest && y >= 0 && y <= 1;
        return !fits ? undefined : y > 0.5F ? trials - binomial(trials, 1 - y) : binomial(trials, y);
    }
    if (function != "gamma" && function != "beta" && function != "f") {
        return std::nullopt;
    }
    if (!isPositive(x) || !isPositive(y)) {
        return undefined;
    }
    if (function == "f") {
        const float above = chiSquare(x) / x;
        return above / (chiSquare(y) / y);
    }
    return function == "gamma" ? gamma(y) / x : beta(x, y);
}

}  // namespace tessera
