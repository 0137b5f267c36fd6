#include <map>
#include <numbers>
#include <set>

#include "engine/analysis/statistics/score.h"
#include "engine/analysis/statistics/search.h"
#include "engine/analysis/statistics/sensitivity.h"
#include "engine/analysis/statistics/spread.h"
#include "engine/base/packet.h"
#include "engine/base/random_stream.h"
#include "engine/base/value.h"
#include "tests/support/catch.h"

namespace tessera::test {

using analysis::Design;
using analysis::Sampler;
using analysis::Score;
using analysis::Sensitivity;

namespace {

Sensitivity sensitivityOf(const Design& design, const std::function<double(const std::vector<double>&)>& model) {
    const Sampler sampler(design, 3, 0);
    std::vector<double> results;
    while (results.size() < sampler.size()) {
        results.push_back(model(sampler.point(results.size())));
    }
    return Sensitivity::of(design, sampler, results);
}

}  // namespace

TEST_CASE("a Latin hypercube has one point in each stratum of each factor") {
    const Sampler sampler({Design::Kind::LatinHypercube, 50}, 2, 7);
    std::array<std::set<int>, 2> strata;
    int onDiagonal = 0;
    for (std::size_t index = 0; index < sampler.size(); ++index) {
        const std::vector<double> point = sampler.point(index);
        strata[0].insert(static_cast<int>(50 * point[0]));
        strata[1].insert(static_cast<int>(50 * point[1]));
        onDiagonal += std::abs(point[0] - point[1]) < 0.02 ? 1 : 0;
    }
    CHECK((strata[0].size() == 50 && strata[1].size() == 50 && *strata[0].rbegin() == 49));
    CHECK(onDiagonal < 8);
}

TEST_CASE("Sobol's indices of the Ishigami function are the exact ones, and lie within their intervals") {
    const Sensitivity found = sensitivityOf({Design::Kind::Sobol, 4096}, [](std::vector<double> x) {
        std::ranges::for_each(x, [](double& each) { each = (2 * each - 1) * std::numbers::pi; });
        return std::sin(x[0]) * (1 + 0.1 * std::pow(x[2], 4)) + 7 * std::pow(std::sin(x[1]), 2);
    });
    const std::array<std::array<double, 2>, 3> exact{{{0.3139, 0.5576}, {0.4424, 0.4424}, {0, 0.2437}}};
    for (std::size_t factor = 0; factor < 3; ++factor) {
        for (std::size_t kind = 0; kind < 2; ++kind) {
            const analysis::Estimate& index = found.indices.at(factor).at(kind);
            CHECK(index.value == Approx(exact[factor][kind]).margin(0.01));
            CHECK(
                (index.low < exact[factor][kind] && exact[factor][kind] < index.high && index.high - index.low < 0.12));
        }
    }
}

TEST_CASE("Morris's effects are the slopes of a linear model, and leave out a trajectory with a missing result") {
    int calls = 0;
    const Sensitivity found = sensitivityOf({Design::Kind::Morris, 10}, [&](const std::vector<double>& x) {
        return ++calls == 6 ? undefined : 2 * x[0] - 5 * x[1];
    });
    CHECK(found.leftOut == 1);
    CHECK((found.indices.at(0)[0].value == Approx(2) && found.indices[1][0].value == Approx(5)));
    CHECK((found.indices[1][1].value == Approx(-5) && found.indices[1][2].value < 1e-6 &&
           found.indices[2][0].value == 0));
}

TEST_CASE("quantiles are exact while the runs fit, and close with a bounded memory beyond that") {
    constexpr std::array shares{0.05, 0.5, 0.95};
    analysis::Spread few(2, {2, 3}, 5, 1000);
    for (const double value : {4, 1, 3, 2, 5}) {
        few.add(std::array{value, value < 3 ? undefined : value});
    }
    CHECK(few.isExact());
    CHECK(few.quantiles(shares) == std::vector<std::vector<double>>{{1.2, 3.1}, {3, 4}, {4.8, 4.9}});
    CHECK((few.mean() == std::vector{3.0, 4.0} && few.probability() == std::vector{0.4, 1.0 / 3}));

    constexpr std::size_t budget = 1000 * sizeof(double);
    analysis::Spread many(1, {}, 100'000, budget);
    RandomStream stream({});
    for (int run = 0; run < 100'000; ++run) {
        many.add(std::array{stream.unit()});
    }
    PacketWriter kept;
    many.transfer(kept);
    CHECK((!many.isExact() && kept.packet.size() < budget));
    for (std::size_t i = 0; i < shares.size(); ++i) {
        CHECK(many.quantiles(shares)[i][0] == Approx(shares[i]).margin(0.02));
    }
}

TEST_CASE("each score is that of its definition") {
    const std::array observed{1.0, 2.0, 3.0, undefined};
    const std::array twice{2.0, 4.0, 6.0, 9.0};
    CHECK(Score::parse("rmse").of(observed, twice) == Approx(std::sqrt(14.0 / 3)));
    CHECK(Score::parse("nse").of(observed, twice) == Approx(1 - 14.0 / 2));
    CHECK(Score::parse("kge").of(observed, twice) == Approx(1 - std::numbers::sqrt2));
    const std::array scar{1.0, 1.0, 1.0, 0.0, 0.0};
    const std::array burnt{0.0, 1.0, 1.0, 1.0, 0.0};
    CHECK(Score::parse("sorensen").of(scar, burnt) == Approx(2.0 / 3));
    CHECK(Score::parse("jaccard").of(scar, burnt) == Approx(0.5));
}

TEST_CASE("a search finds the bottom of Rosenbrock's valley, beside points that fail") {
    const analysis::Search search{.dimensions = 2, .budget = 1200, .isRough = GENERATE(false, true)};
    std::map<std::vector<double>, double> losses;
    const auto known = [&](const std::vector<double>& point) {
        return losses.contains(point) ? std::optional(losses[point]) : std::nullopt;
    };
    std::pair<double, std::vector<double>> best{1e9, {}};
    for (auto points = search.next(known).points; !points.empty(); points = search.next(known).points) {
        for (const std::vector<double>& point : points) {
            const double x = 4 * point[0] - 2;
            const double y = 4 * point[1] - 2;
            losses[point] = x < -1 ? undefined : std::pow(1 - x, 2) + 100 * std::pow(y - x * x, 2);
            best = losses[point] < best.first ? std::pair(losses[point], point) : best;
        }
    }
    CHECK(losses.size() <= search.budget);
    CHECK((best.second.at(0) == Approx(0.75).margin(0.005) && best.second[1] == Approx(0.75).margin(0.01)));
}

}  // namespace tessera::test
