#include <fmt/format.h>

#include "engine/analysis/landscapes/model_folder.h"
#include "engine/analysis/landscapes/model_writers.h"
#include "engine/analysis/landscapes/module_parameters.h"
#include "engine/base/text.h"
#include "engine/formats/tables/time_column.h"
#include "engine/language/shipped_files.h"

namespace tessera::analysis {
namespace {

constexpr const char* plumeText = R"(% A pollutant that drifts from one source. A cell holds mg/l, and land is ?.

[parameters]
{parameters}meanDepth : 3 0.1 100 "Depth" "m"
{place}
[top]
components : water

[water]
use : tessera/plume
{inputs}give : depth {{ if(~mask > 0, meanDepth, 0) }}
{gives}give : fastest {{ hip({east}, {north}) }}

use : tessera/place
give : pointX sourceX
give : pointY sourceY
give : discharge {{ if(isNearest, {load}, 0) }}
)";

}  // namespace

NewModel writePlume(const NewModelRequest& request) {
    ModelFolder folder(request, "plume");
    std::string inputs = fmt::format("attribute : mask {} nearest\n", folder.takeRaster("water"));
    const std::array<std::string, 2> sides{"East", "North"};
    for (const std::string& side : sides) {
        const std::string input = "current-" + toLower(side);
        inputs +=
            folder.has(input) ? fmt::format("attribute : mapped{} {} linear\n", side, folder.takeRaster(input)) : "";
    }
    folder.survey(inputs);
    const std::vector<double> mask = folder.values("mask");
    folder.note(fmt::format("{} of its {} cells are water",
                            std::ranges::count_if(mask, [](double value) { return value > 0; }), mask.size()));

    ModuleParameters module("tessera/plume");
    std::vector<std::string> greatest;
    for (const std::string& side : sides) {
        const bool mapped = folder.has("current-" + toLower(side));
        const std::vector<double> speeds = mapped ? folder.values("mapped" + toLower(side)) : std::vector<double>();
        double most = 0;
        for (std::size_t cell = 0; cell < speeds.size(); ++cell) {
            most = mask[cell] > 0 ? std::fmax(most, std::abs(speeds[cell])) : most;
        }
        greatest.push_back(mapped ? fmt::format("{:.3g}", most) : "to" + side);
        if (mapped) {
            inputs += fmt::format("give : current{0} {{ if(~mapped{0} = ?, 0, ~mapped{0}) }}\n", side);
        } else {
            constexpr double gentleCurrent = 0.2;
            module.give("current" + side, "to" + side, side == "East" ? gentleCurrent : 0);
        }
    }

    std::string load = "load";
    Time until = Time::fromSeconds(6 * 3600);
    if (folder.has("discharge")) {
        const formats::CsvTable table = folder.takeTable("discharge");
        const formats::CsvTable::Column* named = findColumn(table, "discharge load");
        const formats::CsvTable::Column& column = named != nullptr ? *named : table.columns().back();
        load = "outfall." + column.name;
        inputs += "series : outfall discharge.csv\n";
        until = until + formats::readTimes(table).times.back();
        folder.note(fmt::format("the discharge is the column {}, taken as g/s", quote(column.header)));
    } else {
        constexpr double usualLoad = 100;
        module.declare("discharge", load, usualLoad);
    }
    constexpr double usualDecay = 0.5;
    module.give("diffusivity");
    module.give("decay", {}, usualDecay);
    const std::size_t source = folder.findCell("source", [&](std::size_t cell) { return mask[cell] > 0; }, "is land");
    return folder.finish(
        fmt::format(fmt::runtime(plumeText), fmt::arg("parameters", module.parameters()),
                    fmt::arg("place", folder.placeParameters("source", source)), fmt::arg("inputs", inputs),
                    fmt::arg("gives", module.gives()), fmt::arg("east", greatest[0]), fmt::arg("north", greatest[1]),
                    fmt::arg("load", load)),
        until, std::string(language::findShippedFile("tessera/plume.pal")->text));
}

}  // namespace tessera::analysis
