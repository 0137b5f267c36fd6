#pragma once

#include <functional>

#include "engine/model/terms/term_builder.h"
#include "engine/model/terms/value.h"

namespace tessera::model {

inline bool isIndex(double index, std::size_t size) {
    return index >= 0 && index < static_cast<double>(size) && index == std::floor(index);
}
std::string whyNoIndex(double index, std::size_t size);

/// Makes arrays, takes them apart, and applies to them what is defined for numbers. It checks their shapes.
/// Its terms and mistakes have the span of the builder's innermost use.
class ArrayBuilder {
public:
    /// The most elements that a computed array may have.
    static constexpr int mostElements = 100'000;

    /// How an operation treats tuples.
    enum class Tuples : std::uint8_t { Refuses, Takes, Chooses };
    /// Makes the term of an operation on single values.
    using Apply = std::function<TermId(std::span<const TermId>)>;

    ArrayBuilder(const CellSpaceModel& space, TermBuilder& terms)
        : terms_(terms), checksShapes_(space.semantics.checksShapes()), prefersArrays_(space.hasArrays()) {}

    Value make(ArraySizes sizes, std::vector<TermId> terms);
    /// Applies an operation element by element. Pass `once` for an operation that draws or has effects, so that it is
    /// applied to the tuple or to the array, but not to both.
    Value lift(std::span<const Value> operands, const Apply& apply, Tuples tuples = Tuples::Refuses, bool once = false);
    Value lift(std::initializer_list<Value> operands, const Apply& apply) { return lift(std::span(operands), apply); }
    /// The array of these rows. It cannot be taken as a tuple.
    Value stack(std::span<const Value> rows);
    /// The value of `[a, b]`.
    Value literal(std::span<const Value> rows);
    /// The value of `whole!index`.
    Value element(const Value& whole, const Value& index);
    Value dot(const Value& a, const Value& b);
    /// The terms that a target of these sizes gets. `target` is its name in an error message.
    std::vector<TermId> fitted(const Value& value, const ArraySizes& sizes, std::string_view target);
    /// A term for a mistake. If the value has a mistake already, that one is returned instead.
    TermId mistake(const Value& value, std::string message);

    [[nodiscard]] int factsOf(const Value& value) const;

private:
    Value filled(std::span<const int> sizes, TermId term);
    /// The sizes that all arrays among the values have, and a mistake if they differ. Null if there is no array.
    std::pair<const ArraySizes*, TermId> commonSizes(std::span<const Value> values);
    [[nodiscard]] bool isSingle(std::span<const Value> operands, Tuples tuples) const;
    Value elementOfTuple(const Value& whole, TermId index);
    Value computedElement(const Elements& whole, TermId index);
    /// Gives an element the span of the expression that picks it.
    TermId mention(TermId element);

    TermBuilder& terms_;
    bool checksShapes_;
    /// Whether the model declares arrays, so that an expression that could be a tuple or an array means the array.
    bool prefersArrays_;
};

}  // namespace tessera::model
