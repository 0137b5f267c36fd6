#include "engine/analysis/debugging/value_lines.h"

#include <fmt/format.h>

#include "engine/base/value_text.h"

namespace tessera::analysis {
namespace {

constexpr std::size_t elementsPerLine = 6;

/// Writes the labels and the values of single ports, attributes and variables, and of runs of an array's elements.
class ValueWording {
public:
    ValueWording(const model::CellSpaceModel& space, const TuplePool& tuples) : space_(space), tuples_(tuples) {}

    /// True if `next` is the element after `one`, of the same array, cell and time.
    [[nodiscard]] bool continues(const ListedValue& one, const ListedValue& next) const {
        return next.index == one.index + 1 && one.before == next.before && one.after == next.after &&
               inOneArray(one.index, next.index);
    }

    void add(std::span<const ListedValue> run, std::vector<Explanation::Line>& lines) const {
        if (run.size() == 1) {
            lines.push_back({1, labelOf(run), describeOnLayer(space_, run[0].index, run[0].value, tuples_)});
            return;
        }
        double sum = 0;
        std::ranges::for_each(run, [&](const ListedValue& each) { sum += tuples_.first(each.value); });
        const bool few = run.size() <= elementsPerLine;
        lines.push_back({1, labelOf(run),
                         (few ? textOf(run) : fmt::format("{} elements", run.size())) +
                             (statesOf(run[0].index).empty() ? ", sum " + describeValue(sum, tuples_) : "")});
        for (std::size_t first = 0; !few && first < run.size(); first += elementsPerLine) {
            const auto row = run.subspan(first, std::min(elementsPerLine, run.size() - first));
            lines.push_back({2, labelOf(row), textOf(row)});
        }
    }

private:
    [[nodiscard]] std::string nameOf(std::size_t index) const {
        return index < space_.layerCount() ? '~' + space_.layerName(index)
                                           : '$' + space_.variables[index - space_.layerCount()].name;
    }

    [[nodiscard]] std::span<const model::NamedState> statesOf(std::size_t index) const {
        return space_.roles.statesOf(index < space_.layerCount() ? std::string_view(space_.layerName(index)) : "");
    }

    [[nodiscard]] bool inOneArray(std::size_t one, std::size_t other) const {
        return std::max(one, other) < space_.layerCount() + space_.variables.size() &&
               nameOf(one).find('!') != std::string::npos && arrayNameIn(nameOf(one)) == arrayNameIn(nameOf(other));
    }

    /// The label of a run of values, such as `(0,1)~s` for a whole array, or `~s!6 to !11` for a part. A neighbour's
    /// `out` needs no name.
    [[nodiscard]] std::string labelOf(std::span<const ListedValue> run) const {
        const std::size_t first = run.front().index;
        const std::size_t last = run.back().index;
        std::string name = first == 0 && !run[0].before.empty() ? "" : nameOf(first);
        if (first != last) {
            const bool whole = !inOneArray(first, first - 1) && !inOneArray(last, last + 1);
            const std::string array(arrayNameIn(name));
            name = whole ? array : name + " to " + nameOf(last).substr(array.size());
        }
        return run[0].before + name + run[0].after;
    }

    [[nodiscard]] std::string textOf(std::span<const ListedValue> run) const {
        std::string text;
        for (const ListedValue& each : run) {
            const model::NamedState* state = model::stateWith(statesOf(each.index), each.value);
            text += (text.empty() ? "[" : ", ") + (state != nullptr ? state->name : describeValue(each.value, tuples_));
        }
        return text + ']';
    }

    const model::CellSpaceModel& space_;
    const TuplePool& tuples_;
};

}  // namespace

std::string describeOnLayer(const model::CellSpaceModel& space, std::size_t layer, double value,
                            const TuplePool& tuples) {
    const model::NamedState* state =
        layer < space.layerCount() ? model::stateWith(space.roles.statesOf(space.layerName(layer)), value) : nullptr;
    const std::string number = describeValue(value, tuples);
    return state != nullptr ? fmt::format("{} ({})", state->name, number) : number;
}

void addValueLines(const model::CellSpaceModel& space, std::span<const ListedValue> values, const TuplePool& tuples,
                   std::vector<Explanation::Line>& lines) {
    const ValueWording wording(space, tuples);
    for (std::size_t first = 0, end = 1; first < values.size(); first = end++) {
        while (end < values.size() && wording.continues(values[end - 1], values[end])) {
            ++end;
        }
        wording.add(values.subspan(first, end - first), lines);
    }
}

}  // namespace tessera::analysis
