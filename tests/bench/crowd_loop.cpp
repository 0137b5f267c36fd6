#include "tests/bench/crowd_loop.h"

#include <array>
#include <cmath>
#include <cstdint>
#include <vector>

namespace tessera::bench {
namespace {

/// The hall's cells, with a border of walls. Each cell stores the step from which it is free.
class Hall {
public:
    Hall(int side, double crowding) : width_(side + 2), freeFrom_(cells(), never), pull_(cells()), claims_(cells()) {
        for (int row = 1; row <= side; ++row) {
            for (int column = 1; column <= side; ++column) {
                const int cell = row * width_ + column;
                pull_[cell] = side - column;
                if (column < side && draw() < crowding) {
                    people_.push_back({cell, cell});
                } else {
                    freeFrom_[cell] = 0;
                }
            }
        }
    }

    void step(int now) {
        std::erase_if(people_, [&](const Person& person) {
            return pull_[person.cell] == 0 && (freeFrom_[person.cell] = now + stepsOfGap) > 0;
        });
        for (Person& person : people_) {
            person.wanted = choose(person.cell, now);
            // Of k people who want a cell, the latest takes it from the others with a chance of 1 in k.
            Claim& claim = claims_[person.wanted];
            ++claim.count;
            if (claim.count == 1 || draw() * claim.count < 1) {
                claim.from = person.cell;
            }
        }
        for (Person& person : people_) {
            Claim& claim = claims_[person.wanted];
            claim.count = 0;
            if (claim.from == person.cell) {
                freeFrom_[person.cell] = now + stepsOfGap;
                freeFrom_[person.cell = person.wanted] = never;
            }
        }
    }

    [[nodiscard]] std::size_t inside() const { return people_.size(); }

private:
    struct Person {
        int cell;
        int wanted;
    };
    struct Claim {
        int count;
        int from;
    };
    static constexpr int never = INT32_MAX;
    static constexpr int stepsOfGap = 2;
    static constexpr double hurry = 8;

    [[nodiscard]] std::size_t cells() const { return static_cast<std::size_t>(width_) * width_; }

    /// A random number from the SplitMix64 generator.
    double draw() {
        std::uint64_t bits = state_ += 0x9E3779B97F4A7C15;
        bits = (bits ^ bits >> 30) * 0xBF58476D1CE4E5B9;
        bits = (bits ^ bits >> 27) * 0x94D049BB133111EB;
        return static_cast<double>((bits ^ bits >> 31) >> 11) * 0x1p-53;
    }

    int choose(int cell, int now) {
        std::array<int, 9> options{cell};
        std::array<double, 9> upTo{1};
        std::size_t last = 0;
        for (const int way : {-width_ - 1, -width_, -width_ + 1, -1, 1, width_ - 1, width_, width_ + 1}) {
            if (freeFrom_[cell + way] <= now) {
                options[last + 1] = cell + way;
                upTo[last + 1] = upTo[last] + std::exp(hurry * (pull_[cell] - pull_[cell + way]));
                ++last;
            }
        }
        std::size_t chosen = 0;
        for (const double mark = draw() * upTo[last]; upTo[chosen] < mark;) {
            ++chosen;
        }
        return options[chosen];
    }

    int width_;
    std::vector<int> freeFrom_;
    std::vector<double> pull_;
    std::vector<Claim> claims_;
    std::vector<Person> people_;
    std::uint64_t state_ = 1;
};

}  // namespace

std::size_t crowdLoop(int side, double crowding, int steps) {
    Hall hall(side, crowding);
    for (int step = 0; step < steps; ++step) {
        hall.step(step);
    }
    return hall.inside();
}

}  // namespace tessera::bench
