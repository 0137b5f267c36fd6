#pragma once

#include "engine/rules/native/program.h"
#include "engine/simulation/kernels/byte_range.h"
#include "engine/simulation/kernels/kernel_text.h"

namespace tessera::simulation {

/// Writes the nodes of a Graph as operations on vectors of bytes, which give exactly what those on doubles would.
///
/// What depends on one small number is worked out here, in doubles, for every value that the number can have. So a
/// tolerance, a division or any function costs nothing, as long as the outcome is a truth value or a small number
/// again.
class ByteTerms {
public:
    using Value = rules::KernelText::Value;

    /// Thrown for a node that cannot be written as operations on bytes.
    struct Unfit {};

    /// A vector of bytes, and the values that it can hold.
    struct Bytes {
        Value value{};
        ByteRange range{0, 0, false};
    };

    /// `range` is the range of the ports' values.
    ByteTerms(rules::KernelText& text, const rules::Graph& graph, std::size_t ports, ByteRange range);

    Bytes bytes(rules::Node node) { return bytesOf(term(node)); }
    Value mask(rules::Node node) { return maskOf(term(node)); }
    Bytes select(const Value& condition, const Bytes& a, const Bytes& b);
    /// A comparison such as "eq" or "slt" with a byte.
    Value compare(const char* relation, const Value& bytes, int byte);

private:
    static Bytes none() { return {}; }

    /// A truth value that is computed, or a function of some bytes, or a constant.
    struct Term {
        Value mask{};
        /// The bytes that the term is a function of. Their `value` is empty for a constant.
        Bytes source = none();
        /// The term's value for each value of the source, with `?` last.
        std::vector<double> table{};
    };

    static Term identity(const Bytes& source);
    const Term& term(rules::Node node);
    Term compute(rules::Node node);
    [[nodiscard]] std::optional<Term> tabulate(const rules::Graph::Entry& entry);
    Term combine(const rules::Graph::Entry& entry);
    Bytes arithmetic(rules::Op op, const Bytes& a, const Bytes& b);
    Value comparison(const rules::Graph::Entry& entry, Term a, Term b);
    Bytes bytesOf(const Term& term);
    Value maskOf(const Term& term);
    /// A mask of the lanes in which the source has a value for whose index in the table `holds` is true.
    Value where(const Bytes& source, const std::function<bool(std::size_t)>& holds);
    Value constant(int byte) { return text_.literal("i8", byte); }

    rules::KernelText& text_;
    const rules::Graph& graph_;
    std::size_t ports_;
    ByteRange range_;
    std::map<rules::Node, Term> terms_;
};

}  // namespace tessera::simulation
