#include "engine/analysis/landscapes/new_model.h"

#include <algorithm>

#include <fmt/format.h>

#include "engine/analysis/landscapes/model_writers.h"
#include "engine/base/setting_values.h"
#include "engine/base/text.h"

namespace tessera::analysis {

std::span<const LandscapeKind> landscapeKinds() {
    static const std::vector<LandscapeKind> kinds{
        {"wildfire",
         "A surface fire",
         {{"fuel", "Fuel", "A raster of the codes of fuel models, or a .lcp file", true},
          {"elevation", "Elevation", "A raster of the ground's height", true},
          {"weather", "Weather", "A CSV file of the wind's speed and direction over time, and perhaps of moistures"},
          {"ignitions", "Ignition shapes",
           "Points, lines or polygons that are lit, as GeoJSON, GeoPackage, shapefile or KML"},
          {"slope", "Slope", "A raster of the slope in percent (default: from the elevation)"},
          {"fuel-table", "Fuel table", "Your own fuel models, with the columns of tessera/fuels.csv"}},
         {"ignition", "Ignition", "Where the fire starts (default: in the middle)"},
         writeWildfire},
        {"flood",
         "Rain that runs off",
         {{"elevation", "Elevation", "A raster of the ground's height", true},
          {"rain", "Rain", "A CSV file of the rain over time"},
          {"roughness", "Roughness", "A raster of Manning's n"}},
         {"outlet", "Outlet", "Where to measure the discharge (default: the lowest cell on the edge)"},
         writeFlood},
        {"plume",
         "A pollutant in a current",
         {{"water", "Water", "A raster that is above 0 on water, and 0 or no-data on land", true},
          {"current-east", "Current to the east", "A raster in m/s (default: a parameter)"},
          {"current-north", "Current to the north", "The same"},
          {"discharge", "Discharge", "A CSV file of what the source gives off over time, in g/s"}},
         {"source", "Source", "Where the pollutant comes in (default: in the middle)"},
         writePlume}};
    return kinds;
}

NewModel writeNewModel(const LandscapeKind& kind, const NewModelRequest& request) {
    for (const auto& [name, path] : request.files) {
        if (std::ranges::count(kind.files, name, &LandscapeKind::Input::name) == 0) {
            throw SettingError(fmt::format("a {} takes no --{}", kind.name, name));
        }
    }
    for (const LandscapeKind::Input& input : kind.files) {
        if (input.required && !request.files.contains(std::string(input.name))) {
            throw SettingError(fmt::format("a {} needs its {} raster", kind.name, input.name));
        }
    }
    if (request.folder.empty()) {
        throw SettingError("name the folder for the model");
    }
    return kind.write(request);
}

Point placeValue(const std::string& text) {
    const auto words = splitWords(text, ",()");
    const auto x = words.size() == 2 ? parseNumber(words[0]) : std::nullopt;
    const auto y = x ? parseNumber(words[1]) : std::nullopt;
    if (!x || !y) {
        throw SettingError("expected a place as X,Y in the raster's coordinates, but found " + quote(text));
    }
    return {*x, *y};
}

}  // namespace tessera::analysis
