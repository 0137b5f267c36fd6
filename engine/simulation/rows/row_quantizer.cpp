#include "engine/simulation/rows/row_quantizer.h"

#include <fmt/ranges.h>

#include "engine/rules/native/kernel_call.h"
#include "engine/simulation/rows/row_arrays.h"

namespace tessera::simulation {

using rules::Node;
using rules::Op;

RowQuantizer::RowQuantizer(rules::IrWriter& ir, const QuantumSettings& quantum, double tolerance, std::size_t port,
                           Node value)
    : ir_(ir), graph_(ir.program.graph), quantum_(quantum), tolerance_(tolerance), port_(port) {
    threshold_ = {
        ir_.adopt(ir_.define("load {}, ptr {}", ir_.real, address("double", RowArrays::thresholds(port))), false),
        value};
    quantum.method == QuantumSettings::Method::FormalHysteresis ? changeLevel(value) : changeRegion(value);
}

rules::IrWriter::Value RowQuantizer::address(const char* type, std::size_t array) {
    return ir_.element(type, ir_.entry(offsetof(rules::KernelCall, arrays), array), ir_.slot);
}

Node RowQuantizer::currentQuantum(Node value) {
    const bool turns = quantum_.method == QuantumSettings::Method::Hysteresis;
    if (!turns && quantum_.dynamic == QuantumSettings::Dynamic::Off) {
        return graph_.number(quantum_.size);
    }
    const auto pairs = ir_.define("load <16 x i8>, ptr {}, align 1", address("i16", RowArrays::states(port_)));
    const auto every = [&](int i) {
        return ir_.adopt(
            ir_.define(
                "sitofp <8 x i8> {} to <8 x double>",
                ir_.define("shufflevector <16 x i8> {}, <16 x i8> poison, <8 x i32> <i32 {}>", pairs,
                           fmt::join(std::array{i, i + 2, i + 4, i + 6, i + 8, i + 10, i + 12, i + 14}, ", i32 "))),
            false);
    };
    direction_.from = every(0);
    direction_.to = graph_.select(
        graph_.make(Op::Less, threshold_.from, value), graph_.number(1),
        graph_.select(graph_.make(Op::Less, value, threshold_.from), graph_.number(-1), graph_.number(0)));
    scale_.from = scale_.to = every(1);
    const Node quantum =
        with(Op::Multiply, with(Op::Add, with(Op::Multiply, scale_.from, quantum_.ratio), 1), quantum_.size);
    const Node straightOn =
        graph_.either(with(Op::Equal, direction_.from, 0), graph_.make(Op::Equal, direction_.from, direction_.to));
    return turns ? graph_.select(straightOn, quantum, with(Op::Multiply, quantum, 2)) : quantum;
}

void RowQuantizer::changeRegion(Node value) {
    const Node quantum = currentQuantum(value);
    const auto region = [&](Node x) {
        const Node nudged = graph_.make(Op::Add, x, graph_.make(Op::CopySign, graph_.number(tolerance_), x));
        return graph_.make(Op::Truncate, graph_.make(Op::Divide, nudged, quantum));
    };
    const Node stays = graph_.either(graph_.make(Op::Equal, region(value), region(threshold_.from)),
                                     graph_.equal(value, threshold_.from, tolerance_));
    // Multiplying is quicker. Below `largest`, rounding errs by far less than the tolerance, so it gives the same
    // regions unless a value is a few tolerances short of a boundary. Values on two sides of that gap are not equal
    // either.
    const double largest = 1e14 * tolerance_;
    const Node inverse = graph_.make(Op::Divide, graph_.number(1), quantum);
    const Node gap = graph_.make(Op::Subtract, graph_.number(1), with(Op::Multiply, inverse, 4 * tolerance_));
    plain_ = graph_.both(with(Op::Less, quantum, largest / 4), with(Op::Less, graph_.make(Op::Abs, value), largest));
    const auto quickRegion = [&](Node x) {
        const Node quanta = graph_.make(Op::Multiply, x, inverse);
        const Node whole = graph_.make(Op::Truncate, quanta);
        const Node rest = graph_.make(Op::Abs, graph_.make(Op::Subtract, quanta, whole));
        plain_ = graph_.both(plain_, graph_.make(Op::Less, rest, gap));
        return whole;
    };
    const Node first = quickRegion(value);
    const Node staysIfPlain = graph_.make(Op::Equal, first, quickRegion(threshold_.from));
    crossed_ = graph_.negation(ir_.mostly(staysIfPlain, plain_, stays));
    if (quantum_.dynamic != QuantumSettings::Dynamic::Off) {
        const double onCrossing = quantum_.dynamic == QuantumSettings::Dynamic::Strategy1 ? 1 : -1;
        scale_.to = graph_.select(crossed_, graph_.number(onCrossing), graph_.number(-onCrossing));
    }
}

void RowQuantizer::changeLevel(Node value) {
    const Node level = threshold_.from;
    const Node above = with(Op::Add, value, tolerance_);
    const Node below = with(Op::Subtract, value, tolerance_);
    const Node own = with(Op::Multiply, graph_.make(Op::Floor, with(Op::Divide, above, quantum_.size)), quantum_.size);
    const Node highest =
        with(Op::Multiply,
             with(Op::Subtract,
                  graph_.make(Op::Ceil, with(Op::Divide, with(Op::Add, below, quantum_.width), quantum_.size)), 1),
             quantum_.size);
    const Node falls = graph_.both(graph_.make(Op::LessOrEqual, below, with(Op::Subtract, level, quantum_.width)),
                                   graph_.make(Op::Less, above, level));
    const Node lowered = graph_.select(falls, graph_.select(graph_.make(Op::Less, highest, own), own, highest), level);
    const Node next = graph_.select(graph_.make(Op::Less, above, with(Op::Add, level, quantum_.size)), lowered, own);

    crossed_ = graph_.negation(graph_.either(graph_.make(Op::Equal, next, level), graph_.bothNan(value, level)));
    threshold_.to = next;
    plain_ = graph_.make(Op::Equal, value, value);
}

Node RowQuantizer::rescaled() const {
    return scale_.from == scale_.to ? graph_.truth(false)
                                    : graph_.negation(graph_.make(Op::Equal, scale_.from, scale_.to));
}

void RowQuantizer::store(Node seen, Node sends) {
    const auto after = [this](Node cells, Change change) {
        return ir_.value(graph_.select(cells, change.to, change.from));
    };
    const auto thresholds = after(sends, threshold_);
    ir_.line("store {} {}, ptr {}", ir_.real, thresholds, address("double", RowArrays::thresholds(port_)));
    if (scale_.from == rules::Graph::none) {
        return;
    }
    const auto directions = ir_.define("fptosi <8 x double> {} to <8 x i8>", after(sends, direction_));
    const auto scales = ir_.define("fptosi <8 x double> {} to <8 x i8>", after(seen, scale_));
    const auto pairs =
        ir_.define("shufflevector <8 x i8> {}, <8 x i8> {}, <16 x i32> <i32 {}>", directions, scales,
                   fmt::join(std::array{0, 8, 1, 9, 2, 10, 3, 11, 4, 12, 5, 13, 6, 14, 7, 15}, ", i32 "));
    ir_.line("store <16 x i8> {}, ptr {}, align 1", pairs, address("i16", RowArrays::states(port_)));
}

}  // namespace tessera::simulation
