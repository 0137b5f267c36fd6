#pragma once

#include "engine/analysis/landscapes/new_model.h"
#include "engine/language/data_source.h"

// Decides which file or number gives each input of a new model.
namespace tessera::analysis {

/// What gives one input: a file, or else a number, or else nothing.
struct InputChoice {
    const Starter::Ask* ask = nullptr;
    std::optional<language::DataSource> source{};
    /// The value of the input's parameter, in the input's unit.
    std::optional<double> value{};
    /// If not empty, the series is given only at this place.
    std::string place{};
};

/// Makes a choice for each of the starter's inputs. Throws SettingError for a request that does not fit the starter,
/// and FileError or DiagnosticError for a file that does not fit it.
std::vector<InputChoice> chooseInputs(const Starter& starter, const NewModelRequest& request);

/// The columns, variables or bands of the file that an option's value names, as a source would name them. It is empty
/// if the file cannot be read.
std::vector<std::string> partNamesIn(const std::string& value);

}  // namespace tessera::analysis
