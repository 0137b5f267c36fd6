#pragma once

#include <functional>
#include <map>
#include <span>
#include <utility>
#include <vector>

#include "engine/simulation/kernels/ir_value.h"

namespace tessera::rules {

/// Writes the instructions of one function as the text of LLVM's intermediate representation. No other class spells an
/// instruction. The type of each result follows from the operands, and operands that do not match throw
/// std::logic_error.
///
/// The function has a head, which runs once, and a body.
class IrBuilder {
public:
    /// A binary instruction such as `fadd` or `xor`.
    IrValue apply(const std::string& operation, const IrValue& a, const IrValue& b);
    IrValue negative(const IrValue& number);
    /// A comparison such as `icmp eq` or `fcmp olt`. It gives an `i1` for each lane.
    IrValue test(const std::string& relation, const IrValue& a, const IrValue& b);
    IrValue isSet(const IrValue& bits) { return test("icmp ne", bits, 0); }
    IrValue isFull(const IrValue& bits) { return test("icmp eq", bits, -1); }
    /// Selects `a` or `b` in each lane. The condition has an `i1` for each lane.
    IrValue choose(const IrValue& condition, const IrValue& a, const IrValue& b);
    /// A conversion such as `zext` or `sitofp`, of each lane to this scalar.
    IrValue convert(const std::string& operation, const IrValue& value, const std::string& scalar);
    IrValue bitcast(const IrValue& value, const IrType& type);

    /// The address of an element of an array.
    IrValue element(const IrType& type, const IrValue& array, const IrValue& index);
    /// The address of a new variable. The head gives it its `first` value.
    IrValue variable(const IrType& type, const IrValue& first = {});
    /// The address of room for `count` values, which all who ask for that much share.
    IrValue scratch(const IrType& type, int count);
    /// Loads a value. An alignment of 0 means the type's own.
    IrValue read(const IrType& type, const IrValue& address, int alignment = 0);
    IrValue read(const IrValue& address) { return read(address.pointee, address); }
    void store(const IrValue& value, const IrValue& address, int alignment = 0);

    /// A constant vector of `first`, `first + step` and so on.
    static IrValue sequence(const IrType& type, int first, int step);
    /// A vector of the lanes at these indices, where the lanes of `b` are numbered after those of `a`.
    IrValue shuffle(const IrValue& a, const IrValue& b, std::span<const int> places);
    /// A vector of `count` lanes of another, starting at `first` and `step` apart.
    IrValue part(const IrValue& vector, int first, int count, int step = 1);
    IrValue join(const IrValue& low, const IrValue& high);
    IrValue spread(const IrValue& scalar, int lanes);
    IrValue extract(const IrValue& vector, int lane);
    IrValue insert(const IrValue& vector, const IrValue& scalar, int lane);

    /// The address of a function or an object of this process.
    static IrValue pointer(std::uint64_t address);
    /// Calls a function. The result's type may be `void`.
    IrValue call(const IrType& result, const IrValue& function, const std::vector<IrValue>& arguments);
    /// Calls one of LLVM's own functions, such as `sqrt`, in its form for the type of the first argument.
    IrValue callBuiltIn(const std::string& name, const std::vector<IrValue>& arguments, const IrType& result = {});
    /// Reads those lanes of a vector whose `i1` in `lanes` is set. The others are 0.
    IrValue readLanes(const IrType& type, const IrValue& address, const IrValue& lanes);
    /// The address of an array of constants in the module. `name` tells it from the others.
    IrValue table(const std::string& name, std::span<const double> values);
    /// Adds a definition to the module, unless it has one of that name.
    void global(const std::string& name, const std::function<std::string()>& definition);

    /// Puts the instructions that `write` writes into the head, each only once. They must not use the body's values.
    template <typename Write>
    IrValue once(Write write) {
        const bool was = std::exchange(inHead_, true);
        IrValue result = write();
        inHead_ = was;
        return result;
    }

    /// Writes a block, with `write`, that runs only if `condition`, a plain i1, holds. No value that the block defines
    /// can be used after it.
    void writeIf(const IrValue& condition, const std::function<void()>& write);

protected:
    /// Writes any instruction that has a result.
    IrValue emit(const IrType& type, const std::string& instruction);
    /// Writes any line of the body.
    void append(const std::string& text) { body_ += text + '\n'; }
    /// The module. Its function `kernel` has the parameter `%call`, and goes from its head to the block `loop`.
    [[nodiscard]] std::string moduleText() const;

    std::string newLabel() { return 'b' + std::to_string(names_++); }
    void startBlock(const std::string& label);
    /// Ends the block with a jump.
    void goTo(const std::string& label) { append("br label %" + label); }
    void goTo(const IrValue& condition, const std::string& ifSo, const std::string& otherwise);
    /// Ends the block with a jump to a new one, which has this label.
    void jumpTo(const std::string& label);
    /// Ends the block with a branch: to a new block if the condition holds, and else to `otherwise`.
    void branch(const IrValue& condition, const std::string& otherwise);
    /// A phi node, for the start of a block: `a` if the block before was `fromA`, and `b` if it was `fromB`.
    IrValue merge(const IrValue& a, const std::string& fromA, const IrValue& b, const std::string& fromB);
    [[nodiscard]] const std::string& block() const { return block_; }
    [[nodiscard]] std::size_t namesUsed() const { return names_; }

private:
    IrValue callDeclared(const IrType& result, const std::string& name, const std::vector<IrValue>& arguments);
    IrValue defineIn(std::string& text, const IrType& type, const std::string& instruction);

    std::string head_;
    std::string body_;
    bool inHead_ = false;
    std::string block_;
    std::size_t names_ = 0;
    /// The results of the head's instructions, by their text.
    std::map<std::string, IrValue> hoisted_;
    std::map<std::string, std::string> globals_;
};

}  // namespace tessera::rules
