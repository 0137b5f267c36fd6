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
    /// A Port is a port between neighbouring cells, and a LinkPort is one that `in` or `out` declares.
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
    /// The name as it is written, with its capitals.
    std::string name;
    Location location;
    /// For a section, its kind; for other symbols, the text that defines them.
    std::string detail{};
    /// The first and last line in the symbol's file of the scope of a let or a local name, or of the text of a
    /// function.
    std::pair<int, int> reach{0, INT32_MAX};
    /// The shape, such as `[5,12]`, if the symbol is an array.
    std::string shape{};
    Caption caption{};
    /// The files of the modules in which the symbol is visible, its own first. An empty name stands for the model's
    /// files.
    std::vector<std::string> seenIn{""};
    /// Whether the symbol is a part, which the user of its module can replace.
    bool isPart = false;
};

/// The symbols of a model, whether or not it has errors. Each section is followed by the symbols that it declares.
/// `shapes` has the shapes of lets and local names, keyed by the offsets at which their names begin.
std::vector<Symbol> symbolsOf(const ExpandedText& text, const std::map<std::uint32_t, ArraySizes>& shapes = {});

/// The symbols of the modules that one cell model uses.
std::vector<Symbol> symbolsOf(const LinkedModules& modules, const ExpandedText& text,
                              const std::map<std::uint32_t, ArraySizes>& shapes);

}  // namespace tessera::language
