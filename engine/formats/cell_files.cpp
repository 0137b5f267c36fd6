#include "engine/formats/cell_files.h"

#include <fmt/format.h>

#include "engine/base/geometry/cell_graph.h"
#include "engine/base/text.h"
#include "engine/base/value_text.h"
#include "engine/formats/lenient_numbers.h"

namespace tessera::formats {
namespace {

using language::Diagnostics;
using language::SourceFile;

constexpr auto npos = std::string_view::npos;

std::optional<double> readScalar(const SourceFile& file, std::string_view word, Diagnostics& diagnostics) {
    const Lenient<double> read = leadingScalar(word);
    if (!read.value) {
        diagnostics.add(file.error(word, whyNotAScalar(word)));
    } else if (!read.warning.empty()) {
        diagnostics.add(file.warning(word, read.warning));
    }
    return read.value;
}

using Use = std::function<void(CellIndex, std::string_view)>;

void forEachNamed(const SourceFile& file, const CellNames& names, Diagnostics& diagnostics, const Use& use) {
    for (std::size_t i = 0; i < file.lineCount() && diagnostics.accepts(language::Severity::Error); ++i) {
        const std::string_view line = trim(file.line(i));
        if (line.empty() || line.starts_with('%') || line.starts_with('#')) {
            continue;
        }
        const auto equals = line.substr(0, commentStart(line)).rfind('=');
        const std::string_view target = trim(line.substr(0, equals));
        auto cell = names.findWritten(target);
        // The name of the space may stand before the cell.
        cell = cell || target.find('(') == npos ? cell : names.findWritten(target.substr(target.find('(')));
        if (equals != npos && cell) {
            use({*cell}, trim(line.substr(equals + 1)));
        } else {
            diagnostics.add(file.error(
                target, equals == npos ? "expected a cell's name, '=' and its value" : names.whyUnknown(target)));
        }
    }
}

/// Calls `use(cell, text after '=')` for each line that assigns to a cell of the space.
void forEachAssignment(const SourceFile& file, const Shape& shape, const Lattice& lattice, Diagnostics& diagnostics,
                       const Use& use) {
    if (lattice.graph() != nullptr) {
        forEachNamed(file, lattice.graph()->names, diagnostics, use);
        return;
    }
    std::size_t outside = 0;
    std::string_view firstOutside;
    bool assigns = false;
    for (std::size_t i = 0; i < file.lineCount() && diagnostics.accepts(language::Severity::Error); ++i) {
        const std::string_view line = trim(file.line(i));
        const auto equals = line.find('=');
        if (equals == npos) {
            if (line.starts_with('(')) {
                diagnostics.add(file.warning(line, "this line has no '=' and is skipped"));
            }
            continue;
        }
        const auto open = std::min(line.find('('), equals);
        const std::string_view target = trim(line.substr(open, equals - open));
        const auto [cell, misread] = leadingCoordinates(target.substr(0, target.find(')') + 1));
        const bool commented = line.starts_with('%') || line.starts_with('#') || line.starts_with("//");
        assigns = assigns || cell || !commented;
        if (!cell || cell->size() != shape.axes()) {
            if (!commented) {
                diagnostics.add(
                    file.error(line, fmt::format("expected a cell with {} coordinates before '='", shape.axes())));
            }
        } else if (!shape.contains(*cell)) {
            firstOutside = outside++ == 0 ? target : firstOutside;
        } else {
            // A name may stand before the cell. Anything else is likely some language's mark for a comment.
            if (std::ranges::any_of(line.substr(0, open), [](char c) { return !isLetter(c) && !isDigit(c); })) {
                diagnostics.add(file.warning(line, "this line applies, as in CD++: this kind of file has no comments"));
            }
            if (!misread.empty()) {
                diagnostics.add(file.warning(target, misread));
            }
            use(shape.indexOf(*cell), trim(line.substr(equals + 1)));
        }
    }
    if (!assigns) {
        diagnostics.add(file.warning(file.line(0).substr(0, 0),
                                     trim(file.text()).empty()
                                         ? "this file is empty, so it sets no cell"
                                         : "this file has no line such as '(0,0) = 1', so it sets no cell"));
    }
    if (outside > 0) {
        diagnostics.add(
            file.warning(firstOutside, fmt::format("{} is outside the space of {} and is skipped{}", firstOutside,
                                                   formatCoordinates(shape.sizes()),
                                                   outside > 1 ? fmt::format(", with {} more", outside - 1) : "")));
    }
}

/// Reads the first word as a value. What follows it is ignored, with a warning if it could be a value.
std::optional<double> readFirstScalar(const SourceFile& file, std::string_view text, Diagnostics& diagnostics,
                                      const std::map<std::string, double>& states) {
    const std::string_view word = text.substr(0, text.find_first_of(" \t"));
    if (const auto state = states.empty() ? states.end() : states.find(toLower(word)); state != states.end()) {
        return state->second;
    }
    const std::string_view rest = trim(text.substr(word.size()));
    if (rest.find_first_of("0123456789+-.(?") == 0 && word.find('%') == npos) {
        diagnostics.add(file.warning(
            rest,
            fmt::format("only {} counts, as in CD++; write one value a line, with no spaces in it", quote(word))));
    }
    return readScalar(file, word, diagnostics);
}

/// CD++ takes any word that does not start with a number for 0. A decimal comma is still refused, as a likely slip.
double readVariable(const SourceFile& file, std::string_view word, Diagnostics& diagnostics) {
    if (word.find_first_of("+-.0123456789") == 0 || (word != "?" && parseScalar(word))) {
        return readScalar(file, word, diagnostics).value_or(0);
    }
    diagnostics.add(file.warning(word, quote(word) + " is read as 0 in this kind of file, as in CD++"));
    return 0;
}

}  // namespace

std::vector<CellValue> readValFile(const SourceFile& file, const Shape& shape, TuplePool& tuples,
                                   Diagnostics& diagnostics, const Lattice& lattice,
                                   const std::map<std::string, double>& states) {
    std::vector<CellValue> values;
    forEachAssignment(file, shape, lattice, diagnostics, [&](CellIndex cell, std::string_view text) {
        const bool tuple = text.starts_with('[');
        const auto value = tuple ? parseValue(text.substr(0, text.find(']') + 1), tuples)
                                 : readFirstScalar(file, text, diagnostics, states);
        if (value) {
            values.push_back({cell, *value});
        } else if (tuple) {
            diagnostics.add(file.error(text, "expected a tuple of numbers, such as [1, 2.5]"));
        }
    });
    return values;
}

std::vector<double> readMapFile(const SourceFile& file, const Shape& shape, Diagnostics& diagnostics,
                                const std::map<std::string, double>& states) {
    std::vector<double> values;
    const std::size_t cells = shape.cellCount();
    std::string_view last = file.line(0);
    values.reserve(std::min(cells, file.lineCount()));
    for (std::size_t i = 0; i < file.lineCount() && diagnostics.accepts(language::Severity::Error); ++i) {
        const std::string_view line = trim(file.line(i));
        if (line.empty() || line.starts_with('%')) {
            continue;
        }
        if (values.size() == cells) {
            diagnostics.add(
                file.warning(line, fmt::format("the space has {} cells; the lines from here on are ignored", cells)));
            break;
        }
        const auto plain = parseNumber(line);
        values.push_back(plain ? *plain : readFirstScalar(file, line, diagnostics, states).value_or(0));
        last = line;
    }
    if (values.size() < cells) {
        diagnostics.add(
            file.error(last, fmt::format("the map ends after {} values, but the space has {} cells; write one "
                                         "value a line",
                                         values.size(), cells)));
    }
    return values;
}

std::vector<std::vector<CellValue>> readVariablesFile(const SourceFile& file, const Shape& shape, std::size_t variables,
                                                      Diagnostics& diagnostics, const Lattice& lattice) {
    std::vector<std::vector<CellValue>> values(variables);
    forEachAssignment(file, shape, lattice, diagnostics, [&](CellIndex cell, std::string_view text) {
        const auto words = splitWords(text.substr(0, text.find('%')));
        if (words.size() != variables) {
            diagnostics.add(file.error(
                text,
                fmt::format("expected {} values, one for each state variable, but found {}", variables, words.size())));
            return;
        }
        for (std::size_t i = 0; i < variables; ++i) {
            values[i].push_back({cell, readVariable(file, words[i], diagnostics)});
        }
    });
    return values;
}

}  // namespace tessera::formats
