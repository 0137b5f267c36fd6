#pragma once

#include <map>
#include <utility>

#include "engine/base/geometry/shape.h"
#include "engine/base/state_archive.h"
#include "engine/base/tuple_pool.h"

namespace tessera::rules {

/// The table behind setArg and getArg, shared by the cells of a space. A cell sees what it sets at once, and the others
/// see it from the next round, so that the order of evaluation does not matter. Keys are not NaN.
class ArgumentStore {
public:
    void set(CellIndex cell, double key, double value) { fresh_[{key, cell}] = value; }

    [[nodiscard]] double get(CellIndex cell, double key) const {
        if (const auto own = fresh_.find({key, cell}); own != fresh_.end()) {
            return own->second;
        }
        const auto shared = settled_.find(key);
        return shared != settled_.end() ? shared->second : 0;
    }

    /// Of several cells that set one key, the last in the space wins, as it would in CD++.
    void finishRound() {
        if (fresh_.empty()) {
            return;
        }
        for (const auto& [place, value] : fresh_) {
            settled_[place.first] = value;
        }
        fresh_.clear();
    }

    /// Saves or loads the values that were set in this round. Loading adds to those already here.
    void transferFresh(StateArchive& archive) {
        auto saved = fresh_.begin();
        for (std::size_t left = archive.count(fresh_.size()); left > 0; --left) {
            std::pair<std::pair<double, CellIndex>, double> entry;
            if (!archive.loading()) {
                entry = *saved++;
            }
            archive.value(entry.first.first);
            archive.value(entry.first.second);
            archive.value(entry.second);
            fresh_.insert(entry);
        }
    }

    void transfer(StateArchive& archive) {
        std::vector<double> flat;
        for (const auto& [key, value] : settled_) {
            flat.insert(flat.end(), {key, value});
        }
        archive.list(flat);
        for (std::size_t i = 0; i + 1 < flat.size(); i += 2) {
            archive.require(!std::isnan(flat[i]) && !isTuple(flat[i + 1]));
            settled_[flat[i]] = flat[i + 1];
        }
    }

private:
    std::map<double, double> settled_;
    std::map<std::pair<double, CellIndex>, double> fresh_;
};

}  // namespace tessera::rules
