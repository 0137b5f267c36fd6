#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "engine/base/maths.h"

// The built-in functions that rules can call.
namespace tessera {
class RandomStream;
}

namespace tessera::language {

/// A Neighbour is a cell, such as `self`, `(0,1)` or the `n` of a sum. Where a value is wanted, it is that cell's.
enum class Type : std::uint8_t { Value, Condition, Port, Neighbour };

/// Describes one function that rules can call.
/// It is a row of the table that the parser, the evaluators and the editor all read.
struct Function {
    enum class Form : std::uint8_t {
        /// Computed by `cdpp` or `standard` from its arguments alone. An undefined argument gives `?`.
        Pure,
        /// Computed by `cdpp` or `standard`, which also see undefined arguments.
        Predicate,
        /// Computed by `draw`.
        Random,
        /// Computed by `native`, from a plugin, which also sees undefined arguments.
        Native,
        // The rest need the cell, so evaluators know them by their form.
        If,
        IfUndefined,
        TrueCount,
        FalseCount,
        UndefinedCount,
        StateCount,
        CellPosition,
        SeedDraw,

        // From here to All, loading a model replaces them by plain instructions.
        CellSpacing,
        MapX,
        MapY,
        Self,
        Distance,
        East,
        North,
        Weight,
        Sum,
        Mean,
        Count,
        Any,
        All,
        Time,
        PortValue,
        Send,
        SetArgument,
        GetArgument,
        Polynomial,
    };
    /// Unused arguments are 0.
    using Evaluate = double (*)(double, double);
    /// Replaces each `x` by its result, which is `?` if either argument is.
    using EvaluateMany = void (*)(double* x, const double* y, std::size_t count);
    using Draw = double (*)(RandomStream&, double, double);

    std::string_view name;
    /// The parameters' names, separated by commas. `condition`, `port` and `neighbour` also give their types, and
    /// `...` at the end allows any number above 0.
    std::string_view parameters;
    std::string_view help;
    Form form = Form::Pure;
    Type result = Type::Value;
    Evaluate cdpp = nullptr;
    Evaluate standard = nullptr;
    Draw draw = nullptr;
    double (*native)(const double*, std::size_t) = nullptr;
    /// Its name was free in the first release, so a parameter or a plugin's function may have it, and then hides it.
    bool yields = false;

    /// It is `min` or `max`, which also take more arguments, or go over the neighbours.
    [[nodiscard]] bool isExtreme() const { return form == Form::Pure && (name == "min" || name == "max"); }
    /// It can only be written as `name(x for n)`.
    [[nodiscard]] bool goesOverNeighbours() const { return form >= Form::Sum && form <= Form::All; }
    [[nodiscard]] std::vector<Type> parameterTypes() const;
    /// Such as `power(x, y)`.
    [[nodiscard]] std::string signature() const;
};

std::span<const Function> functions();
/// `name` is in lower case. Null if there is no such function.
const Function* findFunction(std::string_view name);
/// A function of the table as the first release computed it. Any other stays as it is.
const Function* withSystemMaths(const Function* function);
/// A quicker way to the same results for many cells; null if there is none.
Function::EvaluateMany evaluatorOfMany(Function::Evaluate evaluate);

/// How native code computes a function of one argument in vector registers.
struct VectorForm {
    InBulk function;
    /// Other arguments give `?`.
    bool aboveZeroOnly = false;
};
std::optional<VectorForm> vectorFormOf(Function::Evaluate evaluate);

}  // namespace tessera::language
