#pragma once

#include <string>

#include "engine/rules/native/program.h"

// Generates the kernel that evaluates any cells, one by one.
namespace tessera::rules {

/// The code for a rule that has fired but changed no output. The function is its own inverse.
constexpr std::int32_t firedUnchanged(std::int32_t rule) {
    return -2 - rule;
}

std::string writeListKernel(Program program, const Environment& environment);

}  // namespace tessera::rules
