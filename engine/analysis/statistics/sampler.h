#pragma once

#include <cstdint>
#include <string>
#include <vector>

namespace tessera::analysis {

/// How a study chooses the values of what varies.
struct Design {
    enum class Kind : std::uint8_t { Combinations, Table, LatinHypercube, Morris, Sobol };

    Kind kind = Kind::Combinations;
    /// The number of points of a Latin hypercube, the trajectories of Morris's design, or the base samples of Sobol's.
    std::size_t count = 1;
    /// The file of a table.
    std::string table{};

    /// Reads `all`, `lhs:N`, `morris:N`, `sobol:N` or `table:FILE`. Throws SettingError.
    static Design parse(const std::string& text);

    [[nodiscard]] bool samples() const { return kind != Kind::Combinations && kind != Kind::Table; }
    [[nodiscard]] bool givesIndices() const { return kind == Kind::Morris || kind == Kind::Sobol; }
};

/// Gives the points of a design that samples, in the unit cube. Any point can be had without those before it.
class Sampler {
public:
    /// Morris's design moves each factor by this share of its range, on a grid of four levels.
    static constexpr double morrisStep = 2.0 / 3;

    Sampler(const Design& design, std::size_t factors, std::uint64_t seed);

    /// The points come in blocks that belong together: one of Morris's trajectories, or Saltelli's points A, then A
    /// with each factor from B in turn, and then B.
    [[nodiscard]] std::size_t blockSize() const;
    [[nodiscard]] std::size_t size() const { return blocks_ * blockSize(); }
    [[nodiscard]] std::vector<double> point(std::size_t index) const;

private:
    [[nodiscard]] std::vector<double> pointOfTrajectory(std::size_t block, std::size_t moves) const;
    [[nodiscard]] std::vector<double> pointOfSaltelli(std::size_t block, std::size_t place) const;

    Design::Kind kind_;
    std::size_t blocks_;
    std::size_t factors_;
    std::uint64_t seed_;
    /// For a Latin hypercube, the stratum of each point along each factor.
    std::vector<std::vector<std::uint32_t>> strata_;
};

}  // namespace tessera::analysis
