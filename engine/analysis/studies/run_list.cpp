#include "engine/analysis/studies/run_list.h"

#include <ranges>

#include "engine/base/setting_values.h"

namespace tessera::analysis {

using simulation::RunFlags;

RunList::RunList(RunFlags base, std::vector<Factor> factors, const Design& design, std::uint64_t seed)
    : base_(std::move(base)), factors_(std::move(factors)), design_(design), strides_(factors_.size()) {
    constexpr std::size_t mostRuns = 1'000'000;
    const auto checkSize = [](std::size_t runs) {
        if (runs > mostRuns) {
            throw SettingError("a sweep may have at most a million runs");
        }
    };
    for (std::size_t factor = factors_.size(); factor-- > 0;) {
        strides_[factor] = combinations_;
        checkSize(combinations_ *= factors_[factor].isSampled ? 1 : factors_[factor].levelCount());
    }
    for (const Factor& factor : factors_) {
        std::ranges::copy(factor.variables, std::back_inserter(variables_));
    }
    if (design.samples()) {
        sampler_.emplace(design, sampledFactors().size(), seed);
        checkSize(size());
    }
    // A Latin hypercube samples all that is uncertain, which includes chance, so each point gets its own seed.
    if (design.kind == Design::Kind::LatinHypercube && std::ranges::none_of(variables_, &Variable::isSeed)) {
        firstSeed_ = seed;
        variables_.push_back({"seed", {}, simulation::setting::seed.flag});
    }
    chooseGroups();
}

void RunList::chooseGroups() {
    constexpr std::size_t mostGroups = 8;
    const bool hasScenarios = std::ranges::count(factors_, Factor::Grouping::Always, &Factor::grouping) > 0;
    for (std::size_t place = 0; place < factors_.size(); ++place) {
        const Factor& factor = factors_[place];
        if (hasScenarios ? factor.grouping != Factor::Grouping::Always
                         : factor.isSampled || factor.grouping == Factor::Grouping::Never || factor.levelCount() < 2 ||
                               groups_.size() * factor.levelCount() > mostGroups) {
            continue;
        }
        grouping_.push_back(place);
        const Variable& variable = factor.variables[0];
        for (const std::string& earlier : std::exchange(groups_, {})) {
            for (const double level : factor.levels) {
                const std::string value = variable.flag.empty()
                                              ? variable.choices[static_cast<std::size_t>(level)].label
                                              : fmt::format("{}", level);
                groups_.push_back(fmt::format("{}{}{}{}", earlier, earlier.empty() ? "" : ", ",
                                              hasScenarios ? "" : variable.name + " = ", value));
            }
        }
    }
}

std::vector<const Factor*> RunList::sampledFactors() const {
    std::vector<const Factor*> sampled;
    for (const Factor& factor : factors_ | std::views::filter(&Factor::isSampled)) {
        sampled.push_back(&factor);
    }
    return sampled;
}

RunList::Values RunList::valuesAt(std::span<const double> point, std::size_t combination) const {
    Values values;
    for (std::size_t factor = 0, axis = 0; factor < factors_.size(); ++factor) {
        factors_[factor].isSampled ? factors_[factor].addAt(point[axis++], values)
                                   : factors_[factor].addLevel(levelOf(factor, combination), values);
    }
    return values;
}

RunList::Values RunList::valuesOf(std::size_t index) const {
    const std::size_t point = index / combinations_;
    Values values = valuesAt(sampler_ ? sampler_->point(point) : std::vector<double>(), index % combinations_);
    if (firstSeed_) {
        values.push_back(static_cast<double>(*firstSeed_ + point));
    }
    return values;
}

RunFlags RunList::flagsOf(std::span<const double> values) const {
    RunFlags flags = base_;
    for (std::size_t place = 0; place < values.size(); ++place) {
        variables_[place].apply(values[place], flags);
    }
    return flags;
}

std::vector<RunFlags> RunList::extremes() const {
    constexpr double middle = 0.5;
    const Values usual = valuesAt(std::vector(factors_.size(), middle), 0);
    std::set<Values> chosen{usual};
    std::size_t first = 0;
    for (const Factor& factor : factors_) {
        const std::size_t width = factor.variables.size();
        for (std::size_t column = 0; column < width && !(width == 1 && factor.variables[0].isSeed()); ++column) {
            // For each value of the variable, one level that has it.
            std::map<double, std::size_t> levels;
            for (std::size_t level = 0; level < factor.levelCount(); ++level) {
                levels.emplace(factor.levels[level * width + column], level);
            }
            if (!factor.variables[column].flag.empty() && levels.size() > 2) {
                levels.erase(std::next(levels.begin()), std::prev(levels.end()));
            }
            for (const std::size_t level : levels | std::views::values) {
                Values values = usual;
                std::ranges::copy(std::span(factor.levels).subspan(level * width, width), &values[first]);
                chosen.insert(values);
            }
        }
        first += width;
    }
    std::vector<RunFlags> runs;
    std::ranges::transform(chosen, std::back_inserter(runs), [this](const Values& values) { return flagsOf(values); });
    return runs;
}

std::size_t RunList::groupOf(std::size_t index) const {
    std::size_t group = 0;
    for (const std::size_t factor : grouping_) {
        group = group * factors_[factor].levelCount() + levelOf(factor, index);
    }
    return group;
}

std::size_t RunList::partnerOf(std::size_t index) const {
    std::size_t partner = index;
    for (const std::size_t factor : grouping_) {
        partner -= levelOf(factor, index) * strides_[factor];
    }
    return partner;
}

}  // namespace tessera::analysis
