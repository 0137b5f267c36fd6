#include "engine/base/maths.h"

#include <bit>
#include <random>

#include "engine/base/value.h"
#include "tests/support/catch.h"
#include "tests/support/scratch.h"

namespace tessera::test {
namespace {

/// Arguments of all magnitudes, so that one vector has lanes that need different range reductions.
std::vector<double> mixedArguments(std::uint64_t seed) {
    constexpr double infinity = std::numeric_limits<double>::infinity();
    std::vector<double> numbers{0, -0.0, 1, -1, 2, 0.5, 710, -710, 1e200, 5e-324, infinity, -infinity, undefined};
    std::mt19937_64 bits(seed);
    while (numbers.size() < 20'003) {
        const int exponent = bits() % 4 == 0 ? static_cast<int>(bits() % 200) - 100 : static_cast<int>(bits() % 8) - 3;
        numbers.push_back(std::ldexp(static_cast<double>(bits() >> 11) * 0x1p-52 - 1, exponent));
    }
    return numbers;
}

const std::vector<Maths::Unary Maths::*> unaryFunctions{
    &Maths::sin, &Maths::cos,   &Maths::tan,  &Maths::asin, &Maths::acos,  &Maths::atan,  &Maths::tanh,  &Maths::exp,
    &Maths::log, &Maths::log10, &Maths::sinh, &Maths::cosh, &Maths::asinh, &Maths::acosh, &Maths::atanh, &Maths::cbrt};

/// Each function at each of the mixed arguments.
std::vector<double> allResultsOf(const Maths& maths) {
    const std::vector<double> x = mixedArguments(1);
    const std::vector<double> y = mixedArguments(2);
    std::vector<double> results;
    for (const auto function : unaryFunctions) {
        std::ranges::transform(x, std::back_inserter(results), maths.*function);
    }
    for (const auto function : {&Maths::pow, &Maths::atan2, &Maths::hypot}) {
        std::ranges::transform(x, y, std::back_inserter(results), maths.*function);
    }
    return results;
}

}  // namespace

TEST_CASE("vectors of every width give the bits of the scalar functions") {
    const std::vector<double> x = mixedArguments(1);
    const std::vector<double> y = mixedArguments(2);
    for (std::size_t width = 1; width <= widestVector(); width *= 2) {
        for (std::size_t function = 0; function <= static_cast<std::size_t>(InBulk::Pow); ++function) {
            std::vector<double> results(x.size());
            computeInBulk(static_cast<InBulk>(function), x.data(), y.data(), results.data(), x.size(), width);
            std::size_t different = 0;
            for (std::size_t i = 0; i < x.size(); ++i) {
                const double scalar = static_cast<InBulk>(function) == InBulk::Pow
                                          ? portableMaths.pow(x[i], y[i])
                                          : (portableMaths.*unaryFunctions[function])(x[i]);
                different += std::bit_cast<std::uint64_t>(scalar) != std::bit_cast<std::uint64_t>(results[i]) ? 1 : 0;
            }
            CAPTURE(width, function);
            CHECK(different == 0);
        }
    }
}

TEST_CASE("the portable functions are within a few bits of the system's, over the whole range") {
    const std::vector<double> ours = allResultsOf(portableMaths);
    const std::vector<double> theirs = allResultsOf(systemMaths);
    for (std::size_t i = 0; i < ours.size(); ++i) {
        const double tolerance = std::isfinite(theirs[i]) ? 1e-15 * std::abs(theirs[i]) + 1e-320 : 0;
        if (!equalNumbers(ours[i], theirs[i], tolerance) || isTuple(ours[i])) {
            FAIL("result " << i << " is " << ours[i] << ", not " << theirs[i]);
        }
    }
    CHECK(portableMaths.pow(10, 15) == 1e15);
    CHECK(portableMaths.log10(1000) == 3);
}

// Saved runs depend on these bits, so a version of SLEEF that changes one needs a new version of the semantics.
TEST_CASE("the portable functions give the bits that they always gave") {
    std::uint64_t digest = 0;
    for (const double result : allResultsOf(portableMaths)) {
        digest = std::rotl(digest, 7) * 0x9E3779B97F4A7C15 + std::bit_cast<std::uint64_t>(result);
    }
    CHECK(digest == 0xb323990a2909c520);
}

TEST_CASE("a chaotic model gives one result, whichever functions the C library chooses for the processor") {
    Scratch scratch;
    scratch.write("m.ma",
                  "[top] components : c [c] type : cell arithmetic : standard dim : (24,24) border : wrapped "
                  "neighbors : moore(1) localTransition : r [r] rule : { normal(0, 1) } 1 { time = 0 } "
                  "rule : { sin(9 * (0,0)) + exp(-(0,1)) / 9 + power(abs((1,0)), 0.3) } 1 { t }");
    const std::string run = "tessera run m.ma -t150ms -l -LY -w0-17 --engine ";
    const std::string here = scratch.output(run + "interpreter | cksum");
    CHECK(scratch.output(run + "native | cksum") == here);
    CHECK(scratch.output("export GLIBC_TUNABLES=glibc.cpu.hwcaps=-AVX2,-FMA,-FMA4,-AVX512F; " + run +
                         "native | cksum") == here);
    CHECK(scratch.output(run + "native --semantics 1 | cksum") != here);
}

}  // namespace tessera::test
