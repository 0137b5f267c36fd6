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

    /// The model, and the flags that change how it is loaded.
    OptionGroup describeModel();
    /// Those, and all other flags of a run.
    std::vector<OptionGroup> describeRun();

    /// Prints the diagnostics. Nothing if there were errors. Only the flags of describeModel() are looked at.
    [[nodiscard]] std::optional<Loaded> loadAndReport() const;

private:
    void takeSettings();
    OptionGroup describe(const std::string& title, simulation::RunFlag::Group group);
};

}  // namespace tessera::cli
