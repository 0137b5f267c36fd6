#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "engine/base/system/output_file.h"

namespace tessera::remote {

// The bytes between the window and `tessera serve`. docs/clusters.md describes them.

/// Any change to a message needs a new number.
inline constexpr int protocolVersion = 4;

/// Thrown when the other end has sent what it may not. The link is of no more use.
class ProtocolError : public FileError {
public:
    using FileError::FileError;
};

enum class Kind : std::uint8_t {
    /// Only shows that the link is alive.
    Pulse,

    // To the server.
    /// A run's number, and its source if there is one.
    Start,
    /// A number and a live::Order; of a Want, also a key for each layer and probe.
    Order,
    /// The bytes that the snapshot should fit in.
    SnapshotWanted,
    /// A ticket and the end of the recording. Without a time, it cancels.
    Fetch,
    Goodbye,

    // From the server.
    /// Where the run is kept if the link breaks.
    Welcome,
    Snapshot,
    /// A ticket, the size of the file, and its next bytes.
    FilePart,
    /// A ticket, and why the file is not whole, if it is not.
    FileEnd,
    /// Why the server stops.
    Failure,

    // Of a study. The first two go to the server.
    /// An analysis::Assignment.
    Assign,
    /// The flags of each run of a batch.
    Batch,
    /// How many runs the server makes at once.
    Width,
    /// The place of a run in its batch, and its outcome.
    Outcome,
};

/// Before compression.
constexpr std::size_t largestMessage(Kind kind) {
    const bool hasCells =
        kind == Kind::Start || kind == Kind::Snapshot || kind == Kind::Assign || kind == Kind::Outcome;
    return std::size_t{hasCells ? 512U : 16U} << 20;
}

/// The bytes that a snapshot should fit in, until the link has been measured.
inline constexpr std::size_t firstBudget = 64 << 10;

/// One message between the window and a server, uncompressed.
struct Message {
    Kind kind = Kind::Pulse;
    std::string body{};
};

/// The line that each end sends first.
std::string greeting();
/// Throws ProtocolError if it is too large.
std::string encode(const Message& message);

/// Finds the greeting and then the messages in bytes that arrive in any pieces.
class MessageDecoder {
public:
    void add(std::string_view bytes) { pending_ += bytes; }
    /// Nothing until a message is whole. Throws ProtocolError.
    std::optional<Message> next();

    [[nodiscard]] bool greeted() const { return greeted_; }
    [[nodiscard]] bool withinMessage() const { return greeted_ && !pending_.empty(); }

private:
    void findGreeting();

    std::string pending_;
    bool greeted_ = false;
};

}  // namespace tessera::remote
