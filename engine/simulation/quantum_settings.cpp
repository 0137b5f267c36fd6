#include "engine/simulation/quantum_settings.h"

#include <algorithm>

#include "engine/base/text.h"

namespace tessera::simulation {

std::optional<PlaneSelection> PlaneSelection::parse(std::string_view text) {
    const std::string lower = toLower(text);
    PlaneSelection selection;
    for (const std::string_view word : splitWords(lower, "(),:")) {
        const auto plane = parseInteger(word);
        if (word == "s" || word == "n") {
            selection.axes_.push_back({word == "s", {}});
        } else if (plane && *plane >= 0 && *plane <= INT32_MAX && !selection.axes_.empty()) {
            selection.axes_.back().planes.push_back(static_cast<int>(*plane));
        } else {
            return std::nullopt;
        }
    }
    return selection.axes_.empty() ? std::nullopt : std::optional(selection);
}

bool PlaneSelection::selects(std::span<const int> cell) const {
    for (std::size_t i = 0; i < std::min(axes_.size(), cell.size()); ++i) {
        const std::vector<int>& planes = axes_[i].planes;
        const bool listed = planes.empty() || std::ranges::find(planes, cell[i]) != planes.end();
        if (listed != axes_[i].keep) {
            return false;
        }
    }
    return true;
}

}  // namespace tessera::simulation
