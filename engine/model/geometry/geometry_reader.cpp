#include "engine/model/geometry/geometry_reader.h"

#include <algorithm>

#include <fmt/format.h>

#include "engine/base/text.h"
#include "engine/formats/lenient_numbers.h"
#include "engine/model/reading/key_reader.h"

namespace tessera::model {
namespace {

using language::Reporter;
using language::Span;
using language::Word;

constexpr std::size_t mostAxes = 16;
constexpr double mostCells = 2e9;

std::optional<int> readSize(const KeyReader& keys, std::string_view key, const Reporter& reporter) {
    keys.require(key, "give both width and height, or 'dim : (rows,columns)'");
    const auto word = keys.word(key);
    const auto size = keys.number(key);
    if (size && *size >= 1 && *size <= mostCells) {
        return static_cast<int>(*size);
    }
    if (word && size) {
        reporter.error(word->span,
                       fmt::format("{} must be a whole number from 1 to 2 billion, not {}", key, quote(word->text)));
    }
    return std::nullopt;
}

std::optional<Coordinates> readSizes(const KeyReader& keys, const Reporter& reporter) {
    const auto dim = keys.word("dim");
    if (!dim) {
        if (!keys.word("height") && !keys.word("width")) {
            keys.require("dim", "the size of the space, such as (20,30)");
            return std::nullopt;
        }
        const auto rows = readSize(keys, "height", reporter);
        const auto columns = readSize(keys, "width", reporter);
        return rows && columns ? std::optional(Coordinates{*rows, *columns}) : std::nullopt;
    }
    auto sizes = coordinatesIn(*dim, reporter);
    if (!sizes || sizes->size() < 2 || sizes->size() > mostAxes || std::ranges::min(*sizes) < 1) {
        reporter.error(dim->span, fmt::format("dim is from 2 to {} sizes, each at least 1, such as (20,30)", mostAxes));
        return std::nullopt;
    }
    if (keys.number("height").value_or((*sizes)[0]) != (*sizes)[0] ||
        keys.number("width").value_or((*sizes)[1]) != (*sizes)[1]) {
        reporter.error(dim->span, "dim disagrees with height or width; keep one of the two forms");
    }
    return sizes;
}

/// Splits zone text into names, braces, `..` and `(i,j)`, whatever the white space.
std::vector<Word> zoneTokens(const std::vector<Word>& words) {
    std::vector<Word> tokens;
    for (const Word& word : words) {
        const std::string& text = word.text;
        for (std::size_t at = 0; at < text.size();) {
            const bool open =
                !tokens.empty() && tokens.back().text.starts_with('(') && !tokens.back().text.ends_with(')');
            std::size_t end = text.find_first_of("{}(", at);
            if (open || text[at] == '(') {
                end = std::min(text.find(')', at), text.size() - 1) + 1;
            }
            end = std::clamp(end, at + 1, text.size());
            // A word with a parameter in it is not as long as its span.
            const auto within = [&](std::size_t offset) {
                return std::min(word.span.begin + static_cast<std::uint32_t>(offset), word.span.end);
            };
            const Span span{within(at), within(end)};
            if (open) {
                tokens.back() = {tokens.back().text + text.substr(at, end - at), tokens.back().span.to(span)};
            } else {
                tokens.push_back({text.substr(at, end - at), span});
            }
            at = end;
        }
    }
    return tokens;
}

/// Like zoneTokens(), for a graph, whose cells are named by words, or by text in quotes or brackets.
std::vector<Word> nameTokens(const std::vector<Word>& words, const language::ExpandedText& expanded) {
    std::vector<Word> tokens;
    const std::string_view text = expanded.text();
    std::size_t at = 0;
    for (const Word& word : words) {
        for (at = std::max<std::size_t>(at, word.span.begin); at < word.span.end;) {
            const char first = text[at];
            std::size_t end = first == '"' || first == '('
                                  ? text.find_first_of(first == '(' ? ")\n" : "\"\n", at + 1) + 1
                              : text.substr(at).starts_with("..") ? at + 2
                                                                  : text.find_first_of("{}, \t\n", at);
            end = std::clamp<std::size_t>(end, at + 1, words.back().span.end);
            tokens.push_back({toLower(text.substr(at, end - at)),
                              {static_cast<std::uint32_t>(at), static_cast<std::uint32_t>(end)}});
            at = end;
        }
    }
    return tokens;
}

void addRange(const Word& from, const Word& to, const Shape& shape, const Reporter& reporter, std::vector<Box>& boxes) {
    const Span span = from.span.to(to.span);
    const auto first = coordinatesIn(from, reporter);
    const auto last = coordinatesIn(to, reporter);
    if (!first || !last || first->size() != shape.axes() || last->size() != shape.axes()) {
        reporter.error(
            span, fmt::format("expected a cell with {} coordinates, or a range of them joined by '..'", shape.axes()));
        return;
    }
    Box box{*first, *last};
    for (std::size_t axis = 0; axis < shape.axes(); ++axis) {
        if (box.first[axis] > box.last[axis]) {
            reporter.warning(
                span, fmt::format("this range runs backwards on axis {}; as in CD++, only {} is taken there", axis,
                                  box.last[axis]));
        }
        box.first[axis] = std::max(0, std::min(box.first[axis], box.last[axis]));
        box.last[axis] = std::min(box.last[axis], shape.sizes()[axis] - 1);
        if (box.first[axis] > box.last[axis]) {
            reporter.warning(span, "this range lies outside the space of " + formatCoordinates(shape.sizes()));
            return;
        }
    }
    boxes.push_back(std::move(box));
}

}  // namespace

std::optional<Shape> readShape(const language::Section& section, const Reporter& reporter) {
    const KeyReader keys(section, reporter);
    const auto sizes = readSizes(keys, reporter);
    if (!sizes) {
        return std::nullopt;
    }
    double cells = 1;
    for (const int size : *sizes) {
        cells *= size;
    }
    if (cells > mostCells) {
        reporter.error(keys.word("dim").value_or(section.name).span,
                       fmt::format("this space has {:.3g} cells; the limit is 2 billion", cells));
        return std::nullopt;
    }
    return Shape(*sizes);
}

std::optional<Coordinates> coordinatesIn(const Word& word, const Reporter& reporter) {
    const auto open = word.text.find('(');
    const auto close = word.text.find(')');
    if (open >= close) {
        return std::nullopt;
    }
    const auto [cell, misread] = leadingCoordinates(std::string_view(word.text).substr(open, close - open + 1));
    if (cell && !misread.empty()) {
        reporter.warning(word.span, misread);
    }
    return cell;
}

std::vector<Box> namedCells(Span span, const Lattice& lattice, const Reporter& reporter) {
    std::vector<Box> cells = lattice.find(reporter.text().text(span));
    if (cells.empty() && reporter.diagnostics().accepts(language::Severity::Error)) {
        reporter.error(span, lattice.graph()->names.whyUnknown(reporter.text().text(span)));
    }
    return cells;
}

std::vector<NamedZone> readZones(const language::Section& section, const CellSpaceModel& space,
                                 const Reporter& reporter) {
    return readZones(section.words("zone"), space, reporter);
}

std::vector<NamedZone> readZones(const std::vector<Word>& words, const CellSpaceModel& space,
                                 const Reporter& reporter) {
    const bool named = space.lattice.graph() != nullptr;
    const std::vector<Word> tokens = named ? nameTokens(words, reporter.text()) : zoneTokens(words);
    const auto is = [&](std::size_t i, std::string_view text) { return i < tokens.size() && tokens[i].text == text; };
    std::vector<NamedZone> zones;
    for (std::size_t i = 0; i < tokens.size(); ++i) {
        if (!is(i + 1, "{")) {
            reporter.error(tokens[i].span,
                           "a zone is a section's name and cells in braces, such as 'lake { (0,0)..(4,9) }'");
            break;
        }
        NamedZone& zone = zones.emplace_back(NamedZone{tokens[i], {}});
        for (i += 2; i < tokens.size() && !is(i, "}") && !is(i + 1, "{"); ++i) {
            const std::size_t first = i;
            i += is(i + 1, "..") && i + 2 < tokens.size() ? 2 : 0;
            if (!is(i, ",") && named) {
                std::ranges::move(namedCells(tokens[first].span.to(tokens[i].span), space.lattice, reporter),
                                  std::back_inserter(zone.boxes));
            } else if (!is(i, ",")) {
                addRange(tokens[first], tokens[i], space.shape, reporter, zone.boxes);
            }
        }
        if (!is(i, "}")) {
            reporter.error(zone.function.span, "this zone has no closing '}'");
            --i;
        }
    }
    return zones;
}

std::pair<std::size_t, CellIndex> cellsOutsideZones(const CellSpaceModel& space) {
    if (space.zones.empty() && space.zoneOfCell.empty()) {
        return {space.shape.cellCount(), {0}};
    }
    std::vector<bool> covered(space.shape.cellCount());
    std::transform(space.zoneOfCell.begin(), space.zoneOfCell.end(), covered.begin(),
                   [](std::uint32_t list) { return list != CellSpaceModel::noZone; });
    for (const Zone& zone : space.zones) {
        // The cells along the last axis are adjacent, and so are those along any before it that the zone fills.
        Box starts = zone.box;
        std::size_t length = 1;
        for (std::size_t axis = starts.first.size(), whole = 1; axis-- > 0 && length == whole;) {
            length *= std::exchange(starts.last[axis], starts.first[axis]) - starts.first[axis] + 1;
            whole *= space.shape.sizes()[axis];
        }
        forEachCell(starts, [&](const Coordinates& cell) {
            const auto first = covered.begin() + static_cast<std::ptrdiff_t>(space.shape.indexOf(cell).value);
            std::fill(first, first + static_cast<std::ptrdiff_t>(length), true);
        });
    }
    const std::size_t first = std::find(covered.begin(), covered.end(), false) - covered.begin();
    return {static_cast<std::size_t>(std::count(covered.begin(), covered.end(), false)), {first}};
}

}  // namespace tessera::model
