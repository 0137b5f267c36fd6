#pragma once

#include <map>
#include <string>
#include <vector>

#include "engine/base/caption.h"
#include "engine/base/element_names.h"
#include "engine/language/expanded_text.h"

// Lists the names that a model defines and where it defines them, for the editor.
namespace tessera::language {

struct LinkedModules;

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
        State,
        /// An input of a module, as `give` names it. Within the module it is also a let, an attribute or a table.
        Input,
        /// A measure or a region.
        Measure
    };

    Kind kind = Kind::Section;
    /// As it is spelt.
    std::string name;
    Location location;
    /// What kind of section it is, or the text that defines it.
    std::string detail{};
    /// The first and the last line of its file on which a let or a local name has a meaning, or a function is written.
    std::pair<int, int> reach{0, INT32_MAX};
    /// Such as `[5,12]`, if it is an array.
    std::string shape{};
    Caption caption{};
    /// The files of the modules in which it has a meaning, its own first. An empty name stands for the model's files.
    std::vector<std::string> seenIn{""};
    /// The user of its module can replace it.
    bool isPart = false;
};

/// The symbols of a model, whether or not it has errors. Each section is followed by those that it declares.
/// `shapes` are those of lets and local names, by where their names begin.
std::vector<Symbol> symbolsOf(const ExpandedText& text, const std::map<std::uint32_t, ArraySizes>& shapes = {});

/// The symbols of the modules that one cell model uses.
std::vector<Symbol> symbolsOf(const LinkedModules& modules, const ExpandedText& text,
                              const std::map<std::uint32_t, ArraySizes>& shapes);

}  // namespace tessera::language
