#pragma once

#include <string>
#include <vector>

namespace tessera::remote {

/// A machine that the user's own ssh reaches, and how to start Tessera there.
struct Host {
    /// The host's name as ssh takes it: an alias, `user@name`, or `ssh://user@name:port`.
    std::string name{};
    /// The program to start: a name on the host's PATH, or a path on the host.
    std::string program = "tessera";
    /// The number of MPI ranks. With more than one, the launcher starts the program, with `-n RANKS`.
    int ranks = 1;
    /// The MPI launcher: a command and its options, separated by spaces.
    std::string launcher = "mpirun";
    /// The paths of the plugins on the host.
    std::vector<std::string> plugins{};

    /// The arguments that start ssh, and through it the server. Throws SettingError.
    [[nodiscard]] std::vector<std::string> sshCommand() const;

    friend bool operator==(const Host&, const Host&) = default;
};

}  // namespace tessera::remote
