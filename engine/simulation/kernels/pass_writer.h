#pragma once

#include <set>

#include "engine/simulation/kernels/ir_writer.h"

namespace tessera::simulation {

/// Numbers the arrays that the kernel of a pass works on, by their places in KernelCall::arrays. Sets have a bit for
/// each slot, and a target is a port or, beyond those, a variable.
struct PassArrays {
    /// The cells to evaluate.
    static constexpr std::size_t active = 0;
    /// Receives the active cells that the kernel leaves untouched, for the interpreter.
    static constexpr std::size_t left = 1;
    /// An array that each kind of kernel uses in its own way.
    static constexpr std::size_t further = 2;
    /// Receives the target's values after the pass, in each group of eight slots that has an active cell.
    static constexpr std::size_t next(std::size_t target) { return 3 + 2 * target; }
    /// Receives the cells in which the pass changes the target.
    static constexpr std::size_t changed(std::size_t target) { return next(target) + 1; }
};

/// Writes the part of a kernel that evaluates eight adjacent cells for one step, whatever their rules' delays are.
class PassWriter {
public:
    using Value = rules::IrWriter::Value;
    /// What the rules have given a group of cells.
    struct Results {
        /// For each target, its present values and those after the step.
        std::map<std::size_t, std::pair<Value, Value>> values{};
        /// A bit for each cell that has been evaluated. The others keep their values.
        Value done{};
        /// True if no value after the step is `?`.
        bool areDefined = false;
    };

    PassWriter(const rules::Program& program, const rules::Environment& environment);

    /// Writes the body of the loop. The results have `targets`, and all the variables that the rules set. `store`
    /// writes what becomes of them, and may be called twice.
    void write(std::span<const std::uint32_t> targets, const std::function<void(const Results&)>& store);

    Value array(std::size_t index);
    /// The address of the current cells' bits in a set, and that of their values in a next plane.
    Value byteOf(std::size_t set) { return ir.element("i8", array(set), ir.counter); }
    Value nextOf(std::size_t target) { return ir.element("double", array(PassArrays::next(target)), ir.slot); }
    /// A mask of the cells in which the step changes a target.
    Value changed(const Results& results, std::size_t target);

    rules::IrWriter ir;

private:
    rules::Node present(std::size_t target);
    /// The targets that a rule sets, with their values.
    [[nodiscard]] std::map<std::size_t, rules::Node> assignmentsOf(const rules::Program::Rule& rule) const;
    void writeShortCut(const std::set<std::size_t>& targets, const Value& active,
                       const std::function<void(const Results&)>& store);

    rules::PlaneTable table_;
    bool isQuantized_;
};

}  // namespace tessera::simulation
