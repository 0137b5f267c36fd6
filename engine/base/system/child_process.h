#pragma once

#include <array>
#include <filesystem>
#include <string>
#include <vector>

namespace tessera {

/// Runs another program, such as ssh, with pipes for its standard streams. No shell starts it. It has no terminal, so
/// that ssh asks for a password through the desktop or not at all.
class ChildProcess {
public:
    /// Throws FileError.
    explicit ChildProcess(std::vector<std::string> arguments);
    /// Closes the pipes, and kills the program if it has not ended some seconds later. The destructor does not wait.
    ~ChildProcess();
    ChildProcess(const ChildProcess&) = delete;
    ChildProcess& operator=(const ChildProcess&) = delete;

    /// Our end of the pipe to the program's standard input (0), output (1) or error (2).
    [[nodiscard]] int stream(int number) const { return streams_[number]; }

private:
    int process_ = 0;
    std::array<int, 3> streams_{-1, -1, -1};
};

/// How a program ended, and all that it wrote to its standard output and error.
struct ProgramOutcome {
    bool succeeded = false;
    std::string output;
};

/// Runs a program to its end in a folder, with no shell, in the C locale. Throws FileError if it cannot be started.
ProgramOutcome runProgram(std::vector<std::string> arguments, const std::filesystem::path& folder);

}  // namespace tessera
