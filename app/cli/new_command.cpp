#include <algorithm>
#include <memory>
#include <set>

#include <fmt/format.h>

#include "app/cli/commands.h"
#include "app/cli/option_values.h"
#include "engine/analysis/landscapes/new_model.h"

namespace tessera::cli {
namespace {

/// The options and the work of `tessera new`, which writes a model on the user's rasters.
struct NewFromLandscape {
    std::string kindName;
    std::string placeName;
    analysis::NewModelRequest request;

    [[nodiscard]] Status execute() const {
        std::vector<std::string> names;
        std::ranges::transform(analysis::landscapeKinds(), std::back_inserter(names),
                               [](const auto& kind) { return std::string(kind.name); });
        const analysis::LandscapeKind& kind = analysis::landscapeKinds()[choiceValue(kindName, names)];
        if (request.place && placeName != kind.place.name) {
            throw SettingError(fmt::format("a {} takes no --{}", kind.name, placeName));
        }
        const analysis::NewModel made = analysis::writeNewModel(kind, request);
        fmt::print("{} is written\n", made.path.string());
        for (const std::string& finding : made.findings) {
            fmt::print("  {}\n", finding);
        }
        fmt::print("Open it with: tessera-studio {}\n", made.path.string());
        return Status::Done;
    }

    /// Without the options that an earlier kind has too.
    OptionGroup describe(const analysis::LandscapeKind& kind, std::set<std::string_view>& described) {
        OptionGroup group{fmt::format("For a {}", kind.name), {}};
        for (const analysis::LandscapeKind::Input& input : kind.files) {
            const std::string name(input.name);
            if (described.insert(input.name).second) {
                group.options.push_back({"--" + name, "FILE", std::string(input.help),
                                         [this, name](const std::string& path) { request.files[name] = path; }});
            }
        }
        group.options.push_back({fmt::format("--{}", kind.place.name), "X,Y", std::string(kind.place.help),
                                 [this, &kind](const std::string& text) {
                                     request.place = analysis::placeValue(text);
                                     placeName = kind.place.name;
                                 }});
        return group;
    }
};

}  // namespace

Command newCommand() {
    const auto options = std::make_shared<NewFromLandscape>();
    std::vector<OptionGroup> groups{
        {"Model",
         {{"KIND", "KIND", "wildfire, flood or plume", storeIn(options->kindName)},
          {"FOLDER", "FOLDER", "Where the model goes, with copies of its files",
           [&folder = options->request.folder](const std::string& path) { folder = path; }}}}};
    std::set<std::string_view> described;
    for (const analysis::LandscapeKind& kind : analysis::landscapeKinds()) {
        groups.push_back(options->describe(kind, described));
    }
    return {"new", "Write a model of a wildfire, a flood or a plume on your own rasters", groups,
            [options] { return options->execute(); }};
}

}  // namespace tessera::cli
