#include "engine/remote/protocol.h"

#include <fmt/format.h>
#include <zstd.h>

#include "engine/base/packet.h"
#include "engine/base/text.h"

namespace tessera::remote {

namespace {

constexpr std::string_view greetingStart = "tessera-protocol ";
/// The size of a message's header, which holds the kind, and the size after and before compression.
constexpr std::size_t headSize = 9;
/// Login scripts may print this much before the server starts.
constexpr std::size_t mostChatter = 1 << 16;

void refuseIfOversized(Kind kind, std::size_t size) {
    if (size > largestMessage(kind)) {
        throw ProtocolError(fmt::format("a message of {} MiB is refused; the limit is {} MiB",
                                        (size + (1 << 20) - 1) >> 20, largestMessage(kind) >> 20));
    }
}

}  // namespace

std::string greeting() {
    return fmt::format("{}{}\n", greetingStart, protocolVersion);
}

std::string encode(const Message& message) {
    refuseIfOversized(message.kind, message.body.size());
    const std::unique_ptr<ZSTD_CCtx, std::size_t (*)(ZSTD_CCtx*)> context(ZSTD_createCCtx(), &ZSTD_freeCCtx);
    ZSTD_CCtx_setParameter(context.get(), ZSTD_c_compressionLevel, 1);
    ZSTD_CCtx_setParameter(context.get(), ZSTD_c_checksumFlag, 1);
    std::string bytes(headSize + ZSTD_compressBound(message.body.size()), '\0');
    const std::size_t packed = ZSTD_compress2(context.get(), &bytes[headSize], bytes.size() - headSize,
                                              message.body.data(), message.body.size());
    if (ZSTD_isError(packed) != 0) {
        throw std::bad_alloc();  // There is room for any result, so nothing else can fail.
    }
    // The launcher of Open MPI 5 holds output back until a line ends. zstd skips this frame, whose content is a line
    // end.
    constexpr std::string_view lineEnd("\x50\x2A\x4D\x18\1\0\0\0\n", 9);
    PacketWriter head;
    head.put(message.kind);
    head.put(static_cast<std::uint32_t>(packed + lineEnd.size()));
    head.put(static_cast<std::uint32_t>(message.body.size()));
    bytes.resize(headSize + packed);
    return bytes.replace(0, headSize, head.packet).append(lineEnd);
}

void MessageDecoder::findGreeting() {
    const std::size_t start = pending_.find(greetingStart);
    const std::size_t end = pending_.find('\n', start);
    if (end == std::string::npos) {
        if (pending_.size() > mostChatter) {
            throw ProtocolError("the other end does not speak Tessera's protocol");
        }
        return;
    }
    const std::string_view version = std::string_view(pending_).substr(0, end).substr(start + greetingStart.size());
    if (version != std::to_string(protocolVersion)) {
        throw ProtocolError(
            fmt::format("the other end speaks version {} of the protocol, and this one version {}; install the same "
                        "release of Tessera on both machines",
                        quote(version), protocolVersion));
    }
    pending_.erase(0, end + 1);
    greeted_ = true;
}

std::optional<Message> MessageDecoder::next() {
    if (!greeted_) {
        findGreeting();
    }
    if (!greeted_ || pending_.size() < headSize) {
        return std::nullopt;
    }
    PacketReader head(pending_);
    Message message{head.take<Kind>()};
    const std::size_t packed = head.take<std::uint32_t>();
    const std::size_t size = head.take<std::uint32_t>();
    if (message.kind > Kind::Outcome) {
        throw ProtocolError("a message is of no known kind");
    }
    refuseIfOversized(message.kind, size);
    if (packed > ZSTD_compressBound(size)) {
        throw ProtocolError("a message is longer than its content can need");
    }
    if (pending_.size() < headSize + packed) {
        return std::nullopt;
    }
    // No block of four bytes or more holds over 128 KiB, so a few bytes cannot claim much memory.
    constexpr int mostExpansionBits = 15;
    const bool plausible =
        ZSTD_getFrameContentSize(&pending_[headSize], packed) == size && size <= packed << mostExpansionBits;
    message.body.resize(plausible ? size : 0);
    if (!plausible || ZSTD_decompress(message.body.data(), size, &pending_[headSize], packed) != size) {
        throw ProtocolError("a message is damaged");
    }
    pending_.erase(0, headSize + packed);
    return message;
}

}  // namespace tessera::remote
