#include "engine/base/tuple_pool.h"

#include <algorithm>
#include <cassert>

namespace tessera {

double TuplePool::add(std::span<const double> elements) {
    assert(!elements.empty());
    auto index = static_cast<std::uint32_t>(tuples_.size());
    if (free_.empty()) {
        tuples_.emplace_back(elements.begin(), elements.end());
    } else {
        index = free_.back();
        free_.pop_back();
        tuples_[index].assign(elements.begin(), elements.end());
    }
    return std::bit_cast<double>(tupleTag << 32 | index);
}

bool TuplePool::equalTuples(double a, double b, double tolerance) const {
    return isTuple(a) && isTuple(b) && std::ranges::equal(elements(a), elements(b), [=](double x, double y) {
               return equalNumbers(x, y, tolerance);
           });
}

void TuplePool::mark(std::span<const double> values) {
    marked_.resize(tuples_.size());
    for (const double value : values) {
        if (isTuple(value)) {
            marked_[indexOf(value)] = true;
        }
    }
}

void TuplePool::sweep() {
    marked_.resize(tuples_.size());
    free_.clear();
    for (std::uint32_t index = 0; index < tuples_.size(); ++index) {
        if (!marked_[index]) {
            free_.push_back(index);
        }
    }
    marked_.clear();
}

}  // namespace tessera
