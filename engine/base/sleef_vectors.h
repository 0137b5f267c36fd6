#pragma once

#include <array>
#include <bit>

#include "engine/base/maths.h"

// Calls SLEEF's functions on vectors of one width. Clang passes a wide vector in a register only if the whole file is
// compiled for its instructions, whatever a function's own attributes say. So each of the wide widths has a file of its
// own, which holds nothing else, and sleef.h is not used because it offers no choice of width at run time.
namespace tessera {

/// The functions for vectors of one width.
struct SleefVectors {
    /// Computes one vector of results.
    void (*compute)(InBulk function, const double* x, const double* y, double* results);
    /// The address of SLEEF's own function of one argument, which native code calls.
    std::uintptr_t (*addressOf)(InBulk function);
};

extern const SleefVectors vectorsOfFour;
extern const SleefVectors vectorsOfEight;

}  // namespace tessera

// NOLINTBEGIN(readability-identifier-naming, bugprone-macro-parentheses)
// clang-format off
#define TESSERA_BULK_UNARY(DO, ...) \
    DO(sin, __VA_ARGS__) DO(cos, __VA_ARGS__) DO(tan, __VA_ARGS__) DO(asin, __VA_ARGS__) DO(acos, __VA_ARGS__) \
    DO(atan, __VA_ARGS__) DO(tanh, __VA_ARGS__) DO(exp, __VA_ARGS__) DO(log, __VA_ARGS__) DO(log10, __VA_ARGS__)
// clang-format on
#define TESSERA_DECLARE_UNARY(name, Type, suffix) Type Sleef_cinz_##name##suffix(Type);
#define TESSERA_NAME_UNARY(name, suffix) Sleef_cinz_##name##suffix,

/// Defines `name`, the SleefVectors for vectors of `lanes` doubles. SLEEF's names for those end in `suffix`.
#define TESSERA_SLEEF_VECTORS(name, lanes, suffix)                                                    \
    using Vector##lanes = double __attribute__((vector_size((lanes) * sizeof(double))));              \
    extern "C" {                                                                                      \
    TESSERA_BULK_UNARY(TESSERA_DECLARE_UNARY, Vector##lanes, suffix)                                  \
    Vector##lanes Sleef_cinz_pow##suffix(Vector##lanes, Vector##lanes);                               \
    }                                                                                                 \
    constexpr std::array unaryOf##lanes{TESSERA_BULK_UNARY(TESSERA_NAME_UNARY, suffix)};              \
    constexpr SleefVectors name{                                                                      \
        [](InBulk function, const double* x, const double* y, double* results) {                      \
            Vector##lanes a;                                                                          \
            __builtin_memcpy(&a, x, sizeof a);                                                        \
            if (function == InBulk::Pow) {                                                            \
                Vector##lanes b;                                                                      \
                __builtin_memcpy(&b, y, sizeof b);                                                    \
                a = Sleef_cinz_pow##suffix(a, b);                                                     \
            } else {                                                                                  \
                a = unaryOf##lanes[static_cast<std::size_t>(function)](a);                            \
            }                                                                                         \
            __builtin_memcpy(results, &a, sizeof a);                                                  \
        },                                                                                            \
        [](InBulk function) {                                                                         \
            return std::bit_cast<std::uintptr_t>(unaryOf##lanes[static_cast<std::size_t>(function)]); \
        }};
// NOLINTEND(readability-identifier-naming, bugprone-macro-parentheses)
