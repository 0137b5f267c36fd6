#pragma once

#include <filesystem>
#include <memory>

#include "engine/base/peers.h"
#include "engine/model/extensions/extensions.h"

// The server behind `tessera serve`, which runs models for a window on another machine.
namespace tessera::remote {

/// What a server works with: its streams to the window, its folder, its plugins and its ranks.
struct ServerOptions {
    int in = 0;
    int out = 1;
    /// The only folder that the server writes in. It must exist.
    std::filesystem::path scratch;
    std::shared_ptr<const model::Extensions> extensions{};
    /// The MPI ranks, or null if there is only one process. This process is the root, and the others are in
    /// MpiWorkers::follow.
    Peers* peers = nullptr;
    /// How many runs of a study to make at once; 0 for one on each core.
    unsigned threads = 0;
};

/// Runs what a window sends, until it says goodbye. If the link ends in any other way, the run so far is saved in the
/// scratch folder, and FileError says why.
void serve(const ServerOptions& options);

}  // namespace tessera::remote
