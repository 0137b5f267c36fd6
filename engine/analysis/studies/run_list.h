#pragma once

#include "engine/analysis/statistics/sampler.h"
#include "engine/analysis/studies/factor.h"

namespace tessera::analysis {

/// Numbers the runs of a study, and says what each one is without listing them.
///
/// Each point of the design is run with each combination of the factors that are not sampled. The points change most
/// slowly, and the last factor most quickly.
class RunList {
public:
    /// A number for each variable.
    using Values = std::vector<double>;

    RunList() = default;
    /// Throws SettingError if there would be more than a million runs.
    RunList(simulation::RunFlags base, std::vector<Factor> factors, const Design& design, std::uint64_t seed);

    [[nodiscard]] std::size_t size() const { return (sampler_ ? sampler_->size() : 1) * combinations_; }
    [[nodiscard]] std::size_t combinations() const { return combinations_; }
    [[nodiscard]] const Design& design() const { return design_; }
    /// The sampler, or nothing unless the design samples.
    [[nodiscard]] const std::optional<Sampler>& sampler() const { return sampler_; }
    [[nodiscard]] const std::vector<Factor>& factors() const { return factors_; }
    [[nodiscard]] std::vector<const Factor*> sampledFactors() const;
    /// The variables of all factors, in their order.
    [[nodiscard]] const std::vector<Variable>& variables() const { return variables_; }

    [[nodiscard]] Values valuesOf(std::size_t index) const;
    /// The values at a point and a combination. `point` gives each sampled factor as a share of its range.
    [[nodiscard]] Values valuesAt(std::span<const double> point, std::size_t combination) const;
    [[nodiscard]] simulation::RunFlags flagsOf(std::span<const double> values) const;
    /// A few runs among which each variable takes its extreme values or all its choices. If those can be loaded, the
    /// others are likely to.
    [[nodiscard]] std::vector<simulation::RunFlags> extremes() const;

    /// The names of the scenarios, by which the results are told apart. If there is only one, its name is empty.
    [[nodiscard]] const std::vector<std::string>& groups() const { return groups_; }
    [[nodiscard]] std::size_t groupOf(std::size_t index) const;
    /// The run of the first group that is otherwise the same as run `index`.
    [[nodiscard]] std::size_t partnerOf(std::size_t index) const;

private:
    void chooseGroups();
    [[nodiscard]] std::size_t levelOf(std::size_t factor, std::size_t index) const {
        return index / strides_[factor] % factors_[factor].levelCount();
    }

    simulation::RunFlags base_;
    std::vector<Factor> factors_;
    std::vector<Variable> variables_;
    Design design_;
    std::optional<Sampler> sampler_;
    /// The seed of the first point, if each point has its own. The last variable is then the seed.
    std::optional<std::uint64_t> firstSeed_;
    std::size_t combinations_ = 1;
    /// For each factor, the number of runs after which it takes its next level.
    std::vector<std::size_t> strides_;
    std::vector<std::size_t> grouping_;
    std::vector<std::string> groups_{""};
};

}  // namespace tessera::analysis
