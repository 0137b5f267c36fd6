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

/// A Neighbour is a cell, such as `self`, `(0,1)` or the `n` of a sum. Where a value is wanted, it is that cell's.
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
        // The rest need the cell, so evaluators know them by their form.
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
        /// Reads the model's quantity that the term's `text` numbers. A model writes the name of a measure for it.
        Measure,
        Peak,
        TimeOfPeak,
        Integral,
        FirstTime,
        StepLength,
        /// True in the pass of a step that works out the limits of the fluxes. No model can write it.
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
        /// Its arguments alone decide its value, so it can be worked out when they are constants.
        OfArguments = 1 << 0,
        /// It gives its second or a later argument, as its first one says.
        Chooses = 1 << 1,
        /// It looks at one port of every cell of the neighbourhood.
        Counts = 1 << 2,
        /// It goes over the neighbours, a range or the elements of an array.
        OverNeighbours = 1 << 3,
        /// It gives the place or the weight of a neighbour.
        MeasuresNeighbour = 1 << 4,
        VariesByCell = 1 << 5,
        VariesInTime = 1 << 6,
        /// It has no meaning before the run begins, so no attribute can use it.
        NeedsRun = 1 << 7,
        /// It has no meaning outside a rule or a transition.
        NeedsRule = 1 << 8,
        /// It has a meaning only for cells with delays, and so not in a derivative or a state graph.
        NeedsDelays = 1 << 9,
        /// It reaches beyond the cell and its neighbourhood.
        ReachesOut = 1 << 10,
        /// It takes arrays whole, and not element by element.
        OfArrays = 1 << 11,
        /// It gives the neighbour or the index at which a sum has its least or greatest share.
        Locates = 1 << 12,
        /// It follows its argument over the whole run, which only a measure can.
        OverTime = 1 << 13,
    };
    /// Unused arguments are 0.
    using Evaluate = double (*)(double, double);
    /// Replaces each `x` by its result, which is `?` if either argument is.
    using EvaluateMany = void (*)(double* x, const double* y, std::size_t count);
    using Draw = double (*)(RandomStream&, double, double);

    std::string_view name;
    /// The parameters' names, separated by commas. Some, such as `condition`, also give their types, and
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
    [[nodiscard]] bool has(Trait trait) const;
    [[nodiscard]] bool goesOverNeighbours() const { return has(OverNeighbours); }
    /// What a Pure function or a Predicate gives, in CD++'s arithmetic or the standard one.
    [[nodiscard]] double apply(double x, double y, bool asCdpp) const {
        const double value =
            form == Form::Pure && std::isunordered(x, y) ? undefined : (asCdpp ? cdpp : standard)(x, y);
        return asCdpp ? saturate(value) : value;
    }
    [[nodiscard]] std::vector<Type> parameterTypes() const;
    /// Such as `power(x, y)`.
    [[nodiscard]] std::string signature() const;
};

std::span<const Function> functions();
/// `name` is in lower case. Null if there is no such function.
const Function* findFunction(std::string_view name);
/// The function of one of the two forms that have no name in a model: Measure or LimitingPass.
const Function* unnamedFunction(Function::Form form);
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
