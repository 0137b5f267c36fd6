#pragma once

#include <map>
#include <optional>

#include "engine/base/state_archive.h"
#include "engine/base/time.h"
#include "engine/recording/saved/database.h"

namespace tessera::recording {

/// The most memory that a recording uses, unless the user says otherwise.
inline constexpr std::size_t defaultMemoryCap = std::size_t{64} << 20;
inline constexpr std::size_t leastMemoryCap = std::size_t{4} << 20;

/// Keeps checkpoints: a run's whole state at some times, from which it can go on. They are compressed block by block
/// into a database, so that memory does not grow with the state or with the run. Every member throws FileError.
class CheckpointStore {
public:
    using Transfer = std::function<void(StateArchive&)>;
    static constexpr std::size_t mostCheckpoints = 256;

    /// With an empty path, the store is a temporary file.
    CheckpointStore(const std::string& path, const std::string& name, std::size_t memoryCap);

    [[nodiscard]] Database& database() { return database_; }
    void createTables();
    /// Finds the checkpoints that the file has. Without this call they are ignored.
    void readIndex();

    [[nodiscard]] std::optional<Time> latestBy(Time time) const;
    /// Saves a checkpoint; call it within a transaction. Beyond mostCheckpoints, the checkpoint that lies closest to
    /// its neighbours is dropped.
    void save(Time time, const Transfer& transfer);
    void load(Time time, const Transfer& transfer);
    /// Finds the digests that the file has.
    void readDigests();
    /// The digests by time: what Simulation::digest gave when the run was made.
    [[nodiscard]] const std::map<Time, std::uint64_t>& digests() const { return digests_; }
    /// Stores a digest; call it within a transaction. A digest is dropped with its checkpoint or, in a store without
    /// checkpoints, is thinned out as they would be.
    void addDigest(Time time, std::uint64_t digest);
    void dropDigest(Time time);

    /// Takes the checkpoints and digests of another store up to a time. Call within a transaction, on an empty store.
    void copyFrom(CheckpointStore& other, Time last);

private:
    void dropOne();

    Database database_;
    std::size_t blockSize_;
    std::map<Time, std::int64_t> ids_;
    std::map<Time, std::uint64_t> digests_;
};

}  // namespace tessera::recording
