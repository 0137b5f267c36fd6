#include <mutex>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "app/cli/commands.h"
#include "app/cli/model_options.h"
#include "app/cli/option_values.h"
#include "app/cli/progress_bar.h"
#include "engine/cdpp/class_builder.h"

namespace tessera::cli {
namespace {

/// The options of `tessera build`, and its work.
struct BuildClasses {
    std::string folder = ".";
    std::string plugin;

    [[nodiscard]] Status execute() const {
        if (plugin.empty() || plugin == "-") {
            throw SettingError("name the plugin to write, as in -o classes.so");
        }
        const cdpp::ClassFolder classes = cdpp::findClasses(folder);
        recording::InputGuard guard;
        for (const auto& inputs : {classes.sources, classes.headers, {classes.registry}}) {
            std::ranges::for_each(inputs, [&](const std::filesystem::path& input) { guard.protect(input); });
        }
        guard.check(plugin);
        ProgressBar progress(true);
        std::mutex showing;
        interrupted();
        const cdpp::BuildResult result = cdpp::buildClasses(classes, plugin, [&](double part) {
            const std::scoped_lock lock(showing);
            if (progress.due()) {
                progress.show(part, "compiling");
            }
            return !interrupted();
        });
        progress.clear();
        if (interrupted()) {
            return Status::Interrupted;
        }
        std::ranges::for_each(result.diagnostics, printDiagnostic);
        if (result.classes.empty()) {
            return Status::BadInput;
        }
        fmt::print("{}: {}\n", plugin, fmt::join(result.classes, ", "));
        return Status::Done;
    }
};

}  // namespace

Command buildCommand() {
    const auto build = std::make_shared<BuildClasses>();
    return {
        "build",
        "Compile atomic models that were written in C++ for CD++ into a plugin",
        {{"Files",
          {{"FOLDER", "FOLDER", "Where the classes and their register.cpp are (default: here)", storeIn(build->folder)},
           {"-o,--output", "FILE", "The plugin, for --plugin", storeIn(build->plugin)}}}},
        [build] { return build->execute(); }};
}

}  // namespace tessera::cli
