#pragma once

#include "engine/rules/native/kernel_text.h"

// Random numbers for a row kernel, computed in its vectors.
namespace tessera::rules {

/// Writes the first RandomStream::unit() of the draw numbered `draw`, for all lanes at once. `cells` are their indices.
KernelText::Value writeFirstUnits(KernelText& text, const KernelText::Value& cells, std::uint32_t draw);

}  // namespace tessera::rules
