#pragma once

#include <filesystem>

#include "engine/base/caption.h"
#include "engine/language/diagnostic.h"
#include "engine/recording/playback/series.h"

// Reads what was observed in the field, to be laid over a run.
namespace tessera::analysis {

/// One column of a table of observations.
struct Observations {
    /// The column's name, as a rule would write it.
    std::string name;
    Caption caption;
    std::vector<recording::Sample> samples{};
    /// The date of time 0, if the file has dates.
    std::optional<Time> date{};
};

/// Reads a CSV file with times, as the key `series` takes one. Missing values are left out, and so are columns of text,
/// with a warning. It gives nothing after an error.
std::vector<Observations> readObservations(const std::filesystem::path& path, language::Diagnostics& diagnostics);

}  // namespace tessera::analysis
