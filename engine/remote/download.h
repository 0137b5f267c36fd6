#pragma once

#include <atomic>
#include <string>

namespace tessera::remote {

/// A recording on its way from a host. Letting go of it cancels that.
struct Download {
    std::atomic<double> part = 0;
    std::atomic<bool> over = false;
    /// Read it once it is over. Empty after a success.
    std::string error;
};

}  // namespace tessera::remote
