#include "engine/simulation/kernels/row_quantizer.h"

#include <array>

#include "engine/rules/native/kernel_call.h"
#include "engine/simulation/kernels/row_arrays.h"

namespace tessera::simulation {

using rules::Node;
using rules::Op;

RowQuantizer::RowQuantizer(rules::IrWriter& ir, const QuantumSettings& quantum, double tolerance, std::size_t port,
                           Node value, const rules::IrWriter::Require& require)
    : ir_(ir),
      graph_(ir.program.graph),
      quantum_(quantum),
      tolerance_(tolerance),
      rule_(quantum, tolerance),
      port_(port) {
    threshold_ = {graph_.load(port), value};
    if (quantum.method == QuantumSettings::Method::FormalHysteresis) {
        threshold_.from = ir_.adopt(ir_.read(ir_.real, address("double", RowArrays::levels(port))), false);
        if (require) {
            require(ir_.all(ir_.value(graph_.make(Op::Equal, value, value))));
        }
        threshold_.to = rule_.nextLevel(real(threshold_.from), real(value)).node;
        crossed_ = graph_.negation(graph_.either(graph_.make(Op::Equal, threshold_.to, threshold_.from),
                                                 graph_.bothNan(value, threshold_.from)));
        return;
    }
    const Node size = currentQuantum(value);
    crossed_ = graph_.negation(require ? staysByProduct(value, size, require)
                                       : rule_.stays(real(value), real(threshold_.from), real(size)).node);
    if (quantum_.dynamic != QuantumSettings::Dynamic::Off) {
        scale_.to = rule_.scaleAfter(rules::TruthNode{&graph_, crossed_}).node;
    }
}

rules::IrWriter::Value RowQuantizer::address(const char* type, std::size_t array) {
    return ir_.element(type, ir_.entry(offsetof(rules::KernelCall, arrays), array), ir_.slot);
}

Node RowQuantizer::currentQuantum(Node value) {
    const bool turns = quantum_.method == QuantumSettings::Method::Hysteresis;
    if (!turns && quantum_.dynamic == QuantumSettings::Dynamic::Off) {
        return graph_.number(quantum_.size);
    }
    const auto pairs = ir_.read({"i8", 2 * ir_.lanes}, address("i16", RowArrays::states(port_)), 1);
    const auto every = [&](int first) {
        return ir_.adopt(ir_.convert("sitofp", ir_.part(pairs, first, ir_.lanes, 2), "double"), false);
    };
    direction_.from = every(0);
    direction_.to = QuantumRule<rules::RealNode>::directionOf(real(threshold_.from), real(value)).node;
    scale_.from = scale_.to = every(1);
    return rule_.quantumOf(real(scale_.from), real(direction_.from), real(direction_.to)).node;
}

// A number of quanta that is added to 2^20 has its whole part in the upper 32 bits of the sum, and its fraction in the
// lower. A region begins one tolerance short of a whole number. Around that lies a gap, which is wider than the
// tolerance and all rounding, and the sum is shifted so that the gap has the least fractions. Two values outside it are
// in one region if their upper bits are the same, and otherwise they are neither that nor equal.
Node RowQuantizer::staysByProduct(Node value, Node quantum, const rules::IrWriter::Require& require) {
    using Value = rules::IrWriter::Value;
    constexpr double origin = 0x1p20;
    constexpr double rounding = 0x1p-30;
    const bool turns = quantum_.method == QuantumSettings::Method::Hysteresis;
    const double mostTolerance = tolerance_ / (quantum_.size * (1 - quantum_.ratio));
    const double leastTolerance = tolerance_ / (quantum_.size * (1 + quantum_.ratio) * (turns ? 2 : 1));
    const double shift = 2 * mostTolerance + 2 * rounding;
    // Where the gap is no small part of a quantum, the least sum is above the greatest.
    const double least = shift < 0.5 ? origin + (shift - leastTolerance + rounding) : 2 * origin;
    const double greatest = std::nextafter(2 * origin - 2, 0);

    // With the value's sign in the factor, a threshold of the other sign gives too small a sum, or a negative one.
    const Node inverse = graph_.make(Op::Divide, graph_.number(1), quantum);
    const Value factors = ir_.value(inverse);
    const Value negatives = ir_.value(graph_.make(Op::Negate, inverse));
    const Value isNegative = ir_.signsOf(ir_.bitcast(ir_.value(value), ir_.typeOf("i64")));
    const Value factor = ir_.select(isNegative, negatives, factors);
    const auto sumOf = [&](Node x) {
        return ir_.bitcast(ir_.callBuiltIn("fmuladd", {ir_.value(x), factor, ir_.value(graph_.number(origin + shift))}),
                           {"i32", 2 * ir_.lanes});
    };
    const Value sum = sumOf(value);
    const Value lastSum = sumOf(threshold_.from);

    // The two bounds are checked on the upper and on the lower 32 bits separately.
    const auto folded = [&](const char* extreme, const Value& all) {
        return ir_.callBuiltIn(extreme, {ir_.part(all, 0, ir_.lanes), ir_.part(all, ir_.lanes, ir_.lanes)});
    };
    const auto bound = [&](double number) {
        return ir_.bitcast(Value(std::bit_cast<std::int64_t>(number)).as({"i64", ir_.lanes / 2}), ir_.typeOf("i32"));
    };
    const Value lowest = ir_.callBuiltIn("umin", {folded("umin", sum), folded("umin", lastSum)});
    const Value highest = folded("umax", sum);
    const Value above = ir_.test("icmp uge", lowest, bound(least));
    const Value below = ir_.test("icmp ule", highest, bound(greatest));
    require(ir_.isFull(ir_.bitcast(ir_.apply("and", above, below), ir_.laneBits)));

    const Value same = ir_.convert("sext", ir_.test("icmp eq", sum, lastSum), "i32");
    return ir_.adopt(ir_.signsOf(ir_.bitcast(same, ir_.typeOf("i64"))), true);
}

Node RowQuantizer::rescaled() const {
    return scale_.from == scale_.to ? graph_.truth(false)
                                    : graph_.negation(graph_.make(Op::Equal, scale_.from, scale_.to));
}

void RowQuantizer::addStores(Node seen, Node sends, std::vector<Store>& stores) {
    const auto after = [this](Node cells, Change change) {
        return ir_.value(graph_.select(cells, change.to, change.from));
    };
    if (quantum_.method == QuantumSettings::Method::FormalHysteresis) {
        const auto levels = after(sends, threshold_);
        stores.push_back({levels, address("double", RowArrays::levels(port_))});
    }
    if (scale_.from == rules::Graph::none) {
        return;
    }
    const auto directions = ir_.convert("fptosi", after(sends, direction_), "i8");
    const auto scales = ir_.convert("fptosi", after(seen, scale_), "i8");
    constexpr std::array inTurns{0, 8, 1, 9, 2, 10, 3, 11, 4, 12, 5, 13, 6, 14, 7, 15};
    stores.push_back({ir_.shuffle(directions, scales, inTurns), address("i16", RowArrays::states(port_))});
}

}  // namespace tessera::simulation
