#include <csignal>
#include <fcntl.h>
#include <unistd.h>

#include "app/cli/commands.h"
#include "app/cli/option_values.h"
#include "app/cli/tool_options.h"
#include "engine/base/system/parallel.h"
#include "engine/remote/mpi_workers.h"
#include "engine/remote/server.h"

namespace tessera::cli {

namespace {

namespace fs = std::filesystem;

/// A new folder for the server's files, which only the user can read. The destructor removes it if it is empty.
class ScratchFolder {
public:
    explicit ScratchFolder(fs::path parent) {
        const char* cache = std::getenv("XDG_CACHE_HOME");
        const char* home = std::getenv("HOME");
        if (parent.empty()) {
            parent = (cache != nullptr && *cache == '/' ? fs::path(cache)
                                                        : fs::path(home != nullptr ? home : ".") / ".cache") /
                     "tessera";
        }
        std::error_code error;
        fs::create_directories(parent, error);
        path_ = fs::absolute(parent) / "serve-XXXXXX";
        if (error || mkdtemp(path_.data()) == nullptr) {
            throw FileError("cannot make a scratch folder in " + parent.string() + ": " +
                            (error ? error.message() : std::generic_category().message(errno)));
        }
    }
    ~ScratchFolder() { rmdir(path_.c_str()); }
    ScratchFolder(const ScratchFolder&) = delete;
    ScratchFolder& operator=(const ScratchFolder&) = delete;

    [[nodiscard]] const std::string& path() const { return path_; }

private:
    std::string path_;
};

/// The options and the work of `tessera serve`, which runs models for a window on another machine.
struct ServeOptions {
    bool standardStreams = false;
    fs::path scratch;
    PluginOptions plugins;
    unsigned threads = 0;

    Status execute(Peers* peers) const {
        if (!standardStreams || isatty(STDIN_FILENO) != 0) {
            throw SettingError("the window starts this command, with --stdio: choose Run > Run On there");
        }
        const unsigned used = threads == 0 && peers != nullptr ? 1 : threads;
        if (peers != nullptr && !peers->isRoot()) {
            withThreads(used, [&] { remote::MpiWorkers::follow(*peers, plugins.load()); });
            return Status::Done;
        }
        static_cast<void>(std::signal(SIGPIPE, SIG_IGN));
        // What a plugin prints must not end up among the messages.
        const int out = fcntl(STDOUT_FILENO, F_DUPFD_CLOEXEC, 0);
        dup2(STDERR_FILENO, STDOUT_FILENO);
        const ScratchFolder folder(scratch);
        for (const char* name : {"TMPDIR", "SQLITE_TMPDIR", "CPL_TMPDIR"}) {
            setenv(name, folder.path().c_str(), 1);
        }
        withThreads(used, [&] { remote::serve({STDIN_FILENO, out, folder.path(), plugins.load(), peers, used}); });
        return Status::Done;
    }
};

}  // namespace

Command serveCommand(Peers* peers) {
    const auto serve = std::make_shared<ServeOptions>();
    const OptionGroup options{
        "Server",
        {{"--stdio", "", "Talk to the window on standard input and output", setFlag(serve->standardStreams)},
         {"--scratch", "FOLDER", "Where to make the one folder that it writes in (default: ~/.cache/tessera)",
          storeIn(serve->scratch)},
         serve->plugins.describe(),
         threadsOption(serve->threads)}};
    return {"serve",
            "Run models for a window on another machine, which starts this through ssh",
            {options},
            [serve, peers] { return serve->execute(peers); }};
}

}  // namespace tessera::cli
