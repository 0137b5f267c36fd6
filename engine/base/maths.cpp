#include "engine/base/maths.h"

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <numbers>

#include "engine/base/value.h"

// sleef.h declares a width only to a file that is compiled for it as a whole, and this one chooses as it runs.
// NOLINTBEGIN(readability-identifier-naming, bugprone-macro-parentheses)
// clang-format off
#define TESSERA_BULK_UNARY(DO, ...) \
    DO(sin, __VA_ARGS__) DO(cos, __VA_ARGS__) DO(tan, __VA_ARGS__) DO(asin, __VA_ARGS__) DO(acos, __VA_ARGS__) \
    DO(atan, __VA_ARGS__) DO(tanh, __VA_ARGS__) DO(exp, __VA_ARGS__) DO(log, __VA_ARGS__) DO(log10, __VA_ARGS__)
// clang-format on
#define TESSERA_DECLARE_UNARY(name, Type, suffix) Type Sleef_cinz_##name##suffix(Type);
#define TESSERA_NAME_UNARY(name, suffix) Sleef_cinz_##name##suffix,

/// Defines `function`, which computes one vector of `lanes` doubles with the instructions of `features`.
#define TESSERA_VECTOR_FUNCTION(function, lanes, suffix, features)                                                  \
    using Vector##lanes = double __attribute__((vector_size((lanes) * sizeof(double))));                            \
    extern "C" {                                                                                                    \
    TESSERA_BULK_UNARY(TESSERA_DECLARE_UNARY, Vector##lanes, suffix)                                                \
    __attribute__((target(features))) Vector##lanes Sleef_cinz_pow##suffix(Vector##lanes, Vector##lanes);           \
    }                                                                                                               \
    __attribute__((target(features))) static void function(tessera::InBulk which, const double* x, const double* y, \
                                                           double* results) {                                       \
        static constexpr std::array unary{TESSERA_BULK_UNARY(TESSERA_NAME_UNARY, suffix)};                          \
        Vector##lanes a;                                                                                            \
        __builtin_memcpy(&a, x, sizeof a);                                                                          \
        if (which == tessera::InBulk::Pow) {                                                                        \
            Vector##lanes b;                                                                                        \
            __builtin_memcpy(&b, y, sizeof b);                                                                      \
            a = Sleef_cinz_pow##suffix(a, b);                                                                       \
        } else {                                                                                                    \
            a = unary[static_cast<std::size_t>(which)](a);                                                          \
        }                                                                                                           \
        __builtin_memcpy(results, &a, sizeof a);                                                                    \
    }

#ifdef __x86_64__
TESSERA_VECTOR_FUNCTION(computeTwo, 2, d2_u10sse2, "sse2")
TESSERA_VECTOR_FUNCTION(computeFour, 4, d4_u10avx, "avx")
TESSERA_VECTOR_FUNCTION(computeEight, 8, d8_u10avx512fnofma, "avx512f")
#endif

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
// NOLINTEND(readability-identifier-naming, bugprone-macro-parentheses)

namespace tessera {
namespace {

/// SLEEF's NaN has all its bits set, and in a value those mean something.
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
    computeTwo(Function, std::array{x, x}.data(), std::array{y, y}.data(), result.data());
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

// SLEEF gives infinity too early for these four.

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

std::size_t widestVector() {
#ifdef __x86_64__
    return __builtin_cpu_supports("avx512f") ? 8 : __builtin_cpu_supports("avx") ? 4 : 2;
#else
    return 1;
#endif
}

std::uintptr_t vectorFunction([[maybe_unused]] InBulk function) {
#ifdef __x86_64__
    const auto addressIn = [=](const auto& functions) {
        return std::bit_cast<std::uintptr_t>(functions[static_cast<std::size_t>(function)]);
    };
    switch (widestVector()) {
        case 8: return addressIn(std::array{TESSERA_BULK_UNARY(TESSERA_NAME_UNARY, d8_u10avx512fnofma)});
        case 4: return addressIn(std::array{TESSERA_BULK_UNARY(TESSERA_NAME_UNARY, d4_u10avx)});
        default: return addressIn(std::array{TESSERA_BULK_UNARY(TESSERA_NAME_UNARY, d2_u10sse2)});
    }
#else
    return 0;
#endif
}

void computeInBulk(InBulk function, const double* x, const double* y, double* results, std::size_t count,
                   std::size_t width) {
    auto compute = computeOne;
#ifdef __x86_64__
    compute = std::array{computeOne, computeTwo, computeFour, computeEight}[std::countr_zero(width)];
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
