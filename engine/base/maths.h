#pragma once

#include <cstddef>
#include <cstdint>

// The functions whose last bit IEEE 754 leaves open, and on which processors and systems therefore disagree.
namespace tessera {

/// One implementation of those functions.
struct Maths {
    using Unary = double (*)(double);
    using Binary = double (*)(double, double);

    Unary sin, cos, tan, asin, acos, atan, sinh, cosh, tanh, asinh, acosh, atanh, exp, log, log10, cbrt;
    Binary pow, atan2, hypot;
};

/// SLEEF's variants without fused multiply-add: within one unit of the last place, and the same on every processor.
extern const Maths portableMaths;
/// The C library's functions, which saved runs of the first release need.
extern const Maths systemMaths;

/// The functions of portableMaths that are several times quicker for many numbers at once.
enum class InBulk : std::uint8_t { Sin, Cos, Tan, Asin, Acos, Atan, Tanh, Exp, Log, Log10, Pow };

/// How many doubles the vectors of this processor hold: 1, 2, 4 or 8.
std::size_t widestVector();
/// The vector width that native code is written for. It is the processor's, unless the variable TESSERA_VECTOR_WIDTH is
/// 2, 4 or 8. Code for wider vectors than the processor has still runs, since LLVM splits them.
std::size_t vectorWidthOfKernels();

/// The address of a function from one vector of widestVector() doubles to another; that width must be more than 1.
/// `function` must not be Pow. The NaN that the function returns does not have the bits of `?`.
std::uintptr_t vectorFunction(InBulk function);

/// Sets `results` to just what portableMaths gives for `x` and, for Pow, `y`. `width` is at most widestVector().
void computeInBulk(InBulk function, const double* x, const double* y, double* results, std::size_t count,
                   std::size_t width = widestVector());

}  // namespace tessera
