#include "engine/model/geometry/neighbourhood_reader.h"

#include <algorithm>
#include <set>

#include <fmt/format.h>

#include "engine/base/text.h"
#include "engine/model/geometry/geometry_reader.h"

namespace tessera::model {
namespace {

using language::Word;

constexpr std::size_t mostNeighbours = 100'000;

Neighbour neighbourAt(RowColumn even, RowColumn odd, const Coordinates& layers) {
    Neighbour neighbour{{{even.row, even.column}}, {{odd.row, odd.column}}};
    for (Offset* offset : {&neighbour.even, &neighbour.odd}) {
        offset->steps.insert(offset->steps.end(), layers.begin(), layers.end());
    }
    return neighbour;
}

/// Collects a neighbourhood from words that are offsets, numbered neighbours or the names of usual shapes.
class NeighbourhoodReader {
public:
    NeighbourhoodReader(const language::Reporter& reporter, CellSpaceModel& space)
        : reporter_(reporter), space_(space), level_(space.shape.axes() - 2, 0) {}

    void run(const std::vector<Word>& words) {
        if (!space_.lattice.isSquare()) {
            addAround(1, Lattice::Contact::Edge, level_);
        }
        for (const Word& word : words) {
            if (word.text.starts_with('[')) {
                readNumbered(word);
            } else if (!readNamed(word)) {
                readOffset(word);
            }
            constexpr std::size_t mostInAll = 10 * mostNeighbours;
            if (space_.neighbourhood.size() + uncounted_.size() > mostInAll) {
                reporter_.error(word.span, "a neighbourhood may have at most a million cells");
                break;
            }
        }
        space_.listedNeighbours = space_.neighbourhood.size();
        uncounted_.push_back(neighbourAt({}, {}, level_));
        std::ranges::for_each(uncounted_, [this](const Neighbour& neighbour) { add(neighbour); });
    }

private:
    void add(const Neighbour& neighbour) {
        if (seen_.insert(neighbour).second) {
            space_.neighbourhood.push_back(neighbour);
        }
    }

    /// The two parities reach equally many cells in each ring, so their steps pair up. Beyond `[1]`, `[2]`... the
    /// pairing depends on the kind of contact, which is why such a lattice takes only one named neighbourhood.
    void addAround(int radius, Lattice::Contact contact, const Coordinates& layers) {
        const auto even = space_.lattice.stepsWithin(radius, contact, 0);
        const auto odd = space_.lattice.stepsWithin(radius, contact, space_.lattice.isSquare() ? 0 : 1);
        for (std::size_t i = 0; i < even.size(); ++i) {
            add(neighbourAt(even[i].first, odd[i].first, layers));
        }
    }

    /// Reads `moore`, `moore(2)`, `vonNeumann` or `vonNeumann(3)`. With more numbers, the word is an offset in a model
    /// of that name.
    bool readNamed(const Word& word) {
        const std::string name = word.text.substr(0, word.text.find('('));
        const auto given = name == word.text ? Coordinates{1} : parseCoordinates(word.text.substr(name.size()));
        if ((name != "moore" && name != "vonneumann") || !given || given->size() != 1) {
            return false;
        }
        const int radius = given->front();
        if (radius < 0 || std::pow(2.0 * radius + 1, space_.shape.axes()) > mostNeighbours) {
            reporter_.error(
                word.span, fmt::format("the radius must be 0 or more, and give at most {} neighbours", mostNeighbours));
            return true;
        }
        if (!space_.lattice.isSquare() && std::exchange(named_, true)) {
            reporter_.error(word.span, "this lattice takes one named neighbourhood");
            return true;
        }
        const bool moore = name == "moore";
        forEachCell({Coordinates(level_.size(), -radius), Coordinates(level_.size(), radius)},
                    [&](const Coordinates& layers) {
                        int left = radius;
                        for (const int step : layers) {
                            left -= moore ? 0 : std::abs(step);
                        }
                        if (left >= 0) {
                            addAround(left, moore ? Lattice::Contact::Corner : Lattice::Contact::Edge, layers);
                        }
                    });
        return true;
    }

    /// Reads `[3]`, or `[3](1)` for that neighbour in the next layer.
    void readNumbered(const Word& word) {
        const auto close = word.text.find(']');
        const auto number = parseInteger(word.text.substr(1, close - 1));
        const auto layers = close + 1 == word.text.size() ? level_ : parseCoordinates(word.text.substr(close + 1));
        constexpr int numberLimit = 100;  // More neighbours than any lattice has.
        const auto neighbour = number && layers && *number < numberLimit
                                   ? numberedNeighbour(space_, static_cast<int>(*number), *layers)
                                   : std::nullopt;
        if (neighbour) {
            add(*neighbour);
        } else {
            reporter_.error(word.span, fmt::format("{} is not a neighbour on this {} lattice", quote(word.text),
                                                   space_.lattice.name()));
        }
    }

    void readOffset(const Word& word) {
        const auto steps = coordinatesIn(word, reporter_);
        if (!steps || steps->size() != space_.shape.axes()) {
            reporter_.error(word.span,
                            fmt::format("expected an offset with {} coordinates, such as {}, but found {}{}",
                                        space_.shape.axes(), formatCoordinates(Coordinates(space_.shape.axes(), 0)),
                                        quote(word.text), suggestion(word.text, {"moore", "vonNeumann"})));
            return;
        }
        if (word.text.find('(', word.text.find(')')) != std::string::npos) {
            reporter_.warning(word.span,
                              "only the first offset of this word counts, as in CD++; put a space between offsets");
        }
        // On other lattices, an offset within the plane is not the same neighbour for every cell, so counts leave it
        // out.
        if (space_.lattice.isSquare() || ((*steps)[0] == 0 && (*steps)[1] == 0)) {
            add({{*steps}, {*steps}});
        } else {
            uncounted_.push_back({{*steps}, {*steps}});
        }
    }

    const language::Reporter& reporter_;
    CellSpaceModel& space_;
    /// An offset of zero on every axis after the row and the column.
    Coordinates level_;
    std::set<Neighbour> seen_;
    std::vector<Neighbour> uncounted_;
    bool named_ = false;
};

}  // namespace

std::optional<Neighbour> numberedNeighbour(const CellSpaceModel& space, int number, const Coordinates& layers) {
    const auto even = space.lattice.stepsWithin(1, Lattice::Contact::Edge, 0);
    const auto odd = space.lattice.stepsWithin(1, Lattice::Contact::Edge, 1);
    if (!space.lattice.hasParities() || number < 0 || static_cast<std::size_t>(number) >= even.size() ||
        layers.size() + 2 != space.shape.axes()) {
        return std::nullopt;
    }
    return neighbourAt(even[number].first, odd[number].first, layers);
}

void readNeighbourhood(const language::Section& section, const language::Reporter& reporter, CellSpaceModel& space) {
    if (space.lattice.graph() != nullptr) {
        space.neighbourhood = {neighbourAt({}, {}, {})};
        return;
    }
    std::vector<Word> words;
    for (const Word& word : language::joinBracketed(section.words("neighbors"))) {
        // joinBracketed() takes `moore (0,3)` for one offset with a name before it.
        const std::string name = word.text.substr(0, word.text.find('('));
        const bool twoWords =
            (name == "moore" || name == "vonneumann") && name != space.name && word.text.find(',') != std::string::npos;
        if (twoWords) {
            words.push_back({name, word.span});
        }
        words.push_back(word);
    }
    NeighbourhoodReader(reporter, space).run(words);
}

}  // namespace tessera::model
