#include "engine/analysis/export/drawing.h"

#include <algorithm>

#include <fmt/format.h>

#include "engine/base/geometry/cell_graph.h"
#include "engine/base/setting_values.h"

namespace tessera::analysis {
namespace {

/// Lays out the state of a cell space as drawlog's text.
class Drawing {
public:
    Drawing(const recording::Playback& playback, const DrawSettings& settings)
        : playback_(playback),
          settings_(settings),
          space_(settings.selection.spaceIn(playback)),
          port_(settings.selection.portIn(playback)),
          lattice_(playback.spaces()[space_].lattice),
          grid_(lattice_.graph() != nullptr ? lattice_.graph()->gridShape() : playback.spaces()[space_].shape),
          shape_(grid_.value_or(playback.spaces()[space_].shape)),
          planes_(shape_.axes() == 3 ? shape_.sizes()[2] : 1),
          single_(playback.isClassicLog() && settings.format.decimals <= NumberFormat().decimals) {
        if (settings.plane && (shape_.axes() > 3 || *settings.plane >= planes_)) {
            throw SettingError(shape_.axes() > 3 ? "-f and -e are for spaces of up to three dimensions"
                                                 : fmt::format("the planes are 1 to {}", planes_));
        }
    }

    /// True if the last instant had an output that the frame shows.
    [[nodiscard]] bool changed() const {
        return std::ranges::any_of(playback_.changed(), [this](const recording::CellPort& where) {
            const bool inPlane =
                !settings_.plane || settings_.bare || static_cast<int>(where.cell.value % planes_) == *settings_.plane;
            return where.space == space_ && where.port == port_ && inPlane;
        });
    }

    [[nodiscard]] std::string frame(Time time) const {
        std::string text = settings_.bare ? "\n" : playback_.frameTitle(time) + '\n';
        if (shape_.axes() > 3 || !grid_) {
            forEachCell(shape_.all(), [&](const Coordinates& cell) {
                const double value = playback_.value({space_, port_, shape_.indexOf(cell)}, time);
                text += fmt::format("\t{} = {}\n", lattice_.nameOf(cell), describeValue(value, playback_.tuples(), 6));
            });
            return text + "\n\n";
        }
        const auto width = static_cast<std::size_t>(settings_.format.width);
        const std::string border =
            sideBySide([&](int) { return fmt::format("    +{}+", std::string(width * shape_.columns(), '-')); });
        if (!settings_.bare) {
            std::string numbers;
            for (int column = 0; column < shape_.columns(); ++column) {
                numbers += fmt::format("{:>{}}", width == 1 ? column % 10 : column, width);
            }
            text += sideBySide([&](int) { return fmt::format("     {} ", numbers); }) + border;
        }
        for (int row = 0; row < shape_.rows(); ++row) {
            text += sideBySide([&](int plane) {
                return settings_.bare ? values(row, plane, time)
                                      : fmt::format("{:4}|{}|", row, values(row, plane, time));
            });
        }
        return settings_.bare ? text : text + border + '\n';
    }

private:
    template <typename Part>
    [[nodiscard]] std::string sideBySide(const Part& part) const {
        std::string line;
        for (int plane = settings_.plane.value_or(0); plane <= settings_.plane.value_or(planes_ - 1); ++plane) {
            line += part(plane);
        }
        return line + '\n';
    }

    [[nodiscard]] std::string values(int row, int plane, Time time) const {
        std::string text;
        for (int column = 0; column < shape_.columns(); ++column) {
            const CellIndex cell{(static_cast<std::size_t>(row) * shape_.columns() + column) * planes_ + plane};
            const double value = playback_.value({space_, port_, cell}, time);
            if (value == 0 && settings_.blankZeros) {
                text.append(settings_.format.width, ' ');
            } else {
                appendValue(text, single_ ? singlePrecision(value) : value, playback_.tuples(), settings_.format);
            }
        }
        return text;
    }

    const recording::Playback& playback_;
    const DrawSettings& settings_;
    std::size_t space_;
    std::size_t port_;
    const Lattice& lattice_;
    /// The shape of the grid, or nothing for a graph whose cells can only be listed.
    std::optional<Shape> grid_;
    Shape shape_;
    int planes_;
    /// Whether to round values to single precision, in which classic drawlog reads a log. They are not rounded if the
    /// user asks for more decimals than a log has by default.
    bool single_;
};

}  // namespace

void draw(recording::Playback& playback, const DrawSettings& settings, OutputFile& out) {
    const Drawing drawing(playback, settings);
    bool first = true;
    forEachSample(playback, settings.from, settings.interval, [&](Time time) {
        if (std::exchange(first, false) || settings.interval || drawing.changed()) {
            out.write(drawing.frame(time));
        }
        return true;
    });
}

}  // namespace tessera::analysis
