#pragma once

#include <fmt/format.h>

#include "engine/rules/native/program.h"
#include "engine/simulation/kernels/ir_builder.h"

namespace tessera::rules {

/// Writes the text of a Kernel: a loop whose body handles one cell, or several adjacent ones, which are its lanes.
class KernelText : public IrBuilder {
public:
    using Value = IrValue;

    /// Starts the loop. With `wideMasks`, a lane's truth value is the sign of 64 bits, as it is in the registers of a
    /// processor that has none for masks.
    KernelText(int lanes, bool wideMasks);
    /// Ends the loop, adds what `after` writes, and gives the module. Its function is `kernel`.
    std::string finish(const std::function<void()>& after = {});

    int lanes;
    /// The types of numbers, of truth values, and of a bit for each lane.
    IrType real;
    IrType mask;
    IrType laneBits;
    /// The loop's counter.
    const Value counter{"i64", "%i"};

    [[nodiscard]] IrType typeOf(const std::string& scalar) const { return {scalar, lanes}; }
    /// A constant in all lanes.
    [[nodiscard]] Value literal(const std::string& scalar, const Value& constant) const {
        return constant.as(typeOf(scalar));
    }
    [[nodiscard]] Value truth(bool holds) const;

    /// A member of the KernelCall, by its offset, and an element of an array of pointers there.
    Value field(std::size_t offset, const char* type = "ptr");
    Value entry(std::size_t offset, std::size_t index);
    /// Copies a scalar that is known before the loop into all lanes.
    Value broadcast(const Value& scalar);
    /// The value of one of the program's uniform nodes, in all lanes.
    Value uniform(std::size_t node, bool isTruth);
    /// The address that a node reads from.
    Value addressFor(std::size_t node);

    /// The lanes in which a relation such as `fcmp olt` holds, as a mask.
    Value where(const std::string& relation, const Value& a, const Value& b) { return widened(test(relation, a, b)); }
    /// The lanes of 64 bits whose signs are set, as a mask.
    Value signsOf(const Value& words) { return wide_ ? words : where("icmp slt", words.as(typeOf("i64")), 0); }
    Value both(const Value& a, const Value& b) { return b == truth(true) ? a.as(mask) : apply("and", a.as(mask), b); }
    Value either(const Value& a, const Value& b) { return apply("or", a.as(mask), b); }
    Value negation(const Value& a) { return apply("xor", a, truth(true)); }
    /// `a` in the cells of a mask, and `b` in the others.
    Value select(const Value& cells, const Value& a, const Value& b) { return choose(narrowed(cells), a, b); }
    Value bitsOf(const Value& cells);
    Value maskOf(const Value& bits);
    /// Whether any cell, or every cell, of a mask is set, as a plain i1.
    Value any(const Value& cells) { return lanes > 1 ? isSet(bitsOf(cells)) : cells; }
    Value all(const Value& cells) { return isFull(bitsOf(cells)); }
    /// The bits of the first set that are not in the second.
    Value without(const Value& bits, const Value& others) {
        return apply("and", bits, apply("xor", others.as(laneBits), -1));
    }

    /// The first of the current cells. Set it before anything is loaded.
    Value slot;
    /// The current cells' elements of an array, or those at `distances` from them.
    Value load(const char* type, const Value& array, CellLayout::Distances distances = {});
    /// Like load(), for the array of bytes at this offset in the KernelCall; gives them as truth values.
    Value flag(std::size_t offset, CellLayout::Distances distances = {});
    /// Counts the cells of `bits` as firings of a rule, unless the program's first rule takes all.
    void tally(const Program& program, std::size_t rule, const Value& bits);

    /// Skips the loop's iterations whose bytes in `array` are 0, and returns this iteration's byte.
    Value skipZeros(const Value& array);
    /// Goes on to the loop's next turn unless `condition`, a plain i1, holds.
    void continueUnless(const Value& condition) { branch(condition, "next"); }

protected:
    /// Makes the code that is written from now on handle `count` cells. Returns the arguments that undo that.
    std::pair<int, bool> setLanes(int count, bool wideMasks);

private:
    Value widened(const Value& bools) { return wide_ ? convert("sext", bools, "i64") : bools; }
    Value narrowed(const Value& cells) { return wide_ ? test("icmp slt", cells.as(mask), 0) : cells; }
    /// The place of the lowest bit that is set, or 64.
    Value lowestBit(const Value& word) { return callBuiltIn("cttz", {word, {"i1", "false"}}); }
    Value tallyOf(std::size_t rule, std::size_t offset, const char* type);

    bool wide_;
    /// The variable for the next turn's counter.
    Value following_;
    /// For each mask that was made from bits, those bits.
    std::map<std::string, Value> bitsOfMasks_;
    /// For each rule, the kernel's variables for its count of firings and its last cell.
    std::map<std::size_t, std::pair<Value, Value>> tallies_;
};

}  // namespace tessera::rules
