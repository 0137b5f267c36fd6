#pragma once

#include <array>
#include <cstdint>
#include <limits>
#include <optional>
#include <string>
#include <vector>

#include "engine/language/sections.h"

namespace tessera::language {

/// Describes the data that can supply one input of a module, as the module's `data` and `vector` entries state it.
struct InputData {
    /// Which part of a vector the input is.
    enum class Role : std::uint8_t { None, East, North, Length, From };

    /// The names that files may use for the input, the best first. `*` and `?` are wildcards.
    std::vector<std::string> names{};
    /// The value used where data are missing. Without one, a series keeps its last value, and a raster has `?`.
    std::optional<double> missing{};
    /// For a wind: its height above the ground in metres, and the exponent of the power law by which it grows with
    /// height.
    std::optional<double> height{};
    double power = 0;
    /// Whether the input is a rate that may also be given as an amount per interval.
    bool takesAmounts = false;
    /// Whether the input is a depth of water that may also be given as a mass per area.
    bool isWater = false;
    /// Whether the input is a slope (rise over run) that may also be given as an angle.
    bool isSlope = false;
    /// Whether the values are class codes, which cannot be blended. The codes are the keys of the input `classTable`,
    /// if one is named. `emptyClasses` lists further codes that need no row in that table.
    bool isClasses = false;
    std::string classTable{};
    std::vector<double> emptyClasses{};
    Role role = Role::None;
    /// The other input of the same vector, and the names that files may use for the vector's two components.
    std::string partner{};
    std::vector<std::pair<std::string, std::string>> components{};
    /// Whether the input is interpolated linearly between the rows of a series, as a hydrograph is.
    bool isLinear = false;
    /// Whether the value of a shape is a total that is shared among the shape's cells.
    bool isShared = false;
    /// Whether a line gives the cell at each of its ends the number of the cell at the other end.
    bool linksEnds = false;
    /// Whether gaps in the data that do not reach the border of the map are filled from the cells around them.
    bool fillsVoids = false;
};

/// What a module asks of its user: `input : NAME KIND [default] [least greatest] ["label" ["unit"]]`.
struct ModuleInput {
    /// The kinds of input, in the order of kindNames.
    enum class Kind : std::uint8_t {
        /// One number for the whole space and the whole run.
        Space,
        /// One number for the whole space, which may change with time.
        Time,
        /// A constant of each cell, which the module reads as an attribute.
        Cell,
        Any,
        Condition,
        Table,
    };
    static constexpr std::array<std::string_view, 6> kindNames{"space", "time", "cell", "any", "condition", "table"};

    Word name;
    /// The name as it is written, with its capitals.
    std::string spelling;
    /// The shape of a `cell` input that is an array, such as `[2]`.
    std::string shape;
    Kind kind = Kind::Any;
    /// The default. An input without one has to be given.
    std::optional<Word> fallback{};
    double least = -std::numeric_limits<double>::infinity();
    double greatest = std::numeric_limits<double>::infinity();
    Caption caption{};
    InputData data{};

    /// True if shapes can take the place of its value in some cells.
    [[nodiscard]] bool canBeOverlaid() const {
        return shape.empty() && (kind == Kind::Cell || kind == Kind::Any || kind == Kind::Condition);
    }
    /// For messages, such as `'rain' (Rainfall, mm/h)`.
    [[nodiscard]] std::string description() const;
};

/// The declarations of one module file. Its spans lie in the text of the model that uses the module.
struct Module {
    /// The name as the `use` entry spells it, such as `tessera/flood`.
    std::string name;
    std::string file{};
    bool shipped = false;
    std::string title{};
    std::vector<ModuleInput> inputs{};
    /// The names of the module's own parts, and the words of its `offer` entries.
    std::vector<Word> parts{};
    std::vector<Word> offers{};
    /// The span of the module's whole text, and the span of its name in the `use` entry.
    Span span{};
    Span use{};
    /// The module's entries as they are written.
    Section section{};

    /// Finds an input by its lower-case name. Returns null if there is none.
    [[nodiscard]] const ModuleInput* findInput(std::string_view name) const;
};

}  // namespace tessera::language
