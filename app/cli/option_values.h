#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "app/cli/command.h"
#include "engine/base/time.h"

// The values of options. Each function throws UsageError for text that is not one.
namespace tessera::cli {

Time timeValue(const std::string& text);
double nonNegativeValue(const std::string& text);
std::int64_t integerValue(const std::string& text, std::int64_t least, std::int64_t most);
/// The position of `text` among `choices`.
std::size_t choiceValue(const std::string& text, const std::vector<std::string>& choices);

/// An option's action that stores its text in `target`.
template <typename Target>
auto storeIn(Target& target) {
    return [&target](const std::string& text) { target = text; };
}

/// A flag's action that sets `target`.
inline auto setFlag(bool& target) {
    return [&target](const std::string&) { target = true; };
}

}  // namespace tessera::cli
