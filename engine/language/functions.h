#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "engine/base/maths.h"
#include "engine/base/value.h"

// The built-in functions that rules can call.
namespace tessera {
class RandomStream;
}

namespace tessera::language {

/// The type of an expression. A Neighbour is a cell, such as `self`, `(0,1)` or the `n` of a sum; where a value is
/// wanted, it gives that cell's value.
enum class Type : std::uint8_t { Value, Condition, Port, Neighbour };

/// CD++ has no infinity: an overflow gives the largest double.
inline double saturate(double x) {
    constexpr double largest = std::numeric_limits<double>::max();
    const double capped = x > largest ? largest : x;
    return capped < -largest ? -largest : capped;
}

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
        // The remaining forms need the cell, so each evaluator has its own case for them.
        If,
        IfUndefined,
        TrueCount,
        FalseCount,
        UndefinedCount,
        StateCount,
        CellPosition,
        SeedDraw,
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
        ArgumentOfLeast,
        ArgumentOfGreatest,
        Fold,
        Offset,
        Dot,
        Norm,
        Size,
        /// Reads the model's quantity whose number is the term's `text`. A model writes it as the name of a measure.
        Measure,
        Peak,
        TimeOfPeak,
        Integral,
        FirstTime,
        StepLength,
        /// Gives true during the pass of a step that works out the limits of the fluxes. No model can write this form.
        LimitingPass,
        EdgeLength,
        EdgeNormal,
        Pick,
        Post,
        /// Gives the number of a cell.
        CellNumber,
        WalkingDistance,
        At,
    };
    /// What the passes over rules need to know of a form. A form may have several traits.
    enum Trait : std::uint16_t {
        /// The value depends only on the arguments, so a call with constant arguments can be folded.
        OfArguments = 1 << 0,
        /// The function gives its second or a later argument, chosen by its first.
        Chooses = 1 << 1,
        /// The function looks at one port of every cell of the neighbourhood.
        Counts = 1 << 2,
        /// The function loops over the neighbours, a range or the elements of an array.
        OverNeighbours = 1 << 3,
        /// The function gives the position or the weight of a neighbour.
        MeasuresNeighbour = 1 << 4,
        VariesByCell = 1 << 5,
        VariesInTime = 1 << 6,
        /// The function has no meaning before the run begins, so no attribute can use it.
        NeedsRun = 1 << 7,
        /// The function has no meaning outside a rule or a transition.
        NeedsRule = 1 << 8,
        /// The function has a meaning only for cells with delays, and so not in a derivative or a state graph.
        NeedsDelays = 1 << 9,
        /// The function reaches beyond the cell and its neighbourhood.
        ReachesOut = 1 << 10,
        /// The function takes arrays whole, and not element by element.
        OfArrays = 1 << 11,
        /// The function gives the neighbour or the index at which an expression is least or greatest.
        Locates = 1 << 12,
        /// The function follows its argument over the whole run, which only a measure can do.
        OverTime = 1 << 13,
    };
    /// Computes a function of up to two arguments. Unused arguments are passed as 0.
    using Evaluate = double (*)(double, double);
    /// Replaces each `x` by its result, which is `?` if either argument is.
    using EvaluateMany = void (*)(double* x, const double* y, std::size_t count);
    using Draw = double (*)(RandomStream&, double, double);

    std::string_view name;
    /// The parameters' names, separated by commas. Some names, such as `condition`, also give the type, and `...` at
    /// the end allows one or more arguments.
    std::string_view parameters;
    std::string_view help;
    Form form = Form::Pure;
    Type result = Type::Value;
    Evaluate cdpp = nullptr;
    Evaluate standard = nullptr;
    Draw draw = nullptr;
    double (*native)(const double*, std::size_t) = nullptr;
    /// Whether a parameter or a plugin's function may take this name and hide the function. That is so for names that
    /// were free in the first release.
    bool yields = false;

    /// True for `min` and `max`, which can also take more than two arguments or go over the neighbours.
    [[nodiscard]] bool isExtreme() const { return form == Form::Pure && (name == "min" || name == "max"); }
    [[nodiscard]] bool has(Trait trait) const;
    [[nodiscard]] bool goesOverNeighbours() const { return has(OverNeighbours); }
    /// What a Pure function or a Predicate gives, in CD++'s arithmetic or the standard one.
    [[nodiscard]] double apply(double x, double y, bool asCdpp) const {
        const double value =
            form == Form::Pure && std::isunordered(x, y) ? undefined : (asCdpp ? cdpp : standard)(x, y);
        return asCdpp ? saturate(value) : value;
    }
    [[nodiscard]] std::vector<Type> parameterTypes() const;
    /// The name with its parameters, such as `power(x, y)`.
    [[nodiscard]] std::string signature() const;
};

std::span<const Function> functions();
/// Finds a built-in function by its lower-case name. Returns null if there is none.
const Function* findFunction(std::string_view name);
/// The function of one of the two forms that have no name in a model: Measure or LimitingPass.
const Function* unnamedFunction(Function::Form form);
/// The version of a built-in function that computes as the first release did, with the system's maths library. Any
/// other function is returned unchanged.
const Function* withSystemMaths(const Function* function);
/// A faster function that gives the same results as `evaluate` for many cells at once, or null if there is none.
Function::EvaluateMany evaluatorOfMany(Function::Evaluate evaluate);

/// How native code computes a function of one argument in vector registers.
struct VectorForm {
    InBulk function;
    /// Whether an argument that is not above zero gives `?`.
    bool aboveZeroOnly = false;
};
std::optional<VectorForm> vectorFormOf(Function::Evaluate evaluate);

}  // namespace tessera::language
