#pragma once

#include <algorithm>
#include <map>
#include <optional>
#include <set>
#include <span>
#include <string>
#include <vector>

#include "engine/base/element_names.h"
#include "engine/base/geometry/cell_graph.h"
#include "engine/base/geometry/polygons.h"
#include "engine/formats/palette_file.h"

namespace tessera::model {

/// A value of a port or an attribute that the key `states` gives a name.
struct NamedState {
    /// The state's name, in lower case.
    std::string name;
    /// The state's value, which is a whole number.
    double value = 0;
    /// What legends show: the label or, without one, the name as it is spelt.
    std::string label{};
    std::optional<formats::Rgb> colour{};
};

/// The colours that the key `palette` gives a port or an attribute.
struct DeclaredPalette {
    /// The name of a colour map, or empty if the colours come from a file.
    std::string colourMap{};
    formats::Palette ofFile{};
};

/// What a cell model declares about its ports and attributes, for the tools that show them. All are keyed by name, and
/// the name of an array stands for all its elements.
struct Roles {
    std::map<std::string, std::vector<NamedState>, std::less<>> states{};
    std::map<std::string, DeclaredPalette, std::less<>> palettes{};
    /// The ports that hold times of arrival.
    std::set<std::string, std::less<>> fronts{};
    /// The ports and attributes that views and lists do not offer.
    std::set<std::string, std::less<>> inner{};
    /// The attribute that holds the height of the ground, or empty.
    std::string relief{};
    /// `backdrop` is the attribute that colours the cells that a front has not reached. `marks` is the attribute whose
    /// cells are marked unless they are `?`. `arrows` is the array of two that is drawn as arrows. Each may be empty.
    std::string backdrop{};
    std::string marks{};
    std::string arrows{};
    /// The lines and the outlines of the polygons that overlay inputs, in the units of a drawing of the cells.
    std::vector<Ring> outlines{};

    /// The entry that one of the maps or sets above has for a name, or else for its array. Null if there is none.
    template <typename Table>
    static const typename Table::value_type* entryFor(const Table& table, std::string_view name) {
        const auto found = table.find(table.contains(name) ? name : arrayNameIn(name));
        return found != table.end() ? &*found : nullptr;
    }

    [[nodiscard]] std::span<const NamedState> statesOf(std::string_view name) const {
        const auto* entry = entryFor(states, name);
        return entry != nullptr ? entry->second : std::span<const NamedState>();
    }

    /// Takes the palettes that a scenario gives its fields, for the fields that have none yet.
    void addPalettesOf(const CellGraph& graph) {
        for (const auto& [field, text] : graph.palettes) {
            language::Diagnostics none;
            palettes.try_emplace(field, DeclaredPalette{.ofFile = formats::readPaletteFile({"viewer", text}, none)});
        }
    }

    /// The values of all states, by their names.
    [[nodiscard]] std::map<std::string, double> stateValues() const {
        std::map<std::string, double> values;
        for (const auto& [target, list] : states) {
            for (const NamedState& state : list) {
                values.emplace(state.name, state.value);
            }
        }
        return values;
    }
};

/// The state that has this value, or null.
inline const NamedState* stateWith(std::span<const NamedState> states, double value) {
    const auto found = std::ranges::find(states, value, &NamedState::value);
    return found != states.end() ? &*found : nullptr;
}

}  // namespace tessera::model
