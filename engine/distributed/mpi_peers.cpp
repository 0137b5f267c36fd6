#include "engine/distributed/mpi_peers.h"

#include <array>
#include <cstdlib>
#include <cstring>
#include <numeric>
#include <thread>
#include <utility>

#include "engine/base/system/output_file.h"
#include "engine/base/system/shared_library.h"
#include "engine/base/text.h"

#ifdef TESSERA_MPI_SONAME
#define OMPI_SKIP_MPICXX
#include <mpi.h>
#endif

namespace tessera::distributed {
namespace {

/// What a launcher has told this process through the environment.
struct Launch {
    std::int64_t size = 1;
    std::int64_t rank = 0;
    /// True if the launcher is that of MPICH, or of an MPI derived from it, such as Intel's.
    bool foreign = false;
};

Launch findLaunch() {
    const auto number = [](const char* name) {
        const char* value = std::getenv(name);
        return parseInteger(value != nullptr ? value : "").value_or(-1);
    };
    if (number("OMPI_COMM_WORLD_SIZE") > 1) {
        return {number("OMPI_COMM_WORLD_SIZE"), number("OMPI_COMM_WORLD_RANK")};
    }
    const std::int64_t rank = std::max(number("PMIX_RANK"), number("PMI_RANK"));
    const bool hydra = number("MPI_LOCALNRANKS") >= 0;
    // Without a rank from PMI, srun starts tasks that have nothing to do with each other.
    if (number("SLURM_STEP_NUM_TASKS") > 1 && rank >= 0 && !hydra) {
        return {number("SLURM_STEP_NUM_TASKS"), rank};
    }
    return number("PMI_SIZE") > 1 ? Launch{number("PMI_SIZE"), rank, true} : Launch{};
}

#ifdef TESSERA_MPI_SONAME

// Open MPI is not linked, so that a run on its own neither needs it nor waits for it.
// clang-format off
#define TESSERA_MPI_FUNCTIONS(DO) \
    DO(MPI_Abort) DO(MPI_Allgather) DO(MPI_Allgatherv) DO(MPI_Bcast) DO(MPI_Comm_rank) DO(MPI_Comm_size) \
    DO(MPI_Finalize) DO(MPI_Get_count) DO(MPI_Ibcast) DO(MPI_Init_thread) DO(MPI_Isend) DO(MPI_Probe) DO(MPI_Recv) \
    DO(MPI_Test) DO(MPI_Waitall)
// clang-format on

/// The functions and handles of Open MPI, looked up at run time because the library is not linked.
struct MpiLibrary {
#define TESSERA_DECLARE(name) decltype(&::name) name = nullptr;  // NOLINT(bugprone-macro-parentheses)
    TESSERA_MPI_FUNCTIONS(TESSERA_DECLARE)
#undef TESSERA_DECLARE
    MPI_Comm world = nullptr;
    MPI_Datatype byte = nullptr;

    MpiLibrary() try {
        SharedLibrary library(TESSERA_MPI_SONAME, SharedLibrary::Binding::Global);
        library.keep();
#define TESSERA_FIND(name) library.find(#name, name);
        TESSERA_MPI_FUNCTIONS(TESSERA_FIND)
#undef TESSERA_FIND
        library.find("ompi_mpi_comm_world", world);
        library.find("ompi_mpi_byte", byte);
    } catch (const FileError& error) {
        throw FileError(std::string("several ranks were started, but Open MPI cannot be loaded: ") + error.what());
    }
};

/// Carries packets between the processes with Open MPI. MPI's own errors end all ranks, with its message.
class OpenMpi final : public MpiPeers {
public:
    OpenMpi() {
        int provided = 0;
        mpi_.MPI_Init_thread(nullptr, nullptr, MPI_THREAD_FUNNELED, &provided);
        mpi_.MPI_Comm_rank(mpi_.world, &rank_);
        mpi_.MPI_Comm_size(mpi_.world, &size_);
    }

    [[nodiscard]] int rank() const override { return rank_; }
    [[nodiscard]] int size() const override { return size_; }
    void finish() override { mpi_.MPI_Finalize(); }
    void abort(int status) override { mpi_.MPI_Abort(mpi_.world, status); }

    std::vector<std::string> share(const std::string& packet) override {
        Head own{packet.size(), {}};
        const std::size_t sent = packet.copy(own.start.data(), own.start.size());
        std::vector<Head> heads(size_);
        mpi_.MPI_Allgather(&own, sizeof own, mpi_.byte, heads.data(), sizeof own, mpi_.byte, mpi_.world);
        std::vector<std::string> packets;
        std::vector<int> lengths;
        std::vector<int> offsets;
        std::size_t total = 0;
        for (const Head& head : heads) {
            const std::size_t rest =
                head.length - packets.emplace_back(head.start.data(), std::min(head.length, head.start.size())).size();
            lengths.push_back(counted(rest));
            offsets.push_back(counted(std::exchange(total, total + rest)));
        }
        if (total > 0) {
            std::string rests(counted(total), '\0');
            mpi_.MPI_Allgatherv(&packet[sent], lengths[rank_], mpi_.byte, rests.data(), lengths.data(), offsets.data(),
                                mpi_.byte, mpi_.world);
            for (int rank = 0; rank < size_; ++rank) {
                packets[rank].append(rests, offsets[rank], lengths[rank]);
            }
        }
        return packets;
    }

    std::vector<std::string> gather(const std::string& packet) override {
        if (!isRoot()) {
            MPI_Request request = send(packet, 0);
            mpi_.MPI_Waitall(1, &request, MPI_STATUSES_IGNORE);
            return {};
        }
        std::vector<std::string> packets{packet};
        for (int rank = 1; rank < size_; ++rank) {
            packets.push_back(receive(rank));
        }
        return packets;
    }

    void exchange(std::map<int, std::string>& packets) override {
        std::vector<MPI_Request> requests;
        std::map<int, std::string> received;
        for (const auto& [rank, packet] : packets) {
            requests.push_back(send(packet, rank));
        }
        for (const auto& [rank, packet] : packets) {
            received[rank] = receive(rank);
        }
        mpi_.MPI_Waitall(static_cast<int>(requests.size()), requests.data(), MPI_STATUSES_IGNORE);
        packets = std::move(received);
    }

    std::string broadcast(const std::string& packet) override {
        Head head{packet.size(), {}};
        packet.copy(head.start.data(), head.start.size());
        MPI_Request request{};
        mpi_.MPI_Ibcast(&head, sizeof head, mpi_.byte, 0, mpi_.world, &request);
        // MPI's own waiting spins on the processor, so a long wait sleeps between polls instead.
        constexpr std::chrono::milliseconds longestSpin{20};
        constexpr std::chrono::milliseconds pollInterval{2};
        const auto patience = std::chrono::steady_clock::now() + longestSpin;
        for (int done = 0; mpi_.MPI_Test(&request, &done, MPI_STATUS_IGNORE) == MPI_SUCCESS && done == 0;) {
            if (std::chrono::steady_clock::now() > patience) {
                std::this_thread::sleep_for(pollInterval);
            }
        }
        if (head.length <= head.start.size()) {
            return {head.start.data(), head.length};
        }
        std::string whole = isRoot() ? packet : std::string(head.length, '\0');
        mpi_.MPI_Bcast(whole.data(), counted(whole.size()), mpi_.byte, 0, mpi_.world);
        return whole;
    }

private:
    /// The length and first bytes of a packet. Most packets are short, and so travel with their lengths in one step.
    struct Head {
        static constexpr std::size_t shortPacket = 120;

        std::size_t length;
        std::array<char, shortPacket> start;
    };

    static int counted(std::size_t bytes) {
        if (bytes > INT32_MAX) {
            throw FileError("a rank has more than 2 GiB to send in one round; use more ranks, or write no log");
        }
        return static_cast<int>(bytes);
    }

    MPI_Request send(const std::string& packet, int rank) const {
        MPI_Request request{};
        mpi_.MPI_Isend(packet.data(), counted(packet.size()), mpi_.byte, rank, 0, mpi_.world, &request);
        return request;
    }

    [[nodiscard]] std::string receive(int rank) const {
        MPI_Status status{};
        int length = 0;
        mpi_.MPI_Probe(rank, 0, mpi_.world, &status);
        mpi_.MPI_Get_count(&status, mpi_.byte, &length);
        std::string packet(length, '\0');
        mpi_.MPI_Recv(packet.data(), length, mpi_.byte, rank, 0, mpi_.world, MPI_STATUS_IGNORE);
        return packet;
    }

    MpiLibrary mpi_;
    int rank_ = 0;
    int size_ = 1;
};

#endif

}  // namespace

bool MpiPeers::isLaterRank() {
    return findLaunch().rank > 0;
}

std::unique_ptr<MpiPeers> MpiPeers::join() {
    const Launch launch = findLaunch();
    if (launch.size == 1) {
        return nullptr;
    }
    const auto unconnected = [&] {
        return FileError("a launcher that Open MPI does not know, such as MPICH's or Intel's, has started " +
                         std::to_string(launch.size) +
                         " processes, and each would run the whole model onto the same files; use Open MPI's mpirun or "
                         "srun --mpi=pmix, or unset PMI_SIZE for runs that have nothing to do with each other");
    };
    if (launch.foreign) {
        throw unconnected();
    }
#ifdef TESSERA_MPI_SONAME
    auto peers = std::make_unique<OpenMpi>();
    if (peers->size() == 1) {
        throw unconnected();
    }
    return peers;
#else
    throw FileError("several ranks were started, but this Tessera was built without Open MPI");
#endif
}

}  // namespace tessera::distributed
