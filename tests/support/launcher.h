#pragma once

#include <string_view>

namespace tessera::test {

/// mpirun, for ranks that are all on this machine and talk through its memory.
inline constexpr std::string_view localLauncher =
    "mpirun --allow-run-as-root --oversubscribe --mca btl self,vader --mca pml ob1 --mca oob_tcp_if_include lo --mca "
    "mpi_yield_when_idle 1";

}  // namespace tessera::test
