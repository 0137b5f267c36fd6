#pragma once

#include <array>
#include <cstdint>
#include <limits>
#include <optional>
#include <string>
#include <vector>

#include "engine/language/sections.h"

namespace tessera::language {

/// What a module says of the data that can give one of its inputs, in its `data` and `vector` entries.
struct InputData {
    /// What the input is of a vector.
    enum class Role : std::uint8_t { None, East, North, Length, From };

    /// The names that files have for it, the best first. `*` and `?` are wildcards.
    std::vector<std::string> names{};
    /// What stands for a missing value. Without it, a series keeps its last value, and a raster has `?`.
    std::optional<double> missing{};
    /// It is a wind so many metres above the ground, and grows with this power of the height.
    std::optional<double> height{};
    double power = 0;
    /// It is a rate, which an amount over an interval gives too.
    bool takesAmounts = false;
    /// It is a depth of water, which a mass over an area gives too.
    bool isWater = false;
    /// It is a rise over a run, which an angle gives too.
    bool isSlope = false;
    /// Its numbers are codes, which cannot be blended. They are the keys of the input `classTable`, if that is named,
    /// or else `emptyClasses`.
    bool isClasses = false;
    std::string classTable{};
    std::vector<double> emptyClasses{};
    Role role = Role::None;
    /// The other input of its vector, and the names that files have for the two components of that.
    std::string partner{};
    std::vector<std::pair<std::string, std::string>> components{};
    /// It changes evenly from each row of a series to the next, as a hydrograph does.
    bool isLinear = false;
    /// The value of a shape is a total, which its cells share.
    bool isShared = false;
    /// A line gives each of its two ends the number of the cell at the other.
    bool linksEnds = false;
    /// Cells without a value that do not reach the border of the map get one from those around them.
    bool fillsVoids = false;
};

/// What a module asks of its user: `input : NAME KIND [default] [least greatest] ["label" ["unit"]]`.
struct ModuleInput {
    /// In the order of kindNames.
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
    /// The name with its capitals.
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

/// The declarations of one module file. Its spans lie in the text of the model that uses it.
struct Module {
    /// As `use` spells it, such as `tessera/flood`.
    std::string name;
    std::string file{};
    bool shipped = false;
    std::string title{};
    std::vector<ModuleInput> inputs{};
    /// The names of its own parts, and the words of its `offer` entries.
    std::vector<Word> parts{};
    std::vector<Word> offers{};
    /// All its text, and the word of the `use` entry that names it.
    Span span{};
    Span use{};
    /// Its entries as they are written.
    Section section{};

    /// `name` is in lower case. Null if there is no such input.
    [[nodiscard]] const ModuleInput* findInput(std::string_view name) const;
};

}  // namespace tessera::language
