#pragma once

#include <string>
#include <vector>

namespace tessera::remote {

/// A machine that the user's own ssh reaches, and how to start Tessera there.
struct Host {
    /// As ssh takes it: an alias, `user@name`, or `ssh://user@name:port`.
    std::string name{};
    /// On the host's PATH, or a path there.
    std::string program = "tessera";
    /// With more than one, the launcher starts the program, with `-n RANKS`.
    int ranks = 1;
    /// A command and its options, separated by spaces.
    std::string launcher = "mpirun";
    /// Paths on the host.
    std::vector<std::string> plugins{};

    /// The arguments that start ssh, and through it the server. Throws SettingError.
    [[nodiscard]] std::vector<std::string> sshCommand() const;

    friend bool operator==(const Host&, const Host&) = default;
};

}  // namespace tessera::remote
