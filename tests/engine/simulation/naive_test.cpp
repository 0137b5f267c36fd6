#include <random>

#include <fmt/ranges.h>

#include "engine/analysis/translation/translation.h"
#include "tests/support/catch.h"
#include "tests/support/models.h"
#include "tests/support/random_terms.h"

namespace tessera::test {

namespace {

/// A generated model, as numbers that both its text and the naive simulator are made from.
struct Plan {
    /// A rule holds if at least `count` neighbours are `state`, or always if it has no count. It gives a weighted sum
    /// of the neighbours plus the constant, modulo 5, after `delay` plus `slope` times the cell's own value.
    struct Rule {
        int state;
        int count;
        std::vector<int> weights;
        int constant;
        int delay;
        int slope;
        /// The index of one of the plan's terms, if the plan has any. Its absolute value is added to the sum.
        std::size_t term = 0;
    };

    explicit Plan(unsigned seed) {
        std::mt19937 random(seed);
        const auto below = [&](int limit) { return static_cast<int>(random() % limit); };
        shape =
            below(4) == 0 ? Shape({1 + below(5), 1 + below(5), 1 + below(4)}) : Shape({1 + below(9), 1 + below(24)});
        wrapped = below(2) == 0;
        kind = static_cast<Kind>(below(3));
        std::set<Coordinates> chosen{Coordinates(shape.axes())};
        for (int more = below(7); more > 0; --more) {
            Coordinates offset(shape.axes());
            std::ranges::generate(offset, [&] { return below(7) - 3; });
            chosen.insert(offset);
        }
        offsets.assign(chosen.begin(), chosen.end());
        // One delay for all rules takes the engine's path for dense rounds.
        const bool even = below(3) == 0;
        for (std::vector<Rule>& list : rules) {
            for (int left = below(3); left >= 0; --left) {
                Rule& rule = list.emplace_back(Rule{
                    below(5), left > 0 ? 1 + below(2) : 0, {}, below(5), even ? 2 : 1 + below(4), even ? 0 : below(2)});
                std::generate_n(std::back_inserter(rule.weights), offsets.size(), [&] { return below(3); });
            }
        }
        zoneRows = below(shape.rows());
        const int filled = below(2) == 0 ? 1 : 12;
        std::generate_n(std::back_inserter(initial), shape.cellCount(),
                        [&] { return below(filled) == 0 ? below(5) : 0; });
    }

    /// Gives each rule a term in the forms that CD++ lacks. With `series`, the rules outside the zone add its value
    /// too.
    void extend(unsigned seed, bool series) {
        RandomTerms& source = terms.emplace(seed, shape, wrapped, offsets);
        for (std::vector<Rule>& list : rules) {
            for (Rule& rule : list) {
                rule.term = source.make();
            }
        }
        rows = series ? std::map<int, int>{{0, 1}, {3, 4}, {4, 4}, {9, 2}} : rows;
    }

    /// The model's files. With `plain`, the terms are written out in plain CD++.
    [[nodiscard]] Files files(bool plain = false) const {
        std::string keys =
            fmt::format("dim : {} border : {} {} initialMapValue : m.map neighbors :", formatCoordinates(shape.sizes()),
                        wrapped ? "wrapped" : "nowrapped",
                        std::array{"dialect : classic", "dialect : 4", "delay : inertial"}[static_cast<int>(kind)]);
        for (const Coordinates& offset : offsets) {
            keys += ' ' + formatCoordinates(offset);
        }
        if (Box zone = shape.all(); zoneRows > 0) {
            zone.last[0] = zoneRows - 1;
            keys += fmt::format(" zone : z {{ {} }}", formatBox(zone));
        }
        const bool extended = terms && !plain;
        keys += extended ? fmt::format(" {}{}", RandomTerms::keys, rows.empty() ? "" : " series : weather weather.csv")
                         : "";
        std::string weather = "time (ms),rain\n";
        for (const auto& [time, value] : rows) {
            weather += fmt::format("{},{}\n", time, value);
        }
        return {{"m.ma", cellModel(keys, textOf(rules[0], plain) + "[z]\n" + textOf(rules[1], plain) +
                                             (extended ? terms->functions() : ""))},
                {"m.map", fmt::format("{}", fmt::join(initial, "\n"))},
                {"tab.csv", RandomTerms::table},
                {"weather.csv", weather}};
    }

    [[nodiscard]] std::string textOf(const std::vector<Rule>& list, bool plain) const {
        std::string text = terms && !plain ? terms->lets() : "";
        for (const Rule& rule : list) {
            std::string sum = std::to_string(rule.constant);
            sum += terms ? fmt::format(" + abs({})", plain ? terms->plain(rule.term) : terms->text(rule.term)) : "";
            sum += !rows.empty() && &list == rules.data() ? " + weather.rain" : "";
            for (std::size_t i = 0; i < offsets.size(); ++i) {
                sum += fmt::format(" + {0} * if({1} = ?, 0, {1})", rule.weights[i], formatCoordinates(offsets[i]));
            }
            text += fmt::format("rule : {{ remainder({}, 5) }} {{ {} + {} * {} }} {{ stateCount({}) >= {} }}\n", sum,
                                rule.delay, rule.slope, formatCoordinates(Coordinates(shape.axes())), rule.state,
                                rule.count);
        }
        return text;
    }

    enum class Kind : std::uint8_t { ClassicTransport, Transport, Inertial };

    Shape shape;
    bool wrapped;
    Kind kind;
    std::vector<Coordinates> offsets;
    /// The rules outside the zone, and the rules in it.
    std::array<std::vector<Rule>, 2> rules;
    int zoneRows;
    std::vector<int> initial;
    std::optional<RandomTerms> terms;
    /// The values of the series, by time.
    std::map<int, int> rows;
};

/// Cell-DEVS as docs/language.md states it: an object for each cell, and a look at all of them in every round.
class NaiveSimulator {
public:
    explicit NaiveSimulator(const Plan& plan) : plan_(plan), rows_(plan.rows) {
        for (const int value : plan.initial) {
            cells_.push_back({value, value});
        }
    }

    /// Runs the model, and returns its outputs in the format of Outcome::outputs.
    std::string run(int stop) {
        for (int now = 0; now <= stop; now = nextTime()) {
            const bool newRow = rows_.erase(now) > 0;
            for (std::size_t cell = 0; now > 0 && cell < cells_.size(); ++cell) {
                emitDue(cell, now);
            }
            for (std::size_t cell = 0; cell < cells_.size(); ++cell) {
                evaluate(cell, now, newRow);
            }
        }
        return fmt::format("{}", fmt::join(outputs_, "; "));
    }

private:
    struct Cell {
        int value;
        /// What an inertial cell last computed.
        int latest;
        bool emitted = true;
        std::multimap<int, int> pending{};
    };

    [[nodiscard]] int nextTime() const {
        int next = rows_.empty() ? INT32_MAX : rows_.begin()->first;
        for (const Cell& cell : cells_) {
            next = cell.pending.empty() ? next : std::min(next, cell.pending.begin()->first);
        }
        return next;
    }

    void emitDue(std::size_t index, int now) {
        Cell& cell = cells_[index];
        cell.emitted = false;
        while (cell.pending.contains(now) && !(cell.emitted && plan_.kind == Plan::Kind::ClassicTransport)) {
            cell.value = cell.pending.extract(cell.pending.begin()).mapped();
            cell.emitted = true;
            outputs_.push_back(
                fmt::format("{} {} {}", now, formatCoordinates(plan_.shape.coordinatesOf({index})), cell.value));
        }
    }

    /// The neighbour at an offset, or null beyond an open border.
    [[nodiscard]] const Cell* neighbour(Coordinates place, const Coordinates& offset) const {
        for (std::size_t axis = 0; axis < place.size(); ++axis) {
            const int size = plan_.shape.sizes()[axis];
            place[axis] = plan_.wrapped ? (place[axis] + offset[axis] + 3 * size) % size : place[axis] + offset[axis];
        }
        return plan_.shape.contains(place) ? &cells_[plan_.shape.indexOf(place).value] : nullptr;
    }

    void evaluate(std::size_t index, int now, bool newRow) {
        const Coordinates place = plan_.shape.coordinatesOf({index});
        std::vector<int> seen;
        const bool readsSeries = !plan_.rows.empty() && place[0] >= plan_.zoneRows;
        bool woken = readsSeries && newRow;
        for (const Coordinates& offset : plan_.offsets) {
            const Cell* other = neighbour(place, offset);
            seen.push_back(other != nullptr ? other->value : -1);
            woken = woken || (other != nullptr && other->emitted);
        }
        if (!woken) {
            return;
        }
        const Plan::Rule& rule = *std::ranges::find_if(
            plan_.rules[place[0] < plan_.zoneRows ? 1 : 0],
            [&](const Plan::Rule& each) { return std::ranges::count(seen, each.state) >= each.count; });
        int result = rule.constant + (readsSeries ? std::prev(plan_.rows.upper_bound(now))->second : 0);
        if (plan_.terms) {
            result += static_cast<int>(std::abs(plan_.terms->value(rule.term, place, [this](const Coordinates& cell) {
                return cells_[plan_.shape.indexOf(cell).value].value;
            })));
        }
        for (std::size_t i = 0; i < seen.size(); ++i) {
            result = (result + rule.weights[i] * std::max(seen[i], 0)) % 5;
        }
        Cell& cell = cells_[index];
        const int due = now + rule.delay + rule.slope * cell.value;
        if (plan_.kind == Plan::Kind::Inertial) {
            if (std::exchange(cell.latest, result) != result) {
                cell.pending = {{due, result}};
            }
            return;
        }
        bool repeats = result == cell.value;
        if (const auto next = cell.pending.lower_bound(due);
            plan_.kind == Plan::Kind::ClassicTransport && next != cell.pending.begin()) {
            repeats = next != cell.pending.end() ? result == next->second : result == 0 && std::prev(next)->second == 0;
        }
        if (!repeats) {
            cell.pending.emplace(due, result);
        }
    }

    const Plan& plan_;
    /// The rows of the series that are still to come.
    std::map<int, int> rows_;
    std::vector<Cell> cells_;
    std::vector<std::string> outputs_;
};

}  // namespace

TEST_CASE("generated models give the outputs of a naive simulator, with either engine", "[property]") {
    constexpr int stop = 14;
    std::size_t lively = 0;
    for (unsigned seed = 0; seed < 400; ++seed) {
        const Plan plan(seed);
        const Files files = plan.files();
        INFO("seed " << seed << '\n' << files.at("m.ma"));
        simulation::RunSettings settings;
        settings.engine = seed % 4 == 0 ? rules::Engine::Native : rules::Engine::Interpreter;
        const std::string expected = NaiveSimulator(plan).run(stop);
        // An outcome keeps only so many outputs.
        REQUIRE(run(files, stop, settings).outputs.substr(0, 100'000) == expected.substr(0, 100'000));
        lively += expected.size() > 1000 ? 1 : 0;
    }
    CHECK(lively > 200);
}

TEST_CASE("generated models in the new forms agree with it, with their expansion and with their translation",
          "[property]") {
    constexpr int stop = 14;
    std::size_t lively = 0;
    for (unsigned seed = 0; seed < 300; ++seed) {
        Plan plan(seed);
        const bool series = seed % 3 == 0;
        plan.extend(seed, series);
        const Files files = plan.files();
        INFO("seed " << seed << '\n' << files.at("m.ma"));
        const std::string expected = NaiveSimulator(plan).run(stop).substr(0, 100'000);
        const auto outputsOf = [&](const Files& source, bool native) {
            return run(source, stop, settingsWith(native ? rules::Engine::Native : rules::Engine::Interpreter))
                .outputs.substr(0, 100'000);
        };
        REQUIRE(outputsOf(files, false) == expected);
        REQUIRE((seed % 2 != 0 || outputsOf(files, true) == expected));
        if (!series) {
            REQUIRE(outputsOf(plan.files(true), seed % 10 == 1) == expected);
            analysis::Translation translation = analysis::translateToSquare(loadValid(files), "m");
            translation.sideFiles["m.ma"] = translation.model;
            REQUIRE(outputsOf(translation.sideFiles, false) == expected);
        }
        lively += expected.size() > 1000 ? 1 : 0;
    }
    CHECK(lively > 150);
}

}  // namespace tessera::test
