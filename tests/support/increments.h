#pragma once

#include "tests/support/models.h"

namespace tessera::test {

/// A run of a model that ends exactly at a given time, with its values at some times on the way.
struct SampledRun {
    SampledRun(const Files& files, double seconds, const std::string& flags, int samples = 20);

    /// The greatest distance of a value from that of another run, as a share of the other's range.
    [[nodiscard]] double errorAgainst(const SampledRun& exact) const;
    /// The greatest distance of the first measure from that of another run, as a share of the other's largest.
    [[nodiscard]] double driftAgainst(const SampledRun& exact) const;

    /// All ports of all cells of the first space, sample by sample.
    std::vector<double> values;
    std::vector<double> firstMeasure;
    simulation::Statistics statistics;
    /// The messages of the run's warnings, each on a line.
    std::string warnings;
};

/// Models whose first measure is a total that their rules keep or feed at a known rate, by name. Their steps take a
/// second. Between them they have each lattice, a graph, arrays, variables, limited fluxes and all that comes from
/// outside.
const std::map<std::string, Files>& conservingModels();

}  // namespace tessera::test
