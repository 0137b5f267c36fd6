#include <fmt/format.h>
#include <fmt/ranges.h>

#include "engine/analysis/landscapes/model_folder.h"
#include "engine/analysis/landscapes/model_writers.h"
#include "engine/analysis/landscapes/module_parameters.h"
#include "engine/base/text.h"
#include "engine/formats/maps/projection.h"
#include "engine/formats/tables/time_column.h"

namespace tessera::analysis {
namespace {

constexpr const char* wildfireText = R"(% A surface fire on a landscape. A cell holds the minute at which the fire
% came, -1 if it has not, or -2 if it cannot burn. The model has no spotting
% and no crown fire, and is not for decisions in the field.

[parameters]
{parameters}{place}atRandom : 0 0 1 "Ignition at random for each seed" "0 or 1"

[top]
components : land

[land]
use : tessera/wildfire
{inputs}give : fuels
{gives}{weather}give : northAt {north:.2f}
{slope}
use : tessera/place
give : pointX {{ if(atRandom = 1, {west:.12g} + {width:.12g} * seedRandom(1), ignitionX) }}
give : pointY {{ if(atRandom = 1, {south:.12g} + {height:.12g} * seedRandom(2), ignitionY) }}
give : ignites {{ {ignites} }}
)";

constexpr const char* givenSlope = R"(
% The slope has its size from its raster, and its direction from the heights.
replace : gradient {
    uphill := rectToPolar_angle(gradient!0, gradient!1);
    if(~slope >= 0, ~slope / 100, 0) * [cos(uphill), sin(uphill)]
}
)";

/// An input of the weather, which is a column of the user's file or else a parameter.
struct Element {
    std::string_view name;
    std::string_view columns;
    /// The parameter's value, for an input without a default.
    std::optional<double> value{};
};

constexpr std::array<Element, 7> weatherElements{{
    {"windSpeed", "ws wind_speed windspeed wspd wind_spd speed wind", 20},
    {"windFrom", "wd wind_direction winddirection wind_dir winddir wdir wind_from windfrom direction dir", 270},
    {"dead1", "dead1 m1 fm1"},
    {"dead10", "dead10 m10 fm10"},
    {"dead100", "dead100 m100 fm100"},
    {"herb", "herb herbaceous"},
    {"woody", "woody"},
}};

/// The unit that a column of speeds names, and how many km/h that is.
std::pair<std::string_view, double> unitOfSpeed(const formats::CsvTable::Column& column) {
    std::string said = toLower(column.unit.empty() ? column.name : column.unit);
    std::erase_if(said, [](char c) { return c < 'a' || c > 'z'; });
    const auto endsIn = [&](std::string_view endings) {
        return std::ranges::any_of(splitWords(endings),
                                   [&](std::string_view ending) { return said.ends_with(ending); });
    };
    if (endsIn("mph mih")) {
        return {"mi/h", 1.609344};
    }
    if (endsIn("kn kt kts knot knots")) {
        return {"knots", 1.852};
    }
    return endsIn("ms mps msec") ? std::pair{"m/s", 3.6} : std::pair{"km/h", 1.0};
}

/// The lines that give the model its weather.
struct Weather {
    Weather(ModelFolder& folder, ModuleParameters& inputs) {
        const auto table = folder.has("weather") ? std::optional(folder.takeTable("weather")) : std::nullopt;
        for (std::size_t i = 0; i < weatherElements.size(); ++i) {
            const Element& element = weatherElements[i];
            const formats::CsvTable::Column* column = table ? findColumn(*table, element.columns) : nullptr;
            if (table && column != nullptr) {
                addColumn(folder, *table, *column, element);
            } else if (table && i < 2) {
                table->refuse(table->columns()[0].header,
                              fmt::format("no column has the wind's {}; head one {}", i == 0 ? "speed" : "direction",
                                          i == 0 ? "WS or 'wind speed (km/h)'" : "WD or 'wind direction'"));
            } else {
                inputs.give(std::string(element.name), {}, element.value);
            }
        }
        if (table) {
            const std::vector<Time> times = formats::readTimes(*table).times;
            until = times.size() > 1 ? times.back() + (times.back() - times[times.size() - 2]) : until;
            folder.note(fmt::format("the weather has {} rows, up to {}", times.size(), formatTime(times.back())));
        }
    }

    void addColumn(ModelFolder& folder, const formats::CsvTable& table, const formats::CsvTable::Column& column,
                   const Element& element) {
        const auto [unit, factor] =
            element.name == "windSpeed"
                ? unitOfSpeed(column)
                : std::pair<std::string_view, double>{element.name == "windFrom" ? "compass degrees" : "%", 1};
        for (const std::string_view field : column.fields) {
            if (const double value = table.number(field);
                std::isnan(value) || value < 0 || value >= std::numeric_limits<double>::max()) {
                table.refuse(field, fmt::format("the weather needs a value of {}, 0 or more, in every row",
                                                quote(column.header)));
            }
        }
        lets += fmt::format("let : {0} {{ {1}weather.{2} }}\ngive : {0}\n", element.name,
                            factor != 1 ? fmt::format("{} * ", factor) : "", column.name);
        folder.note(fmt::format("{} is the column {}, in {}", element.name, quote(column.header), unit));
    }

    std::string lets;
    Time until = Time::fromSeconds(12 * 3600);
};

void noteFuels(ModelFolder& folder, const std::vector<double>& fuels, const model::Table::Column& models) {
    constexpr std::size_t mostListed = 30;
    constexpr std::array unburnableCodes{0.0, 91.0, 92.0, 93.0, 98.0, 99.0};
    std::map<double, std::size_t> unknown;
    std::set<double> known;
    std::size_t bare = 0;
    for (const double code : fuels) {
        if (std::isnan(code) || (std::isnan(models.find(code)) && std::ranges::count(unburnableCodes, code) > 0)) {
            ++bare;
        } else if (std::isnan(models.find(code))) {
            ++unknown[code];
        } else {
            known.insert(code);
        }
    }
    folder.note(fmt::format("it has {} fuel model{}, and {} cells that are unburnable or have no data", known.size(),
                            known.size() == 1 ? "" : "s", bare));
    std::vector<std::string> listed;
    for (auto entry = unknown.begin(); entry != unknown.end() && listed.size() < mostListed; ++entry) {
        listed.push_back(fmt::format("{} ({} cells)", entry->first, entry->second));
    }
    if (!listed.empty()) {
        folder.note(
            fmt::format("warning: these fuel codes have no model, and do not burn: {}{}; a fuel table of your own can "
                        "give them one",
                        fmt::join(listed, ", "), unknown.size() > mostListed ? " and more" : ""));
    }
}

/// Ten bands of whole hours or of quarters that reach the stop time.
std::string isochronePalette(Time until) {
    constexpr std::array colours{"252 244 170", "246 218 110", "232 184 72", "204 150 60", "170 120 64",
                                 "138 96 78",   "110 76 94",   "84 58 102",  "60 42 96",   "40 28 76"};
    const double tenth = until.seconds() / 3600 / colours.size();
    const double hours = tenth > 1 ? std::ceil(tenth) : std::ceil(4 * tenth) / 4;
    std::string text = "[-2;-1.5] 150 150 150  % No fuel\n[-1;-0.5] 196 214 176  % Unburnt\n";
    double from = 0;
    for (const char* colour : colours) {
        text += fmt::format("[{};{}] {}  % {} to {} h\n", 60 * from, 60 * (from + hours), colour, from, from + hours);
        from += hours;
    }
    return text + fmt::format("[{};1e9] 24 10 50  % Later\n", 60 * from);
}

}  // namespace

NewModel writeWildfire(const NewModelRequest& request) {
    constexpr int fuelBand = 4;
    ModelFolder folder(request, "wildfire");
    std::string inputs = fmt::format("give : fuel {} nearest\n", folder.takeRaster("fuel", fuelBand));
    inputs += folder.takeHeights();
    inputs += folder.has("slope")
                  ? fmt::format("attribute : slope {} linear \"Slope\" \"%\"\n", folder.takeRaster("slope", 2))
                  : "";
    if (folder.has("fuel-table")) {
        folder.takeTable("fuel-table");
    }
    inputs += fmt::format("table : fuels {}\n", folder.has("fuel-table") ? "fuel-table.csv" : "tessera/fuels.csv");
    folder.survey(inputs);
    ModuleParameters module("tessera/wildfire");
    const Weather weather(folder, module);
    module.give("exposure");
    inputs += folder.has("weather") ? "series : weather weather.csv\n" : "";

    const std::vector<double> fuels = folder.values("fuel");
    const model::Table::Column& models = folder.space().tables[0]->columns[0];
    noteFuels(folder, fuels, models);
    std::string ignites = "isNearest";
    std::optional<std::size_t> ignition;
    if (folder.has("ignitions")) {
        const std::vector<double> lit = folder.takeShapes("ignitions");
        folder.note(fmt::format("the ignition shapes touch {} cells", std::ranges::count(lit, 1)));
        inputs += "attribute : lit ignitions.tif nearest \"Ignition\"\n";
        ignites =
            request.place ? "isNearest or ~lit = 1" : "(atRandom = 1 and isNearest) or (atRandom != 1 and ~lit = 1)";
        ignition = request.place ? std::nullopt : std::optional<std::size_t>(std::ranges::find(lit, 1) - lit.begin());
    }
    if (!ignition) {
        ignition = folder.findCell(
            "ignition", [&](std::size_t cell) { return !std::isnan(models.find(fuels[cell])); },
            "has no fuel with a model");
    }
    const double north = formats::trueNorthOf(folder.space().grid.value_or(formats::RasterGrid()));
    if (std::abs(north) >= 0.5) {
        folder.note(fmt::format("true north lies {:.1f}° {} of the map's, and the wind's direction is turned by that",
                                std::abs(north), north > 0 ? "east" : "west"));
    }
    const auto [least, greatest] = folder.bounds();
    return folder.finish(
        fmt::format(fmt::runtime(wildfireText), fmt::arg("parameters", module.parameters()),
                    fmt::arg("place", folder.placeParameters("ignition", *ignition)), fmt::arg("ignites", ignites),
                    fmt::arg("inputs", inputs), fmt::arg("gives", module.gives()),
                    fmt::arg("slope", folder.has("slope") ? givenSlope : ""), fmt::arg("west", least.x),
                    fmt::arg("width", greatest.x - least.x), fmt::arg("south", least.y),
                    fmt::arg("height", greatest.y - least.y), fmt::arg("weather", weather.lets),
                    fmt::arg("north", std::round(100 * north) / 100 + 0.0)),
        weather.until, isochronePalette(weather.until));
}

}  // namespace tessera::analysis
