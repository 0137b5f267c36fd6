#pragma once

#include <limits>
#include <map>
#include <string>

#include "engine/language/sections.h"

// Reads a model's parameters, the numbers that a run can set without editing the model, and fills in their values.
namespace tessera::language {

/// A named number that a run can set: `name : default [least greatest] ["label" ["unit"]]` in `[parameters]`.
struct Parameter {
    Span span;
    /// The default, unless the run has set another.
    double value = 0;
    double least = -std::numeric_limits<double>::infinity();
    double greatest = std::numeric_limits<double>::infinity();
    Caption caption{};
};

using Parameters = std::map<std::string, Parameter, std::less<>>;

Parameters readParameters(const Sections& sections, const Reporter& reporter);

/// Replaces the names of parameters by their values in the keys that take numbers. Rules resolve names themselves.
void substituteParameters(const Parameters& parameters, Sections& sections);

}  // namespace tessera::language
