#include "engine/model/supplies/class_report.h"

#include <algorithm>

#include <fmt/format.h>
#include <fmt/ranges.h>

namespace tessera::model {

void reportClasses(const language::BoundInput& bound, const language::LinkedModules& modules, CellSpaceModel& space) {
    const language::InputData& data = bound.input->data;
    const auto supply = std::ranges::find(space.supplies, bound.holder, &Supply::holder);
    const auto ofTable = std::ranges::find_if(modules.inputs, [&](const language::BoundInput& other) {
        return other.module == bound.module && other.input->name.text == data.classTable;
    });
    const auto table = ofTable != modules.inputs.end() ? std::ranges::find(space.tables, ofTable->name, &Table::name)
                                                       : space.tables.end();
    if (supply == space.supplies.end() || table == space.tables.end()) {
        return;
    }
    std::vector<std::string> known;
    std::vector<std::string> unknown;
    for (const auto& [code, cells] : supply->classes) {
        const std::size_t row = (*table)->rowOf(code);
        const std::string name = row < (*table)->rowNames.size() ? ' ' + (*table)->rowNames[row] : "";
        if (row < (*table)->keys.size() || std::ranges::count(data.emptyClasses, code) == 0) {
            (row < (*table)->keys.size() ? known : unknown)
                .push_back(fmt::format("{}{} ({} cell{})", code, name, cells, cells == 1 ? "" : "s"));
        }
    }
    const auto listed = [](const std::vector<std::string>& codes) {
        constexpr std::size_t mostListed = 60;
        return fmt::format("{}{}", fmt::join(std::span(codes).first(std::min(mostListed, codes.size())), ", "),
                           codes.size() > mostListed ? " and more" : "");
    };
    supply->remarks.push_back(known.empty() ? "none of its codes is known" : "it has " + listed(known));
    if (!unknown.empty()) {
        supply->concerns.push_back(
            fmt::format("these codes of {} are not in the table {}: {}. If the map follows another "
                        "system of codes, those that match mean something else too",
                        bound.input->spelling, ofTable->input->spelling, listed(unknown)));
    }
}

}  // namespace tessera::model
