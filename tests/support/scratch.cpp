#include "tests/support/scratch.h"

#include <cstdlib>
#include <fstream>
#include <sstream>
#include <sys/wait.h>

#include <fmt/format.h>

namespace tessera::test {
namespace fs = std::filesystem;

Scratch::Scratch() {
    std::string name = fs::temp_directory_path() / "tessera-test-XXXXXX";
    if (mkdtemp(name.data()) == nullptr) {
        throw std::runtime_error("cannot make a temporary folder");
    }
    folder_ = name;
}

Scratch::~Scratch() {
    std::error_code ignored;
    fs::remove_all(folder_, ignored);
}

fs::path Scratch::write(const std::string& name, const std::string& bytes) {
    fs::create_directories((folder_ / name).parent_path());
    std::ofstream(folder_ / name, std::ios::binary) << bytes;
    return folder_ / name;
}

std::string Scratch::read(const std::string& name) const {
    std::ostringstream bytes;
    bytes << std::ifstream(folder_ / name, std::ios::binary).rdbuf();
    return bytes.str();
}

ProgramResult Scratch::shell(const std::string& command) {
    const std::string line = fmt::format("cd '{}' && PATH='{}':\"$PATH\" && ({}) >.stdout 2>.stderr </dev/null",
                                         folder_.string(), fs::path(TESSERA_PROGRAM).parent_path().string(), command);
    const int status = std::system(line.c_str());
    return {WIFEXITED(status) ? WEXITSTATUS(status) : -1, read(".stdout"), read(".stderr")};
}

std::string Scratch::output(const std::string& command) {
    const ProgramResult result = shell(command);
    if (result.status != 0) {
        throw std::runtime_error(command + ": " + result.err);
    }
    return result.out;
}

fs::path projectFile(const std::string& name) {
    return fs::path(TESSERA_SOURCE_DIR) / name;
}

}  // namespace tessera::test
