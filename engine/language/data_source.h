#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "engine/base/time.h"
#include "engine/language/sections.h"

namespace tessera::language {

/// A file of data and the words after its name, which say what to take from it. They are the same in a model and on
/// the command line: `weather.csv column "Wind Spd" unit mph at 20ft`.
struct DataSource {
    enum class Sampling : std::uint8_t { ByContent, Nearest, Linear };
    /// Which end of its interval the time of an amount is.
    enum class Stamp : std::uint8_t { AsUsual, Starting, Ending };

    std::string file;
    /// The name of a column, a band, a variable or a field.
    std::string part{};
    /// These count from 1. `band` is also the time step of a NetCDF file, and `level` its depth or height.
    std::optional<int> band{};
    std::optional<int> level{};
    /// In place of what the file says.
    std::optional<std::string> unit{};
    /// In metres above the ground.
    std::optional<double> height{};
    /// The time from each row or band to the next, in place of what the file says.
    std::optional<Time> every{};
    Stamp stamp = Stamp::AsUsual;
    /// Each value is the total so far.
    bool isCumulative = false;
    /// It is a table of times and the names of rasters.
    bool isList = false;
    /// All the time steps of a raster count, and not only the first.
    bool isChanging = false;
    Sampling sampling = Sampling::ByContent;
    std::optional<int> plane{};
    /// It is a table of points.
    bool isPoints = false;
    /// These choose among shapes: a layer, and those whose field has a value.
    std::string layer{};
    std::string whereField{};
    std::string whereValue{};
    /// A polygon has all the cells that it touches, and not only those whose centres it holds.
    bool isTouched = false;

    /// Takes the option that the words start with, and returns how many words it has: 0 if they start with none.
    std::size_t takeOption(std::span<const std::string> words);
    /// Takes options for as long as there are any, and returns how many words they have.
    std::size_t takeOptions(std::span<const std::string> words);
    /// The words after the file's name, each with a space before it.
    [[nodiscard]] std::string optionsText() const;

    /// The ending of its name is that of a table in text.
    [[nodiscard]] bool mayBeTable() const;
    /// It has points, lines or polygons.
    [[nodiscard]] bool holdsShapes() const;
};

/// How to write the options, for messages about words that are none.
inline constexpr std::string_view dataSyntax =
    "[column, band or variable NAME] [unit UNIT] [at HEIGHT] [every TIME] [linear or nearest]";

/// True for a word that is followed by a name or a unit, which may stand in quotes.
bool takesQuotedWord(std::string_view word);

/// The words as they are spelt, without quotes.
std::vector<std::string> spellingsOf(std::span<const Word> words, const ExpandedText& text);
/// The words of a command-line value. Text in double quotes is one word.
std::vector<std::string> wordsOfValue(std::string_view text);

/// True if the words start with points that the model gives itself, such as `line (0,0) (5,5)`.
bool startsWithShape(std::span<const Word> words);

/// The word at `next`; or, since names may have spaces, that and those up to one with an ending such as `.val`.
Word takeFileName(std::span<const Word> words, std::size_t& next, const ExpandedText& text);

}  // namespace tessera::language
