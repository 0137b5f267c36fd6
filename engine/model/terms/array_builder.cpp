#include "engine/model/terms/array_builder.h"

#include <numeric>

#include <fmt/format.h>

namespace tessera::model {

using language::Operator;

std::string whyNoIndex(double index, std::size_t size) {
    return fmt::format("this array has elements 0 to {}, and no element {}", size - 1,
                       std::isnan(index) ? "?" : fmt::format("{}", index));
}

Value ArrayBuilder::make(ArraySizes sizes, std::vector<TermId> terms) {
    if (sizes.empty()) {
        return {terms[0]};
    }
    // An array may only list terms that are there already, which is about this much cheaper than making them.
    constexpr std::size_t elementsPerTerm = 16;
    terms_.charge(terms.size() / elementsPerTerm);
    int facts = 0;
    std::ranges::for_each(terms, [&](TermId term) { facts |= terms_[term].facts; });
    return {.array = std::make_shared<Elements>(Elements{std::move(sizes), std::move(terms), facts})};
}

Value ArrayBuilder::filled(std::span<const int> sizes, TermId term) {
    return make({sizes.begin(), sizes.end()}, std::vector(static_cast<std::size_t>(elementCount(sizes)), term));
}

int ArrayBuilder::factsOf(const Value& value) const {
    return (value.term != noTerm ? terms_[value.term].facts : 0) | (value.array ? value.array->facts : 0);
}

TermId ArrayBuilder::mistake(const Value& value, std::string message) {
    for (std::size_t i = 0; i < (value.array ? value.array->terms.size() : 1); ++i) {
        if (terms_[value.at(i)].has(Term::IsMistaken)) {
            return value.at(i);
        }
    }
    return terms_.mistake(std::move(message));
}

std::pair<const ArraySizes*, TermId> ArrayBuilder::commonSizes(std::span<const Value> values) {
    const Value* first = nullptr;
    for (const Value& value : values) {
        first = first == nullptr && value.array ? &value : first;
        if (value.array && value.array->sizes != first->array->sizes) {
            return {&first->array->sizes,
                    mistake((value.array->facts & Term::IsMistaken) != 0 ? value : *first,
                            fmt::format("these arrays need the same shape, but one has {} and another {}",
                                        formatSizes(first->array->sizes), formatSizes(value.array->sizes)))};
        }
    }
    return {first != nullptr ? &first->array->sizes : nullptr, noTerm};
}

/// True if the operation can take its operands as single values, and not only as arrays.
bool ArrayBuilder::isSingle(std::span<const Value> operands, Tuples tuples) const {
    return std::ranges::all_of(operands, [&](const Value& operand) {
        return operand.term != noTerm &&
               (operand.holds < Value::Holds::TupleOrNot || tuples != Tuples::Refuses || !checksShapes_);
    });
}

Value ArrayBuilder::lift(std::span<const Value> operands, const Apply& apply, Tuples tuples, bool once) {
    const auto [sizes, mismatch] = commonSizes(operands);
    const bool single =
        isSingle(operands, tuples) && !(once && prefersArrays_ && sizes != nullptr && tuples == Tuples::Refuses);
    std::vector<TermId> ids(operands.size());
    Value result;
    if (mismatch != noTerm) {
        result = filled(*sizes, mismatch);
    } else if (sizes != nullptr && !(once && single)) {
        std::vector<TermId> elements(static_cast<std::size_t>(elementCount(*sizes)));
        for (std::size_t i = 0; i < elements.size(); ++i) {
            std::ranges::transform(operands, ids.begin(), [i](const Value& operand) { return operand.at(i); });
            elements[i] = apply(ids);
        }
        result = make(*sizes, std::move(elements));
    }
    if (single) {
        std::ranges::transform(operands, ids.begin(), &Value::term);
        result.term = apply(ids);
    }
    if (single && tuples == Tuples::Chooses) {
        const auto [least, most] = std::ranges::minmax_element(operands.subspan(1), {}, &Value::holds);
        result.holds = least->holds == most->holds ? most->holds : std::min(most->holds, Value::Holds::TupleOrNot);
    }
    return result;
}

Value ArrayBuilder::stack(std::span<const Value> rows) {
    const auto [ofRow, mismatch] = commonSizes(rows);
    ArraySizes sizes = ofRow != nullptr ? *ofRow : ArraySizes();
    const auto length = static_cast<std::size_t>(elementCount(sizes));
    sizes.insert(sizes.begin(), static_cast<int>(rows.size()));
    if (elementCount(sizes) > mostElements || sizes.size() > mostArrayAxes) {
        return {terms_.mistake(
            fmt::format("an array may have at most {} axes and 100,000 elements, but this has the shape {}",
                        mostArrayAxes, formatSizes(sizes)))};
    }
    std::vector<TermId> elements;
    for (const Value& row : rows) {
        for (std::size_t i = 0; i < length; ++i) {
            elements.push_back(mismatch != noTerm ? mismatch : row.at(i));
        }
    }
    return make(std::move(sizes), std::move(elements));
}

Value ArrayBuilder::literal(std::span<const Value> rows) {
    Value result = stack(rows);
    if (isSingle(rows, Tuples::Refuses)) {
        std::vector<TermId> elements;
        std::ranges::transform(rows, std::back_inserter(elements), &Value::term);
        result.term = terms_.add({.kind = Term::Kind::Tuple, .span = terms_.innermostUse()}, elements);
        result.holds = Value::Holds::Tuple;
    }
    return result;
}

TermId ArrayBuilder::mention(TermId element) {
    Term term = terms_[element];
    term.span = terms_.innermostUse();
    term.implied = false;
    if (term.operands == 0 && !term.has(Term::IsMistaken) &&
        (term.kind == Term::Kind::Read || term.kind == Term::Kind::Variable)) {
        return terms_.add(term);
    }
    return terms_.add({.kind = term.literal() ? Term::Kind::Use : Term::Kind::Named,
                       .span = term.span,
                       .isCondition = term.isCondition},
                      {element});
}

Value ArrayBuilder::element(const Value& whole, const Value& index) {
    const TermId place = fitted(index, {}, "an index")[0];
    const std::optional<double> known = terms_.constant(place);
    // CD++ gives `?` for an element of a value that is not a tuple, and still has the effects of the other elements.
    const bool asTuple =
        !whole.array ||
        (whole.term != noTerm && known && !prefersArrays_ && whole.holds != Value::Holds::Number &&
         (whole.holds != Value::Holds::Tuple || terms_[whole.term].has(Term::IsOrdered) || !checksShapes_));
    if (asTuple) {
        return elementOfTuple(whole, place);
    }
    const Elements& array = *whole.array;
    const std::span<const int> rest = std::span(array.sizes).subspan(1);
    if (!known) {
        return computedElement(array, place);
    }
    if (!isIndex(*known, array.sizes[0])) {
        return filled(rest, terms_.mistake(whyNoIndex(*known, array.sizes[0])));
    }
    if (rest.empty()) {
        return {mention(array.terms[static_cast<std::size_t>(*known)])};
    }
    const auto length = static_cast<std::ptrdiff_t>(elementCount(rest));
    const auto first = array.terms.begin() + static_cast<std::ptrdiff_t>(*known) * length;
    return make({rest.begin(), rest.end()}, {first, first + length});
}

Value ArrayBuilder::elementOfTuple(const Value& whole, TermId index) {
    const std::optional<double> known = terms_.constant(index);
    if (!known || !isIndex(*known, INT32_MAX)) {
        return {mistake(whole,
                        "this is one number or a tuple, and no array; the index of a tuple is a whole number from 0 "
                        "that is known on loading")};
    }
    return {terms_.add(
        {.kind = Term::Kind::Element, .element = static_cast<std::uint32_t>(*known), .span = terms_.innermostUse()},
        {whole.term})};
}

/// Picks the element at a computed index by a binary search. An undefined index gives `?`.
Value ArrayBuilder::computedElement(const Elements& whole, TermId index) {
    const auto rows = static_cast<std::uint32_t>(whole.sizes[0]);
    const std::size_t length = whole.terms.size() / rows;
    const TermId checked = terms_.implied({.kind = Term::Kind::Index, .element = rows}, {index});
    const TermId again = terms_.implied({.kind = Term::Kind::Use}, {checked});
    const TermId isUndefined = terms_.call("isundefined", {checked});
    std::vector<TermId> isBelow{noTerm};
    for (std::uint32_t row = 1; row < rows; ++row) {
        isBelow.push_back(terms_.operate(Operator::Less, {again, terms_.number(row)}));
    }
    std::vector<TermId> elements;
    const std::function<TermId(std::size_t, std::size_t)> among = [&](std::size_t first, std::size_t end) {
        const std::size_t middle = std::midpoint(first, end);
        return middle == first ? whole.terms[first * length + elements.size()]
                               : terms_.call("if", {isBelow[middle], among(first, middle), among(middle, end)});
    };
    while (elements.size() < length) {
        elements.push_back(terms_.whole(terms_.call("if", {isUndefined, terms_.number(undefined), among(0, rows)})));
    }
    return make({whole.sizes.begin() + 1, whole.sizes.end()}, std::move(elements));
}

Value ArrayBuilder::dot(const Value& a, const Value& b) {
    if (!a.array && !b.array) {
        return {mistake((factsOf(a) & Term::IsMistaken) != 0 ? a : b,
                        "dot and norm take arrays, but this has single numbers")};
    }
    const ArraySizes& left = (a.array ? a : b).array->sizes;
    const ArraySizes& right = b.array ? b.array->sizes : left;
    if (right.size() > left.size() || !std::ranges::equal(std::span(left).last(right.size()), right)) {
        return {mistake((factsOf(a) & Term::IsMistaken) != 0 ? a : b,
                        fmt::format("dot needs arrays of one shape, or the shape of the second at the end of the "
                                    "first, but they have {} and {}",
                                    formatSizes(left), formatSizes(right)))};
    }
    const ArraySizes sizes(left.begin(), left.end() - std::ssize(right));
    const auto length = static_cast<std::size_t>(elementCount(right));
    std::vector<TermId> totals(static_cast<std::size_t>(elementCount(sizes)));
    for (std::size_t row = 0; row < totals.size(); ++row) {
        for (std::size_t i = 0; i < length; ++i) {
            const TermId product = terms_.operate(Operator::Multiply, {a.at(row * length + i), b.at(i)});
            totals[row] = i == 0 ? product : terms_.operate(Operator::Add, {totals[row], product});
        }
    }
    return make(sizes, std::move(totals));
}

std::vector<TermId> ArrayBuilder::fitted(const Value& value, const ArraySizes& sizes, std::string_view target) {
    const auto count = static_cast<std::size_t>(elementCount(sizes));
    if (!value.array || (sizes.empty() && value.term != noTerm)) {
        return std::vector(count, value.term);
    }
    if (value.array->sizes == sizes) {
        return value.array->terms;
    }
    const std::string found = formatSizes(value.array->sizes);
    if (sizes.empty() && terms_[value.at(0)].kind == Term::Kind::Column) {
        return {mistake(value, fmt::format("{} is one number, so a table needs a key and a column here, as in "
                                           "soils.porosity(2); without them it is an array of the shape {}",
                                           target, found))};
    }
    return std::vector(
        count,
        mistake(value,
                !sizes.empty() ? fmt::format("{} has the shape {}, but this has {}", target, formatSizes(sizes), found)
                : terms_[value.at(0)].isCondition
                    ? fmt::format("{} is true or false, but this is an array of the shape {}; any(...) or all(...) "
                                  "joins its elements",
                                  target, found)
                    : fmt::format(
                          "{} is one number, but this is an array of the shape {}; take an element with !, or sum(...)",
                          target, found)));
}

}  // namespace tessera::model
