#include "engine/analysis/landscapes/new_model.h"

#include <algorithm>
#include <set>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "engine/analysis/landscapes/map_survey.h"
#include "engine/analysis/landscapes/model_folder.h"
#include "engine/analysis/landscapes/model_text.h"
#include "engine/base/setting_values.h"
#include "engine/base/text.h"
#include "engine/formats/tables/dates.h"
#include "engine/model/loading/load_model.h"

namespace tessera::analysis {
namespace {

/// Loads a model in the folder, and collects its warnings, except those about the entries in `extra`.
std::shared_ptr<const model::Model> tryModel(ModelFolder& folder, const std::string& name, const std::string& text,
                                             const std::string& extra, std::vector<std::string>& warnings) {
    folder.write(name, text + extra);
    const model::LoadResult loaded = model::loadModel(folder.path() / name);
    warnings.clear();
    for (language::Diagnostic problem : loaded.diagnostics) {
        // The model's file is only temporary, so messages must not point at it.
        const bool isOfModel = problem.location.file == (folder.path() / name).string();
        problem.location.file = folder.inUsersNames(problem.location.file);
        problem.message = folder.inUsersNames(problem.message);
        if (problem.severity == language::Severity::Error && isOfModel) {
            throw FileError(problem.message);
        }
        if (problem.severity == language::Severity::Error) {
            problem.notes.clear();
            throw language::DiagnosticError(problem);
        }
        if (!isOfModel) {
            warnings.push_back(
                fmt::format("warning: {}:{}: {}", problem.location.file, problem.location.line, problem.message));
        } else if (std::cmp_less_equal(problem.location.line, std::ranges::count(text, '\n'))) {
            warnings.push_back("warning: " + problem.message);
        }
    }
    return loaded.model;
}

/// The date at which all the data have begun, if they begin on different ones.
std::string commonStart(const model::CellSpaceModel& space) {
    std::set<Time> dates;
    for (const model::Supply& supply : space.supplies) {
        if (supply.date) {
            dates.insert(*supply.date);
        }
    }
    return dates.size() > 1 ? formats::formatDate(*dates.rbegin()) : "";
}

Time stopTimeOf(const Starter& starter, const model::CellSpaceModel& space) {
    Time last;
    for (const model::Supply& supply : space.supplies) {
        last = std::max(last, supply.length + (supply.date && space.start ? *supply.date - *space.start : Time()));
    }
    return last > Time() ? last + starter.after : starter.lasts;
}

/// Writes the part and the unit that were found for each file into its choice, so that the model's text states them
/// where the user can read and change them.
void spellOut(std::vector<InputChoice>& choices, const model::CellSpaceModel& space) {
    for (InputChoice& choice : choices) {
        const auto supply = std::ranges::find_if(space.supplies, [&](const model::Supply& each) {
            return each.input == choice.ask->input.spelling &&
                   (choice.place.empty() || (choice.source && each.file == choice.source->file));
        });
        if (choice.source && supply != space.supplies.end()) {
            language::DataSource& source = *choice.source;
            source.part = source.part.empty() && !source.band && supply->part.find('"') == std::string::npos
                              ? supply->part
                              : source.part;
            source.unit = supply->isUnitAssumed && !supply->unit.empty() ? supply->unit : source.unit;
        }
    }
}

/// Warns of each file that has bands to spare, if an input that could be one of them has found none by its name.
void warnOfSpareBands(std::span<const InputChoice> choices, const ModelFolder& folder,
                      std::vector<std::string>& findings) {
    std::vector<std::string> lacking;
    std::map<std::string, std::size_t> uses;
    for (const auto& [ask, source, value, place] : choices) {
        if (source && !source->mayBeTable() && !source->every) {
            ++uses[source->file];
        } else if (!source && !value && ask->isAlongside) {
            lacking.push_back(ask->input.spelling);
        }
    }
    for (const auto& [file, count] : uses) {
        const auto parts = lacking.empty() ? std::vector<std::string>() : partNamesIn((folder.path() / file).string());
        if (parts.size() > count && parts[0].starts_with("band")) {
            findings.push_back(
                fmt::format("warning: {} has bands that are not used, and nothing gives {}; name a band "
                            "and its unit, as in --give '{} band N unit UNIT'",
                            folder.inUsersNames(file), fmt::join(lacking, ", "), lacking[0]));
        }
    }
}

/// The cells near `cell`, and the label and unit of the measure that sums them. One cell would not do, since a stream
/// may be many cells wide where it leaves the map.
std::pair<Box, std::string> cellsAround(const Coordinates& cell, const Starter::Place& place,
                                        const model::CellSpaceModel& space) {
    constexpr int reach = 10;
    Box box = space.shape.all();
    for (const std::size_t axis : {0, 1}) {
        box.first[axis] = std::max(0, cell[axis] - reach);
        box.last[axis] = std::min(box.last[axis], cell[axis] + reach);
    }
    const auto port =
        static_cast<std::size_t>(std::ranges::find(space.ports, toLower(place.output)) - space.ports.begin());
    const Caption caption = space.captions.contains(port) ? space.captions.at(port) : Caption{place.output, ""};
    return {box, fmt::format(R"("{} at the {}" "{}")", caption.label, place.name, caption.unit)};
}

std::vector<InputPreview> previewsOf(const Starter::Ask& ask, const Starter& starter, const MapSurvey& survey) {
    std::vector<InputPreview> inputs;
    for (const auto& supply : survey.space().supplies) {
        if (supply.input != ask.input.spelling || (ask.isPlaced && supply.length == Time())) {
            continue;
        }
        inputs.push_back(survey.previewOf(supply));
        if (starter.place && toLower(starter.place->unless) == ask.input.name.text && !survey.suitsUnder(supply)) {
            inputs.back().supply.concerns.push_back(
                fmt::format("{} holds in none of these cells, so they cannot be the {}", quote(starter.place->on),
                            starter.place->name));
        }
    }
    return inputs;
}

std::string paletteOf(const Starter& starter, const ModelFolder& folder, Time until) {
    const auto file = language::SourceLoader(folder.path() / starter.name).openSideFile(starter.palette).file;
    return !file ? "" : starter.hasIsochrones ? stretchedIsochrones(file->text(), until) : std::string(file->text());
}

}  // namespace

ModelDraft::ModelDraft(const Starter& starter, const NewModelRequest& request)
    : name_(starter.name + ".ma"), folder_(std::make_shared<ModelFolder>()) {
    if (!request.place.empty() && !starter.place) {
        throw SettingError(fmt::format("a {} takes no place", starter.name));
    }
    if (!request.start.empty() && !formats::parseDate(request.start)) {
        throw SettingError("expected a date such as 2026-07-01 14:00, but found " + quote(request.start));
    }
    std::vector<InputChoice> choices = chooseInputs(starter, request);
    if (!starter.file.empty()) {
        folder_->takeModule(starter.file);
    }
    bool needsPlace = starter.place.has_value();
    for (auto& [ask, source, value, place] : choices) {
        if (source) {
            const bool isOfOption = request.files.contains(ask->option) &&
                                    request.files.at(ask->option).find(source->file) != std::string::npos;
            const bool isShared = std::ranges::count(starter.asks, ask->option, &Starter::Ask::option) != 1;
            source->file = folder_->take(*source, isOfOption || !isShared ? ask->option : ask->input.name.text);
            needsPlace =
                needsPlace && (!request.place.empty() || toLower(starter.place.value().unless) != ask->input.name.text);
        }
    }

    std::string start = request.start;
    std::vector<std::string> warnings;
    const std::string extra = starter.place ? MapSurvey::entriesFor(starter.place.value()) : "";
    auto model = tryModel(*folder_, name_, modelText(starter, choices, start, {}), extra, warnings);
    if (const std::string common = commonStart(model->spaces[0]); start.empty() && !common.empty()) {
        start = common;
        findings_.push_back(fmt::format("the run starts on {}, when all the data have begun", start));
        model = tryModel(*folder_, name_, modelText(starter, choices, start, {}), extra, warnings);
    }
    const MapSurvey survey(model);
    const model::CellSpaceModel& space = survey.space();
    if (!space.grid || !space.grid->transform) {
        findings_.push_back(
            fmt::format("the map has {} rows and {} columns, and no place", space.shape.rows(), space.shape.columns()));
    }
    for (const std::string& note : space.mapNotes) {
        findings_.push_back(folder_->inUsersNames(note));
    }
    for (const Starter::Ask& ask : starter.asks) {
        for (InputPreview& input : previewsOf(ask, starter, survey)) {
            input.supply.file = folder_->inUsersNames(input.supply.file);
            inputs_.push_back(std::move(input));
        }
    }
    std::optional<PlacedCell> placed;
    try {
        if (needsPlace) {
            const Coordinates cell = survey.findCell(starter.place.value(), request.place, findings_);
            placed = {cell, survey.positionOf(cell), survey.bounds()};
            if (request.place.empty() && !starter.place->gathered.empty()) {
                placed->around = cellsAround(cell, *starter.place, space);
            }
        }
    } catch (const FileError& error) {
        throw FileError(folder_->inUsersNames(error.what()));
    }
    const auto noteWarnings = [&] {
        std::ranges::copy_if(warnings, std::back_inserter(findings_),
                             [&](const std::string& warning) { return std::ranges::count(findings_, warning) == 0; });
    };
    noteWarnings();
    warnOfSpareBands(choices, *folder_, findings_);

    spellOut(choices, space);
    const Time until = stopTimeOf(starter, space);
    folder_->write(starter.name + ".run", fmt::format("until : {}\n", formatTime(until)));
    if (const std::string palette = starter.palette.empty() ? "" : paletteOf(starter, *folder_, until);
        !palette.empty()) {
        folder_->write(starter.name + ".pal", palette);
    }
    tryModel(*folder_, name_, modelText(starter, choices, start, placed), "", warnings);
    noteWarnings();
}

std::filesystem::path ModelDraft::writeTo(const std::filesystem::path& folder) const {
    if (folder.empty()) {
        throw SettingError("name the folder for the model");
    }
    if (std::error_code ignored; std::filesystem::exists(folder / name_, ignored)) {
        throw FileError((folder / name_).string() + " exists already; name another folder");
    }
    folder_->copyTo(folder);
    return folder / name_;
}

}  // namespace tessera::analysis
