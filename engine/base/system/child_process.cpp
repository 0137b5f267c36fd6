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

namespace tessera {
namespace {

std::vector<char*> pointersTo(std::vector<std::string>& words) {
    std::vector<char*> pointers;
    std::ranges::transform(words, std::back_inserter(pointers), [](std::string& word) { return word.data(); });
    pointers.push_back(nullptr);
    return pointers;
}

/// Gathers what a program is started with, and starts it.
class Launcher {
public:
    Launcher() {
        posix_spawn_file_actions_init(&actions_);
        posix_spawnattr_init(&attributes_);
    }
    ~Launcher() {
        posix_spawnattr_destroy(&attributes_);
        posix_spawn_file_actions_destroy(&actions_);
        std::ranges::for_each(theirs_, close);
    }
    Launcher(const Launcher&) = delete;
    Launcher& operator=(const Launcher&) = delete;

    /// Connects these standard streams of the program to one new pipe, and returns our end of it.
    int pipeTo(std::initializer_list<int> streams) {
        std::array<int, 2> ends{-1, -1};
        error_ = pipe2(ends.data(), O_CLOEXEC) == 0 ? error_ : errno;
        const bool isInput = *streams.begin() == STDIN_FILENO;
        theirs_.push_back(ends[isInput ? 0 : 1]);
        for (const int stream : streams) {
            posix_spawn_file_actions_adddup2(&actions_, theirs_.back(), stream);
        }
        return ours_.emplace_back(ends[isInput ? 1 : 0]);
    }
    void leaveTerminal() { posix_spawnattr_setflags(&attributes_, POSIX_SPAWN_SETSID); }

    /// Starts the program. On failure, closes our ends of the pipes and throws FileError.
    pid_t start(std::vector<std::string>& arguments) {
        pid_t process = 0;
        if (error_ == 0) {
            error_ = posix_spawnp(&process, arguments[0].c_str(), &actions_, &attributes_, pointersTo(arguments).data(),
                                  environ);
        }
        if (error_ != 0) {
            std::ranges::for_each(ours_, close);
            throw FileError("cannot start " + arguments[0] + ": " + std::generic_category().message(error_));
        }
        return process;
    }

private:
    posix_spawn_file_actions_t actions_{};
    posix_spawnattr_t attributes_{};
    std::vector<int> ours_;
    std::vector<int> theirs_;
    int error_ = 0;
};

}  // namespace

ChildProcess::ChildProcess(std::vector<std::string> arguments) {
    Launcher launcher;
    for (const int number : {STDIN_FILENO, STDOUT_FILENO, STDERR_FILENO}) {
        streams_[number] = launcher.pipeTo({number});
    }
    launcher.leaveTerminal();
    process_ = launcher.start(arguments);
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

ProgramOutcome runProgram(std::vector<std::string> arguments, const std::filesystem::path& folder) {
    // Before glibc 2.29, posix_spawn cannot choose the folder. These are the statuses of env's own failures.
    constexpr std::array failuresOfEnv{125, 126, 127};
    const std::string program = arguments.at(0);
    arguments.insert(arguments.begin(), {"env", "--chdir", folder.string(), "LC_ALL=C"});
    int output = -1;
    pid_t process = 0;
    {
        Launcher launcher;
        output = launcher.pipeTo({STDOUT_FILENO, STDERR_FILENO});
        process = launcher.start(arguments);
    }
    ProgramOutcome outcome;
    std::array<char, BUFSIZ> buffer{};
    for (ssize_t size = 0; (size = read(output, buffer.data(), buffer.size())) > 0 || (size < 0 && errno == EINTR);) {
        outcome.output.append(buffer.data(), std::max<ssize_t>(size, 0));
    }
    close(output);
    int status = 0;
    while (waitpid(process, &status, 0) < 0 && errno == EINTR) {
    }
    if (WIFEXITED(status) && std::ranges::count(failuresOfEnv, WEXITSTATUS(status)) > 0) {
        throw FileError("cannot start " + program + ": " + outcome.output.substr(0, outcome.output.find('\n')));
    }
    outcome.succeeded = WIFEXITED(status) && WEXITSTATUS(status) == 0;
    return outcome;
}

}  // namespace tessera
