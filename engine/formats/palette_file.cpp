#include "engine/formats/palette_file.h"

#include <algorithm>
#include <optional>
#include <span>

#include <fmt/format.h>

#include "engine/base/text.h"
#include "engine/base/value_text.h"

namespace tessera::formats {
namespace {

using language::Diagnostics;
using language::SourceFile;
using Words = std::span<const std::string_view>;

std::optional<Rgb> parseColour(Words words) {
    std::vector<std::uint8_t> parts;
    for (const std::string_view word : words) {
        if (const auto part = parseInteger(word); part && *part >= 0 && *part <= 255) {
            parts.push_back(static_cast<std::uint8_t>(*part));
        }
    }
    return words.size() == 3 && parts.size() == 3 ? std::optional(Rgb{parts[0], parts[1], parts[2]}) : std::nullopt;
}

std::optional<PaletteRange> parseRange(Words words) {
    const double low = words.size() == 2 ? parseScalar(words[0]).value_or(undefined) : undefined;
    const double high = words.size() == 2 ? parseScalar(words[1]).value_or(undefined) : undefined;
    if (std::isnan(low) || std::isnan(high)) {
        return std::nullopt;
    }
    return PaletteRange{std::min(low, high), std::max(low, high), {}, {}};
}

Palette readBracketed(const SourceFile& file, Words lines, Diagnostics& diagnostics) {
    Palette palette;
    for (const std::string_view line : lines) {
        const auto comment = std::min(line.find('%'), line.size());
        const auto close = std::min(line.find(']'), comment);
        auto range = parseRange(splitWords(line.substr(0, close), "[;"));
        const auto colour = parseColour(splitWords(line.substr(close, comment - close), "],"));
        if (range && colour) {
            range->colour = *colour;
            range->label = trim(line.substr(std::min(comment + 1, line.size())));
            palette.ranges.push_back(*range);
        } else {
            diagnostics.add(file.error(line, range ? "expected red, green and blue, each from 0 to 255, after the range"
                                                   : "expected a range and a colour, such as '[0;1.5] 255 128 0'"));
        }
    }
    return palette;
}

Palette readSaved(const SourceFile& file, Words lines, Diagnostics& diagnostics) {
    Palette palette;
    std::vector<Rgb> colours;
    std::size_t used = 0;
    for (const std::string_view line : lines.subspan(1)) {
        const auto words = splitWords(line, ",");
        auto range = parseRange(words);
        if (const auto colour = parseColour(words); colour && used == 0) {
            colours.push_back(*colour);
        } else if (range && used < colours.size()) {
            range->colour = colours[used++];
            // This layout fills its spare slots with copies of one empty range.
            if (palette.ranges.empty() || range->low != palette.ranges.back().low ||
                range->high != palette.ranges.back().high) {
                palette.ranges.push_back(*range);
            }
        } else {
            diagnostics.add(file.error(line, "expected lines of 'red,green,blue', then one 'low,high' for each"));
        }
    }
    return palette;
}

}  // namespace

const PaletteRange* Palette::find(double value) const {
    const PaletteRange* endsHere = nullptr;
    for (const PaletteRange& range : ranges) {
        if (value >= range.low && value < range.high) {
            return &range;
        }
        if (value == range.high && endsHere == nullptr) {
            endsHere = &range;
        }
    }
    return endsHere;
}

Palette readPaletteFile(const SourceFile& file, Diagnostics& diagnostics) {
    std::vector<std::string_view> lines;
    for (std::size_t i = 0; i < file.lineCount(); ++i) {
        if (const std::string_view line = trim(file.line(i)); !line.empty() && !line.starts_with('%')) {
            lines.push_back(line);
        }
    }
    const bool saved = !lines.empty() && startsWithIgnoringCase(lines.front(), "validsave");
    Palette palette = saved ? readSaved(file, lines, diagnostics) : readBracketed(file, lines, diagnostics);
    if (palette.ranges.empty() && !diagnostics.hasErrors()) {
        diagnostics.add(file.error(file.line(0), "the palette has no ranges"));
    }
    return palette;
}

std::string writePaletteFile(const Palette& palette, bool modelerLayout) {
    std::string plain;
    std::string colours = "VALIDSAVEDFILE\n";
    std::string ranges;
    for (const auto& [low, high, colour, label] : palette.ranges) {
        plain += fmt::format("[{};{}] {} {} {}{}{}\n", low, high, colour.red, colour.green, colour.blue,
                             label.empty() ? "" : "  % ", label);
        colours += fmt::format("{},{},{}\n", colour.red, colour.green, colour.blue);
        ranges += fmt::format("{},{}\n", low, high);
    }
    return modelerLayout ? colours + ranges : plain;
}

}  // namespace tessera::formats
