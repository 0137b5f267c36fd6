#pragma once

#include <string>

#include "engine/simulation/kernels/ir_builder.h"

// Release 0.2 wrote the operand of a `shufflevector` as text.
namespace tessera::rules {

/// The operand that takes so many places, at even steps.
inline std::string places(std::size_t first, std::size_t count, std::size_t step = 1) {
    const IrValue all =
        IrBuilder::sequence({"i32", static_cast<int>(count)}, static_cast<int>(first), static_cast<int>(step));
    return '<' + std::to_string(count) + " x i32> " + all;
}

}  // namespace tessera::rules
