#pragma once

#include <atomic>
#include <string>

namespace tessera::remote {

/// The progress of a saved run on its way here from a remote machine. Releasing this object cancels the download.
struct Download {
    std::atomic<double> part = 0;
    std::atomic<bool> over = false;
    /// Why the download failed; empty after a success. Read it only once `over` is true.
    std::string error;
};

}  // namespace tessera::remote
