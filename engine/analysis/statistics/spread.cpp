#include "engine/analysis/statistics/spread.h"

#include <bit>

#include "engine/base/value.h"

namespace tessera::analysis {

namespace {

std::vector<double> ratios(std::vector<double> tops, const std::vector<double>& bottoms) {
    std::ranges::transform(tops, bottoms, tops.begin(),
                           [](double top, double bottom) { return bottom > 0 ? top / bottom : undefined; });
    return tops;
}

}  // namespace

Spread::Spread(std::size_t size, Interval counted, std::size_t runs, std::size_t budget)
    : counted_(counted), sums_(size), defined_(size), within_(size) {
    constexpr std::size_t leastCapacity = 16;
    if (budget == 0 || size == 0) {
        return;
    }
    const std::size_t lists = budget / (size * sizeof(double));
    capacity_ = runs <= lists ? runs + 1 : std::max(lists / 2 * 2, leastCapacity);
    while (runs > lists && capacity_ > leastCapacity && capacity_ * (std::bit_width(runs / capacity_) + 1) > lists) {
        capacity_ -= 2;
    }
}

void Spread::add(std::span<const double> values) {
    for (std::size_t place = 0; place < sums_.size(); ++place) {
        if (!std::isnan(values[place])) {
            sums_[place] += values[place];
            defined_[place] += 1;
            within_[place] += counted_.holds(values[place]) ? 1 : 0;
        }
    }
    if (capacity_ == 0) {
        return;
    }
    levels_.resize(std::max<std::size_t>(levels_.size(), 1));
    levels_[0].reserve(capacity_ * sums_.size());
    levels_[0].insert(levels_[0].end(), values.begin(), values.end());
    for (std::size_t level = 0; levels_[level].size() >= capacity_ * sums_.size(); ++level) {
        compact(level);
    }
}

void Spread::gather(std::size_t level, std::size_t place, std::vector<double>& values) const {
    for (std::size_t at = place; at < levels_[level].size(); at += sums_.size()) {
        if (!std::isnan(levels_[level][at])) {
            values.push_back(levels_[level][at]);
        }
    }
}

void Spread::compact(std::size_t level) {
    levels_.resize(std::max(levels_.size(), level + 2));
    compactions_.resize(levels_.size());
    // The lower and the upper of each pair take turns, so that their errors cancel.
    const std::size_t first = (compactions_[level]++ + level) % 2;
    std::vector<double>& upper = levels_[level + 1];
    const std::size_t start = upper.size();
    upper.resize(start + capacity_ / 2 * sums_.size(), undefined);
    std::vector<double> values;
    for (std::size_t place = 0; place < sums_.size(); ++place) {
        values.clear();
        gather(level, place, values);
        std::ranges::sort(values);
        for (std::size_t i = first; i < values.size(); i += 2) {
            upper[start + i / 2 * sums_.size() + place] = values[i];
        }
    }
    levels_[level].clear();
}

std::vector<double> Spread::mean() const {
    return ratios(sums_, defined_);
}

std::vector<double> Spread::probability() const {
    return ratios(within_, defined_);
}

std::vector<std::vector<double>> Spread::quantiles(std::span<const double> shares) const {
    std::vector found(capacity_ > 0 ? shares.size() : 0, std::vector(sums_.size(), undefined));
    std::vector<double> values;
    std::vector<std::pair<double, double>> weighted;
    std::vector<double> ranks;
    for (std::size_t place = 0; capacity_ > 0 && place < sums_.size(); ++place) {
        weighted.clear();
        for (std::size_t level = 0; level < levels_.size(); ++level) {
            values.clear();
            gather(level, place, values);
            std::ranges::transform(values, std::back_inserter(weighted), [&](double value) {
                return std::pair(value, std::ldexp(1, static_cast<int>(level)));
            });
        }
        std::ranges::sort(weighted);
        // A value stands in the middle of the ranks that its weight covers.
        ranks.clear();
        double total = 0;
        for (const auto& [value, weight] : weighted) {
            ranks.push_back(std::exchange(total, total + weight) + (weight - 1) / 2);
        }
        for (std::size_t i = 0; i < shares.size() && !ranks.empty(); ++i) {
            const double rank = std::clamp(shares[i] * (total - 1), ranks.front(), ranks.back());
            const std::size_t above = std::ranges::lower_bound(ranks, rank) - ranks.begin();
            found[i][place] = ranks[above] == rank
                                  ? weighted[above].first
                                  : std::lerp(weighted[above - 1].first, weighted[above].first,
                                              (rank - ranks[above - 1]) / (ranks[above] - ranks[above - 1]));
        }
    }
    return found;
}

void Spread::transfer(StateArchive& archive) {
    archive.array(sums_);
    archive.array(defined_);
    archive.array(within_);
    archive.list(compactions_);
    const std::size_t levels = archive.count(levels_.size());
    archive.require(levels <= compactions_.size() + 1);
    levels_.resize(levels);
    for (std::vector<double>& level : levels_) {
        archive.list(level);
        archive.require(level.size() < capacity_ * sums_.size() && level.size() % sums_.size() == 0);
    }
}

double quantileOf(std::span<const double> sorted, double share) {
    if (sorted.empty()) {
        return undefined;
    }
    const double rank = share * static_cast<double>(sorted.size() - 1);
    return std::lerp(sorted[static_cast<std::size_t>(rank)], sorted[static_cast<std::size_t>(std::ceil(rank))],
                     rank - std::floor(rank));
}

}  // namespace tessera::analysis
