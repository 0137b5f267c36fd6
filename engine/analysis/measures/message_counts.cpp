#include "engine/analysis/measures/message_counts.h"

#include <numeric>

#include "engine/recording/saved/replay.h"

namespace tessera::analysis {

std::uint64_t MessageCounts::total() const {
    return std::accumulate(byKind.begin(), byKind.end(), std::uint64_t{0});
}

MessageCounts messagesOf(const simulation::Simulation& simulation) {
    const simulation::Statistics& done = simulation.statistics();
    MessageCounts counts;
    // Each round passes through `top` and the space, and everything but an output is answered by a D.
    counts['I'] = simulation.model().cellCount() + 2;
    counts['*'] = done.wakeUps + 2 * done.rounds;
    counts['X'] = done.evaluations;
    counts['D'] = counts.total();
    counts['Y'] = done.outputs;
    for (const model::CellSpaceModel& space : simulation.model().spaces) {
        counts['Y'] += space.shape.cellCount() * space.ports.size();
    }
    return counts;
}

MessageCounts countMessages(const std::filesystem::path& path, const recording::OpenOptions& options, Time until,
                            const std::function<void(Time, const MessageCounts&)>& eachInstant, std::string* doubt) {
    recording::LineReader file(path);
    const recording::RecordingKind kind = recording::identify(file);
    if (kind == recording::RecordingKind::Drawlog) {
        file.fail("drawlog's output has no messages to count; use the log that it was drawn from");
    }
    if (kind == recording::RecordingKind::SavedRun) {
        const auto playback = recording::openRecording(path, options);
        auto& replay = dynamic_cast<recording::Replay&>(*playback);
        while (eachInstant && replay.hasInstantBy(until)) {
            replay.advance();
            eachInstant(replay.now(), messagesOf(replay.simulation()));
        }
        replay.seek(until);
        const MessageCounts counts = messagesOf(replay.simulation());
        if (doubt != nullptr) {
            *doubt = replay.confirm();
        }
        return counts;
    }
    MessageCounts counts;
    for (recording::MessageReader messages(std::move(file), true);
         messages.peek() != nullptr && messages.peek()->time <= until;) {
        const Time time = messages.peek()->time;
        for (; messages.peek() != nullptr && messages.peek()->time == time; messages.pop()) {
            ++counts[messages.peek()->kind];
        }
        if (eachInstant) {
            eachInstant(time, counts);
        }
    }
    return counts;
}

}  // namespace tessera::analysis
