#include "tests/bench/baselines.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <numbers>
#include <queue>
#include <utility>

#include "engine/base/random_stream.h"
#include "tests/bench/stencil_loop.h"

namespace tessera::bench {

namespace {

constexpr double never = std::numeric_limits<double>::infinity();

template <bool quantized>
void flow(std::vector<double>& water, const std::vector<double>& ground, int side, int steps, double quantum) {
    Padded<> heights(ground, side);
    heights.fillBorder(false);
    std::vector<double> exact = water;
    iterate(water, side, steps, false,
            [&](std::size_t row, const double* up, const double* here, const double* down, double* __restrict out) {
                const double* g = heights.at(row);
                double* __restrict own = &exact[row * side];
                const std::ptrdiff_t stride = side + 2;
                const double perQuantum = 1 / quantum;
                for (int i = 0, n = side; i < n; ++i) {
                    const double depth = quantized ? own[i] : here[i];
                    const double level = depth + g[i];
                    double in = 0;
                    double away = 0;
                    const auto exchange = [&](double other, double height) {
                        in += std::max(0.0, other + height - level) * other;
                        away += std::max(0.0, level - other - height);
                    };
                    exchange(up[i], g[i - stride]);
                    exchange(down[i], g[i + stride]);
                    exchange(here[i - 1], g[i - 1]);
                    exchange(here[i + 1], g[i + 1]);
                    const double result = depth + 0.0022 + in * 1e-3 - depth * away * 1e-6;
                    if constexpr (quantized) {
                        own[i] = result;
                        out[i] = std::trunc(result * perQuantum) != std::trunc(here[i] * perQuantum) ? result : here[i];
                    } else {
                        out[i] = result;
                    }
                }
            });
}

/// A binary heap of all cells, whose times can be changed.
class IndexedHeap {
public:
    explicit IndexedHeap(std::size_t size) : entries_(size), places_(size) {
        for (std::size_t cell = 0; cell < size; ++cell) {
            put(cell, {never, cell});
        }
    }

    [[nodiscard]] std::pair<double, std::size_t> first() const { return entries_[0]; }

    void set(std::size_t cell, double time) {
        std::size_t at = places_[cell];
        for (; at > 0 && time < entries_[(at - 1) / 2].first; at = (at - 1) / 2) {
            put(at, entries_[(at - 1) / 2]);
        }
        for (std::size_t child = 0; (child = 2 * at + 1) < entries_.size(); at = child) {
            child += child + 1 < entries_.size() && entries_[child + 1].first < entries_[child].first ? 1 : 0;
            if (entries_[child].first >= time) {
                break;
            }
            put(at, entries_[child]);
        }
        put(at, {time, cell});
    }

private:
    void put(std::size_t at, std::pair<double, std::size_t> entry) {
        entries_[at] = entry;
        places_[entry.second] = static_cast<unsigned>(at);
    }

    std::vector<std::pair<double, std::size_t>> entries_;
    std::vector<unsigned> places_;
};

}  // namespace

void heatLoop(std::vector<double>& cells, int side, int steps) {
    iterate(cells, side, steps, true,
            [side](std::size_t, const double* up, const double* here, const double* down, double* __restrict out) {
                for (int i = 0; i < side; ++i) {
                    out[i] = (up[i] + here[i - 1] + here[i] + here[i + 1] + down[i]) * 0.2;
                }
            });
}

void lifeLoop(std::vector<double>& cells, int side, int steps) {
    using Byte = std::uint8_t;
    iterate<Byte>(cells, side, steps, true,
                  [side](std::size_t, const Byte* up, const Byte* here, const Byte* down, Byte* __restrict out) {
                      for (int i = 0, n = side; i < n; ++i) {
                          const Byte around = up[i - 1] + up[i] + up[i + 1] + here[i - 1] + here[i + 1] + down[i - 1] +
                                              down[i] + down[i + 1];
                          out[i] = static_cast<Byte>(around | here[i]) == 3 ? 1 : 0;
                      }
                  });
}

void watershedLoop(std::vector<double>& water, const std::vector<double>& ground, int side, int steps, double quantum) {
    quantum > 0 ? flow<true>(water, ground, side, steps, quantum) : flow<false>(water, ground, side, steps, 1);
}

std::vector<double> heartLoop(int side, int steps) {
    constexpr double dt = 0.1;
    std::vector<double> potentials(static_cast<std::size_t>(side) * side, -87);
    std::vector gates(potentials.size(), std::array{0.03, 0.88, 0.3});
    for (int row = 0; row < 4; ++row) {
        std::fill_n(&potentials[row * side], 4, -20);
    }
    iterate(potentials, side, steps, false,
            [&](std::size_t row, const double* up, const double* here, const double* down, double* out) {
                for (int i = 0; i < side; ++i) {
                    const double v = here[i];
                    auto& [m, h, n] = gates[row * side + i];
                    const double opening = 0.1 * (-v - 48) / (std::exp((-v - 48) / 15) - 1);
                    const double both = opening + 0.12 * (v + 8) / (std::exp((v + 8) / 5) - 1);
                    m += (opening / both - m) * (1 - std::exp(-dt * both));
                    h += dt * (0.17 * std::exp((-v - 90) / 20) * (1 - h) - h / (std::exp((-v - 42) / 10) + 1));
                    n += dt * (0.0001 * (-v - 50) / (std::exp((-v - 50) / 10) - 1) * (1 - n) -
                               0.002 * std::exp((-v - 90) / 80) * n);
                    const double potassium = 1.2 * std::exp((-v - 90) / 50) + 0.015 * std::exp((v + 90) / 60) +
                                             1.2 * n * n * n * n + (row < 4 && i < 4 ? 0 : 0.15);
                    out[i] = v + dt * (0.1 * (up[i] + down[i] + here[i - 1] + here[i + 1] - 4 * v) -
                                       ((400 * m * m * m * h + 0.14) * (v - 40) + potassium * (v + 100)) / 12);
                }
            });
    return potentials;
}

std::vector<double> fireFront(int side, bool hexagonal) {
    const int stride = side + 2;
    const double eccentricity = std::sqrt(1 - 1 / (2.25 * 2.25));
    // For rows of each parity: the step to a neighbour, and the minutes that it takes.
    std::array<std::vector<std::pair<int, double>>, 2> ways;
    for (int parity = 0; parity < 2; ++parity) {
        for (int way = 0; way < 9; ++way) {
            const int down = way / 3 - 1;
            const int across = way % 3 - 1;
            const double x = across + (hexagonal && down != 0 ? 0.5 - parity : 0);
            const double y = -down * (hexagonal ? std::sqrt(0.75) : 1);
            if (const double length = std::hypot(x, y); length > 0 && length < 1.5) {
                ways[parity].emplace_back(down * stride + across,
                                          length * 15.24 / (17.967136 * (1 - eccentricity)) *
                                              (1 - eccentricity * std::cos(std::atan2(y, x) - std::numbers::pi / 4)));
            }
        }
    }
    std::vector<double> minutes(static_cast<std::size_t>(side) * side, never);
    Padded<> arrival(minutes, side);  // The border's time is 0, so no arrival improves on it.
    std::priority_queue<std::pair<double, int>, std::vector<std::pair<double, int>>, std::greater<>> front;
    front.emplace(0, (side / 2 + 1) * (stride + 1));
    arrival.values[front.top().second] = 0;
    while (!front.empty()) {
        const auto [time, cell] = front.top();
        front.pop();
        if (time > arrival.values[cell]) {
            continue;
        }
        for (const auto& [step, cost] : ways[hexagonal ? (cell / stride - 1) % 2 : 0]) {
            if (time + cost < arrival.values[cell + step]) {
                front.emplace(arrival.values[cell + step] = time + cost, cell + step);
            }
        }
    }
    arrival.copyTo(minutes);
    return minutes;
}

void diffusionQss(std::vector<double>& cells, double quantum, double seconds) {
    std::vector<double> exact = cells;
    std::vector<double> rates(cells.size());
    std::vector<double> since(cells.size());
    IndexedHeap heap(cells.size());
    const auto update = [&](std::size_t cell, double now) {
        if (cell > 0 && cell + 1 < cells.size()) {
            exact[cell] += rates[cell] * (now - std::exchange(since[cell], now));
            const double rate = rates[cell] = cells[cell - 1] + cells[cell + 1] - 2 * cells[cell];
            heap.set(cell, rate == 0 ? never
                                     : now + std::max(0.0, (cells[cell] + std::copysign(quantum, rate) - exact[cell]) /
                                                               rate));
        }
    };
    for (std::size_t cell = 0; cell < cells.size(); ++cell) {
        update(cell, 0);
    }
    while (heap.first().first <= seconds) {
        const auto [now, cell] = heap.first();
        cells[cell] = exact[cell] + rates[cell] * (now - since[cell]);
        update(cell, now);
        update(cell - 1, now);
        update(cell + 1, now);
    }
}

std::vector<double> epidemicQueue(int side, double seconds) {
    const int stride = side + 2;
    constexpr std::uint8_t border = 3;
    Padded<std::uint8_t> states(std::vector<double>(static_cast<std::size_t>(side) * side), side);
    std::ranges::fill(states.values, border);
    for (int row = 0; row < side; ++row) {
        std::fill_n(states.at(row), side, 0);
    }
    std::vector<std::uint8_t>& state = states.values;
    std::vector<std::uint8_t> waiting(state.size());
    std::vector<std::uint8_t> sickAround(state.size());
    const std::array around{-stride - 1, -stride, -stride + 1, -1, 1, stride - 1, stride, stride + 1};
    using Event = std::pair<std::int64_t, int>;
    std::priority_queue<Event, std::vector<Event>, std::greater<>> events;
    // The loop uses Tessera's random draws, so that both give the same epidemic.
    const auto plan = [&](int cell, std::int64_t now) {
        constexpr std::array means{100.0, 500.0, 2000.0};
        const auto index = static_cast<std::uint64_t>(cell / stride - 1) * side + cell % stride - 1;
        RandomStream draws({0, 1, index, Time::fromTicks(now), 0, state[cell]});
        events.emplace(now + Time::fromMilliseconds(1 + draws.exponential(means[state[cell]])).ticks(), cell);
        waiting[cell] = 1;
    };
    const auto become = [&](int cell, std::uint8_t next, std::int64_t now) {
        const int change = (next == 1 ? 1 : 0) - (state[cell] == 1 ? 1 : 0);
        state[cell] = next;
        waiting[cell] = 0;
        for (const int step : around) {
            sickAround[cell + step] += change;
            if (change > 0 && state[cell + step] == 0 && waiting[cell + step] == 0) {
                plan(cell + step, now);
            }
        }
        if (next > 0 || sickAround[cell] > 0) {
            plan(cell, now);
        }
    };
    become((side / 2 + 1) * (stride + 1), 1, 0);
    for (const auto stop = Time::fromSeconds(seconds).ticks(); !events.empty() && events.top().first <= stop;) {
        const auto [now, cell] = events.top();
        events.pop();
        become(cell, (state[cell] + 1) % border, now);
    }
    std::vector<double> cells(static_cast<std::size_t>(side) * side);
    states.copyTo(cells);
    return cells;
}

void mixingLoop(std::vector<double>& cells, const std::vector<std::uint32_t>& starts,
                const std::vector<std::uint32_t>& sources, const std::vector<double>& weights, int steps) {
    std::vector<double> next(cells.size());
    for (int step = 0; step < steps; ++step) {
        const double* __restrict from = cells.data();
        double* __restrict to = next.data();
        for (std::size_t cell = 0; cell < cells.size(); ++cell) {
            double sum = 0;
            for (std::uint32_t edge = starts[cell]; edge < starts[cell + 1]; ++edge) {
                sum += weights[edge] * from[sources[edge]];
            }
            to[cell] = 0.5 * from[cell] + sum;
        }
        cells.swap(next);
    }
}

}  // namespace tessera::bench
