#include "engine/formats/graphs/scenario_reader.h"

#include <set>

#include <fmt/format.h>

#include "engine/base/system/memory.h"
#include "engine/base/text.h"
#include "engine/base/value.h"
#include "engine/formats/csv.h"
#include "engine/formats/graphs/graph_request.h"
#include "engine/formats/graphs/places.h"
#include "engine/formats/graphs/scenario_grid.h"
#include "engine/formats/graphs/scenario_layouts.h"
#include "engine/formats/palette_file.h"

namespace tessera::formats {
namespace {

using Json = nlohmann::json;
using Role = CellGraph::Field::Role;

/// Gives cells what their entries say of them, apart from their neighbours.
class EntryReader {
public:
    explicit EntryReader(CellGraph& graph) : graph_(graph) {}

    /// What one entry gives.
    struct Values {
        std::vector<double> fields;
        double delay = 0;
        double ofClass = 0;
    };

    Values read(const ScenarioEntry& entry) {
        Values values;
        for (const auto& [key, role] : {std::pair{"state", Role::State}, {"config", Role::Constant}}) {
            for (const auto& [name, number] : entry.numbers(key, role == Role::State ? "out" : "config")) {
                const auto [field, added] = fields_.try_emplace({name, role}, fields_.size());
                if (added) {
                    addField(entry, key, {name, role, {undefined}});
                }
                values.fields.resize(fields_.size(), undefined);
                values.fields[field->second] = number;
            }
        }
        const Json delay = entry["delay"].is_null() ? "inertial" : entry["delay"];
        const auto* const kind =
            std::ranges::find(CellGraph::delayNames, delay.is_string() ? delay.get<std::string>() : "");
        if (kind == CellGraph::delayNames.end()) {
            entry.refuse({"delay"}, "the 'delay' of a cell is inertial, transport or hybrid");
        }
        values.delay = static_cast<double>(kind - CellGraph::delayNames.begin());
        const Json& model = entry["model"].is_null() ? entry["cell_type"] : entry["model"];
        const auto [known, added] =
            classes_.try_emplace(model.is_string() ? model.get<std::string>() : "default", classes_.size());
        if (added) {
            graph_.classNames.push_back(known->first);
        }
        values.ofClass = static_cast<double>(known->second);
        return values;
    }

    /// Gives a cell the values of its entry. It must be called for the cells in order.
    void give(std::size_t cell, const Values& values) const {
        const auto set = [&](SparseNumbers& numbers, double value) {
            numbers.fill = cell == 0 ? value : numbers.fill;
            numbers.set(cell, value, graph_.size());
        };
        for (std::size_t field = 0; field < graph_.fields.size(); ++field) {
            set(graph_.fields[field].values, field < values.fields.size() ? values.fields[field] : undefined);
        }
        set(graph_.delays, values.delay);
        set(graph_.classes, values.ofClass);
    }

private:
    void addField(const ScenarioEntry& entry, const std::string& key, CellGraph::Field field) const {
        const std::string lack = whyNoRoom(static_cast<double>(sizeof(double) * graph_.size() * fields_.size()));
        if (fields_.size() > mostGraphFields || !lack.empty()) {
            entry.refuse({key}, lack.empty()
                                    ? fmt::format("the cells may have at most {} numbers in 'state' and 'config'",
                                                  mostGraphFields)
                                    : "with these numbers, the scenario " + lack);
        }
        graph_.fields.push_back(std::move(field));
    }

    CellGraph& graph_;
    std::map<std::pair<std::string, Role>, std::size_t> fields_;
    std::map<std::string, std::size_t> classes_;
};

/// A log has no names for its values. They are likely in the order of `viewer`, or else of the state in the file.
void orderFields(const JsonFile& file, const Json& whole, const std::string& first, CellGraph& graph) {
    std::vector<std::string> order;
    for (const Json& view : member(whole, "viewer")) {
        order.push_back(member(view, "field").is_string() ? view["field"].get<std::string>() : "");
    }
    const auto isShown = [&](const CellGraph::Field& field) {
        return field.role != Role::State || std::ranges::count(order, plainName(field.name), plainName) > 0;
    };
    order.resize(std::ranges::all_of(graph.fields, isShown) ? order.size() : 0);
    const std::string entry = member(whole["cells"], "default").contains("state") ? "default" : first;
    std::ranges::copy(
        file.keysAt(member(whole, "scenario").contains("default_state") ? JsonFile::Path{"scenario", "default_state"}
                                                                        : JsonFile::Path{"cells", entry, "state"}),
        std::back_inserter(order));
    std::ranges::stable_sort(graph.fields, {}, [&](const CellGraph::Field& field) {
        const std::string name = plainName(field.name);
        const auto alike = std::ranges::find(order, name, plainName);
        return std::pair{alike != order.end() ? alike
                                              : std::ranges::find_if(order,
                                                                     [&](const std::string& key) {
                                                                         return name.starts_with(plainName(key) + '_');
                                                                     }),
                         std::ranges::find(order, field.name)};
    });
}

/// Gives the fields the names that rules know them by, in place of their spellings. A constant cannot have the name of
/// a port. Of two fields that differ only in letter case, the one in lower case keeps its name.
void nameFields(const JsonFile& file, CellGraph& graph, language::Diagnostics& diagnostics) {
    std::vector<CellGraph::Field*> fields;
    std::set<std::string> ports{"out"};
    std::set<std::string> wanted;
    for (CellGraph::Field& field : graph.fields) {
        fields.push_back(&field);
        (field.role == Role::State ? ports : wanted).insert(plainName(field.name));
    }
    wanted.insert(ports.begin(), ports.end());
    std::ranges::stable_sort(fields, std::greater(), &CellGraph::Field::name);
    std::set<std::string> given;
    for (CellGraph::Field* field : fields) {
        std::string plain = plainName(field->name);
        plain.insert(0, field->role == Role::Constant && ports.contains(plain) ? "config_" : "");
        std::string name = plain;
        for (int number = 2; (name != plain && wanted.contains(name)) || !given.insert(name).second; ++number) {
            name = fmt::format("{}_{}", plain, number);
        }
        if (name != plain) {
            diagnostics.add(asWarning(
                file.error({"cells", "default", field->role == Role::State ? "state" : "config", field->name},
                           fmt::format("rules ignore letter case and another field is called {}, so {} is called {}",
                                       quote(plain), quote(field->name), quote(name)))));
        }
        field->name = name;
    }
}

/// The `viewer` of a scenario gives a field n colours between n + 1 breaks.
void readColours(const JsonFile& file, const Json& views, const std::vector<std::string>& spellings, CellGraph& graph,
                 language::Diagnostics& diagnostics) {
    const auto isColour = [](const Json& colour) {
        return colour.is_array() && colour.size() == 3 && std::ranges::all_of(colour, [](const Json& part) {
                   return part.is_number() && part >= 0 && part <= UINT8_MAX;
               });
    };
    for (std::size_t i = 0; views.is_array() && i < views.size(); ++i) {
        const Json& breaks = member(views[i], "breaks");
        const Json& colours = member(views[i], "colors");
        const std::string spelling = member(views[i], "field").is_string() ? views[i]["field"].get<std::string>() : "";
        auto field = std::ranges::find(spellings, spelling);
        field = field != spellings.end() ? field : std::ranges::find(spellings, plainName(spelling), plainName);
        if (colours.is_null() || field == spellings.end()) {
            continue;
        }
        if (!breaks.is_array() || !colours.is_array() || breaks.size() != colours.size() + 1 ||
            !std::ranges::all_of(breaks, &Json::is_number) || !std::ranges::all_of(colours, isColour)) {
            diagnostics.add(asWarning(file.error({"viewer", std::to_string(i)},
                                                 "these colours are not used; they need one break more than there are "
                                                 "colours, and three numbers from 0 to 255 for each colour")));
            continue;
        }
        Palette palette;
        for (std::size_t k = 0; k < colours.size(); ++k) {
            const auto parts = colours[k].get<std::array<std::uint8_t, 3>>();
            palette.ranges.push_back(
                {breaks[k].get<double>(), breaks[k + 1].get<double>(), {parts[0], parts[1], parts[2]}, {}});
        }
        graph.palettes.emplace(graph.fields[field - spellings.begin()].name, writePaletteFile(palette, false));
    }
}

void addNamedEdges(const ScenarioEntry& entry, std::uint32_t cell, const CellGraph& graph, EdgeList& edges) {
    if (!entry["neighborhood"].is_object()) {
        entry.refuse(
            {"neighborhood"},
            fmt::format(
                R"({} needs a 'neighborhood' of names and weights, such as {{"a": 0.5}}; a grid needs 'scenario')",
                quote(entry.name())));
    }
    for (const auto& item : entry["neighborhood"].items()) {
        const JsonFile::Path path{"neighborhood", item.key()};
        if (const auto source = graph.names.find(item.key())) {
            edges.add(*source, cell, entry.vicinity(item.value(), path, edges));
        } else if (item.key() != "default_cell_id") {  // That key is Cadmium 1's placeholder.
            entry.refuse(path, graph.names.whyUnknown(item.key()));
        }
    }
}

}  // namespace

void readScenario(const JsonFile& file, CellGraph& graph, EdgeList& edges, language::Diagnostics& diagnostics) {
    file.refuseRepeats({2, 4});
    const Json whole = inLatestLayout(Json::parse(file.text()), file, diagnostics);
    const Json& cells = member(whole, "cells");
    if (!cells.is_object()) {
        file.refuse({"cells"},
                    "'cells' is an object, from names to their configurations; a list needs a 'scenario' with the "
                    "'shape' of a grid");
    }
    graph.isScenario = true;
    graph.readsItself.ofCells.fill = 0;
    graph.columns[0].ofCells.fill = 0;
    EntryReader reader(graph);
    std::vector<std::string> names;
    for (const auto& item : cells.items()) {
        names.insert(names.end(), item.key() != "default" ? 1 : 0, item.key());
        for (const char* key : {"eic", "eoc"}) {
            if (!member(item.value(), key).empty()) {
                diagnostics.add(asWarning(
                    file.error({"cells", item.key(), key},
                               fmt::format("'{}' is not read; give the cells a 'link' in the model instead", key))));
            }
        }
    }
    if (whole.contains("scenario")) {
        std::vector<ScenarioEntry> entries{{file, cells, "default"}};
        std::ranges::for_each(names, [&](const std::string& name) { entries.emplace_back(file, cells, name); });
        const std::vector<std::uint32_t> entryOf =
            readScenarioGrid(file, whole["scenario"], entries, graph, edges, diagnostics);
        std::vector<EntryReader::Values> values;
        std::ranges::for_each(entries, [&](const ScenarioEntry& entry) { values.push_back(reader.read(entry)); });
        for (std::size_t cell = 0; cell < graph.size(); ++cell) {
            reader.give(cell, values[entryOf[cell]]);
        }
    } else {
        if (names.empty() || names[0].empty()) {
            file.refuse({"cells", ""},
                        names.empty()
                            ? "there is no cell here but 'default', and no 'scenario' with the shape of a grid"
                            : "this cell has no name");
        }
        std::ranges::for_each(names, [&](const std::string& name) { graph.names.add(name); });
        for (std::uint32_t cell = 0; cell < graph.size(); ++cell) {
            const ScenarioEntry entry(file, cells, names[cell]);
            reader.give(cell, reader.read(entry));
            addNamedEdges(entry, cell, graph, edges);
        }
        placeByFields(graph);
    }
    orderFields(file, whole, names.empty() ? "" : names[0], graph);
    std::vector<std::string> spellings;
    std::ranges::transform(graph.fields, std::back_inserter(spellings), &CellGraph::Field::name);
    nameFields(file, graph, diagnostics);
    readColours(file, member(whole, "viewer"), spellings, graph, diagnostics);
}

}  // namespace tessera::formats
