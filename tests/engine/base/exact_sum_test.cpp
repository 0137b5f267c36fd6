#include "engine/base/exact_sum.h"

#include <random>

#include "tests/support/catch.h"

namespace tessera::test {

TEST_CASE("an exact sum is the true sum rounded once, in any order and grouping") {
    std::mt19937_64 random(3);
    std::vector<double> values{0.1};
    for (int i = 0; i < 5000; ++i) {
        const double value = std::ldexp(std::uniform_real_distribution(-1.0, 1.0)(random),
                                        static_cast<int>(random() % (i < 2500 ? 30 : 1800)) - 900);
        values.insert(values.end(), {value, -value});
    }
    for (int turn = 0; turn < 2; ++turn) {
        ExactSum whole;
        ExactSum single;
        whole.add(values);
        std::ranges::for_each(values, [&](double value) { single.add(value); });
        CHECK(whole.value() == 0.1);
        CHECK(single.value() == 0.1);
        single.remove(0.1);
        single.add(whole);
        single.add(whole);
        CHECK(single.value() == 0.2);
        std::ranges::shuffle(values, random);
    }
    for (const double spread : {0.0, 5.0, 200.0}) {
        std::ranges::generate(values,
                              [&] { return std::exp(std::uniform_real_distribution(-spread, spread)(random)) / 3; });
        ExactSum inRuns;
        inRuns.add(values.data(),
                   std::vector<std::pair<std::uint32_t, std::uint32_t>>{{0, 37}, {37, 4000}, {4037, 5}, {4042, 5959}});
        std::ranges::for_each(values, [&](double value) { inRuns.remove(value); });
        CHECK(inRuns.value() == 0);
    }
    ExactSum tenths;
    tenths.add(std::vector(1'000'000, 0.1));
    CHECK(tenths.value() == 100'000);
}

TEST_CASE("an exact sum forgets an infinite or undefined value that is taken out again") {
    ExactSum sum;
    sum.add(std::vector{1.5, HUGE_VAL});
    CHECK(sum.value() == HUGE_VAL);
    sum.add(std::nan(""));
    CHECK(std::isnan(sum.value()));
    sum.remove(std::nan(""));
    sum.remove(HUGE_VAL);
    CHECK(sum.value() == 1.5);
}

}  // namespace tessera::test
