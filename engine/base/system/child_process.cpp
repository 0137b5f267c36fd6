#include "engine/base/system/child_process.h"

#include <algorithm>
#include <csignal>
#include <fcntl.h>
#include <spawn.h>
#include <sys/wait.h>
#include <system_error>
#include <thread>
#include <unistd.h>

#include "engine/base/system/output_file.h"

namespace tessera::remote {

ChildProcess::ChildProcess(std::vector<std::string> arguments) {
    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    std::array<int, 3> theirs{};
    int error = 0;
    for (int number = 0; number < 3; ++number) {
        std::array<int, 2> ends{-1, -1};
        error = pipe2(ends.data(), O_CLOEXEC) == 0 ? error : errno;
        theirs[number] = ends[number == 0 ? 0 : 1];
        streams_[number] = ends[number == 0 ? 1 : 0];
        posix_spawn_file_actions_adddup2(&actions, theirs[number], number);
    }
    posix_spawnattr_t attributes;
    posix_spawnattr_init(&attributes);
    posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETSID);
    std::vector<char*> pointers;
    std::ranges::transform(arguments, std::back_inserter(pointers), [](std::string& word) { return word.data(); });
    pointers.push_back(nullptr);
    error = error != 0 ? error : posix_spawnp(&process_, pointers[0], &actions, &attributes, pointers.data(), environ);
    posix_spawnattr_destroy(&attributes);
    posix_spawn_file_actions_destroy(&actions);
    std::ranges::for_each(theirs, close);
    if (error != 0) {
        std::ranges::for_each(streams_, close);
        throw FileError("cannot start " + arguments[0] + ": " + std::generic_category().message(error));
    }
}

ChildProcess::~ChildProcess() {
    std::ranges::for_each(streams_, close);
    std::thread([process = process_] {
        constexpr int tenthsBeforeKill = 50;
        constexpr std::chrono::milliseconds tenthOfSecond{100};
        for (int tenths = 0; waitpid(process, nullptr, WNOHANG) == 0; ++tenths) {
            if (tenths == tenthsBeforeKill) {
                kill(process, SIGKILL);
            }
            std::this_thread::sleep_for(tenthOfSecond);
        }
    }).detach();
}

}  // namespace tessera::remote
