#include "engine/base/tuple_pool.h"

#include <algorithm>
#include <cassert>
#include <utility>

#include "engine/base/polynomial.h"
#include "engine/base/state_archive.h"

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

double TuplePool::addPolynomial(Time origin, std::span<const double> coefficients) {
    std::vector<double> stored{origin.milliseconds()};
    std::ranges::copy(coefficients, std::back_inserter(stored));
    return std::bit_cast<double>(polynomialTag << 32 | indexOf(add(stored)));
}

double TuplePool::evaluate(double polynomial, Time time) const {
    return evaluatePolynomial(elements(polynomial), time.milliseconds() - stored(polynomial).front());
}

bool TuplePool::equalTuples(double a, double b, double tolerance) const {
    if (!isPolynomial(a) || !isPolynomial(b)) {
        return isTuple(a) && isTuple(b) && isPolynomial(a) == isPolynomial(b) &&
               std::ranges::equal(elements(a), elements(b),
                                  [=](double x, double y) { return equalNumbers(x, y, tolerance); });
    }
    std::vector<double> shifted(elements(b).begin(), elements(b).end());
    shiftPolynomial(shifted, stored(a).front() - stored(b).front());
    // The higher coefficients are tiny per millisecond, so their tolerance is relative.
    return equalNumbers(elements(a)[0], shifted[0], tolerance) &&
           std::ranges::equal(elements(a).subspan(1), std::span(shifted).subspan(1),
                              [=](double x, double y) { return equalNumbers(x, y, tolerance * std::abs(y)); });
}

void TuplePool::mark(std::span<const double> values) {
    marked_.resize(tuples_.size());
    for (const double value : values) {
        if (!isTuple(value)) {
            continue;
        }
        if (indexOf(value) < tuples_.size() && tuples_[indexOf(value)].size() > (isPolynomial(value) ? 1U : 0U)) {
            marked_[indexOf(value)] = true;
        } else {
            markedMissingTuple_ = true;
        }
    }
}

bool TuplePool::sweep() {
    marked_.resize(tuples_.size());
    free_.clear();
    for (std::uint32_t index = 0; index < tuples_.size(); ++index) {
        if (!marked_[index]) {
            tuples_[index].clear();
            free_.push_back(index);
        }
    }
    marked_.clear();
    return !std::exchange(markedMissingTuple_, false);
}

/// The next sweep finds the free entries again.
void TuplePool::transfer(StateArchive& archive) {
    const std::size_t count = archive.count(tuples_.size());
    if (archive.loading()) {
        *this = {};
    }
    for (std::size_t index = 0; index < count; ++index) {
        archive.list(archive.loading() ? tuples_.emplace_back() : tuples_[index]);
    }
}

void TuplePool::transferValue(StateArchive& archive, double& value) {
    archive.value(value);
    if (!isTuple(value)) {
        return;
    }
    std::vector<double> stored = archive.loading() ? std::vector<double>() : tuples_[indexOf(value)];
    archive.list(stored);
    archive.require(stored.size() > (isPolynomial(value) ? 1U : 0U));
    if (archive.loading()) {
        value = std::bit_cast<double>((isPolynomial(value) ? polynomialTag : tupleTag) << 32 | indexOf(add(stored)));
    }
}

}  // namespace tessera
