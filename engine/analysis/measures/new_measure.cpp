#include "engine/analysis/measures/new_measure.h"

#include <fmt/format.h>

#include "engine/base/text.h"
#include "engine/language/edits/model_edits.h"
#include "engine/model/painting.h"

namespace tessera::analysis {
namespace {

/// Returns `wanted`, with a number appended if need be, so that the name occurs nowhere in the text yet.
std::string freeName(std::string wanted, const std::string& text) {
    std::ranges::replace_if(wanted, [](char letter) { return letter == '!' || letter == '-'; }, '_');
    const std::string lower = toLower(text);
    std::string name = wanted;
    for (int number = 2; lower.find(name) != std::string::npos; ++number) {
        name = fmt::format("{}_{}", wanted, number);
    }
    return name;
}

}  // namespace

std::string NewMeasure::writtenInto(std::string text, const model::Model& model) const {
    const model::CellSpaceModel& cells = model.spaces[space];
    const recording::SpaceInfo info = recording::SpaceInfo::of(cells);
    const std::string& name = info.ports[port];
    const std::string read = name == "out" ? "c" : "c~" + name;
    const std::string value = info.isSum(port) ? "sum(" + read + ")" : read;
    const Caption caption = info.captions.contains(port) ? info.captions.at(port) : Caption();
    const std::string subject = !caption.label.empty() ? caption.label : name == "out" ? "Value" : name;
    const std::string taken = text + std::string(model.text->text());

    const std::string part = region.empty() ? "cells" : freeName("part_of_" + cells.name, taken);
    text = region.empty() ? text : model::addRegion(text, cells, part, region);
    const std::string where = region.empty() ? "" : " in " + part;
    const auto entry = [&](const std::string& stem, const std::string& formula, const std::string& label,
                           const std::string& unit) {
        return language::addEntry(text, cells.name,
                                  fmt::format("measure : {} {{ {} }} \"{}{}\"{}", freeName(stem, taken), formula, label,
                                              where, unit.empty() ? "" : " \"" + unit + '"'));
    };
    if (kind != Kind::Count && kind != Kind::Area) {
        constexpr auto functions = std::to_array<std::string_view>({"sum", "mean", "max", "min"});
        constexpr auto words = std::to_array<std::string_view>({"sum", "mean", "greatest", "least"});
        const auto index = static_cast<std::size_t>(kind);
        return entry(fmt::format("{}_{}", words[index], name),
                     fmt::format("{0}({1} for c in {2} where {1} != ?)", functions[index], value, part),
                     fmt::format("{}, {}", subject, words[index]), caption.unit);
    }
    const model::NamedState* named = state ? &info.statesOf(port)[*state] : nullptr;
    const std::string holds = named != nullptr ? value + " = " + named->name : fmt::format("{} > {}", value, threshold);
    const std::string label = named != nullptr ? named->label : fmt::format("{} above {}", subject, threshold);
    const std::string stem = named != nullptr ? named->name : name;
    const std::string loop = fmt::format("for c in {} where {} != ? and {}", part, value, holds);
    return kind == Kind::Count ? entry("count_" + stem, "sum(1 " + loop + ")", label, "cells")
                               : entry("area_" + stem, "sum(cellArea " + loop + ")", label,
                                       info.grid || info.lattice.graph() != nullptr ? "m²" : "");
}

}  // namespace tessera::analysis
