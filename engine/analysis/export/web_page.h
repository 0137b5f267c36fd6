#pragma once

#include "engine/analysis/colours/port_colours.h"

namespace tessera::analysis {

/// One of the layers that a web page stacks on its map.
struct WebLayer {
    /// The kind of layer. Main shows whichever port the reader chooses.
    enum class Kind : std::uint8_t { Main, Cells, Relief, Contours, Arrows };

    Kind kind = Kind::Main;
    /// The port as portKey() names it. For arrows it is the sum of the array. For Main it is the port to show first,
    /// and may be empty; the scale below then does not apply.
    std::string port{};
    /// Only Cells use these colours. Main has the colours of whichever port it shows, and lines are dark.
    Colouring colouring{};
    double opacity = 1;
    bool isLogarithmic = false;
    /// The ends of the scale, which by default span the port's values. Cells at or below `least` are transparent.
    std::optional<double> least{};
    std::optional<double> greatest{};
};

/// A run as one HTML file, which plays in a browser and needs nothing else.
struct WebPage {
    /// The title and the description, both plain text.
    std::string title{};
    std::string description{};
    /// The model's palette and the user's choices, from which PortColours gives each port its colours.
    std::optional<formats::Palette> palette{};
    ChosenColours chosen{};
    /// The layers from the bottom up. If the list is empty, or names only other spaces, a space gets the layers that
    /// its model declares. A layer whose port the run lacks is left out.
    std::vector<WebLayer> layers{};

    /// Makes the page for a recording, which may be empty, and for its model, given as `text` or else by its name. The
    /// palette comes from the file `palette` or, if that is empty, from the .pal beside the recording or the model.
    static WebPage about(const std::filesystem::path& recording, const language::SourceFile* text,
                         std::filesystem::path model, const std::filesystem::path& palette,
                         language::Diagnostics& problems);

    /// Writes the page, and returns the notice that it shows if the run had to be thinned. An earlier file is replaced
    /// only once the new one is whole. Throws FileError, or SettingError if the run has no cells.
    std::string write(recording::Playback& playback, const std::filesystem::path& path) const;
};

/// The comment that a model's file starts with, without its `%` signs.
std::string openingComment(const language::SourceFile& file);

}  // namespace tessera::analysis
