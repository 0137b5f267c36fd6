#pragma once

#include <algorithm>
#include <cstddef>
#include <vector>

// The frame of the hand-written stencil programs.
namespace tessera::bench {

/// A square grid with a border of one cell, so that inner loops have no special cases.
template <typename Value = double>
struct Padded {
    Padded(const std::vector<double>& cells, std::size_t side) : side(side), stride(side + 2), values(stride * stride) {
        for (std::size_t row = 0; row < side; ++row) {
            std::copy_n(&cells[row * side], side, at(row));
        }
    }

    Value* at(std::size_t row) { return &values[(row + 1) * stride + 1]; }

    /// Fills the border from the opposite edge if `wrapped` is set, or else from the nearest edge.
    void fillBorder(bool wrapped) {
        for (std::size_t row = 0; row < side; ++row) {
            at(row)[-1] = at(row)[wrapped ? side - 1 : 0];
            at(row)[side] = at(row)[wrapped ? 0 : side - 1];
        }
        std::copy_n(at(wrapped ? side - 1 : 0) - 1, stride, values.begin());
        std::copy_n(at(wrapped ? 0 : side - 1) - 1, stride, at(side) - 1);
    }

    void copyTo(std::vector<double>& cells) {
        for (std::size_t row = 0; row < side; ++row) {
            std::copy_n(at(row), side, &cells[row * side]);
        }
    }

    std::size_t side;
    std::size_t stride;
    std::vector<Value> values;
};

/// `update(row, above, here, below, out)` computes one row.
template <typename Value = double, typename Update>
void iterate(std::vector<double>& cells, int side, int steps, bool wrapped, Update update) {
    Padded<Value> now(cells, side);
    Padded<Value> next = now;
    for (int step = 0; step < steps; ++step) {
        now.fillBorder(wrapped);
        for (std::size_t row = 0; row < now.side; ++row) {
            update(row, now.at(row) - now.stride, now.at(row), now.at(row) + now.stride, next.at(row));
        }
        now.values.swap(next.values);
    }
    now.copyTo(cells);
}

}  // namespace tessera::bench
