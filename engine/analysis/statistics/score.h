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
    /// Such as `nse`.
    [[nodiscard]] std::string name() const;
    /// Such as `Nash–Sutcliffe efficiency`.
    [[nodiscard]] std::string title() const;
    /// It compares two areas, whose cells are 1 and all others 0.
    [[nodiscard]] bool isOfAreas() const { return kind_ == Kind::Sorensen || kind_ == Kind::Jaccard; }

    /// Pairs in which either value is `?` are left out. It is `?` if nothing is left, or if it would divide by 0.
    [[nodiscard]] double of(std::span<const double> observed, std::span<const double> simulated) const;
    /// What a search makes least: it is 0 for a perfect fit, and smooth there.
    [[nodiscard]] double lossOf(double score) const;

private:
    Kind kind_;
};

}  // namespace tessera::analysis
