#include "engine/analysis/measures/contours.h"

#include <algorithm>
#include <numeric>
#include <unordered_map>

#include "engine/base/units.h"

namespace tessera::analysis {

namespace {

/// Cuts the triangles between the centres of cells.
class ContourCutter {
public:
    ContourCutter(const recording::Frame& frame, std::span<const double> levels, bool isFront)
        : frame_(frame), levels_(levels), isFront_(isFront) {}

    std::vector<ContourPiece> cut(const ContourCells& cells) && {
        const int step = cells.stride;
        for (int row = cells.first.row; frame_.lattice.graph() == nullptr && row + step <= cells.last.row;
             row += step) {
            for (int column = cells.first.column; column + step <= cells.last.column; column += step) {
                const std::array quad{cornerAt({row, column}), cornerAt({row, column + step}),
                                      cornerAt({row + step, column + step}), cornerAt({row + step, column})};
                // On hexagons, this is the diagonal between cells that touch.
                const int first = row % 2 == 1 ? 0 : 1;
                cut({quad[first], quad[first + 1], quad[first + 2]});
                cut({quad[first], quad[(first + 3) % 4], quad[first + 2]});
            }
        }
        return std::move(pieces_);
    }

private:
    /// A cell's value is infinite if a front is still to come, and `?` if the cell has no part in a contour.
    struct Corner {
        RowColumn cell;
        double value;
    };

    [[nodiscard]] Corner cornerAt(RowColumn cell) const {
        const bool isInside =
            cell.row >= 0 && cell.row < frame_.rows && cell.column >= 0 && cell.column < frame_.columns;
        const double value = isInside ? frame_.at(cell.row, cell.column) : undefined;
        return {cell, isFront_ && value == -1                             ? HUGE_VAL
                      : std::isfinite(value) && (!isFront_ || value >= 0) ? value
                                                                          : undefined};
    }

    /// Estimates when a front will reach a cell, from the plane that best fits the times around it. NaN if too few are
    /// known.
    [[nodiscard]] double foreseenAt(RowColumn cell) const {
        constexpr int reach = 2;
        std::vector<std::array<double, 3>> known;
        std::array<double, 3> mean{};
        for (int row = cell.row - reach; row <= cell.row + reach; ++row) {
            for (int column = cell.column - reach; column <= cell.column + reach; ++column) {
                const Point centre = frame_.lattice.centre({row, column});
                if (const double value = cornerAt({row, column}).value; std::isfinite(value)) {
                    std::ranges::transform(mean, known.emplace_back(std::array{centre.x, centre.y, value}),
                                           mean.begin(), std::plus<>());
                }
            }
        }
        std::ranges::for_each(mean, [&](double& sum) { sum /= static_cast<double>(known.size()); });
        const auto moment = [&](std::size_t a, std::size_t b) {
            return std::accumulate(known.begin(), known.end(), 0.0, [&](double sum, const auto& each) {
                return sum + (each[a] - mean[a]) * (each[b] - mean[b]);
            });
        };
        const double determinant = moment(0, 0) * moment(1, 1) - moment(0, 1) * moment(0, 1);
        const Point centre = frame_.lattice.centre(cell);
        const double rise = (centre.x - mean[0]) * (moment(0, 2) * moment(1, 1) - moment(1, 2) * moment(0, 1)) +
                            (centre.y - mean[1]) * (moment(1, 2) * moment(0, 0) - moment(0, 2) * moment(0, 1));
        return determinant > 1e-9 ? mean[2] + rise / determinant : undefined;
    }

    [[nodiscard]] Point crossing(const Corner& low, const Corner& high, double level) const {
        const double beyond = std::isinf(high.value) ? foreseenAt(high.cell) : high.value;
        const double share = beyond >= level      ? (level - low.value) / (beyond - low.value)
                             : std::isnan(beyond) ? 0.5
                                                  : 1;
        const Point from = frame_.lattice.centre(low.cell);
        const Point to = frame_.lattice.centre(high.cell);
        return {std::lerp(from.x, to.x, share), std::lerp(from.y, to.y, share)};
    }

    [[nodiscard]] std::uint64_t pairOf(const Corner& low, const Corner& high) const {
        const auto number = [this](RowColumn cell) {
            return static_cast<std::uint64_t>(cell.row) * frame_.columns + cell.column;
        };
        return number(low.cell) * frame_.values.size() + number(high.cell);
    }

    void cut(std::array<Corner, 3> corners) {
        if (std::isnan(corners[0].value + corners[1].value + corners[2].value)) {
            return;
        }
        std::ranges::sort(corners, {}, &Corner::value);
        const auto& [low, middle, high] = corners;
        for (auto level = std::ranges::upper_bound(levels_, low.value); level != levels_.end() && *level <= high.value;
             ++level) {
            const Corner& from = *level <= middle.value ? low : middle;
            const Corner& to = *level <= middle.value ? middle : high;
            pieces_.push_back({static_cast<std::size_t>(level - levels_.begin()),
                               {crossing(low, high, *level), crossing(from, to, *level)},
                               {pairOf(low, high), pairOf(from, to)}});
        }
    }

    const recording::Frame& frame_;
    std::span<const double> levels_;
    bool isFront_;
    std::vector<ContourPiece> pieces_;
};

/// Joins the pieces of one level end to end.
std::vector<Ring> joined(std::span<const ContourPiece> pieces) {
    std::unordered_multimap<std::uint64_t, std::size_t> atPair;
    for (std::size_t place = 0; place < pieces.size(); ++place) {
        std::ranges::for_each(pieces[place].pairs, [&](std::uint64_t pair) { atPair.emplace(pair, place); });
    }
    std::vector<bool> isTaken(pieces.size());
    const auto extend = [&](Ring& line, std::uint64_t pair) {
        for (;;) {
            const auto [first, last] = atPair.equal_range(pair);
            const auto next = std::find_if(first, last, [&](const auto& each) { return !isTaken[each.second]; });
            if (next == last) {
                return;
            }
            isTaken[next->second] = true;
            const ContourPiece& piece = pieces[next->second];
            const std::size_t far = piece.pairs[0] == pair ? 1 : 0;
            line.push_back(piece.ends[far]);
            pair = piece.pairs[far];
        }
    };
    std::vector<Ring> lines;
    for (std::size_t place = 0; place < pieces.size(); ++place) {
        if (!isTaken[place]) {
            isTaken[place] = true;
            Ring& line = lines.emplace_back(pieces[place].ends.begin(), pieces[place].ends.end());
            extend(line, pieces[place].pairs[1]);
            std::ranges::reverse(line);
            extend(line, pieces[place].pairs[0]);
        }
    }
    return lines;
}

/// Takes out the zigzag of the triangles. The ends stay where they are.
Ring smoothed(const Ring& line) {
    Ring smooth = line;
    for (std::size_t i = 1; i + 1 < line.size(); ++i) {
        smooth[i] = {(line[i - 1].x + 2 * line[i].x + line[i + 1].x) / 4,
                     (line[i - 1].y + 2 * line[i].y + line[i + 1].y) / 4};
    }
    return smooth;
}

}  // namespace

std::vector<ContourPiece> contourPieces(const recording::Frame& frame, std::span<const double> levels,
                                        const ContourCells& cells) {
    return ContourCutter(frame, levels, false).cut(cells);
}

std::vector<std::vector<Ring>> isochronesOf(const recording::Frame& frame, std::span<const double> levels,
                                            const ContourCells& cells) {
    std::vector<std::vector<ContourPiece>> byLevel(levels.size());
    for (const ContourPiece& piece : ContourCutter(frame, levels, true).cut(cells)) {
        byLevel[piece.level].push_back(piece);
    }
    std::vector<std::vector<Ring>> isochrones;
    for (const std::vector<ContourPiece>& pieces : byLevel) {
        std::ranges::transform(joined(pieces), std::back_inserter(isochrones.emplace_back()), smoothed);
    }
    return isochrones;
}

double secondsInUnitOf(const recording::SpaceInfo& space, std::size_t port) {
    const auto conversion = space.captions.contains(port) && !space.captions.at(port).unit.empty()
                                ? conversionBetween(space.captions.at(port).unit, "s")
                                : std::nullopt;
    return conversion ? conversion->factor : 60;
}

}  // namespace tessera::analysis
