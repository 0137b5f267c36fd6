#include <fmt/format.h>

#include "engine/analysis/landscapes/model_folder.h"
#include "engine/analysis/landscapes/model_writers.h"
#include "engine/analysis/landscapes/module_parameters.h"
#include "engine/base/text.h"
#include "engine/formats/tables/time_column.h"
#include "engine/language/shipped_files.h"

namespace tessera::analysis {
namespace {

constexpr const char* floodText = R"(% Rain that runs off a landscape. A cell holds the depth of its water in
% metres. The output 'outlet' is the discharge of one cell, in m³/s.

[parameters]
{parameters}
[top]
components : land
out : outlet
link : outlet@land outlet

[land]
use : tessera/flood
{inputs}{gives}out : outlet
link : out_discharge@land{outlet} outlet
)";

std::size_t lowestOnEdge(const std::vector<double>& heights, const Shape& shape) {
    std::optional<std::size_t> lowest;
    forEachCell(shape.all(), [&](const Coordinates& cell) {
        const auto isOutside = [&](RowColumn step) {
            const std::array other{cell[0] + step.row, cell[1] + step.column};
            return !shape.contains(other) || std::isnan(heights[shape.indexOf(other).value]);
        };
        const std::size_t index = shape.indexOf(cell).value;
        if (heights[index] < (lowest ? heights[*lowest] : HUGE_VAL) &&
            std::ranges::any_of(Lattice().edgeSteps(0), isOutside)) {
            lowest = index;
        }
    });
    if (!lowest) {
        throw FileError("no cell of the map has a height");
    }
    return *lowest;
}

/// The entry that gives the rain in mm/h. A column of millimetres holds what falls from its row to the next.
std::string rainFrom(ModelFolder& folder, Time& until) {
    const formats::CsvTable table = folder.takeTable("rain");
    const std::vector<Time> times = formats::readTimes(table).times;
    const formats::CsvTable::Column* named = findColumn(table, "rain rainfall precipitation precip prcp intensity");
    const formats::CsvTable::Column& column = named != nullptr ? *named : table.columns().back();
    const std::string unit = toLower(column.unit);
    double factor = unit.starts_with("in") ? 25.4 : 1;
    const bool amounts = !unit.empty() && unit.find_first_of("/ ") == std::string::npos && times.size() > 1;
    if (amounts) {
        const Time interval = times[1] - times[0];
        if (std::ranges::adjacent_find(times, [&](Time a, Time b) { return b - a != interval; }) != times.end()) {
            table.refuse(column.header, "amounts of rain need rows at equal intervals; give the rain in mm/h");
        }
        factor *= 3600 / interval.seconds();
    } else if (const std::size_t slash = unit.find('/'); slash != std::string::npos) {
        const std::string period = unit.substr(slash + 1);
        static const std::map<std::string, double> seconds{{"s", 1},       {"min", 60},  {"h", 3600},   {"hr", 3600},
                                                           {"hour", 3600}, {"d", 86400}, {"day", 86400}};
        const double length =
            seconds.contains(period) ? seconds.at(period) : parseTime(period).value_or(Time()).seconds();
        if (length == 0) {
            table.refuse(column.header, quote(column.unit) + " is no unit of rain; give it in mm/h");
        }
        factor *= 3600 / length;
    }
    folder.note(fmt::format("the rain is the column {}, whose 1 is {:.6g} mm/h, in {} rows up to {}",
                            quote(column.header), factor, times.size(), formatTime(times.back())));
    until = times.back() + until;
    return fmt::format("give : rain {{ {}storm.{} }}\n", factor != 1 ? fmt::format("{} * ", factor) : "", column.name);
}

}  // namespace

NewModel writeFlood(const NewModelRequest& request) {
    ModelFolder folder(request, "flood");
    std::string inputs = folder.takeHeights();
    inputs += folder.has("roughness") ? fmt::format("attribute : mapped {}\n", folder.takeRaster("roughness")) : "";
    folder.survey(inputs);
    const std::vector<double> heights = folder.values("height");
    const Shape shape = folder.space().shape;
    const std::size_t lowest = lowestOnEdge(heights, shape);
    const std::size_t outlet =
        request.place ? folder.findCell(
                            "outlet", [&](std::size_t cell) { return !std::isnan(heights[cell]); }, "has no height")
                      : lowest;
    const std::string cell = formatCoordinates(shape.coordinatesOf({outlet}));
    if (!request.place) {
        folder.note(fmt::format("the outlet is the lowest cell on the edge, {}, at {:.6g} m", cell, heights[outlet]));
    }
    folder.note(fmt::format("{} cells have no height",
                            std::ranges::count_if(heights, [](double height) { return std::isnan(height); })));
    Time until = Time::fromSeconds(3600);
    ModuleParameters module("tessera/flood");
    if (folder.has("rain")) {
        inputs += "series : storm rain.csv\n" + rainFrom(folder, until);
    } else {
        constexpr double downpour = 50;
        module.give("rain", {}, downpour);
    }
    module.give("infiltrationRate", "infiltration");
    if (folder.has("roughness")) {
        module.declare("roughness", "manning");
        inputs += "give : roughness { if(~mapped > 0, ~mapped, manning) }\n";
    } else {
        module.give("roughness", "manning");
    }
    module.give("openEdges");
    module.give("fastest");
    return folder.finish(
        fmt::format(fmt::runtime(floodText), fmt::arg("parameters", module.parameters()), fmt::arg("inputs", inputs),
                    fmt::arg("gives", module.gives()), fmt::arg("outlet", cell)),
        until, std::string(language::findShippedFile("tessera/flood.pal")->text));
}

}  // namespace tessera::analysis
