#include "engine/remote/server_ends.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "engine/base/text.h"
#include "engine/remote/wire.h"

namespace tessera::remote {

namespace {

/// The error output on one line, without the lines of dashes that mpirun draws or the paragraph that it always starts
/// with.
std::string tidied(std::string_view said) {
    std::vector<std::string_view> words = splitWords(said);
    const auto isRule = [](std::string_view word) { return word.starts_with("-----"); };
    const auto preamble = std::ranges::search(words, std::array{"Primary", "job", "terminated"}).begin();
    words.erase(preamble, std::find_if(preamble, words.end(), isRule));
    std::erase_if(words, isRule);
    return fmt::format("{}", fmt::join(words, " "));
}

}  // namespace

void throwFailure(const Message& message) {
    std::string cause;
    unpack(message.body, cause);
    throw ProtocolError("it reports: " + tidied(cause));
}

std::string describeLoss(std::string_view event, const std::string& host, const std::string& cause,
                         const std::string& said) {
    std::vector<std::string> reasons{cause, tidied(said)};
    std::erase(reasons, "");
    return fmt::format("{} {}{}{}", event, host, reasons.empty() ? "" : ": ", fmt::join(reasons, "; "));
}

}  // namespace tessera::remote
