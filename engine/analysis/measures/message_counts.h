#pragma once

#include <array>
#include <filesystem>
#include <functional>

#include "engine/recording/logs/message_reader.h"
#include "engine/recording/open_recording.h"
#include "engine/simulation/simulation.h"

namespace tessera::analysis {

/// How many CD++ messages of each kind a run has, in the order of MessageReader::kinds.
struct MessageCounts {
    std::array<std::uint64_t, recording::MessageReader::kinds.size()> byKind{};

    std::uint64_t& operator[](char kind) { return byKind[recording::MessageReader::kinds.find(kind)]; }
    [[nodiscard]] std::uint64_t total() const;
};

/// What the coordinators of classic CD++ would have exchanged so far, had all cells been in one space.
MessageCounts messagesOf(const simulation::Simulation& simulation);

/// Counts the lines of a log, or the messages of a saved run, up to a time. `eachInstant` gets the running totals.
/// `doubt` gets what Playback::confirm() says. Throws FileError.
MessageCounts countMessages(const std::filesystem::path& path, const recording::OpenOptions& options, Time until,
                            const std::function<void(Time, const MessageCounts&)>& eachInstant,
                            std::string* doubt = nullptr);

}  // namespace tessera::analysis
