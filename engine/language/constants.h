#pragma once

#include <span>
#include <string_view>

namespace tessera::language {

struct Constant {
    std::string_view name;
    double value;
    std::string_view help;
};

std::span<const Constant> constants();
/// `name` is in lower case. Null if there is no such constant.
const Constant* findConstant(std::string_view name);

}  // namespace tessera::language
