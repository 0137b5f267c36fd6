#include "engine/base/maths.h"

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <cstdlib>
#include <numbers>
#include <string_view>

#include "engine/base/sleef_vectors.h"
#include "engine/base/value.h"

// NOLINTBEGIN(readability-identifier-naming)
extern "C" {
TESSERA_BULK_UNARY(TESSERA_DECLARE_UNARY, double, d1_u10purec)
double Sleef_cinz_sinhd1_u10purec(double);
double Sleef_cinz_coshd1_u10purec(double);
double Sleef_cinz_asinhd1_u10purec(double);
double Sleef_cinz_acoshd1_u10purec(double);
double Sleef_cinz_atanhd1_u10purec(double);
double Sleef_cinz_cbrtd1_u10purec(double);
double Sleef_cinz_powd1_u10purec(double, double);
double Sleef_cinz_atan2d1_u10purec(double, double);
double Sleef_cinz_hypotd1_u05purec(double, double);
}

namespace tessera {

#ifdef __x86_64__
TESSERA_SLEEF_VECTORS(vectorsOfTwo, 2, d2_u10sse2)
#endif
// NOLINTEND(readability-identifier-naming)

namespace {

/// Turns any NaN into `?`. SLEEF's NaN has all its bits set, and in a cell's value the bits of a NaN have a meaning.
double plainNan(double result) {
    return std::isnan(result) ? undefined : result;
}

void computeOne(InBulk function, const double* x, const double* y, double* result) {
    static constexpr std::array unary{TESSERA_BULK_UNARY(TESSERA_NAME_UNARY, d1_u10purec)};
    *result =
        function == InBulk::Pow ? Sleef_cinz_powd1_u10purec(*x, *y) : unary[static_cast<std::size_t>(function)](*x);
}

/// Even for one number, the narrowest vectors are quicker than plain C.
template <InBulk Function>
double single(double x, double y) {
    std::array<double, 2> result{};
#ifdef __x86_64__
    vectorsOfTwo.compute(Function, std::array{x, x}.data(), std::array{y, y}.data(), result.data());
#else
    computeOne(Function, &x, &y, result.data());
#endif
    return plainNan(result[0]);
}

template <InBulk Function>
double single(double x) {
    return single<Function>(x, 0);
}

/// A square is common, and a product gives it exactly rounded.
double raised(double x, double y) {
    return y == 2 ? plainNan(x * x) : single<InBulk::Pow>(x, y);
}

// SLEEF's sinh, cosh, asinh and acosh give infinity too early, so these two wrappers handle large arguments.

template <Maths::Unary Function, bool Odd>
double hyperbolic(double x) {
    constexpr double largestSafe = 709;
    if (!(std::abs(x) > largestSafe)) {
        return plainNan(Function(x));
    }
    const double root = single<InBulk::Exp>(std::abs(x) / 2);
    return std::copysign(root / 2 * root, Odd ? x : 1);
}

template <Maths::Unary Function, bool Odd>
double inverseHyperbolic(double x) {
    constexpr double largestSafe = 1e150;
    return (Odd ? std::abs(x) : x) > largestSafe
               ? std::copysign(single<InBulk::Log>(std::abs(x)) + std::numbers::ln2, x)
               : plainNan(Function(x));
}

}  // namespace

constinit const Maths portableMaths{
    .sin = single<InBulk::Sin>,
    .cos = single<InBulk::Cos>,
    .tan = single<InBulk::Tan>,
    .asin = single<InBulk::Asin>,
    .acos = single<InBulk::Acos>,
    .atan = single<InBulk::Atan>,
    .sinh = hyperbolic<Sleef_cinz_sinhd1_u10purec, true>,
    .cosh = hyperbolic<Sleef_cinz_coshd1_u10purec, false>,
    .tanh = single<InBulk::Tanh>,
    .asinh = inverseHyperbolic<Sleef_cinz_asinhd1_u10purec, true>,
    .acosh = inverseHyperbolic<Sleef_cinz_acoshd1_u10purec, false>,
    .atanh = [](double x) { return plainNan(Sleef_cinz_atanhd1_u10purec(x)); },
    .exp = single<InBulk::Exp>,
    .log = single<InBulk::Log>,
    .log10 = single<InBulk::Log10>,
    .cbrt = [](double x) { return plainNan(Sleef_cinz_cbrtd1_u10purec(x)); },
    .pow = raised,
    .atan2 = [](double y, double x) { return plainNan(Sleef_cinz_atan2d1_u10purec(y, x)); },
    .hypot = [](double x, double y) { return plainNan(Sleef_cinz_hypotd1_u05purec(x, y)); },
};

constinit const Maths systemMaths{::sin,   ::cos,   ::tan, ::asin, ::acos,  ::atan, ::sinh, ::cosh,  ::tanh, ::asinh,
                                  ::acosh, ::atanh, ::exp, ::log,  ::log10, ::cbrt, ::pow,  ::atan2, ::hypot};

namespace {

std::size_t widthOfProcessor() {
#ifdef __x86_64__
    return __builtin_cpu_supports("avx512f") ? 8 : __builtin_cpu_supports("avx") ? 4 : 2;
#else
    return 1;
#endif
}

}  // namespace

std::size_t vectorWidthOfKernels() {
    static const std::size_t width = [] {
        const char* variable = std::getenv("TESSERA_VECTOR_WIDTH");
        const std::string_view chosen = variable != nullptr ? variable : "";
        return chosen == "2" ? 2 : chosen == "4" ? 4 : chosen == "8" ? 8 : widthOfProcessor();
    }();
    return width;
}

std::size_t widestVector() {
    return std::min(widthOfProcessor(), vectorWidthOfKernels());
}

std::uintptr_t vectorFunction([[maybe_unused]] InBulk function) {
#ifdef __x86_64__
    const std::size_t width = widestVector();
    return (width == 8 ? vectorsOfEight : width == 4 ? vectorsOfFour : vectorsOfTwo).addressOf(function);
#else
    return 0;
#endif
}

void computeInBulk(InBulk function, const double* x, const double* y, double* results, std::size_t count,
                   std::size_t width) {
    auto compute = computeOne;
#ifdef __x86_64__
    compute = std::array{computeOne, vectorsOfTwo.compute, vectorsOfFour.compute,
                         vectorsOfEight.compute}[std::countr_zero(width)];
#endif
    std::size_t done = 0;
    for (; done + width <= count; done += width) {
        compute(function, x + done, y + done, results + done);
    }
    if (done < count) {
        std::array<std::array<double, 8>, 3> rest{};
        std::copy(x + done, x + count, rest[0].begin());
        std::copy(y + done, y + count, rest[1].begin());
        compute(function, rest[0].data(), rest[1].data(), rest[2].data());
        std::copy_n(rest[2].begin(), count - done, results + done);
    }
    for (std::size_t i = 0; i < count; ++i) {
        results[i] = plainNan(function == InBulk::Pow && y[i] == 2 ? x[i] * x[i] : results[i]);
    }
}

}  // namespace tessera
