#pragma once

#include <array>
#include <cstdint>
#include <limits>
#include <optional>
#include <string>
#include <vector>

#include "engine/language/sections.h"

namespace tessera::language {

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
