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
        Column
    };

    Kind kind = Kind::Section;
    /// As it is spelt.
    std::string name;
    Location location;
    /// What kind of section it is, a macro's text, or a parameter's line.
    std::string detail{};
};

/// The symbols of a model, whether or not it has errors. Each section is followed by those that it declares.
std::vector<Symbol> symbolsOf(const ExpandedText& text);

}  // namespace tessera::language
