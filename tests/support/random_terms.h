#pragma once

#include <functional>
#include <random>
#include <string>
#include <vector>

#include "engine/base/geometry/shape.h"

namespace tessera::test {

/// Makes up expressions of whole numbers out of functions, lets, sums, attributes and tables, for square cells that are
/// never `?`. It knows each in three ways: as its text, written out in plain CD++, and as a value.
class RandomTerms {
public:
    /// What the cell at a place holds.
    using Cells = std::function<int(const Coordinates&)>;

    RandomTerms(unsigned seed, Shape shape, bool wrapped, std::vector<Coordinates> offsets);

    /// Makes a new term, and returns its index.
    std::size_t make() { return make(3, 0, 0, true); }
    [[nodiscard]] std::string text(std::size_t term) const;
    [[nodiscard]] std::string plain(std::size_t term) const { return plain(term, {}); }
    [[nodiscard]] double value(std::size_t term, const Coordinates& place, const Cells& cells) const {
        return value(term, {place, cells}, {});
    }

    // What the texts need: keys of the cell model, lets for each section of rules, and the section of functions.
    static constexpr const char* keys =
        "attribute : h { remainder(3 * cellPos(0) + cellPos(1), 4) } table : tab tab.csv";
    static constexpr const char* table = "key,c\n2,7\n0,3\n1,-2\n";
    [[nodiscard]] const std::string& lets() const { return lets_; }
    [[nodiscard]] std::string functions() const { return "[functions]\n" + functions_; }

private:
    enum class Kind : std::uint8_t {
        Number,
        Cell,
        Attribute,
        East,
        North,
        Distance,
        Name,
        Add,
        Greatest,
        LookUp,
        Let,
        Call,
        Sum,
        Min,
        Max,
        Mean,
        Count,
        Any,
        All
    };

    /// `number` is a constant, or the place of a name or a neighbour in the scope; -1 is the cell itself.
    struct Term {
        Kind kind;
        int number = 0;
        std::vector<std::size_t> parts{};
    };

    /// The neighbours and the values that have names.
    template <typename Value>
    struct Scope {
        std::vector<Coordinates> cells;
        std::vector<Value> values;
    };

    /// The cell that evaluates.
    struct Viewpoint {
        const Coordinates& place;
        const Cells& cells;
    };

    int below(int limit) { return static_cast<int>(random_() % limit); }
    std::size_t make(int depth, int cells, int names, bool inRule);
    [[nodiscard]] Coordinates offsetIn(const std::vector<Coordinates>& cells, int number) const;
    /// The place at an offset from another, or nothing beyond an open border.
    [[nodiscard]] std::optional<Coordinates> moved(Coordinates place, const Coordinates& offset) const;
    [[nodiscard]] std::string plain(std::size_t index, const Scope<std::string>& scope) const;
    [[nodiscard]] std::string plainSum(const Term& term, Scope<std::string> scope) const;
    [[nodiscard]] double value(std::size_t index, const Viewpoint& from, const Scope<double>& scope) const;
    [[nodiscard]] double valueOfSum(const Term& term, const Viewpoint& from, Scope<double> scope) const;

    std::mt19937 random_;
    Shape shape_;
    bool wrapped_;
    /// The offsets of the neighbours, without the cell itself.
    std::vector<Coordinates> offsets_;
    std::vector<Term> terms_;
    std::string lets_;
    std::string functions_;
};

}  // namespace tessera::test
