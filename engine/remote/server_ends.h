#pragma once

#include <chrono>

#include "engine/remote/protocol.h"

// How the clients of `tessera serve` learn and say that their server has ended.
namespace tessera::remote {

/// A server that is silent for longer counts as lost.
inline constexpr std::chrono::seconds longestServerSilence{8};

/// Throws the ProtocolError that a message of the kind Failure stands for.
[[noreturn]] void throwFailure(const Message& message);

/// A message that says what has happened on which host, followed by the link's cause and the server's last error
/// output, if there are any.
std::string describeLoss(std::string_view event, const std::string& host, const std::string& cause,
                         const std::string& said);

}  // namespace tessera::remote
