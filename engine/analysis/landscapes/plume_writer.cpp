#include <fmt/format.h>

#include "engine/analysis/landscapes/model_folder.h"
#include "engine/analysis/landscapes/model_writers.h"
#include "engine/base/text.h"
#include "engine/formats/tables/time_column.h"

namespace tessera::analysis {
namespace {

constexpr const char* plumeText = R"(% A pollutant that drifts from one source. A cell holds mg/l, and land is ?.
#include(tessera/plume.inc)

[parameters]
{parameters}diffusivity : 1 0 100 "Diffusivity" "m²/s"
decay : 0.5 0 50 "Decay" "per day"
meanDepth : 3 0.1 100 "Depth" "m"
{place}
[top]
components : water

[water]
#macro(plumeCells)
#macro(steppedCells)
stateVariables : held
stateValues : 0
{inputs}attribute : depth {{ if(~mask > 0, meanDepth, 0) }} "Depth" "m"
{currents}attribute : away {{ awayFrom(sourceX, sourceY) }} "Distance from the source"

[drift]
let : fastest {{ hip({east}, {north}) }}
let : discharge {{ if(isNearest, {load}, 0) }}
#macro(plumeRules)
)";

constexpr const char* concentrationPalette = R"([0;0.001] 214 232 240  % Under 0.001 mg/l
[0.001;0.003] 254 240 190  % 0.001 to 0.003
[0.003;0.01] 254 217 130  % 0.003 to 0.01
[0.01;0.03] 254 178 76  % 0.01 to 0.03
[0.03;0.1] 250 133 54  % 0.03 to 0.1
[0.1;0.3] 232 80 40  % 0.1 to 0.3
[0.3;1] 190 30 45  % 0.3 to 1
[1;1e9] 120 10 50  % More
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

    std::string parameters;
    std::string currents;
    std::vector<std::string> greatest;
    for (const std::string& side : sides) {
        const bool mapped = folder.has("current-" + toLower(side));
        const std::vector<double> speeds = mapped ? folder.values("mapped" + toLower(side)) : std::vector<double>();
        double most = 0;
        for (std::size_t cell = 0; cell < speeds.size(); ++cell) {
            most = mask[cell] > 0 ? std::fmax(most, std::abs(speeds[cell])) : most;
        }
        greatest.push_back(mapped ? fmt::format("{:.3g}", most) : "to" + side);
        parameters += mapped ? ""
                             : fmt::format("to{} : {} -5 5 \"Current to the {}\" \"m/s\"\n", side,
                                           side == "East" ? 0.2 : 0, toLower(side));
        currents += fmt::format(fmt::runtime(mapped ? "attribute : current{0} {{ if(~mapped{0} = ?, 0, ~mapped{0}) }}\n"
                                                    : "attribute : current{0} {{ to{0} }}\n"),
                                side);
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
        parameters += "load : 100 0 10000 \"Discharge\" \"g/s\"\n";
    }
    const std::size_t source = folder.findCell("source", [&](std::size_t cell) { return mask[cell] > 0; }, "is land");
    return folder.finish(
        fmt::format(fmt::runtime(plumeText), fmt::arg("parameters", parameters),
                    fmt::arg("place", folder.placeParameters("source", source)), fmt::arg("inputs", inputs),
                    fmt::arg("currents", currents), fmt::arg("east", greatest[0]), fmt::arg("north", greatest[1]),
                    fmt::arg("load", load)),
        until, concentrationPalette);
}

}  // namespace tessera::analysis
