#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "engine/base/system/output_file.h"

namespace tessera::remote {

// The bytes between the window and `tessera serve`. docs/clusters.md describes them.

/// The version of the protocol. Any change to a message needs a new number.
inline constexpr int protocolVersion = 4;

/// Thrown when the other end has sent what it may not. The link is of no more use.
class ProtocolError : public FileError {
public:
    using FileError::FileError;
};

enum class Kind : std::uint8_t {
    /// Has no content, and only shows that the link is alive.
    Pulse,

    // Messages to the server. The comment on each kind says what its body holds.
    /// A run's number, and its source if there is one.
    Start,
    /// An order's number and a live::Order; for a Want order, also a key for each layer and probe.
    Order,
    /// The number of bytes that the snapshot should fit in.
    SnapshotWanted,
    /// A ticket that numbers the download, and the time at which the recording ends. Without a time, it cancels the
    /// download.
    Fetch,
    Goodbye,

    // Messages from the server.
    /// Where the run is kept if the link breaks.
    Welcome,
    Snapshot,
    /// A ticket, the size of the file, and its next bytes.
    FilePart,
    /// A ticket, and why the file is not whole, if it is not.
    FileEnd,
    /// Why the server stops.
    Failure,

    // Messages of a study. Assign and Batch go to the server, and the other two come from it.
    /// An analysis::Assignment.
    Assign,
    /// The flags of each run of a batch.
    Batch,
    /// How many runs the server makes at once.
    Width,
    /// The index of a run in its batch, and its outcome.
    Outcome,
};

/// The most bytes that a message of this kind may have before compression.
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
/// Compresses a message into the bytes to send. Throws ProtocolError if the message is too large.
std::string encode(const Message& message);

/// Finds the greeting and then the messages in bytes that arrive in any pieces.
class MessageDecoder {
public:
    void add(std::string_view bytes) { pending_ += bytes; }
    /// The next message, or nothing until one is whole. Throws ProtocolError.
    std::optional<Message> next();

    [[nodiscard]] bool greeted() const { return greeted_; }
    [[nodiscard]] bool withinMessage() const { return greeted_ && !pending_.empty(); }

private:
    void findGreeting();

    std::string pending_;
    bool greeted_ = false;
};

}  // namespace tessera::remote
