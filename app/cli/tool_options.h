#pragma once

#include <memory>

#include "app/cli/command.h"
#include "engine/analysis/experiments/trial.h"
#include "engine/recording/input_guard.h"
#include "engine/recording/saved/checkpoint_store.h"

// Options that several of the tools share.
namespace tessera::cli {

Option memoryCapOption(std::size_t& cap);
Option threadsOption(unsigned& threads);
Option outputOption(std::string& path);
/// The options that select cells: --space, --port and --cells.
std::vector<Option> selectionOptions(analysis::Selection& selection);
/// The options of selectionOptions(), and those that say how a sweep or a search judges its runs.
OptionGroup comparisonOptions(analysis::Comparison& comparison, unsigned& threads);

void printDiagnostic(const language::Diagnostic& diagnostic);
/// Prints `doubt`, the warning that Playback::confirm() returned for a file, unless it is empty.
void warnOfDoubt(const std::string& path, const std::string& doubt);

/// The plugins that the user names. Nothing else makes the command line load native code.
struct PluginOptions {
    std::vector<std::filesystem::path> libraries;

    Option describe();
    /// Loads the named plugins, or returns null if none is named. Throws FileError.
    [[nodiscard]] std::shared_ptr<const model::Extensions> load() const;
};

/// The options of a tool that reads recordings and writes text.
struct RecordingOptions {
    std::string source;
    std::string model;
    PluginOptions plugins;
    std::string output = "-";
    std::size_t memoryCap = recording::defaultMemoryCap;
    bool acceptsCutOff = false;
    std::vector<std::string> columns;

    /// The options as a group. `name` is what the help calls the recording.
    OptionGroup describe(const std::string& name = "RECORDING");
    /// Opens the recording at `path`, and returns its playback and its origin. Throws FileError.
    [[nodiscard]] std::pair<std::unique_ptr<recording::Playback>, recording::RunOrigin> open(
        const std::string& path) const;
    /// Opens a recording and passes it to `work`, then warns if the data read may differ from what was saved. Both
    /// overloads throw FileError.
    void read(const std::function<void(recording::Playback&)>& work) const { read(source, work); }
    void read(const std::string& path, const std::function<void(recording::Playback&)>& work,
              const std::vector<std::string>& addedMeasures = {}) const;
};

}  // namespace tessera::cli
