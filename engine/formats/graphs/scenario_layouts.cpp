#include "engine/formats/graphs/scenario_layouts.h"

#include <algorithm>
#include <map>
#include <set>

#include <fmt/format.h>

#include "engine/formats/graphs/scenario_entry.h"

namespace tessera::formats {

namespace {

using Json = nlohmann::json;

bool liesWithin(const Json& cell, const Json& shape) {
    return cell.is_array() && shape.is_array() &&
           std::ranges::equal(cell, shape, [](const Json& at, const Json& size) { return at >= 0 && at < size; });
}

/// The entries of a list of single cells, each under its index in the list.
Json entriesOfList(const Json& list, const Json& scenario, const JsonFile& file, language::Diagnostics& diagnostics) {
    const auto configOf = [&](const Json& type) {
        return type.is_string() ? member(member(scenario, "default_config"), type.get<std::string>()) : Json();
    };
    Json base{{"neighborhood", member(scenario, "neighborhood")},
              {"config", configOf(member(scenario, "default_cell_type"))}};
    for (const std::string key : {"delay", "cell_type", "state"}) {
        base[key] = member(scenario, "default_" + key);
    }
    for (Json& part : base["neighborhood"]) {
        if (part.is_object() && !part.contains("vicinity")) {
            part["vicinity"] = member(scenario, "default_vicinity");
        }
    }
    Json entries{{"default", base}};
    std::set<Json> seen;
    std::map<std::string, std::pair<std::string, int>> ignored;
    for (std::size_t i = 0; i < list.size(); ++i) {
        const std::string index = std::to_string(i);
        const Json& cell = member(list[i], "cell_id");
        if (!cell.is_array()) {
            file.refuse({"cells", index}, "in a list of cells, each needs a 'cell_id' such as [2, 3]");
        }
        if (const bool inside = liesWithin(cell, member(scenario, "shape")); !inside || !seen.insert(cell).second) {
            ++ignored.try_emplace(inside ? "repeats an earlier cell" : "lies outside the grid", index, 0)
                  .first->second.second;
            continue;
        }
        Json& entry = entries[index] = list[i];
        entry["cell_map"] = Json::array({cell});
        entry.erase("neighborhood");
        if (!entry.contains("config") && entry.contains("cell_type")) {
            entry["config"] = configOf(entry["cell_type"]);
        }
        // A cell's own constants take the place of all the default ones.
        for (const auto& item : base["config"].items()) {
            if (member(entry, "config").is_object() && base["config"].is_object()) {
                entry["config"].emplace(item.key(), nullptr);
            }
        }
    }
    for (const auto& [why, first] : ignored) {
        diagnostics.add(asWarning(
            file.error({"cells", first.first},
                       fmt::format("this entry {}, so it is ignored, as in Cadmium{}", why,
                                   first.second > 1 ? fmt::format("; so are {} more", first.second - 1) : ""))));
    }
    return entries;
}

/// Gives the entries their cells. If two entries list one cell, the later in the alphabet gets it.
void handOutCells(const Json& cellMap, Json& entries, const JsonFile& file) {
    std::map<Json, std::string> owners;
    for (const auto& item : cellMap.items()) {
        if (!member(entries, item.key()).is_object() || !item.value().is_array()) {
            file.refuse({"cell_map", item.key()},
                        "'cell_map' gives a list of cells for each of some entries of 'cells'");
        }
        for (const Json& cell : item.value()) {
            owners[cell] = item.key();
        }
    }
    for (Json& entry : entries) {
        if (entry.is_object()) {
            entry["cell_map"] = Json::array();
        }
    }
    for (const auto& [cell, name] : owners) {
        if (name != "default") {
            entries[name]["cell_map"].push_back(cell);
        }
    }
}

}  // namespace

Json inLatestLayout(Json whole, const JsonFile& file, language::Diagnostics& diagnostics) {
    if (member(whole, "cells").is_array() && member(whole, "scenario").contains("shape")) {
        whole["cells"] = entriesOfList(whole["cells"], whole["scenario"], file, diagnostics);
    } else if (member(whole, "cells").is_object() && whole.contains("shape") && !whole.contains("scenario")) {
        handOutCells(member(whole, "cell_map"), whole["cells"], file);
        whole["scenario"] = {{"shape", whole["shape"]},
                             {"wrapped", whole.contains("wrapped") ? whole["wrapped"] : Json(false)}};
    }
    return whole;
}

}  // namespace tessera::formats
