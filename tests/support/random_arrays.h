#pragma once

#include <functional>
#include <random>
#include <string>
#include <vector>

namespace tessera::test {

/// Makes up expressions of whole numbers out of arrays, ranges, chosen neighbours, folds and powers. It knows each as
/// its text and as a function that computes it, and uses nothing of the engine for that.
class RandomArrays {
public:
    /// An array has its elements in order, and a number is one element.
    using Numbers = std::vector<double>;

    /// What a cell holds: its value, the port `s[3]` and the variable `v[2,3]`.
    struct Cell {
        double out = 0;
        Numbers s;
        Numbers v;
        /// The cell's neighbours, in the order in which sums take them.
        std::vector<std::size_t> neighbours;
    };

    /// The cell that evaluates, and what the names in reach stand for.
    struct Scope {
        const std::vector<Cell>& cells;
        std::size_t self = 0;
        std::vector<std::size_t> neighbours{};
        Numbers indices{};
    };

    /// An expression, as it is written and as it is computed.
    struct Made {
        std::string text;
        std::function<Numbers(const Scope&)> value;
    };

    explicit RandomArrays(unsigned seed) : random_(seed) {}

    /// Makes an expression: a number for no axes, an array of `[3]` for one, and an array of `[2,3]` for two.
    Made make(int axes) { return make(axes, {3, 0, 0}); }

    /// What the texts need: the table `m`, an attribute `h`, lets for the section of rules, and the section of
    /// functions.
    static constexpr const char* table = "row,a,b,c\n1,4,0,-1\n0,1,2,3\n";
    std::string lets;
    std::string functions = "[functions]\nfunction : orEight(x) { if(isUndefined(x), 8, x) }\n";

private:
    /// How much deeper an expression may go, and how many neighbours and indices have names in it.
    struct Reach {
        int depth;
        int neighbours;
        int indices;

        [[nodiscard]] Reach inner(int moreNeighbours = 0, int moreIndices = 0) const {
            return {depth - 1, neighbours + moreNeighbours, indices + moreIndices};
        }
    };

    int below(int limit) { return static_cast<int>(random_() % limit); }
    Made make(int axes, Reach reach);
    Made leaf(int axes, Reach reach);
    Made arithmetic(int axes, Reach reach);
    Made overNeighbours(int axes, Reach reach);
    Made overRange(int axes, Reach reach);
    Made chosen(int axes, Reach reach);
    Made defined(int axes, Reach reach);
    Made rows(int axes, Reach reach);
    Made element(int axes, Reach reach);
    Made ofWholeArray(Reach reach);

    std::mt19937 random_;
    int names_ = 0;
};

}  // namespace tessera::test
