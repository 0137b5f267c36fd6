#include "engine/base/ranlib_stream.h"

#include <cmath>

#include "tests/support/catch.h"

namespace tessera::test {

TEST_CASE("RANLIB's stream begins as published runs of CD++ do") {
    RanlibStream ofRules({1234567890, 123456789});
    for (const double expected : {0.3237105, 0.3243920}) {
        CHECK(std::abs(ofRules.draw("random", 0, 0).value_or(0) - expected) < 1e-7);
    }
    // The expected draws are from ConnectionGeneratorLOG.log of CDPP-TRAFFIC-INTERSECTION-CONNECTOR.
    RanlibStream ofClasses;
    for (const double expected : {-0.012205, -1.203905, -1.042194, 0.035427, -0.817446, 0.160671, 0.849884, 0.655221}) {
        CHECK(std::abs(ofClasses.draw("normal", 0, 1).value_or(0) - expected) < 2e-6);
    }
}

TEST_CASE("each of RANLIB's distributions has its mean and its variance") {
    const auto [function, first, second, mean, variance] =
        GENERATE(table<std::string, double, double, double, double>({{"uniform", 2, 8, 5, 3},
                                                                     {"ignuin", 6, 0, 2.5, 35.0 / 12},
                                                                     {"normal", 3, 2, 3, 4},
                                                                     {"exponential", 2, 0, 2, 4},
                                                                     {"poisson", 3, 0, 3, 3},
                                                                     {"poisson", 40, 0, 40, 40},
                                                                     {"chi", 1, 0, 1, 2},
                                                                     {"chi", 5, 0, 5, 10},
                                                                     {"gamma", 2, 8, 4, 2},
                                                                     {"gamma", 1, 30, 30, 30},
                                                                     {"beta", 2, 3, 0.4, 0.04},
                                                                     {"beta", 0.5, 0.5, 0.5, 0.125},
                                                                     {"binomial", 10, 0.8, 8, 1.6},
                                                                     {"binomial", 400, 0.25, 100, 75},
                                                                     {"f", 10, 30, 30.0 / 28, 68400.0 / 203840}}));
    CAPTURE(function, first, second);
    constexpr int count = 200'000;
    RanlibStream stream;
    double sum = 0;
    double squares = 0;
    for (int i = 0; i < count; ++i) {
        const double deviation = stream.draw(function, first, second).value_or(0) - mean;
        sum += deviation;
        squares += deviation * deviation;
    }
    CHECK(std::abs(sum / count) < 4 * std::sqrt(variance / count));
    CHECK(std::abs(squares / count / variance - 1) < 0.03);
}

TEST_CASE("RANLIB's stream gives no number outside a distribution's domain") {
    RanlibStream stream;
    for (const char* function : {"poisson", "chi", "gamma", "beta", "binomial", "f", "ignuin"}) {
        CHECK(std::isnan(stream.draw(function, -1, 0.5).value_or(0)));
    }
    CHECK_FALSE(stream.draw("sqrt", 4, 0).has_value());
}

}  // namespace tessera::test
