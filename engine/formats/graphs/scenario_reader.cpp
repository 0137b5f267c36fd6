#include "engine/formats/graphs/scenario_reader.h"

#include <fmt/format.h>

#include "engine/base/system/memory.h"
#include "engine/base/text.h"
#include "engine/base/value.h"
#include "engine/formats/csv.h"
#include "engine/formats/graphs/graph_request.h"
#include "engine/formats/graphs/places.h"
#include "engine/formats/graphs/scenario_grid.h"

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

    /// Cells come in order.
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

    /// A constant cannot have the name of a port.
    void finish() const {
        for (CellGraph::Field& field : graph_.fields) {
            if (field.role == Role::Constant && (field.name == "out" || fields_.contains({field.name, Role::State}))) {
                field.name = "config_" + field.name;
            }
        }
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
    std::ranges::transform(order, order.begin(), plainName);
    const auto isShown = [&](const CellGraph::Field& field) {
        return field.role != Role::State || std::ranges::count(order, field.name) > 0;
    };
    order.resize(std::ranges::all_of(graph.fields, isShown) ? order.size() : 0);
    std::ranges::transform(
        file.keysAt({"cells", member(whole["cells"], "default").contains("state") ? "default" : first, "state"}),
        std::back_inserter(order), plainName);
    std::ranges::stable_sort(graph.fields, {}, [&](const CellGraph::Field& field) {
        const auto exact = std::ranges::find(order, field.name);
        return exact != order.end() ? exact : std::ranges::find_if(order, [&](const std::string& key) {
            return field.name.starts_with(key + '_');
        });
    });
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
        } else if (item.key() != "default_cell_id") {  // The placeholder of Cadmium 1.
            entry.refuse(path, graph.names.whyUnknown(item.key()));
        }
    }
}

}  // namespace

void readScenario(const JsonFile& file, CellGraph& graph, EdgeList& edges, language::Diagnostics& diagnostics) {
    file.refuseRepeats({2, 4});
    const Json whole = Json::parse(file.text());
    const Json& cells = member(whole, "cells");
    if (!cells.is_object()) {
        file.refuse({"cells"},
                    "'cells' is an object, from names to their configurations; the grids of Cadmium 1, which have a "
                    "list, are not read");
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
    reader.finish();
    orderFields(file, whole, names.empty() ? "" : names[0], graph);
}

}  // namespace tessera::formats
