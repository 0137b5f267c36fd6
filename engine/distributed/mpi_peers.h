#pragma once

#include <memory>

#include "engine/base/peers.h"

namespace tessera::distributed {

/// Connects the processes that mpirun or srun has started, through MPI.
class MpiPeers : public Peers {
public:
    /// Connects this process to the others. Returns null, at no cost, if it was started alone. Throws FileError if Open
    /// MPI cannot be loaded, or does not know the launcher. A launcher lets each of its processes join once.
    static std::unique_ptr<MpiPeers> join();
    /// True if a launcher has started several processes, and this is not the first. It does not join them.
    static bool isLaterRank();

    /// Ends this rank's use of MPI, and waits for the other ranks to be done too.
    virtual void finish() = 0;
    /// Ends all ranks with this exit status.
    virtual void abort(int status) = 0;
};

}  // namespace tessera::distributed
