#pragma once

#include <chrono>
#include <optional>
#include <string>

namespace tessera::cli {

/// Shows how far a command has got, in one line on standard error that is rewritten as work goes on. It shows only on a
/// terminal, and only for long work.
class ProgressBar {
public:
    explicit ProgressBar(bool wanted = true);
    ~ProgressBar() { clear(); }
    ProgressBar(const ProgressBar&) = delete;
    ProgressBar& operator=(const ProgressBar&) = delete;

    /// True when it is time for the next show().
    [[nodiscard]] bool due() const { return enabled_ && Clock::now() >= next_; }
    /// Shows the bar and the text, or only the text if there is no fraction.
    void show(std::optional<double> fraction, const std::string& text);
    /// Erases the bar, to make room for other output.
    void clear();

private:
    using Clock = std::chrono::steady_clock;

    /// The delay before the bar first appears, so that short work shows none.
    static constexpr std::chrono::milliseconds firstPause{200};
    static constexpr std::chrono::milliseconds redrawPause{100};

    bool enabled_;
    bool visible_ = false;
    Clock::time_point start_ = Clock::now();
    Clock::time_point next_ = start_ + firstPause;
};

/// Whether Ctrl-C or a request to terminate has arrived. From the first call on, these signals no longer end the
/// program, so that files can be finished. A second signal does end it.
bool interrupted();

}  // namespace tessera::cli
