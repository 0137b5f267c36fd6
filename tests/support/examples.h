#pragma once

#include <filesystem>
#include <functional>

#include "engine/recording/saved/replay.h"
#include "engine/simulation/flags/run_file.h"

namespace tessera::test {

/// A model of `models/`, with flags such as `-t10s --set a=1`.
recording::RunSource example(const std::string& name, const std::string& flags);
/// Calls `check` for each model of `models/`, with its run settings.
void forEachExample(const std::function<void(const std::filesystem::path&, const simulation::RunFile&)>& check);

/// The port `out` of a cell of the first space.
double valueAt(recording::Playback& playback, const Coordinates& cell, double milliseconds);
/// The port `out` of all cells of a box, with the last coordinate varying fastest.
std::vector<double> valuesAt(recording::Playback& playback, const Box& box, double milliseconds);
/// The sum of the values in a box that are not `?`.
double sumAt(recording::Playback& playback, const Box& box, double milliseconds);

}  // namespace tessera::test
