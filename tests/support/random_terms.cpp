#include "tests/support/random_terms.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>

#include <fmt/format.h>

namespace tessera::test {

RandomTerms::RandomTerms(unsigned seed, Shape shape, bool wrapped, std::vector<Coordinates> offsets)
    : random_(seed), shape_(std::move(shape)), wrapped_(wrapped), offsets_(std::move(offsets)) {
    const Coordinates corner(shape_.axes());
    std::erase_if(offsets_, [&](const Coordinates& offset) { return moved(corner, offset) == corner; });
}

std::size_t RandomTerms::make(int depth, int cells, int names, bool inRule) {
    constexpr int leaves = static_cast<int>(Kind::Add);
    constexpr int kinds = static_cast<int>(Kind::All) + 1;
    Term term{static_cast<Kind>(depth == 0 || below(8) == 0 ? below(leaves) : leaves + below(kinds - leaves))};
    term.kind = term.kind == Kind::Name && names == 0 ? Kind::Cell
                : term.kind == Kind::Let && !inRule   ? Kind::Call
                                                      : term.kind;
    term.number = term.kind == Kind::Number ? below(5)
                  : term.kind == Kind::Name ? below(names)
                  : term.kind >= Kind::Sum  ? cells
                                            : cells - 1 - below(cells + 1) * below(2);
    const auto add = [&](int moreCells) { term.parts.push_back(make(depth - 1, cells + moreCells, names, inRule)); };
    if (term.kind >= Kind::Sum) {
        add(1);
        if (below(2) == 0) {
            term.parts.push_back(make(0, cells + 1, names, inRule));
        }
    } else if (term.kind == Kind::Call) {
        // A call has three parts: the argument, a local name and the result.
        add(0);
        term.parts.push_back(make(depth - 1, 1, 1, false));
        term.parts.push_back(make(depth - 1, 1, 2, false));
        functions_ += fmt::format("function : f{}(n0, x0) {{ x1 := {}; {} }}\n", terms_.size(), text(term.parts[1]),
                                  text(term.parts[2]));
    } else if (term.kind == Kind::Let) {
        term.parts.push_back(make(depth - 1, 0, 0, true));
        lets_ += fmt::format("let : l{} {{ {} }}\n", terms_.size(), text(term.parts[0]));
    }
    for (int left = term.kind == Kind::Greatest ? 3
                    : term.kind == Kind::Add    ? 2
                    : term.kind == Kind::LookUp ? 1
                                                : 0;
         left > 0; --left) {
        add(0);
    }
    terms_.push_back(term);
    return terms_.size() - 1;
}

std::string RandomTerms::text(std::size_t term) const {
    const auto& [kind, number, parts] = terms_[term];
    std::array<std::string, 3> texts;
    std::transform(parts.begin(), parts.begin() + (kind == Kind::Call ? 1 : std::ssize(parts)), texts.begin(),
                   [this](std::size_t part) { return text(part); });
    const std::string cell = number < 0 ? "self" : fmt::format("n{}", number);
    const std::string loop = fmt::format("for {}{}", cell, parts.size() > 1 ? " where " + texts[1] + " > 0" : "");
    constexpr std::array forms{"{number}",
                               "{cell}",
                               "{cell}~h",
                               "east({cell})",
                               "north({cell})",
                               "round(distance({cell}) * distance({cell}) * weight({cell}))",
                               "x{number}",
                               "({0} + {1})",
                               "max({0}, {1}, {2})",
                               "ifu(tab.c({0}) < 9, tab.c({0}), 0, 1)",
                               "(l{term} + l{term})",
                               "f{term}({cell}, {0})",
                               "sum({0} {loop})",
                               "min(9, min({0} {loop}))",
                               "max(-9, max({0} {loop}))",
                               "ifu(mean({0} {loop}) < inf, trunc(mean({0} {loop})), 0, 6)",
                               "count({0} > 1 {loop})",
                               "if(any({0} > 1 {loop}), 3, 0)",
                               "if(all({0} > 1 {loop}), 2, 1)"};
    return fmt::format(fmt::runtime(forms[static_cast<std::size_t>(kind)]), texts[0], texts[1], texts[2],
                       fmt::arg("number", number), fmt::arg("cell", cell), fmt::arg("term", term),
                       fmt::arg("loop", loop));
}

Coordinates RandomTerms::offsetIn(const std::vector<Coordinates>& cells, int number) const {
    return number >= 0 && number < std::ssize(cells) ? cells[number] : Coordinates(shape_.axes());
}

std::optional<Coordinates> RandomTerms::moved(Coordinates place, const Coordinates& offset) const {
    for (std::size_t axis = 0; axis < place.size(); ++axis) {
        const int size = shape_.sizes()[axis];
        place[axis] = wrapped_ ? (place[axis] + offset[axis] + 3 * size) % size : place[axis] + offset[axis];
    }
    return shape_.contains(place) ? std::optional(place) : std::nullopt;
}

std::string RandomTerms::plain(std::size_t index, const Scope<std::string>& scope) const {
    const Term& term = terms_[index];
    const Coordinates offset = offsetIn(scope.cells, term.number);
    const auto part = [&](std::size_t i) { return plain(term.parts[i], scope); };
    const auto position = [&](int axis) {
        return fmt::format("remainder(cellPos({}) + {}, {})", axis, offset[axis] + 3 * shape_.sizes()[axis],
                           shape_.sizes()[axis]);
    };
    switch (term.kind) {
        case Kind::Number: return std::to_string(term.number);
        case Kind::Cell: return formatCoordinates(offset);
        case Kind::Attribute: return fmt::format("remainder(3 * {} + {}, 4)", position(0), position(1));
        case Kind::East: return std::to_string(offset[1]);
        case Kind::North: return std::to_string(-offset[0]);
        case Kind::Distance: return std::to_string(std::inner_product(offset.begin(), offset.end(), offset.begin(), 0));
        case Kind::Name: return scope.values[term.number];
        case Kind::Add: return fmt::format("({} + {})", part(0), part(1));
        case Kind::Greatest: return fmt::format("max({}, max({}, {}))", part(0), part(1), part(2));
        case Kind::LookUp: return fmt::format("if({0} = 0, 3, if({0} = 1, -2, if({0} = 2, 7, 1)))", part(0));
        case Kind::Let: return fmt::format("(2 * {})", plain(term.parts[0], {}));
        case Kind::Call: {
            Scope<std::string> inner{{offset}, {part(0)}};
            inner.values.push_back(plain(term.parts[1], inner));
            return plain(term.parts[2], inner);
        }
        default: return plainSum(term, scope);
    }
}

std::string RandomTerms::plainSum(const Term& term, Scope<std::string> scope) const {
    const auto form = static_cast<std::size_t>(term.kind) - static_cast<std::size_t>(Kind::Sum);
    constexpr std::array starts{"0", "9", "-9", "0", "0", "0", "2"};
    constexpr std::array steps{"({0} + if({1}, {2}, 0))",
                               "min({0}, if({1}, {2}, 9))",
                               "max({0}, if({1}, {2}, -9))",
                               "({0} + if({1}, {2}, 0))",
                               "({0} + if({1} and {2} > 1, 1, 0))",
                               "max({0}, if({1} and {2} > 1, 3, 0))",
                               "min({0}, if({1} and {2} <= 1, 1, 2))"};
    std::string text = starts[form];
    std::string count = "0";
    for (scope.cells.emplace_back(); const Coordinates& offset : offsets_) {
        scope.cells.back() = offset;
        const std::string gate = formatCoordinates(offset) + " != ?" +
                                 (term.parts.size() > 1 ? " and " + plain(term.parts[1], scope) + " > 0" : "");
        text = fmt::format(fmt::runtime(steps[form]), text, gate, plain(term.parts[0], scope));
        count += fmt::format(" + if({}, 1, 0)", gate);
    }
    return term.kind == Kind::Mean ? fmt::format("if({0} = 0, 6, trunc({1} / ({0})))", count, text) : text;
}

double RandomTerms::value(std::size_t index, const Viewpoint& from, const Scope<double>& scope) const {
    const Term& term = terms_[index];
    const Coordinates offset = offsetIn(scope.cells, term.number);
    const Coordinates place = moved(from.place, offset).value_or(from.place);
    const auto part = [&](std::size_t i) { return value(term.parts[i], from, scope); };
    switch (term.kind) {
        case Kind::Number: return term.number;
        case Kind::Cell: return from.cells(place);
        case Kind::Attribute: return (3 * place[0] + place[1]) % 4;
        case Kind::East: return offset[1];
        case Kind::North: return -offset[0];
        case Kind::Distance: return std::inner_product(offset.begin(), offset.end(), offset.begin(), 0);
        case Kind::Name: return scope.values[term.number];
        case Kind::Add: return part(0) + part(1);
        case Kind::Greatest: return std::max({part(0), part(1), part(2)});
        case Kind::LookUp: {
            const double key = part(0);
            return key >= 0 && key <= 2 ? std::array{3, -2, 7}[static_cast<std::size_t>(key)] : 1;
        }
        case Kind::Let: return 2 * value(term.parts[0], from, {});
        case Kind::Call: {
            Scope<double> inner{{offset}, {part(0)}};
            inner.values.push_back(value(term.parts[1], from, inner));
            return value(term.parts[2], from, inner);
        }
        default: return valueOfSum(term, from, scope);
    }
}

double RandomTerms::valueOfSum(const Term& term, const Viewpoint& from, Scope<double> scope) const {
    std::vector<double> shares;
    for (scope.cells.emplace_back(); const Coordinates& offset : offsets_) {
        scope.cells.back() = offset;
        if (moved(from.place, offset) && (term.parts.size() == 1 || value(term.parts[1], from, scope) > 0)) {
            shares.push_back(value(term.parts[0], from, scope));
        }
    }
    const double sum = std::accumulate(shares.begin(), shares.end(), 0.0);
    const auto count = std::ranges::count_if(shares, [](double share) { return share > 1; });
    switch (term.kind) {
        case Kind::Sum: return sum;
        case Kind::Min: return shares.empty() ? 9 : std::min(9.0, std::ranges::min(shares));
        case Kind::Max: return shares.empty() ? -9 : std::max(-9.0, std::ranges::max(shares));
        case Kind::Mean: return shares.empty() ? 6 : std::floor(sum / static_cast<double>(shares.size()));
        case Kind::Count: return static_cast<double>(count);
        case Kind::Any: return count > 0 ? 3 : 0;
        default: return count == std::ssize(shares) ? 2 : 1;
    }
}

}  // namespace tessera::test
