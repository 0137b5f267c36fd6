#include <algorithm>
#include <memory>
#include <set>

#include <fmt/format.h>

#include "app/cli/commands.h"
#include "app/cli/option_values.h"
#include "engine/analysis/landscapes/new_model.h"
#include "engine/base/text.h"

namespace tessera::cli {
namespace {

/// The options and the work of `tessera new`, which writes a model on the user's rasters.
struct NewFromLandscape {
    std::string kind;
    std::string folder;
    /// The option that gave the place, unless that was `--place`.
    std::string placeName;
    analysis::NewModelRequest request;
    /// The values given to the options that choose a variant of the model, by option name.
    std::map<std::string, std::string> variants;

    [[nodiscard]] Status execute() const {
        analysis::Starter starter = analysis::starterOf(kind);
        for (const auto& [option, word] : variants) {
            starter = analysis::variantOf(starter, option, word);
        }
        if (!placeName.empty() && (!starter.place || placeName != starter.place->name)) {
            throw SettingError(fmt::format("a {} takes no --{}", starter.name, placeName));
        }
        const analysis::ModelDraft draft(starter, request);
        const std::string path = draft.writeTo(folder);
        fmt::print("{} is written\n", path);
        for (const analysis::InputPreview& input : draft.inputs()) {
            fmt::print("  {}\n", input.supply.describe());
            for (const std::string& concern : input.supply.concerns) {
                fmt::print("  warning: {}\n", concern);
            }
        }
        for (const std::string& finding : draft.findings()) {
            fmt::print("  {}\n", finding);
        }
        fmt::print("Open it with: tessera-studio {}\n", path);
        return Status::Done;
    }

    void give(const std::string& text) {
        const auto words = splitWords(text);
        if (words.size() < 2) {
            throw SettingError("expected an input and what gives it, such as 'rain storm.csv unit mm', but found " +
                               quote(text));
        }
        request.gives[std::string(words[0])] = trim(trim(text).substr(words[0].size()));
    }

    /// The options of one kind of model, except those that an earlier kind has already put in `described`.
    OptionGroup describe(const analysis::Starter& starter, std::set<std::string>& described) {
        OptionGroup group{fmt::format("For a {}", starter.name), {}};
        for (const analysis::Starter::Ask* ask : starter.options()) {
            if (described.insert(ask->option).second) {
                const auto take = [this, ask](const std::string& value) {
                    if (ask->isPlaced) {
                        request.placed.emplace(ask->option, value);
                    } else {
                        request.files[ask->option] = value;
                    }
                };
                group.options.push_back(
                    {"--" + ask->option, ask->isPlaced ? "X,Y=FILE" : "FILE", ask->help, take, ask->isPlaced});
            }
        }
        if (const auto& variant = starter.variant; variant && described.insert(variant->option).second) {
            group.options.push_back(
                {"--" + variant->option, variant->own + '|' + variant->word, variant->help,
                 [this, option = variant->option](const std::string& word) { variants[option] = word; }});
        }
        if (const auto& place = starter.place; place && described.insert(place->name).second) {
            group.options.push_back(
                {"--" + place->name, "X,Y", place->help, [this, name = place->name](const std::string& text) {
                     request.place = text;
                     placeName = name;
                 }});
        }
        return group;
    }
};

}  // namespace

Command newCommand() {
    const auto options = std::make_shared<NewFromLandscape>();
    const Option give{
        "--give", "'INPUT ...'",
        "A file or a number for an input of the module, or words for its file, such as 'windSpeed column WS unit mph'",
        [options](const std::string& text) { options->give(text); }, true};
    std::vector<OptionGroup> groups{
        {"Model",
         {{"KIND", "KIND", "wildfire, canadian-fire, flood, plume, or the file of a module", storeIn(options->kind)},
          {"FOLDER", "FOLDER", "Where the model goes, with copies of its files", storeIn(options->folder)},
          give,
          {"--place", "X,Y", "The place that the module asks for, on the map or such as 3.1E,41.5N",
           storeIn(options->request.place)},
          {"--start", "DATE", "The date of time 0 (default: when all the data have begun)",
           storeIn(options->request.start)}}}};
    std::set<std::string> described;
    for (const analysis::Starter& starter : analysis::shippedStarters()) {
        groups.push_back(options->describe(starter, described));
    }
    std::erase_if(groups, [](const OptionGroup& group) { return group.options.empty(); });
    return {"new", "Write a model of a wildfire, a flood, a plume or your own module on your own data", groups,
            [options] { return options->execute(); }};
}

}  // namespace tessera::cli
