#include "engine/recording/saved/checkpoint_store.h"

#include <zstd.h>

namespace tessera::recording {
namespace {

constexpr std::size_t largestBlock = std::size_t{1} << 20;
constexpr std::size_t pageCachesPerMemoryCap = 4;
constexpr std::size_t blocksPerMemoryCap = 32;
constexpr std::string_view damaged = "a checkpoint of the recording is damaged";

/// Writes a checkpoint into the database as compressed blocks.
class BlockWriter final : public StateArchive {
public:
    BlockWriter(Database& database, std::int64_t checkpoint, std::size_t blockSize)
        : database_(database),
          checkpoint_(checkpoint),
          blockSize_(blockSize),
          packed_(ZSTD_compressBound(blockSize), '\0') {
        ZSTD_CCtx_setParameter(context_.get(), ZSTD_c_compressionLevel, 1);
        ZSTD_CCtx_setParameter(context_.get(), ZSTD_c_checksumFlag, 1);
    }

    [[nodiscard]] bool loading() const override { return false; }
    void require(bool holds) const override {
        if (!holds) {
            database_.fail("the state of the run cannot be saved");
        }
    }

    void flush() {
        const std::size_t size =
            ZSTD_compress2(context_.get(), packed_.data(), packed_.size(), block_.data(), block_.size());
        require(ZSTD_isError(size) == 0);
        database_.run("INSERT INTO blocks VALUES (?, ?, ?)",
                      {checkpoint_, sequence_++, std::string_view(packed_.data(), size)});
        block_.clear();
    }

private:
    void bytes(void* data, std::size_t size) override {
        for (std::string_view rest(static_cast<const char*>(data), size); !rest.empty();) {
            const std::string_view part = rest.substr(0, blockSize_ - block_.size());
            block_ += part;
            rest.remove_prefix(part.size());
            if (block_.size() == blockSize_) {
                flush();
            }
        }
    }

    Database& database_;
    std::int64_t checkpoint_;
    std::int64_t sequence_ = 0;
    std::size_t blockSize_;
    std::string block_;
    std::string packed_;
    std::unique_ptr<ZSTD_CCtx, std::size_t (*)(ZSTD_CCtx*)> context_{ZSTD_createCCtx(), &ZSTD_freeCCtx};
};

/// Reads a checkpoint back from its compressed blocks.
class BlockReader final : public StateArchive {
public:
    BlockReader(Database& database, std::int64_t checkpoint) : database_(database), checkpoint_(checkpoint) {}

    [[nodiscard]] bool loading() const override { return true; }
    void require(bool holds) const override {
        if (!holds) {
            database_.fail(damaged);
        }
    }

private:
    void bytes(void* data, std::size_t size) override {
        for (std::size_t done = 0; done < size;) {
            if (unread_.empty()) {
                readBlock();
            }
            const std::size_t part = unread_.copy(static_cast<char*>(data) + done, size - done);
            unread_.remove_prefix(part);
            done += part;
        }
    }

    void readBlock() {
        database_.run("SELECT data FROM blocks WHERE checkpoint = ? AND sequence = ?", {checkpoint_, sequence_++},
                      [this](Database::Row row) {
                          const std::string_view packed = row.bytes(0);
                          const std::size_t size =
                              ZSTD_decompress(block_.data(), block_.size(), packed.data(), packed.size());
                          require(ZSTD_isError(size) == 0);
                          unread_ = {block_.data(), size};
                      });
        require(!unread_.empty());
    }

    Database& database_;
    std::int64_t checkpoint_;
    std::int64_t sequence_ = 0;
    std::string block_ = std::string(largestBlock, '\0');
    std::string_view unread_;
};

/// The entry, other than the first and the last, that lies closest to its neighbours.
template <typename Value>
auto mostCrowded(const std::map<Time, Value>& entries) {
    const auto gapWithout = [](auto entry) { return std::next(entry)->first - std::prev(entry)->first; };
    auto least = std::next(entries.begin());
    for (auto entry = least; std::next(entry) != entries.end(); ++entry) {
        least = gapWithout(entry) < gapWithout(least) ? entry : least;
    }
    return least;
}

}  // namespace

// A block is held up to four times over while it is compressed and written, and the page cache takes a quarter.
CheckpointStore::CheckpointStore(const std::string& path, const std::string& name, std::size_t memoryCap)
    : database_(path, name, memoryCap / pageCachesPerMemoryCap),
      blockSize_(std::min(memoryCap / blocksPerMemoryCap, largestBlock)) {
    if (path.empty()) {
        createTables();
    }
}

void CheckpointStore::createTables() {
    database_.run("CREATE TABLE checkpoints (id INTEGER PRIMARY KEY, time BLOB NOT NULL)");
    database_.run(
        "CREATE TABLE blocks (checkpoint INTEGER, sequence INTEGER, data BLOB NOT NULL, PRIMARY KEY (checkpoint, "
        "sequence))");
    database_.run("CREATE TABLE digests (time BLOB PRIMARY KEY, digest INTEGER NOT NULL)");
}

void CheckpointStore::readIndex() {
    database_.run("SELECT id, time FROM checkpoints", {}, [this](Database::Row row) {
        const auto time = parseTime(row.bytes(1));
        if (!time) {
            database_.fail(damaged);
        }
        ids_[*time] = row.integer(0);
    });
}

std::optional<Time> CheckpointStore::latestBy(Time time) const {
    const auto after = ids_.upper_bound(time);
    return after == ids_.begin() ? std::nullopt : std::optional(std::prev(after)->first);
}

void CheckpointStore::save(Time time, const Transfer& transfer) {
    if (ids_.contains(time)) {
        return;
    }
    database_.run("INSERT INTO checkpoints (time) VALUES (?)", {formatTime(time)});
    const std::int64_t id = database_.integer("SELECT last_insert_rowid()");
    BlockWriter writer(database_, id, blockSize_);
    transfer(writer);
    writer.flush();
    ids_[time] = id;
    if (ids_.size() > mostCheckpoints) {
        dropOne();
    }
}

void CheckpointStore::copyFrom(CheckpointStore& other, Time last) {
    ids_.insert(other.ids_.begin(), other.ids_.upper_bound(last));
    for (const auto& entry : ids_) {
        const std::int64_t id = entry.second;
        database_.run("INSERT INTO checkpoints VALUES (?, ?)", {id, formatTime(entry.first)});
        other.database_.run("SELECT sequence, data FROM blocks WHERE checkpoint = ?", {id}, [&](Database::Row row) {
            database_.run("INSERT INTO blocks VALUES (?, ?, ?)", {id, row.integer(0), row.bytes(1)});
        });
    }
    std::for_each(other.digests_.begin(), other.digests_.upper_bound(last),
                  [this](const auto& entry) { addDigest(entry.first, entry.second); });
}

void CheckpointStore::readDigests() {
    database_.run("SELECT time, digest FROM digests", {}, [this](Database::Row row) {
        const auto time = parseTime(row.bytes(0));
        if (!time) {
            database_.fail(damaged);
        }
        digests_[*time] = static_cast<std::uint64_t>(row.integer(1));
    });
}

void CheckpointStore::addDigest(Time time, std::uint64_t digest) {
    if (!digests_.emplace(time, digest).second) {
        return;
    }
    database_.run("INSERT INTO digests VALUES (?, ?)", {formatTime(time), static_cast<std::int64_t>(digest)});
    if (ids_.empty() && digests_.size() > mostCheckpoints) {
        dropDigest(mostCrowded(digests_)->first);
    }
}

void CheckpointStore::dropDigest(Time time) {
    if (digests_.erase(time) > 0) {
        database_.run("DELETE FROM digests WHERE time = ?", {formatTime(time)});
    }
}

void CheckpointStore::dropOne() {
    const auto least = mostCrowded(ids_);
    dropDigest(least->first);
    database_.run("DELETE FROM checkpoints WHERE id = ?", {least->second});
    database_.run("DELETE FROM blocks WHERE checkpoint = ?", {least->second});
    ids_.erase(least);
}

void CheckpointStore::load(Time time, const Transfer& transfer) {
    BlockReader reader(database_, ids_.at(time));
    transfer(reader);
}

}  // namespace tessera::recording
