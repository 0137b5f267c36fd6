#include "engine/language/module.h"

#include <algorithm>

#include <fmt/format.h>

#include "engine/base/text.h"

namespace tessera::language {

std::string ModuleInput::description() const {
    if (caption.label.empty()) {
        return quote(spelling);
    }
    return fmt::format("{} ({}{}{})", quote(spelling), caption.label, caption.unit.empty() ? "" : ", ", caption.unit);
}

const ModuleInput* Module::findInput(std::string_view name) const {
    const auto found = std::ranges::find_if(inputs, [&](const ModuleInput& input) { return input.name.text == name; });
    return found != inputs.end() ? &*found : nullptr;
}

}  // namespace tessera::language
