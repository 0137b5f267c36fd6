#pragma once

#include <span>
#include <string_view>

// The named constants that rules can use, such as `pi`.
namespace tessera::language {

/// One named constant of the rule language, with its help text.
struct Constant {
    std::string_view name;
    double value;
    std::string_view help;
};

std::span<const Constant> constants();
/// Finds a constant by its lower-case name. Returns null if there is none.
const Constant* findConstant(std::string_view name);

}  // namespace tessera::language
