#pragma once

#include <string>

#include "engine/rules/native/program.h"
#include "engine/simulation/kernels/byte_range.h"

namespace tessera::simulation {

/// A row kernel that takes 64 cells at a time, and the range of values that it handles.
struct ByteKernel {
    std::string text;
    ByteRange range;
    /// True if no result can lie beyond the range.
    bool isClosed = false;
};

/// Writes a byte kernel. Returns nothing unless the cells hold small whole numbers, and all that the rules make of
/// those is such a number too. The kernel leaves a cell whose result is beyond its range to the caller.
std::optional<ByteKernel> writeByteKernel(const rules::Program& program, const rules::Environment& environment,
                                          bool measuresActivity);

}  // namespace tessera::simulation
