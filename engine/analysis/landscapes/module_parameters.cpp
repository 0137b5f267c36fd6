#include "engine/analysis/landscapes/module_parameters.h"

#include <cassert>

#include <fmt/format.h>

#include "engine/base/text.h"
#include "engine/language/modules/module_reader.h"

namespace tessera::analysis {

ModuleParameters::ModuleParameters(const std::string& module) : module_(language::readShippedModule(module)) {}

void ModuleParameters::declare(const std::string& input, const std::string& name, std::optional<double> value) {
    const language::ModuleInput* declared = module_.findInput(toLower(input));
    assert(declared != nullptr && (value || declared->fallback));
    const Caption& caption = declared->caption;
    parameters_ += fmt::format("{} : {} {} {} \"{}\"{}\n", name.empty() ? input : name,
                               value ? fmt::format("{}", *value) : declared->fallback.value_or(language::Word()).text,
                               declared->least, declared->greatest, caption.label,
                               caption.unit.empty() ? "" : fmt::format(" \"{}\"", caption.unit));
}

void ModuleParameters::give(const std::string& input, const std::string& name, std::optional<double> value) {
    declare(input, name, value);
    gives_ += fmt::format("give : {}{}{}\n", input, name.empty() ? "" : " ", name);
}

}  // namespace tessera::analysis
