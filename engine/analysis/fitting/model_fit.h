#pragma once

#include "engine/analysis/measures/selection.h"
#include "engine/base/system/output_file.h"

// Turns recorded cell values into a GDEVS model that reproduces them with polynomials.
namespace tessera::analysis {

/// Which recorded cells to fit with polynomials, of what order, and how closely.
struct FitSettings {
    Selection selection;
    std::size_t order = 1;
    double tolerance = 0;
    /// The time between samples. By default, the samples are at the instants of the recording.
    std::optional<Time> interval;
};

/// How much was fitted, and how many polynomial segments that took.
struct FitSummary {
    std::size_t cells = 0;
    std::size_t samples = 0;
    std::size_t segments = 0;
};

/// Writes a GDEVS model whose cells follow the selected ones within the tolerance at every sample. One cell gives a
/// model of one cell; several give a space of the recorded shape, in which the others are `?`.
FitSummary fitModel(recording::Playback& playback, const FitSettings& settings, OutputFile& out);

}  // namespace tessera::analysis
