#include <fmt/format.h>
#include <fmt/ranges.h>

#include "app/cli/commands.h"
#include "app/cli/model_options.h"
#include "app/cli/option_values.h"
#include "app/cli/tool_options.h"
#include "engine/base/setting_values.h"
#include "engine/formats/graphs/graph_writer.h"

namespace tessera::cli {

namespace {

std::string cellsOf(const model::CellSpaceModel& space) {
    const CellGraph* graph = space.lattice.graph();
    return graph != nullptr
               ? fmt::format("a graph of {} cells and {} edges", graph->size(), graph->sources.cells.size())
               : fmt::format("{} {} cells", fmt::join(space.shape.sizes(), " x "), space.lattice.name());
}

/// Prints the names that a graph's files provide for the rules to read.
void describeNames(const model::CellSpaceModel& space) {
    constexpr std::size_t mostListed = 30;
    std::vector<std::string> attributes;
    std::vector<std::string> columns;
    std::ranges::transform(space.attributes, std::back_inserter(attributes), &model::Attribute::name);
    std::ranges::transform(space.lattice.graph()->columns, std::back_inserter(columns), &EdgeColumn::name);
    for (const auto& [what, elements] :
         {std::pair{"ports", space.ports}, {"attributes", attributes}, {"numbers on edges", columns}}) {
        std::vector<std::string> names;
        for (const auto& [name, sizes] : gatherArrays(elements)) {
            names.push_back(sizes.empty() ? name : name + formatSizes(sizes));
        }
        if (!names.empty()) {
            fmt::print("    {}: {}{}\n", what,
                       fmt::join(std::span(names).first(std::min(mostListed, names.size())), ", "),
                       names.size() > mostListed ? fmt::format(" and {} more", names.size() - mostListed) : "");
        }
    }
}

void writeEdges(const std::string& path, const ModelOptions::Loaded& loaded) {
    const auto isGraph = [](const model::CellSpaceModel& space) { return space.lattice.graph() != nullptr; };
    const auto space = std::ranges::find_if(loaded.model->spaces, isGraph);
    if (space == loaded.model->spaces.end()) {
        throw SettingError("--edges is for a model with a graph");
    }
    recording::InputGuard(*loaded.model).check(path);
    formats::writeEdgeTable(path, *space->lattice.graph());
}

std::string describe(const model::Table& table) {
    std::vector<std::string_view> names;
    for (const model::Table::Column& column : table.columns) {
        names.insert(names.end(), column.flaw ? 0 : 1, column.name);
    }
    const std::string rows = table.isSeries() ? fmt::format("series {} has {} rows, up to {}", table.name,
                                                            table.times.size(), formatTime(table.times.back()))
                                              : fmt::format("table {} has {} rows", table.name, table.keys.size());
    return fmt::format("the {}, with the columns {}", rows, fmt::join(names, ", "));
}

}  // namespace

Command checkCommand() {
    const auto options = std::make_shared<ModelOptions>();
    const auto edges = std::make_shared<std::string>();
    const auto check = [options, edges] {
        const auto loaded = options->loadAndReport();
        if (!loaded) {
            return Status::BadInput;
        }
        if (!edges->empty()) {
            writeEdges(*edges, *loaded);
        }
        const auto& model = loaded->model;
        fmt::print("{}: no errors\n", model->text->modelFile().path());
        for (const model::CellSpaceModel& space : model->spaces) {
            fmt::print("  {}: {}, dialect {}, {} arithmetic\n", space.name, cellsOf(space),
                       model::dialectNames[static_cast<std::size_t>(space.dialect)],
                       space.arithmetic == model::Arithmetic::Cdpp ? "cdpp" : "standard");
            if (space.lattice.graph() != nullptr) {
                describeNames(space);
            }
            for (const auto& table : space.tables) {
                // A table that belongs to an input or a raster is described with that input or raster, not here.
                if (!table->columns.empty() &&
                    std::ranges::count(space.supplies, table->name, &model::Supply::holder) == 0) {
                    fmt::print("    {}\n", describe(*table));
                }
            }
            for (const model::Supply& supply : space.supplies) {
                fmt::print("    {}\n", supply.describe());
                std::ranges::for_each(supply.concerns,
                                      [](const std::string& concern) { fmt::print("    {}\n", concern); });
            }
            for (const std::string& note : space.mapNotes) {
                fmt::print("    {}\n", note);
            }
        }
        for (const auto& [name, parameter] : model->parameters) {
            fmt::print("  {} = {}{}{}\n", name, parameter.value,
                       std::isfinite(parameter.least)
                           ? fmt::format(", from {} to {}", parameter.least, parameter.greatest)
                           : "",
                       parameter.caption.empty() ? "" : ": " + parameter.caption.text(name));
        }
        return Status::Done;
    };
    return {"check",
            "Check a model and its files without running it",
            {options->describeModel(),
             {"Output", {{"--edges", "FILE", "Write the edges of the first graph as a CSV table", storeIn(*edges)}}}},
            check};
}

}  // namespace tessera::cli
