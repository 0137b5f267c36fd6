#include <fmt/format.h>
#include <fmt/ranges.h>

#include "app/cli/commands.h"
#include "app/cli/model_options.h"

namespace tessera::cli {

namespace {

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
    const auto check = [options] {
        const auto loaded = options->loadAndReport();
        if (!loaded) {
            return Status::BadInput;
        }
        const auto& model = loaded->model;
        fmt::print("{}: no errors\n", model->text->modelFile().path());
        for (const model::CellSpaceModel& space : model->spaces) {
            fmt::print("  {}: {} {} cells, dialect {}, {} arithmetic\n", space.name,
                       fmt::join(space.shape.sizes(), " x "), space.lattice.name(),
                       space.dialect == model::Dialect::Classic ? "classic" : "4",
                       space.arithmetic == model::Arithmetic::Cdpp ? "cdpp" : "standard");
            for (const auto& table : space.tables) {
                fmt::print("    {}\n", describe(*table));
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
    return {"check", "Check a model and its files without running it", {options->describeModel()}, check};
}

}  // namespace tessera::cli
