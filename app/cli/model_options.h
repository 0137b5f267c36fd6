#pragma once

#include <memory>

#include "app/cli/tool_options.h"
#include "engine/recording/saved/run_source.h"

namespace tessera::cli {

/// The options that name a model and say how to run it.
struct ModelOptions {
    /// A model without errors, and all that it takes to load it again.
    struct Loaded {
        std::shared_ptr<const model::Model> model;
        recording::RunSource source;
    };

    std::filesystem::path path;
    simulation::RunFlags flags;
    PluginOptions plugins;

    /// The options that name the model and change how it is loaded.
    OptionGroup describeModel();
    /// The options of describeModel(), and all other flags of a run.
    std::vector<OptionGroup> describeRun();

    /// Loads the model and prints the diagnostics. Returns nothing if there were errors. Only the flags of
    /// describeModel() are used.
    [[nodiscard]] std::optional<Loaded> loadAndReport() const;

private:
    void takeSettings();
    OptionGroup describe(const std::string& title, simulation::RunFlag::Group group);
};

}  // namespace tessera::cli
