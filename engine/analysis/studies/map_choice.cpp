#include "engine/analysis/studies/map_choice.h"

#include "engine/analysis/export/spatial_export.h"
#include "engine/base/setting_values.h"
#include "engine/base/text.h"

namespace tessera::analysis {

MapChoice MapChoice::read(const std::string& text, const recording::Playback& start) {
    const auto words = splitWords(text);
    MapChoice map;
    if (!words.empty()) {
        const auto parts = split(words[0], '~');
        map.selection = {std::string(parts.size() > 1 ? parts[0] : ""), std::string(parts.back()), {}};
    }
    std::optional<double> least;
    for (std::size_t i = 1; i < words.size(); ++i) {
        const std::size_t word = choiceValue(std::string(words[i]), {"quantiles", "plane", "from", "to"});
        const std::string value(word > 0 && i + 1 < words.size() ? words[++i] : "");
        if (word == 0) {
            map.hasQuantiles = true;
        } else if (word == 1) {
            map.plane = static_cast<int>(integerValue(value, 0, INT32_MAX));
        } else if (word == 2) {
            least = numberValue(value);
        } else {
            map.reached.greatest = numberValue(value);
        }
    }
    map.layer = layerOf(start, map.selection, map.plane);
    map.space = start.spaces()[map.layer.space];
    map.reached.least = least.value_or(map.space.isFront(map.layer.port) ? 0 : std::numeric_limits<double>::min());
    return map;
}

}  // namespace tessera::analysis
