#pragma once

#include <map>
#include <string>

#include <fmt/format.h>

#include "engine/model/loading/load_model.h"
#include "engine/simulation/simulation.h"

namespace tessera::test {

/// Files by name. The model is `m.ma`, and its events, if any, are `m.ev`.
using Files = std::map<std::string, std::string>;

/// A model of one cell space `c`, with `keys` on line 5 and `rules` from line 7. It is one cell that starts at 0,
/// unless the keys say otherwise.
std::string cellModel(const std::string& keys, const std::string& rules);

model::LoadResult load(const Files& files);
/// Loads a model. Throws if it has errors.
std::shared_ptr<const model::Model> loadValid(const Files& files);
/// A line of `file:line:column: severity: message` for each diagnostic, with bare file names.
std::string problemsOf(const Files& files);

struct Outcome {
    /// What cells emitted after their initial values, such as `100 (0,1) 2; 150 (0,0)~a 1`.
    std::string outputs;
    /// What left `top`, such as `100 o 2`.
    std::string topOutputs;
    /// The last values of the first space's `out`, separated by spaces.
    std::string finalValues;
    /// Warnings and the error of the run, as problemsOf gives them.
    std::string problems;
    simulation::Statistics statistics;
};

Outcome run(const Files& files, double stopMilliseconds, const simulation::RunSettings& settings = {});
Outcome run(const std::string& keys, const std::string& rules, double stopMilliseconds = 1000,
            const simulation::RunSettings& settings = {});

/// The settings of flags such as `-q1 -c5ms`.
simulation::RunSettings settingsOf(const std::string& flags);

/// The usual settings, with that engine.
simulation::RunSettings settingsWith(rules::Engine engine);

/// The value of an expression in the one cell of a model, as text.
std::string valueOf(const std::string& expression, const std::string& keys = "");
/// The truth value of a condition: `T`, `F` or `U` for undefined.
std::string truthOf(const std::string& condition, const std::string& keys = "");

}  // namespace tessera::test
