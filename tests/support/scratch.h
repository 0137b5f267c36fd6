#pragma once

#include <filesystem>
#include <string>

namespace tessera::test {

struct ProgramResult {
    int status = 0;
    std::string out;
    std::string err;
};

/// A temporary folder that is removed when the object is destroyed.
class Scratch {
public:
    Scratch();
    ~Scratch();
    Scratch(const Scratch&) = delete;
    Scratch& operator=(const Scratch&) = delete;

    [[nodiscard]] std::filesystem::path operator/(const std::string& name) const { return folder_ / name; }
    std::filesystem::path write(const std::string& name, const std::string& bytes);
    [[nodiscard]] std::string read(const std::string& name) const;

    /// Runs a shell command in the folder; `tessera` in it is the program under test.
    ProgramResult shell(const std::string& command);

    /// The standard output of a command that has to succeed; throws its standard error otherwise.
    std::string output(const std::string& command);

private:
    std::filesystem::path folder_;
};

/// Settings for the environment of a command, with which it loads tests/preload.
inline const std::string preloaded = "ASAN_OPTIONS=verify_asan_link_order=0 LD_PRELOAD='" TESSERA_PRELOAD "' ";

/// A file of the project, such as `models/fire/fire.ma`.
std::filesystem::path projectFile(const std::string& name);

}  // namespace tessera::test
