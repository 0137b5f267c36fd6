#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <string_view>

namespace tessera::analysis {

/// One way to say how well simulated values fit observed ones.
class Score {
public:
    enum class Kind : std::uint8_t { Rmse, NashSutcliffe, KlingGupta, Sorensen, Jaccard };

    explicit Score(Kind kind = Kind::Rmse) : kind_(kind) {}
    /// Reads what name() gives. Throws SettingError.
    static Score parse(const std::string& text);

    [[nodiscard]] Kind kind() const { return kind_; }
    /// The short name, such as `nse`.
    [[nodiscard]] std::string name() const;
    /// The full name, such as `Nash–Sutcliffe efficiency`.
    [[nodiscard]] std::string title() const;
    /// Whether the score compares two areas, each given as 1 in its cells and 0 in all others.
    [[nodiscard]] bool isOfAreas() const { return kind_ == Kind::Sorensen || kind_ == Kind::Jaccard; }

    /// Computes the score, leaving out pairs in which either value is `?`. The result is `?` if no pair is left, or if
    /// it would divide by 0.
    [[nodiscard]] double of(std::span<const double> observed, std::span<const double> simulated) const;
    /// The loss that a search minimizes. It is 0 for a perfect fit, and smooth there.
    [[nodiscard]] double lossOf(double score) const;

private:
    Kind kind_;
};

}  // namespace tessera::analysis
