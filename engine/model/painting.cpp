#include "engine/model/painting.h"

#include <ranges>

#include <fmt/format.h>

#include "engine/base/setting_values.h"
#include "engine/base/text.h"
#include "engine/language/edits/model_edits.h"
#include "engine/language/sections.h"

namespace tessera::model {

namespace {

/// The words that name these cells in an entry: ranges, or the names of a graph's cells.
std::vector<std::string> wordsFor(std::vector<Coordinates> cells, const Lattice& lattice) {
    std::vector<std::string> words;
    if (const CellGraph* graph = lattice.graph()) {
        std::ranges::transform(cells, std::back_inserter(words),
                               [=](const Coordinates& cell) { return graph->names.written(cell[1]); });
    } else {
        std::ranges::transform(boxesAround(std::move(cells)), std::back_inserter(words), formatBox);
    }
    return words;
}

/// Formats `key : words`, broken into lines.
std::string entryOf(const std::string& start, const std::vector<std::string>& words) {
    constexpr std::size_t width = 72;
    std::string text = start;
    for (const std::string& word : words) {
        text += text.size() - (text.rfind('\n') + 1) + word.size() > width ? "\n    " : " ";
        text += word;
    }
    return text;
}

/// Adds a section whose cells stay as they are, if the model has none of that name.
std::string withRules(const std::string& text, const Model& model, const CellSpaceModel& space,
                      const std::string& rules) {
    if (language::hasSection(text, toLower(rules)) ||
        language::parseSections(model.text->modelText()).contains(toLower(rules))) {
        return text;
    }
    return language::addEntry(text, rules,
                              space.steps        ? "next : { }"
                              : space.continuous ? "derivative : 0 { t }"
                                                 : "rule : { } 0 { t }");
}

std::string paintedMacroOf(const CellSpaceModel& space) {
    return "(painted_" + space.name + ')';
}

}  // namespace

std::string cellsFileOf(const Model& model, const CellSpaceModel& space) {
    const auto words = language::parseSections(model.text->modelText()).at(space.name).words("initialCellsValue");
    return words.empty() ? "" : std::string(model.text->text(words[0].span));
}

std::string paintCells(const std::string& text, const std::vector<Coordinates>& cells, const std::string& value,
                       const Lattice& lattice) {
    const std::set<Coordinates> painted(cells.begin(), cells.end());
    std::string result;
    auto lines = split(text, '\n');
    lines.resize(lines.size() - (lines.back().empty() ? 1 : 0));
    for (const std::string_view line : lines) {
        if (const std::vector<Box> named = lattice.find(trim(line.substr(0, line.find('='))));
            named.empty() || !painted.contains(named[0].first)) {
            result.append(line) += '\n';
        }
    }
    for (const Coordinates& cell : painted) {
        result += fmt::format("{} = {}\n", wordsFor({cell}, lattice)[0], value);
    }
    return result;
}

std::string portEntry(const CellSpaceModel& space, std::size_t port, std::vector<Coordinates> cells,
                      const std::string& value) {
    std::vector<std::string> pairs = wordsFor(std::move(cells), space.lattice);
    std::ranges::for_each(pairs, [&](std::string& pair) { pair += ' ' + value; });
    return entryOf("initialRange : ~" + space.ports[port], pairs);
}

std::string paintPort(const std::string& text, const CellSpaceModel& space, std::size_t port,
                      std::vector<Coordinates> cells, const std::string& value) {
    return language::addEntry(text, space.name, portEntry(space, port, std::move(cells), value));
}

std::vector<Box> boxesAround(std::vector<Coordinates> cells) {
    std::ranges::sort(cells);
    cells.erase(std::unique(cells.begin(), cells.end()), cells.end());
    std::vector<Box> boxes;
    std::ranges::transform(cells, std::back_inserter(boxes), [](const Coordinates& cell) { return Box{cell, cell}; });
    for (std::size_t axis = cells.empty() ? 0 : cells[0].size(); axis-- > 0;) {
        std::vector<Box> joined;
        // The indices of the joined boxes, keyed by the slice that would extend each.
        std::map<std::pair<Coordinates, Coordinates>, std::size_t> open;
        for (const Box& box : boxes) {
            auto node = open.extract({box.first, box.last});
            const std::size_t index = node ? node.mapped() : joined.size();
            (node ? joined[index] : joined.emplace_back(box)).last = box.last;
            std::pair next{box.first, box.last};
            next.first[axis] = ++next.second[axis];
            open.emplace(std::move(next), index);
        }
        boxes = std::move(joined);
    }
    return boxes;
}

std::string zoneEntry(const CellSpaceModel& space, std::vector<Coordinates> cells, const std::string& rules) {
    return entryOf("zone : " + rules + " {", wordsFor(std::move(cells), space.lattice)) + " }";
}

std::string paintZone(std::string text, const Model& model, const CellSpaceModel& space, std::vector<Coordinates> cells,
                      const std::string& rules) {
    return withRules(language::addEntry(std::move(text), space.name, zoneEntry(space, std::move(cells), rules)), model,
                     space, rules);
}

std::string usePaintedFile(std::string text, const Model& model, const CellSpaceModel& space, const std::string& file,
                           const std::string& rules) {
    const std::string use = "#macro" + paintedMacroOf(space);
    const std::string include = "#include(" + file + ')';
    if (text.find(use) == std::string::npos) {
        text = language::addEntry(text, space.name, use);
    }
    if (text.find(include) == std::string::npos) {
        // The opening comment describes the model, so it stays first.
        const std::size_t start = language::withoutCommentsAndDirectives(text).find_first_not_of(" \t\r\n");
        text.insert(start == std::string::npos ? 0 : text.rfind('\n', start) + 1, include + "\n\n");
    }
    return rules.empty() ? text : withRules(text, model, space, rules);
}

std::string addPaintedEntry(std::string text, const CellSpaceModel& space, const std::string& entry) {
    const std::string begin = "#BeginMacro" + paintedMacroOf(space);
    if (text.find(begin) == std::string::npos) {
        text += (text.empty() ? "% What was painted with the brush. Later entries lie over earlier ones.\n" : "\n") +
                begin + "\n#EndMacro\n";
    }
    const std::size_t end = toLower(text).find("#endmacro", text.find(begin));
    if (end == std::string::npos) {
        throw SettingError("the file of painted cells has no #EndMacro after " + begin);
    }
    return text.insert(end, entry + '\n');
}

std::vector<Coordinates> withEnclosed(std::vector<Coordinates> outline) {
    if (outline.empty()) {
        return outline;
    }
    const auto [top, bottom] =
        std::ranges::minmax(outline | std::views::transform([](const auto& cell) { return cell[0]; }));
    const auto [left, right] =
        std::ranges::minmax(outline | std::views::transform([](const auto& cell) { return cell[1]; }));
    // A flood from outside, within a box that leaves a free cell on each side, reaches all that is not enclosed.
    const std::ptrdiff_t width = right - left + 3;
    std::vector<bool> known(static_cast<std::size_t>(width * (bottom - top + 3)));
    std::ranges::for_each(outline, [&, top = top, left = left](const auto& cell) {
        known[(cell[0] - top + 1) * width + cell[1] - left + 1] = true;
    });
    for (std::vector<std::ptrdiff_t> open{0}; !open.empty();) {
        const std::ptrdiff_t place = open.back();
        open.pop_back();
        if (place >= 0 && place < std::ssize(known) && !known[place]) {
            known[place] = true;
            open.insert(open.end(), {place - 1, place + 1, place - width, place + width});
        }
    }
    Coordinates cell = outline[0];
    for (std::ptrdiff_t place = 0; place < std::ssize(known); ++place) {
        cell[0] = static_cast<int>(place / width) + top - 1;
        cell[1] = static_cast<int>(place % width) + left - 1;
        outline.insert(outline.end(), known[place] ? 0 : 1, cell);
    }
    return outline;
}

std::string addRegion(const std::string& text, const CellSpaceModel& space, const std::string& name,
                      std::vector<Coordinates> cells) {
    return language::addEntry(text, space.name,
                              entryOf("region : " + name + " {", wordsFor(std::move(cells), space.lattice)) + " }");
}

std::string toggleNeighbour(const std::string& text, const CellSpaceModel& space, const Offset& offset) {
    const std::string name = formatCoordinates(offset.steps);
    const std::size_t index =
        std::ranges::find(space.neighbourhood, offset, &Neighbour::even) - space.neighbourhood.begin();
    const auto words = language::wordsOfKey(text, space.name, "neighbors");
    const bool unlistedOrigin = offset.isOrigin() && index >= space.listedNeighbours;
    if (index == space.neighbourhood.size() || unlistedOrigin) {
        std::size_t left = words.size();
        return words.empty() ? language::addEntry(text, space.name, "neighbors : " + name)
                             : language::changeWords(text, space.name, "neighbors", [&](const std::string& word) {
                                   return --left == 0 ? word + ' ' + name : word;
                               });
    }
    const auto offsetOf = [](const std::string& word) {
        return parseCoordinates(word.substr(std::min(word.find('('), word.size()))).value_or(Coordinates());
    };
    const bool plainList = std::ranges::all_of(
        words, [&](const std::string& word) { return offsetOf(word).size() == offset.steps.size(); });
    if (std::ranges::count(words, offset.steps, offsetOf) > 0 && (plainList || index >= space.listedNeighbours)) {
        return language::changeWords(text, space.name, "neighbors", [&](const std::string& word) {
            return offsetOf(word) == offset.steps ? "" : word;
        });
    }
    if (!space.lattice.isSquare() || words.empty() || plainList) {
        throw SettingError(fmt::format("{} comes from {}, so it cannot be taken out alone", space.neighbourName(index),
                                       space.lattice.isSquare() ? "a macro" : "the lattice or a named neighbourhood"));
    }
    std::vector<std::string> others;
    for (std::size_t other = 0; other < space.listedNeighbours; ++other) {
        others.insert(others.end(), other != index ? 1 : 0, space.neighbourName(other));
    }
    std::string list = others.empty() ? "" : entryOf("", others).substr(1);
    return language::changeWords(text, space.name, "neighbors",
                                 [&](const std::string&) { return std::exchange(list, {}); });
}

}  // namespace tessera::model
