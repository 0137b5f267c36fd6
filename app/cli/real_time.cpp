#include "app/cli/real_time.h"

#include <poll.h>
#include <unistd.h>

#include <fmt/format.h>

#include "app/cli/option_values.h"
#include "app/cli/progress_bar.h"
#include "engine/base/setting_values.h"
#include "engine/base/text.h"
#include "engine/base/value_text.h"

namespace tessera::cli {

OptionGroup RealTime::describe() {
    const auto scale = [this](const std::string& text) {
        scale_ = numberValue(text);
        if (*scale_ <= 0) {
            throw SettingError("the scale must be above 0");
        }
    };
    return {"Real time",
            {{"--real-time", "SCALE",
              "Pace the run at this many simulated seconds a second, and write outputs as they happen", scale},
             {"--live-events", "", "Take lines of 'PORT VALUE' or 'TIME PORT VALUE' from standard input as they come",
              setFlag(listening_)},
             {"--deadline", "TIME", "How late an instant may be done, by the wall clock (default: 20ms)",
              parseInto(tolerance_, timeValue)}}};
}

bool RealTime::isWanted() const {
    if (!scale_ && (listening_ || tolerance_)) {
        throw SettingError("--live-events and --deadline need --real-time");
    }
    return scale_.has_value();
}

double RealTime::secondsUntil(Time time) const {
    return (time - origin_->second).seconds() / scale_.value_or(1) -
           std::chrono::duration<double>(Clock::now() - origin_->first).count();
}

bool RealTime::await(simulation::Simulation& run, Time stop) {
    origin_ = origin_.value_or(std::pair(Clock::now(), run.now()));
    if (run.nextTime() == run.now() && run.hasRoundBy(stop)) {
        return !interrupted();
    }
    while (!interrupted() && !run.error() && (listening_ || run.hasRoundBy(stop))) {
        // Each wait is short, so that a signal is noticed whenever it arrives.
        constexpr double longestWaitSeconds = 0.1;
        const auto nanoseconds =
            static_cast<long>(1e9 * std::clamp(secondsUntil(std::min(run.nextTime(), stop)), 0.0, longestWaitSeconds));
        const timespec wait{0, nanoseconds};
        if (pollfd input{listening_ ? STDIN_FILENO : -1, POLLIN, 0}; ppoll(&input, 1, &wait, nullptr) > 0) {
            readEvents(run);
        }
        if (secondsUntil(std::min(run.nextTime(), stop)) <= 0) {
            return run.hasRoundBy(stop);
        }
    }
    return false;
}

void RealTime::readEvents(simulation::Simulation& run) {
    constexpr std::size_t blockSize = 4096;
    std::array<char, blockSize> block;
    const auto length = read(STDIN_FILENO, block.data(), block.size());
    listening_ = length > 0;
    unread_.append(listening_ ? std::string_view(block.data(), length) : "\n");
    const auto lines = split(unread_, '\n');
    std::for_each(lines.begin(), lines.end() - 1, [&](std::string_view line) { takeLine(line, run); });
    unread_ = std::string(lines.back().substr(0, block.size()));
}

void RealTime::takeLine(std::string_view line, simulation::Simulation& run) {
    ++lines_;
    const auto words = splitWords(line.substr(0, line.find('%')));
    if (words.empty()) {
        return;
    }
    try {
        const auto value = words.size() == 2 || words.size() == 3 ? parseScalar(words.back()) : std::nullopt;
        if (!value) {
            throw SettingError("expected 'PORT VALUE' or 'TIME PORT VALUE', but found " + quote(trim(line)));
        }
        const Time clock = origin_->second + Time::fromSeconds(-secondsUntil(origin_->second) * scale_.value_or(1));
        // Events without a time keep their order, and each has an instant to itself.
        const Time soonest = std::max(run.now(), words.size() == 3 ? Time() : lastEvent_) + Time::fromTicks(1);
        const Time wanted = words.size() == 3 ? timeValue(std::string(words[0])) : clock;
        const simulation::Intervention event{
            .time = std::max(wanted, soonest), .port = toLower(words[words.size() - 2]), .value = *value};
        simulation::targetOf(event, run.model());
        if (words.size() == 2) {
            lastEvent_ = event.time;
        } else if (wanted < soonest && wanted > Time()) {
            fmt::print(stderr, "standard input:{}: warning: this event comes late, and is taken at {}\n", lines_,
                       formatTime(event.time));
        }
        run.intervene(event);
        if (taken) {
            taken(event);
        }
    } catch (const SettingError& error) {
        fmt::print(stderr, "standard input:{}: warning: {}; the line is skipped\n", lines_, error.what());
    }
}

void RealTime::follow(const simulation::Simulation& run) {
    if (!run.betweenInstants()) {
        return;
    }
    const double lateness = -secondsUntil(run.now());
    ++instants;
    worstLateness = std::max(worstLateness, lateness);
    constexpr double usualToleranceMilliseconds = 20;
    if (lateness > tolerance_.value_or(Time::fromMilliseconds(usualToleranceMilliseconds)).seconds() && missed++ == 0) {
        fmt::print(stderr, "tessera: warning: missed a deadline: {} was done {:.1f} ms late\n", formatTime(run.now()),
                   lateness * 1e3);
    }
}

}  // namespace tessera::cli
