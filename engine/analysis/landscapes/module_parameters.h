#pragma once

#include <optional>
#include <string>

#include "engine/language/module.h"

namespace tessera::analysis {

/// Makes inputs of a shipped module into parameters of a new model, with the module's ranges, labels and units.
class ModuleParameters {
public:
    /// `module` is such as `tessera/flood`.
    explicit ModuleParameters(const std::string& module);

    /// Adds a parameter for an input. By default, it has the input's name and the input's default.
    void declare(const std::string& input, const std::string& name = {}, std::optional<double> value = {});
    /// The same, and gives the parameter to the input.
    void give(const std::string& input, const std::string& name = {}, std::optional<double> value = {});

    /// The lines for `[parameters]`.
    [[nodiscard]] const std::string& parameters() const { return parameters_; }
    /// The lines for the cell model.
    [[nodiscard]] const std::string& gives() const { return gives_; }

private:
    language::Module module_;
    std::string parameters_;
    std::string gives_;
};

}  // namespace tessera::analysis
