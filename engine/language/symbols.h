#pragma once

#include <string>
#include <vector>

#include "engine/language/expanded_text.h"

// Lists the names that a model defines and where it defines them, for the editor.
namespace tessera::language {

/// A name that a model defines.
struct Symbol {
    /// A Port is one between neighbours, and a LinkPort one of `in` or `out`.
    enum class Kind : std::uint8_t {
        Section,
        Macro,
        Parameter,
        Variable,
        Port,
        LinkPort,
        Function,
        Let,
        Local,
        Attribute,
        Table,
        Column,
        State
    };

    Kind kind = Kind::Section;
    /// As it is spelt.
    std::string name;
    Location location;
    /// What kind of section it is, or the text that defines it.
    std::string detail{};
    /// The first and the last line of its file on which a let or a local name has a meaning.
    std::pair<int, int> reach{0, INT32_MAX};
};

/// The symbols of a model, whether or not it has errors. Each section is followed by those that it declares.
std::vector<Symbol> symbolsOf(const ExpandedText& text);

}  // namespace tessera::language
