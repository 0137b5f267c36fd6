#pragma once

#include <concepts>
#include <string>

namespace tessera::rules {

/// A type of LLVM's intermediate representation: a scalar such as `double` or `i8`, or a vector of scalars.
/// The string is the type as LLVM spells it.
struct IrType : std::string {
    IrType() = default;
    IrType(const char* name) : IrType(std::string(name)) {}  // NOLINT(google-explicit-constructor)
    IrType(const std::string& name, int count = 1);          // NOLINT(google-explicit-constructor)

    /// The type with as many lanes of another scalar.
    [[nodiscard]] IrType of(const std::string& other) const { return {other, lanes}; }

    std::string scalar;
    int lanes = 1;
};

/// A value of a kernel, with its type. The string is the value's name, such as `%v12`, or a constant.
///
/// A constant may have no type. It then takes the type of the operand beside it, in every lane, and is an `i64` if it
/// stands alone.
struct IrValue : std::string {
    IrValue() = default;
    // NOLINTBEGIN(google-explicit-constructor)
    IrValue(const char* constant) : std::string(constant) {}
    IrValue(std::string constant) : std::string(std::move(constant)) {}
    IrValue(std::integral auto constant) : std::string(std::to_string(constant)) {}
    // NOLINTEND(google-explicit-constructor)
    IrValue(IrType itsType, std::string name) : std::string(std::move(name)), type(std::move(itsType)) {}

    /// A constant with exactly these bits.
    static IrValue number(double value);

    /// This value with the type `wanted`. Throws std::logic_error if it already has another type.
    [[nodiscard]] IrValue as(const IrType& wanted) const;
    [[nodiscard]] IrValue typed() const { return type.empty() ? as("i64") : *this; }
    /// The type and the name, as an instruction lists them.
    [[nodiscard]] std::string operand() const;

    IrType type;
    /// For an address, the type of the value that lies there, if that is known.
    IrType pointee;
};

}  // namespace tessera::rules
