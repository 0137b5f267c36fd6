#include "app/cli/ranks.h"

#include <cstdio>
#include <sys/mman.h>
#include <thread>
#include <unistd.h>

#include "engine/base/system/output_file.h"
#include "engine/distributed/mpi_peers.h"

namespace tessera::cli {

Status withRanks(const std::function<Status(Peers*)>& work) {
    std::unique_ptr<distributed::MpiPeers> peers = distributed::MpiPeers::join();
    if (!peers) {
        return work(nullptr);
    }
    const int errors = dup(STDERR_FILENO);
    std::FILE* unheard = peers->isRoot() ? nullptr : fdopen(memfd_create("unheard", 0), "w+");
    if (unheard != nullptr) {
        dup2(fileno(unheard), STDOUT_FILENO);
        dup2(fileno(unheard), STDERR_FILENO);
    }
    const Status status = work(peers.get());
    static_cast<void>(std::fflush(nullptr));
    if (status == Status::Done || status == Status::Interrupted) {
        peers->finish();
        return status;
    }
    if (unheard != nullptr) {
        // If the root has failed too, it reports the error and ends this rank during the wait.
        constexpr std::chrono::seconds waitForRoot{3};
        std::this_thread::sleep_for(waitForRoot);
        dup2(errors, STDERR_FILENO);
        static_cast<void>(std::fprintf(stderr, "tessera: rank %d has failed:\n", peers->rank()));
        static_cast<void>(std::fseek(unheard, 0, SEEK_SET));
        for (int letter = 0; (letter = std::fgetc(unheard)) != EOF;) {
            static_cast<void>(std::fputc(letter, stderr));
        }
    }
    peers->abort(static_cast<int>(status));
    return status;
}

Status onFirstRank(const std::function<Status(Peers*)>& work) {
    return distributed::MpiPeers::isLaterRank() ? Status::Done : work(nullptr);
}

}  // namespace tessera::cli
