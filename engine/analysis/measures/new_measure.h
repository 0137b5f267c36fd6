#pragma once

#include "engine/model/model.h"
#include "engine/recording/playback/playback.h"

namespace tessera::analysis {

/// A measure that the user has put together from choices, without typing.
struct NewMeasure {
    /// What to measure. Count and Area cover the cells above `threshold`, or those in the state `state`.
    enum class Kind : std::uint8_t { Sum, Mean, Greatest, Least, Count, Area };

    Kind kind = Kind::Sum;
    std::size_t space = 0;
    /// The index of the port in SpaceInfo::ports.
    std::size_t port = 0;
    double threshold = 0;
    std::optional<std::size_t> state{};
    /// The cells to measure; empty for all cells of the space.
    std::vector<Coordinates> region{};

    /// The model's text with the measure, and its region, under names that are still free.
    [[nodiscard]] std::string writtenInto(std::string text, const model::Model& model) const;
};

}  // namespace tessera::analysis
