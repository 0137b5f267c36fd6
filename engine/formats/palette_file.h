#pragma once

#include <array>
#include <cstdint>
#include <string_view>
#include <vector>

#include "engine/language/source_file.h"

// Reads and writes the .pal files that say in which colours to draw the values of cells.
namespace tessera::formats {

/// The colour maps that a model or a view can name in place of a file.
inline constexpr std::array<std::string_view, 3> colourMapNames{"Viridis", "Inferno", "Cividis"};

/// A colour, as its red, green and blue parts from 0 to 255.
struct Rgb {
    std::uint8_t red = 0;
    std::uint8_t green = 0;
    std::uint8_t blue = 0;
    friend bool operator==(Rgb, Rgb) = default;
};

/// The colour in which to draw the values between two bounds.
struct PaletteRange {
    double low = 0;
    double high = 0;
    Rgb colour;
    /// The comment at the end of the range's line, if any.
    std::string label;
    friend bool operator==(const PaletteRange&, const PaletteRange&) = default;
};

/// Colours for ranges of values, as a .pal file gives them.
struct Palette {
    std::vector<PaletteRange> ranges;

    /// The first range with low <= value < high, else the first that ends at the value, else null.
    [[nodiscard]] const PaletteRange* find(double value) const;
};

/// Reads either layout: lines of `[low;high] red green blue`, or `VALIDSAVEDFILE`, colours, then as many ranges.
Palette readPaletteFile(const language::SourceFile& file, language::Diagnostics& diagnostics);

/// The text of a .pal file. CD++Modeler's layout, which starts with `VALIDSAVEDFILE`, has no labels.
std::string writePaletteFile(const Palette& palette, bool modelerLayout);

}  // namespace tessera::formats
