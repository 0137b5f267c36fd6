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
    /// Whether the time stamp of an amount marks the start or the end of its interval.
    enum class Stamp : std::uint8_t { AsUsual, Starting, Ending };

    std::string file;
    /// The name of a column, a band, a variable or a field.
    std::string part{};
    /// The band and the level count from 1. In a NetCDF file, `band` is the time step and `level` the depth or height.
    std::optional<int> band{};
    std::optional<int> level{};
    /// The unit of the values, which overrides the unit that the file states.
    std::optional<std::string> unit{};
    /// The height of the measurements, in metres above the ground.
    std::optional<double> height{};
    /// The time from each row or band to the next, which overrides the file's own times.
    std::optional<Time> every{};
    Stamp stamp = Stamp::AsUsual;
    /// Each value is the total so far.
    bool isCumulative = false;
    /// The file is a table that lists times and the names of rasters.
    bool isList = false;
    /// All the time steps of a raster count, and not only the first.
    bool isChanging = false;
    Sampling sampling = Sampling::ByContent;
    std::optional<int> plane{};
    /// The file is a table of points.
    bool isPoints = false;
    /// Filters for a file of shapes: the layer to read, and the value that a field of each shape must have.
    std::string layer{};
    std::string whereField{};
    std::string whereValue{};
    /// A polygon covers every cell that it touches, and not only the cells whose centres lie in it.
    bool isTouched = false;

    /// Reads the option at the start of `words`. Returns the number of words that it used, or 0 if there is no option.
    std::size_t takeOption(std::span<const std::string> words);
    /// Reads options until a word is not one, and returns the number of words used.
    std::size_t takeOptions(std::span<const std::string> words);
    /// The words after the file's name, each with a space before it.
    [[nodiscard]] std::string optionsText() const;

    /// True if the file's extension is one that text tables have.
    [[nodiscard]] bool mayBeTable() const;
    /// True if the file holds points, lines or polygons.
    [[nodiscard]] bool holdsShapes() const;
};

/// The syntax of the options, shown in messages about words that are not options.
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

/// Takes the file name that starts at `next`. Names may have spaces, so it is either that one word or all the words up
/// to one with an extension such as `.val`.
Word takeFileName(std::span<const Word> words, std::size_t& next, const ExpandedText& text);

}  // namespace tessera::language
