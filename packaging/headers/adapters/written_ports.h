#pragma once

#include "engine/rules/native/program.h"

// Release 0.1 had a function for what a Program now knows of its ports.
namespace tessera::simulation {

/// For each port, whether some rule of the program sets it.
inline std::vector<bool> writtenPorts(const rules::Program& program, const model::CellSpaceModel& space) {
    std::vector<bool> written(space.ports.size());
    for (std::size_t port = 0; port < written.size(); ++port) {
        written[port] = program.ports[port].written;
    }
    return written;
}

}  // namespace tessera::simulation
