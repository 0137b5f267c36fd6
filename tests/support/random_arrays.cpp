#include "tests/support/random_arrays.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>

#include <fmt/format.h>

namespace tessera::test {
namespace {

using Numbers = RandomArrays::Numbers;
using Scope = RandomArrays::Scope;

std::size_t countOf(int axes) {
    return std::array<std::size_t, 3>{1, 3, 6}.at(axes);
}

/// Joins two values element by element. A single number is used for every element.
template <typename Join>
Numbers joined(const Numbers& a, const Numbers& b, Join join) {
    Numbers result(std::max(a.size(), b.size()));
    for (std::size_t i = 0; i < result.size(); ++i) {
        result[i] = join(a[i % a.size()], b[i % b.size()]);
    }
    return result;
}

double modulo(double x, double y) {
    return x - y * std::floor(x / y);
}

Scope withNeighbour(Scope scope, std::size_t neighbour) {
    scope.neighbours.push_back(neighbour);
    return scope;
}

Scope withIndex(Scope scope, double index) {
    scope.indices.push_back(index);
    return scope;
}

std::vector<std::size_t> turnsOf(const Scope& scope, bool withSelf) {
    std::vector<std::size_t> turns = scope.cells[scope.self].neighbours;
    turns.insert(turns.begin(), withSelf ? 1 : 0, scope.self);
    return turns;
}

}  // namespace

RandomArrays::Made RandomArrays::make(int axes, Reach reach) {
    switch (reach.depth <= 0 ? 0 : below(11)) {
        case 0: return leaf(axes, reach);
        case 1:
        case 2: return arithmetic(axes, reach);
        case 3: return overNeighbours(axes, reach);
        case 4: return overRange(axes, reach);
        case 5: return chosen(axes, reach);
        case 6: return defined(axes, reach);
        case 7:
        case 8: return axes > 0 ? rows(axes, reach) : ofWholeArray(reach);
        default: return axes < 2 ? element(axes, reach) : arithmetic(axes, reach);
    }
}

RandomArrays::Made RandomArrays::leaf(int axes, Reach reach) {
    const int neighbour = reach.neighbours > 0 && below(4) > 0 ? below(reach.neighbours) : -1;
    const std::string cell = neighbour < 0 ? "self" : fmt::format("n{}", neighbour);
    const auto cellIn = [=](const Scope& scope) {
        return scope.cells[neighbour < 0 ? scope.self : scope.neighbours[neighbour]];
    };
    const int choice = below(3);
    if (axes == 2) {
        return choice == 0 ? Made{"m", [](const Scope&) { return Numbers{1, 2, 3, 4, 0, -1}; }}
                           : Made{"$v", [](const Scope& scope) { return scope.cells[scope.self].v; }};
    }
    if (axes == 1) {
        return {cell + "~s", [=](const Scope& scope) { return cellIn(scope).s; }};
    }
    if (choice == 0 && reach.indices > 0) {
        const int index = below(reach.indices);
        return {fmt::format("k{}", index), [=](const Scope& scope) { return Numbers{scope.indices[index]}; }};
    }
    const double number = below(5);
    return choice == 1 ? Made{fmt::format("{}ms", number), [=](const Scope&) { return Numbers{number}; }}
                       : Made{cell, [=](const Scope& scope) { return Numbers{cellIn(scope).out}; }};
}

RandomArrays::Made RandomArrays::arithmetic(int axes, Reach reach) {
    const Made a = make(axes, reach.inner());
    const Made b = make(below(2) * axes, reach.inner());
    const std::array<std::pair<const char*, double (*)(double, double)>, 6> forms{{
        {"({1} - {0})", [](double x, double y) { return y - x; }},
        {"mod({0} * {1}, 5)", [](double x, double y) { return modulo(x * y, 5); }},
        {"(-mod({0}, -3) ^ 2 + {1})", [](double x, double y) { return y - modulo(x, -3) * modulo(x, -3); }},
        {"(floor({0} / 2) + ceil({1} / 4))", [](double x, double y) { return std::floor(x / 2) + std::ceil(y / 4); }},
        {"if({0} > 2 and not ({1} > 3), {1}, 1)", [](double x, double y) { return x > 2 && y <= 3 ? y : 1; }},
        {"max({1}, {0})", [](double x, double y) { return std::max(x, y); }},
    }};
    const auto [form, join] = forms.at(below(forms.size()));
    return {fmt::format(fmt::runtime(form), a.text, b.text),
            [=, join = join](const Scope& scope) { return joined(a.value(scope), b.value(scope), join); }};
}

RandomArrays::Made RandomArrays::overNeighbours(int axes, Reach reach) {
    const Made share = make(axes, reach.inner(1));
    const Made gate = leaf(0, reach.inner(1));
    const bool withSelf = below(2) == 0;
    // A graph's fold carries one number.
    const int form = below(axes == 0 ? 3 : 2);
    const std::string loop =
        fmt::format("for n{}{} where {} > 0", reach.neighbours, withSelf ? " with self" : "", gate.text);
    const std::array forms{"sum({0} {1})", "min(9, min({0} {1}))", "fold(r{2} := 1; mod({0} - 2 * r{2}, 7) {1})"};
    return {fmt::format(fmt::runtime(forms.at(form)), share.text, loop, names_++), [=](const Scope& scope) {
                Numbers total(countOf(axes), std::array{0, 9, 1}.at(form));
                for (const std::size_t neighbour : turnsOf(scope, withSelf)) {
                    if (const Scope inner = withNeighbour(scope, neighbour); gate.value(inner)[0] > 0) {
                        total = joined(total, share.value(inner), [=](double soFar, double x) {
                            return std::array{soFar + x, std::min(soFar, x), modulo(x - 2 * soFar, 7)}.at(form);
                        });
                    }
                }
                return total;
            }};
}

RandomArrays::Made RandomArrays::overRange(int axes, Reach reach) {
    const Made share = make(axes, reach.inner(0, 1));
    // The range may end at an outer index, and so be empty.
    const int outer = reach.indices > 0 && below(2) == 0 ? below(reach.indices) : -1;
    const bool folds = below(2) == 0;
    const std::string loop =
        fmt::format("for k{} in 1..{}", reach.indices, outer < 0 ? "2" : fmt::format("k{}", outer));
    return {fmt::format(fmt::runtime(folds ? "fold(r{2} := 0; 2 * r{2} + {0} {1})" : "sum({0} {1})"), share.text, loop,
                        names_++),
            [=](const Scope& scope) {
                Numbers total(countOf(axes));
                for (int index = 1; index <= (outer < 0 ? 2 : scope.indices[outer]); ++index) {
                    total = joined(total, share.value(withIndex(scope, index)),
                                   [=](double soFar, double x) { return (folds ? 2 : 1) * soFar + x; });
                }
                return total;
            }};
}

RandomArrays::Made RandomArrays::chosen(int axes, Reach reach) {
    if (axes == 2) {
        return rows(axes, reach);
    }
    const Made key = make(0, reach.inner(1));
    const double sign = below(2) == 0 ? 1 : -1;
    const std::string best =
        fmt::format("{0}({1} for n{2} where n{2} > 1)", sign > 0 ? "argmin" : "argmax", key.text, reach.neighbours);
    return {fmt::format("orEight({}{})", best, axes == 1 ? "~s" : ""), [=](const Scope& scope) {
                Numbers found(countOf(axes), 8);
                double least = HUGE_VAL;
                for (const std::size_t neighbour : turnsOf(scope, false)) {
                    const Cell& cell = scope.cells[neighbour];
                    if (const double x = sign * key.value(withNeighbour(scope, neighbour))[0];
                        cell.out > 1 && x < least) {
                        least = x;
                        found = axes == 1 ? cell.s : Numbers{cell.out};
                    }
                }
                return found;
            }};
}

/// A let, or a function of an array and a neighbour.
RandomArrays::Made RandomArrays::defined(int axes, Reach reach) {
    const bool isLet = below(2) == 0;
    const Made body = make(axes, {reach.depth - 1, isLet ? 0 : 1, 0});
    const int name = names_++;
    if (isLet) {
        lets += fmt::format("let : l{} {{ {} }}\n", name, body.text);
        return {fmt::format("(2 * l{0} - l{0})", name),
                [=](const Scope& scope) { return body.value({scope.cells, scope.self}); }};
    }
    const Made argument = make(axes, reach.inner());
    const int neighbour = reach.neighbours - 1;
    functions += fmt::format("function : f{}(x, n0) {{ y := {} + 0 * n0~h; x + y }}\n", name, body.text);
    return {fmt::format("f{}({}, {})", name, argument.text, neighbour < 0 ? "self" : fmt::format("n{}", neighbour)),
            [=](const Scope& scope) {
                const Scope inner{scope.cells, scope.self, {neighbour < 0 ? scope.self : scope.neighbours[neighbour]}};
                return joined(argument.value(scope), body.value(inner), std::plus<>());
            }};
}

RandomArrays::Made RandomArrays::rows(int axes, Reach reach) {
    const int count = axes == 1 ? 3 : 2;
    const bool listed = below(2) == 0;
    std::vector<Made> parts;
    std::string text;
    for (int row = 0; row < count; ++row) {
        parts.push_back(listed || row == 0 ? make(axes - 1, reach.inner(0, listed ? 0 : 1)) : parts[0]);
        text += (row > 0 ? ", " : "") + parts.back().text;
    }
    return {listed ? '[' + text + ']' : fmt::format("[{} for k{} in 0..{}]", parts[0].text, reach.indices, count - 1),
            [=](const Scope& scope) {
                Numbers all;
                for (int row = 0; row < count; ++row) {
                    std::ranges::copy(parts[row].value(listed ? scope : withIndex(scope, row)),
                                      std::back_inserter(all));
                }
                return all;
            }};
}

RandomArrays::Made RandomArrays::element(int axes, Reach reach) {
    const Made whole = make(axes + 1, reach.inner());
    const Made index = make(0, {below(2) * (reach.depth - 1), reach.neighbours, reach.indices});
    const int size = axes == 0 ? 3 : 2;
    // The index is -1 at times, which the condition keeps from being used.
    const std::string place = fmt::format("(mod({}, {}) - 1)", index.text, size + 1);
    return {fmt::format("if({1} < 0, 6, ({0})!{1})", whole.text, place), [=](const Scope& scope) {
                const auto row = static_cast<std::ptrdiff_t>(modulo(index.value(scope)[0], size + 1)) - 1;
                const auto length = static_cast<std::ptrdiff_t>(countOf(axes));
                const Numbers all = whole.value(scope);
                return row < 0 ? Numbers(length, 6)
                               : Numbers(all.begin() + row * length, all.begin() + (row + 1) * length);
            }};
}

RandomArrays::Made RandomArrays::ofWholeArray(Reach reach) {
    const Made a = make(1 + below(2), reach.inner());
    const std::array<std::pair<const char*, double (*)(const Numbers&)>, 8> forms{{
        {"sum({0})", [](const Numbers& x) { return std::accumulate(x.begin(), x.end(), 0.0); }},
        {"min({0})", [](const Numbers& x) { return std::ranges::min(x); }},
        {"round(6 * mean({0}))",
         [](const Numbers& x) { return std::accumulate(x.begin(), x.end(), 0.0) * 6 / static_cast<double>(x.size()); }},
        {"count({0} > 1)",
         [](const Numbers& x) {
             return static_cast<double>(std::ranges::count_if(x, [](double y) { return y > 1; }));
         }},
        {"if(any({0} > 3), 2, size({0}))",
         [](const Numbers& x) { return std::ranges::max(x) > 3 || x.size() == 6 ? 2.0 : 3.0; }},
        {"argmax({0})", [](const Numbers& x) { return static_cast<double>(std::ranges::max_element(x) - x.begin()); }},
        {"mod(round(norm({0}) ^ 2), 9)",
         [](const Numbers& x) { return modulo(std::inner_product(x.begin(), x.end(), x.begin(), 0.0), 9); }},
        {"sum([dot({0}, [1, 0, -1])])",
         [](const Numbers& x) { return x[0] - x[2] + (x.size() == 6 ? x[3] - x[5] : 0); }},
    }};
    const auto [form, compute] = forms.at(below(forms.size()));
    return {fmt::format(fmt::runtime(form), a.text),
            [=, compute = compute](const Scope& scope) { return Numbers{compute(a.value(scope))}; }};
}

}  // namespace tessera::test
