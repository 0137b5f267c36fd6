#include "engine/base/random_stream.h"

#include <cmath>
#include <functional>

#include "tests/support/catch.h"

namespace tessera::test {

TEST_CASE("each distribution has its mean and variance") {
    struct Case {
        const char* name;
        std::function<double(RandomStream&)> draw;
        double mean;
        double variance;
    };
    const std::vector<Case> cases{
        {"uniform", [](RandomStream& s) { return s.uniform(2, 8); }, 5, 3},
        {"normal", [](RandomStream& s) { return s.normal(3, 2); }, 3, 4},
        {"exponential", [](RandomStream& s) { return s.exponential(2); }, 2, 4},
        {"gamma", [](RandomStream& s) { return s.gamma(2, 6); }, 3, 1.5},
        {"gamma of a small shape", [](RandomStream& s) { return s.gamma(1, 0.5); }, 0.5, 0.5},
        {"beta", [](RandomStream& s) { return s.beta(2, 3); }, 0.4, 0.04},
        {"chi-square", [](RandomStream& s) { return s.chiSquare(4); }, 4, 8},
        {"F", [](RandomStream& s) { return s.fisher(10, 30); }, 30.0 / 28, 2.0 * 900 * 38 / (10 * 784 * 26)},
        {"Poisson", [](RandomStream& s) { return s.poisson(3); }, 3, 3},
        {"Poisson of a large mean", [](RandomStream& s) { return s.poisson(500); }, 500, 500},
        {"binomial", [](RandomStream& s) { return s.binomial(10, 0.3); }, 3, 2.1},
        {"binomial of many trials", [](RandomStream& s) { return s.binomial(1000, 0.3); }, 300, 210},
    };
    constexpr int draws = 100'000;
    for (const Case& expected : cases) {
        double sum = 0;
        double squares = 0;
        for (std::uint64_t cell = 0; cell < draws; ++cell) {
            RandomStream stream({7, 1, cell, Time(), 0, 0});
            const double deviation = expected.draw(stream) - expected.mean;
            sum += deviation;
            squares += deviation * deviation;
        }
        INFO(expected.name);
        CHECK(std::abs(sum / draws) < 4 * std::sqrt(expected.variance / draws));
        CHECK(squares / draws == Approx(expected.variance).epsilon(0.05));
    }
}

TEST_CASE("the stream is Philox 4x64-10, so that a seed keeps its meaning") {
    // The first word of Random123's known answer for a key and a counter of zeros.
    CHECK(RandomStream({}).unit() == (static_cast<double>(0x16554d9eca36314cULL >> 12) + 0.5) * 0x1p-52);
}

TEST_CASE("a parameter outside its domain gives an undefined draw") {
    RandomStream stream({});
    for (const double draw :
         {stream.uniform(2, 1), stream.normal(0, -1), stream.poisson(-1), stream.binomial(3, 2), stream.gamma(0, 1)}) {
        CHECK(std::isnan(draw));
    }
}

}  // namespace tessera::test
