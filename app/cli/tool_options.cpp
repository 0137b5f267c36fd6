#include "app/cli/tool_options.h"

#include <fmt/format.h>

#include "app/cli/option_values.h"
#include "engine/base/text.h"
#include "engine/formats/graphs/graph_reader.h"
#include "engine/recording/open_recording.h"

namespace tessera::cli {

Option memoryCapOption(std::size_t& cap) {
    return {"--memory-cap", "MB", "The most memory for checkpoints, besides the run itself (default: 64)",
            [&cap](const std::string& text) {
                constexpr int mostMegabytes = 1 << 20;
                cap = static_cast<std::size_t>(integerValue(text, recording::leastMemoryCap >> 20, mostMegabytes))
                      << 20;
            }};
}

Option threadsOption(unsigned& threads) {
    constexpr int mostThreads = 4096;
    return {
        "--threads", "N", "The most threads to use, each for one run if there are many (default: one for each core)",
        [&threads](const std::string& text) { threads = static_cast<unsigned>(integerValue(text, 1, mostThreads)); }};
}

Option PluginOptions::describe() {
    return {"--plugin", "FILE", "Load this plugin, which runs its native code; may be repeated",
            [this](const std::string& text) { libraries.emplace_back(text); }, true};
}

std::shared_ptr<const model::Extensions> PluginOptions::load() const {
    return libraries.empty() ? nullptr : std::make_shared<model::Extensions>(libraries);
}

Option outputOption(std::string& path) {
    return {"-o,--output", "FILE", "Write here instead of to standard output", storeIn(path)};
}

std::vector<Option> selectionOptions(analysis::Selection& selection) {
    const auto addCells = [&selection](const std::string& text) { selection.named.push_back(text); };
    return {{"--space", "NAME", "The cell space, if there are several", storeIn(selection.space)},
            {"--port", "NAME", "The neighbour port", storeIn(selection.port)},
            {"--cells,--cell", "CELLS", "Only this cell, 3,4 or a name, or range, (0,0)..(9,9); may be repeated",
             addCells, true}};
}

OptionGroup comparisonOptions(analysis::Comparison& comparison, unsigned& threads) {
    OptionGroup group{"Error", selectionOptions(comparison.selection)};
    group.options.insert(
        group.options.end(),
        {{"--every", "TIME", "Sample the error this often, not at each instant of the reference",
          parseInto(comparison.interval, intervalValue)},
         {"--reference", "FLAGS", "The method of the reference run, as in --reference='-q0.001' (default: unquantized)",
          parseInto(comparison.reference, simulation::RunFlags::parse)},
         threadsOption(threads)});
    return group;
}

OptionGroup RecordingOptions::describe(const std::string& name) {
    return {
        "Files",
        {{name, "FILE", "A saved run, a log of CD++ or Cadmium, or a drawlog file; - is standard input",
          storeIn(source)},
         {"-m,--model", "FILE",
          "The model, for the initial values that a classic log lacks; for Cadmium's log, also a scenario or polygons",
          storeIn(model)},
         {"--columns", "NAMES", "The ports that the values in a Cadmium log belong to, in their order, as in s,i,r",
          [this](const std::string& text) {
              const auto names = splitWords(text, ",");
              columns.assign(names.begin(), names.end());
          }},
         outputOption(output),
         plugins.describe(),
         memoryCapOption(memoryCap)}};
}

void printDiagnostic(const language::Diagnostic& diagnostic) {
    fmt::print(stderr, "{}{}", diagnostic.location.line == 0 ? "tessera: " : "",
               language::formatDiagnostic(diagnostic));
}

void warnOfDoubt(const std::string& path, const std::string& doubt) {
    if (!doubt.empty()) {
        printDiagnostic(language::warningAbout(path, doubt));
    }
}

std::pair<std::unique_ptr<recording::Playback>, recording::RunOrigin> RecordingOptions::open(
    const std::string& path) const {
    if (path.empty()) {
        throw SettingError("name a saved run, a CD++ log or a drawlog file");
    }
    model::LoadOptions options;
    options.extensions = plugins.load();
    options.cellsOnly = true;
    const bool places = formats::isCellsName(model);
    const model::LoadResult loaded = model.empty() || places ? model::LoadResult() : model::loadModel(model, options);
    for (const language::Diagnostic& diagnostic : loaded.diagnostics) {
        if (diagnostic.severity == language::Severity::Error) {
            throw language::DiagnosticError(diagnostic);
        }
    }
    const recording::OpenOptions how{loaded.model,  options.extensions,  memoryCap, true,
                                     acceptsCutOff, places ? model : "", columns};
    auto playback = recording::openRecording(path, how);
    recording::RunOrigin origin = recording::RunOrigin::ofPlayback(*playback, path, how);
    return {std::move(playback), std::move(origin)};
}

void RecordingOptions::read(const std::string& path, const std::function<void(recording::Playback&)>& work,
                            const std::vector<std::string>& addedMeasures) const {
    const auto [playback, origin] = open(path);
    recording::InputGuard(origin).protect(model).check(output);
    addedMeasures.empty() ? work(*playback) : work(*origin.openWith(addedMeasures));
    warnOfDoubt(path, playback->confirm());
}

}  // namespace tessera::cli
