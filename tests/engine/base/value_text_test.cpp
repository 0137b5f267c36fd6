#include "engine/base/value_text.h"

#include <random>

#include <fmt/format.h>

#include "tests/support/catch.h"

namespace tessera::test {

TEST_CASE("a logged number has the digits that the standard library gives") {
    std::mt19937_64 random(1);
    for (int trial = 0; trial < 20'000; ++trial) {
        // Short binary fractions give ties in rounding.
        const double value = trial < 2
                                 ? -0.0 * trial
                                 : std::ldexp(static_cast<double>(static_cast<std::int64_t>(random()) >> random() % 63),
                                              -static_cast<int>(random() % (trial % 2 == 0 ? 12 : 130)));
        const int decimals = trial % 11;
        std::string text;
        appendValue(text, value, TuplePool(), {12, decimals});
        if (text != fmt::format("{:12.{}f}", value, decimals) || trial % 1000 == 0) {
            REQUIRE(text == fmt::format("{:12.{}f}", value, decimals));
        }
    }
}

}  // namespace tessera::test
