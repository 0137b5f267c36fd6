#include "engine/simulation/kernels/sum_writer.h"

#include "engine/rules/native/kernel_call.h"

namespace tessera::simulation {

namespace {

constexpr std::size_t rowsOfSum = 4;

}  // namespace

using rules::IrValue;

SumWriter::SumWriter(rules::IrWriter& ir, std::span<const std::size_t> ports) : ir_(ir) {
    for (const std::size_t port : ports) {
        const std::size_t sum = variables_.size();
        for (std::size_t row = 0; row < rowsOfSum; ++row) {
            const IrValue first = ir_.once([&] { return ir_.read(ir_.real, addressOf(sum, row), alignof(double)); });
            variables_[port].push_back(ir_.variable(ir_.real, first));
        }
    }
}

IrValue SumWriter::addressOf(std::size_t sum, std::size_t row) const {
    return ir_.once(
        [&] { return ir_.element(ir_.real, ir_.field(offsetof(rules::KernelCall, sums)), sum * rowsOfSum + row); });
}

void SumWriter::add(std::size_t port, const IrValue& values, const IrValue& cells) {
    const std::vector<IrValue>& rows = variables_.at(port);
    const auto bitsOf = [&](const IrValue& value) { return ir_.bitcast(value, ir_.typeOf("i64")); };
    const auto gatherDifference = [&](const IrValue& row, const IrValue& a, const IrValue& b) {
        const IrValue first = bitsOf(a);
        const IrValue differing = ir_.apply("xor", first, bitsOf(b));
        ir_.store(ir_.bitcast(ir_.apply("or", differing, bitsOf(ir_.read(row))), ir_.real), row);
    };
    ir_.writeIf(ir_.once([&] { return ir_.isSet(ir_.field(offsetof(rules::KernelCall, addsUp), "i64")); }), [&] {
        const IrValue term = ir_.select(cells, values, "zeroinitializer");
        const IrValue high = ir_.read(rows[0]);
        const IrValue low = ir_.read(rows[1]);
        const IrValue nextHigh = ir_.apply("fadd", high, term);
        const IrValue below = ir_.apply("fsub", term, ir_.apply("fsub", nextHigh, high));
        const IrValue nextLow = ir_.apply("fadd", low, below);
        ir_.store(nextHigh, rows[0]);
        ir_.store(nextLow, rows[1]);
        gatherDifference(rows[2], nextHigh, high);
        gatherDifference(rows[3], below, ir_.apply("fsub", nextLow, low));
    });
}

void SumWriter::finish() {
    for (std::size_t sum = 0; const auto& [port, variables] : variables_) {
        for (std::size_t row = 0; row < rowsOfSum; ++row) {
            ir_.store(ir_.read(variables[row]), addressOf(sum, row), alignof(double));
        }
        ++sum;
    }
}

}  // namespace tessera::simulation
