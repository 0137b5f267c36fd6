#pragma once

#include "tests/support/models.h"
#include "tests/support/scratch.h"

namespace tessera::test {

/// A model of one graph `c`, with `keys` on line 5 and `rules` from line 7.
std::string graphModel(const std::string& keys, const std::string& rules = "rule : { } 0 { t }");

/// Writes `files` to disk, where a graph's files have to be, and returns them with the model. The model's keys use the
/// names that they have in `files`.
Files onDisk(Scratch& scratch, const std::string& model, const Files& files);

/// GeoJSON with a feature on each line from the second. Each is its properties and its geometry.
std::string featuresOf(const std::vector<std::pair<std::string, std::string>>& features);
/// The geometry of an upright rectangle.
std::string rectangle(double west, double south, double east, double north);

/// `cells.csv` and `edges.csv` of a random directed graph with a hub and a cell that reads none, and rules for it.
struct RandomGraph {
    explicit RandomGraph(unsigned seed);

    std::string model;
    Files files;
    std::string flags;
};

}  // namespace tessera::test
