#include "engine/language/functions.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <map>
#include <numbers>

#include <fmt/format.h>

#include "engine/base/maths.h"
#include "engine/base/random_stream.h"
#include "engine/base/text.h"
#include "engine/base/value.h"
#include "engine/language/whole_numbers.h"

namespace tessera::language {
namespace {

using Form = Function::Form;
using Text = std::string_view;
using std::numbers::pi;

constexpr double largest = std::numeric_limits<double>::max();

double reciprocal(double x) {
    return x == 0 ? std::numeric_limits<double>::infinity() : 1 / x;
}

double modulo(double x, double y) {
    const double rest = std::fmod(x, y);
    return rest == 0 ? 0 : (rest < 0) != (y < 0) ? rest + y : rest;
}

template <const Maths& M>
double cdppTangent(double x) {
    constexpr double nearPole = 7.55e-8;
    const double angle = std::fmod(x, 2 * pi);
    return std::abs(angle - pi / 2) < nearPole || std::abs(angle - 3 * pi / 2) < nearPole ? largest : M.tan(angle);
}

template <const Maths& M>
double positiveRoot(double x, double n) {
    if (x < 0 || n == 0) {
        return undefined;
    }
    return x == 0 ? 0 : M.exp(M.log(x) / n);
}

template <const Maths& M>
double realRoot(double x, double n) {
    if (n == 0 || (x < 0 && std::abs(std::fmod(n, 2)) != 1)) {
        return undefined;
    }
    return std::copysign(n == 3 ? M.cbrt(std::abs(x)) : M.pow(std::abs(x), 1 / n), x);
}

// Helpers for the functions that are one call of the maths library within their domain, and `?` outside it.

constexpr bool anywhere(double /*x*/, double /*y*/) {
    return true;
}
constexpr bool aboveZero(double x, double /*y*/) {
    return x > 0;
}
bool inCdppPower(double x, double y) {
    return x >= 0 && isWhole(y);
}

template <const Maths& M, auto Member, auto InDomain = anywhere>
double direct(double x, double y) {
    if (!InDomain(x, y)) {
        return undefined;
    }
    if constexpr (std::is_same_v<decltype(Member), Maths::Binary Maths::*>) {
        return (M.*Member)(x, y);
    } else {
        return (M.*Member)(x);
    }
}

/// A function of the table, and its faster forms for many values at once.
struct Bulk {
    Function::Evaluate one;
    Function::EvaluateMany many;
    VectorForm form;
};

template <InBulk Which, auto Member, auto InDomain = anywhere>
constexpr Bulk inBulk{direct<portableMaths, Member, InDomain>,
                      [](double* x, const double* y, std::size_t count) {
                          constexpr std::size_t block = 64;
                          std::array<double, block> results;
                          for (std::size_t done = 0; done < count; done += block) {
                              const std::size_t size = std::min(block, count - done);
                              computeInBulk(Which, x + done, y + done, results.data(), size);
                              for (std::size_t i = done; i < done + size; ++i) {
                                  x[i] = !std::isunordered(x[i], y[i]) && InDomain(x[i], y[i]) ? results[i - done]
                                                                                               : undefined;
                              }
                          }
                      },
                      {Which, Which == InBulk::Log || Which == InBulk::Log10}};

const Bulk* findBulk(Function::Evaluate evaluate) {
    static constexpr std::array known{inBulk<InBulk::Exp, &Maths::exp>,
                                      inBulk<InBulk::Pow, &Maths::pow>,
                                      inBulk<InBulk::Pow, &Maths::pow, inCdppPower>,
                                      inBulk<InBulk::Log, &Maths::log, aboveZero>,
                                      inBulk<InBulk::Log10, &Maths::log10, aboveZero>,
                                      inBulk<InBulk::Sin, &Maths::sin>,
                                      inBulk<InBulk::Cos, &Maths::cos>,
                                      inBulk<InBulk::Tan, &Maths::tan>,
                                      inBulk<InBulk::Asin, &Maths::asin>,
                                      inBulk<InBulk::Acos, &Maths::acos>,
                                      inBulk<InBulk::Atan, &Maths::atan>,
                                      inBulk<InBulk::Tanh, &Maths::tanh>};
    const auto* found = std::ranges::find(known, evaluate, &Bulk::one);
    return found != known.end() ? found : nullptr;
}

/// Makes the row of a pure function. `standard` is the textbook function, given where CD++'s differs from it.
constexpr Function pure(Text name, Text parameters, Text help, Function::Evaluate cdpp,
                        Function::Evaluate standard = nullptr) {
    return {name, parameters, help, Form::Pure, Type::Value, cdpp, standard != nullptr ? standard : cdpp, nullptr};
}

constexpr Function predicate(Text name, Text help, Function::Evaluate cdpp, Function::Evaluate standard = nullptr) {
    return {name, "x", help, Form::Predicate, Type::Condition, cdpp, standard != nullptr ? standard : cdpp, nullptr};
}

constexpr Function random(Text name, Text parameters, Text help, Function::Draw draw) {
    return {name, parameters, help, Form::Random, Type::Value, nullptr, nullptr, draw};
}

constexpr Function yielding(Function function) {
    function.yields = true;
    return function;
}

constexpr Function special(Text name, Text parameters, Text help, Form form, Type result = Type::Value) {
    return {name, parameters, help, form, result, nullptr, nullptr, nullptr};
}

// These macros keep each row of the table on one line.
#define OF(expression) []([[maybe_unused]] double x, [[maybe_unused]] double y) -> double { return expression; }
#define DRAW(expression) \
    [](RandomStream& stream, [[maybe_unused]] double x, [[maybe_unused]] double y) -> double { return expression; }

template <const Maths& M>
constexpr auto table = std::to_array<Function>({
    special("if", "condition, a, b", "a if the condition is true, otherwise b", Form::If),
    special("ifu", "condition, a, b, u", "a, b or u, for a true, false or undefined condition", Form::IfUndefined),
    special("trueCount", "", "How many cells of the neighbourhood are 1", Form::TrueCount),
    special("falseCount", "", "How many cells of the neighbourhood are 0", Form::FalseCount),
    special("undefCount", "", "How many cells of the neighbourhood are ?", Form::UndefinedCount),
    special("stateCount", "x, port", "How many cells of the neighbourhood are x; the ~port is optional",
            Form::StateCount),
    special("cellPos", "axis", "The cell's coordinate on an axis; 0 is the row", Form::CellPosition),
    special("cellSpacing", "", "The distance between neighbouring centres: in metres on a map, or else in cell widths",
            Form::CellSpacing),
    yielding(special("cellWidth", "", "The distance from one column to the next, in the unit of cellSpacing",
                     Form::CellSpacing)),
    yielding(special("cellHeight", "", "The distance from one row to the next, in the unit of cellSpacing",
                     Form::CellSpacing)),
    yielding(special("mapX", "", "The x of the cell's centre in the map's projection; without a map, in cell spacings",
                     Form::MapX)),
    yielding(special("mapY", "", "The y of the cell's centre, in the unit of mapX. It grows to the north", Form::MapY)),
    yielding(special("mapWest", "", "The least mapX of the cells", Form::CellSpacing)),
    yielding(special("mapEast", "", "The greatest mapX of the cells", Form::CellSpacing)),
    yielding(special("mapSouth", "", "The least mapY of the cells", Form::CellSpacing)),
    yielding(special("mapNorth", "", "The greatest mapY of the cells", Form::CellSpacing)),
    yielding(special("trueNorth", "",
                     "Where true north lies in the middle of the map, in degrees clockwise from its north",
                     Form::CellSpacing)),
    yielding(special("startDay", "",
                     "The day of the year at time 0, which is 1.5 at noon on 1 January; ? without dates",
                     Form::CellSpacing)),
    yielding(special("seedRandom", "key",
                     "A draw between 0 and 1 that depends only on the seed and the key, not on the cell or the time",
                     Form::SeedDraw)),
    yielding(special("self", "", "The cell itself; self~name is one of its ports or attributes", Form::Self)),
    yielding(special("distance", "neighbour", "How far its centre is: in metres on a map, or else in cell spacings",
                     Form::Distance)),
    yielding(special("east", "neighbour", "How far its centre lies to the east", Form::East)),
    yielding(special("north", "neighbour", "How far its centre lies to the north", Form::North)),
    yielding(special("weight", "neighbour", "The weight of the edge to it, which is 1 on a lattice", Form::Weight)),
    yielding(special("offset", "neighbour", "The array [east(n), north(n)]", Form::Offset)),
    yielding(special("sum", "x for n", "The sum over the neighbours, a range or an array; 0 over none", Form::Sum)),
    yielding(special("mean", "x for n", "The mean; ? over none", Form::Mean)),
    yielding(
        special("count", "condition for n", "For how many the condition is true, or a value is not ?", Form::Count)),
    yielding(special("any", "condition for n", "The condition holds for some neighbour; false if there are none",
                     Form::Any, Type::Condition)),
    yielding(special("all", "condition for n", "The condition holds for every neighbour; true if there are none",
                     Form::All, Type::Condition)),
    yielding(special("argmin", "x for n", "The neighbour, or the index, with the least x; the first of equals",
                     Form::ArgumentOfLeast)),
    yielding(special("argmax", "x for n", "The neighbour, or the index, with the greatest x; the first of equals",
                     Form::ArgumentOfGreatest)),
    yielding(special("fold", "v := start; next for n",
                     "Carries v from one neighbour or index to the next, and gives its last value", Form::Fold)),
    yielding(special("dot", "a, b", "The sum of a * b; if a has more axes than b, one such sum for each of its rows",
                     Form::Dot)),
    yielding(special("norm", "a", "The length of an array: the square root of dot(a, a)", Form::Norm)),
    yielding(special("size", "a", "How many elements an array has on its first axis", Form::Size)),
    yielding(special("pick", "chance for n", "A neighbour at random, in proportion to its chance", Form::Pick)),
    yielding(special("edgeLength", "neighbour", "The length of the edge that the cell shares with it, or 0",
                     Form::EdgeLength)),
    yielding(special("edgeNormal", "neighbour", "The direction to it, as an array [east, north] of length 1",
                     Form::EdgeNormal)),
    yielding(special("at", "neighbour, x", "The value of x as that neighbour works it out", Form::At)),
    yielding(
        special("cellArea", "", "The cell's area: in m² on a map, or else in square cell spacings", Form::CellSpacing)),
    yielding(special(
        "dt", "",
        "In a space with 'every', the length of the step in seconds; in a series, the seconds since its last row",
        Form::StepLength)),
    yielding(special("peak", "x", "In a measure, the greatest value that x has had", Form::Peak)),
    yielding(
        special("timeOfPeak", "x", "In a measure, the time in ms at which x first had that value", Form::TimeOfPeak)),
    yielding(
        special("integral", "x", "In a measure, the sum of x times the seconds for which it has held", Form::Integral)),
    yielding(special("firstTime", "condition", "In a measure, the time in ms at which it first held, or ?",
                     Form::FirstTime)),
    yielding(special("post", "inbox, cell, x, delay", "Sends x to an inbox of the cell with that number, and gives 0",
                     Form::Post)),
    yielding(special("cellNumber", "", "The cell's own number, counted from 0", Form::CellNumber)),
    yielding(special("cellOffset", "rows, columns", "The number of the cell so many rows down and columns right, or ?",
                     Form::CellNumber)),
    yielding(special("cellAway", "east, north", "The number of the cell so far away, in the units of distance(n), or ?",
                     Form::CellNumber)),
    yielding(special("cellAt", "x, y", "The number of the cell at that mapX and mapY, or ?", Form::CellNumber)),
    yielding(special("cellNamed", "name", "In a graph, the number of the cell with that name", Form::CellNumber)),
    yielding(special("walkingDistance", "goal, passable",
                     "As an attribute: the length of the shortest way to a goal, through passable cells",
                     Form::WalkingDistance)),
    special("time", "", "The current time in ms", Form::Time),
    special("portValue", "port", "The last value received on an input port; thisPort is the one acted on",
            Form::PortValue),
    special("send", "port, x", "Emits x on a linked output port at once, and gives 0", Form::Send),
    special("setArg", "key, x", "Stores x in the space's table, and gives 0", Form::SetArgument),
    special("getArg", "key", "What setArg last stored under the key, or 0", Form::GetArgument),
    special("poly", "c0, c1, ...", "As a result: c0 + c1 t + ..., with t in ms since it is emitted", Form::Polynomial),

    predicate("isInt", "x is a whole number", OF(isWhole(x))),
    predicate("even", "x is even", OF(std::fmod(x, 2) == 0)),
    predicate("odd", "x is odd", OF(std::abs(std::fmod(x, 2)) == 1)),
    predicate("isPrime", "x is prime. cdpp: true of 1, false of 2", OF(x == 1 || (x != 2 && isPrime(x))),
              OF(isPrime(x))),
    predicate("isUndefined", "x is ?", OF(isUndefined(x))),

    pure("abs", "x", "Absolute value", OF(std::abs(x))),
    pure("sign", "x", "-1, 0 or 1", OF(x == 0 ? 0 : std::copysign(1.0, x))),
    pure("min", "x, y", "The least of two or more; min(x for n) and min(array) are as sums, and inf over none",
         OF(std::min(x, y))),
    pure("max", "x, y", "The greatest of two or more; max(x for n) and max(array) are as sums, and -inf over none",
         OF(std::max(x, y))),
    pure("round", "x", "The nearest whole number. cdpp: ties go to the even one", OF(std::nearbyint(x)),
         OF(std::round(x))),
    pure("trunc", "x", "Rounds down, below zero too", OF(std::floor(x))),
    pure("truncUpper", "x", "Rounds up", OF(std::ceil(x))),
    yielding(pure("floor", "x", "Rounds down", OF(std::floor(x)))),
    yielding(pure("ceil", "x", "Rounds up", OF(std::ceil(x)))),
    pure("fractional", "x", "The part after the point, with the sign of x", OF(x - std::trunc(x))),
    pure("remainder", "x, y", "The remainder of x / y, with the sign of x", OF(std::fmod(x, y))),
    yielding(pure("mod", "x, y", "The remainder of x / y, with the sign of y", modulo)),
    pure("sqrt", "x", "Square root", OF(std::sqrt(x))),
    pure("exp", "x", "e to the power x", direct<M, &Maths::exp>),
    pure("ln", "x", "Natural logarithm", direct<M, &Maths::log, aboveZero>),
    pure("log", "x", "Logarithm to base 10", direct<M, &Maths::log10, aboveZero>),
    pure("logn", "x, n", "Logarithm to base n", OF(x > 0 && y > 0 ? M.log(x) / M.log(y) : undefined)),
    pure("power", "x, y", "x to the power y. cdpp: ? if x < 0 or y is not whole", direct<M, &Maths::pow, inCdppPower>,
         direct<M, &Maths::pow>),
    yielding(pure("pow", "x, y", "x to the power y, which is also written x ^ y", direct<M, &Maths::pow>)),
    pure("root", "x, n", "The nth root. cdpp: ? if x < 0", positiveRoot<M>, realRoot<M>),

    pure("sin", "x", "Sine; all angles are in radians", direct<M, &Maths::sin>),
    pure("cos", "x", "Cosine", direct<M, &Maths::cos>),
    pure("tan", "x", "Tangent. cdpp: inf near a pole", OF(cdppTangent<M>(x)), direct<M, &Maths::tan>),
    pure("cotan", "x", "Cotangent", OF(reciprocal(cdppTangent<M>(x))), OF(reciprocal(M.tan(x)))),
    pure("sec", "x", "Secant", OF(reciprocal(M.cos(x)))),
    pure("cosec", "x", "Cosecant", OF(reciprocal(M.sin(x)))),
    pure("sinh", "x", "Hyperbolic sine", OF(M.sinh(x))),
    pure("cosh", "x", "Hyperbolic cosine", OF(M.cosh(x))),
    pure("tanh", "x", "Hyperbolic tangent", direct<M, &Maths::tanh>),
    pure("sech", "x", "Hyperbolic secant", OF(reciprocal(M.cosh(x)))),
    pure("cosech", "x", "Hyperbolic cosecant", OF(reciprocal(M.sinh(x)))),
    pure("asin", "x", "Inverse sine", direct<M, &Maths::asin>),
    pure("acos", "x", "Inverse cosine", direct<M, &Maths::acos>),
    pure("atan", "x", "Inverse tangent", direct<M, &Maths::atan>),
    pure("acotan", "x", "Inverse cotangent. cdpp: atan x + π/2", OF(M.atan(x) + pi / 2), OF(pi / 2 - M.atan(x))),
    pure("asec", "x", "Inverse secant. cdpp: atan(x / √(x² - 1)), less π/2 if x < 0",
         OF(M.atan(x / std::sqrt(x * x - 1)) - (x < 0 ? pi / 2 : 0)), OF(M.acos(1 / x))),
    pure("asinh", "x", "Inverse hyperbolic sine", OF(M.asinh(x))),
    pure("acosh", "x", "Inverse hyperbolic cosine", OF(M.acosh(x))),
    pure("atanh", "x", "Inverse hyperbolic tangent", OF(M.atanh(x))),
    pure("asech", "x", "Inverse hyperbolic secant. cdpp: ln(√(2 - x²) / x)", OF(M.log(std::sqrt(2 - x * x) / x)),
         OF(M.acosh(1 / x))),
    pure("acosech", "x", "Inverse hyperbolic cosecant. cdpp: ln(√(x² + 2) / abs x)",
         OF(M.log(std::sqrt(x* x + 2) / std::abs(x))), OF(M.asinh(1 / x))),
    pure("acotanh", "x", "Inverse hyperbolic cotangent", OF(M.log((x + 1) / (x - 1)) / 2)),

    pure("fact", "n", "Factorial", OF(factorial(x))),
    pure("comb", "m, k", "The ways to choose k of m. cdpp: ? if m is 0, and 1 if k < 0",
         OF(x > 0 && isWhole(y) && x >= y ? combinations(x, std::max(y, 0.0)) : undefined), combinations),
    pure("gcd", "x, y", "Greatest common divisor", greatestCommonDivisor),
    pure("lcm", "x, y", "Least common multiple", leastCommonMultiple),
    pure("nextPrime", "x", "The least prime above x", OF(nextPrime(x))),
    pure("nth_prime", "n", "The nth prime; the first is 2", OF(nthPrime(x))),

    pure("hip", "x, y", "Hypotenuse. cdpp: ? if a side is negative",
         OF(x >= 0 && y >= 0 ? std::sqrt(x * x + y * y) : undefined), OF(M.hypot(x, y))),
    pure("rectToPolar_r", "x, y", "The distance of a point from the origin", OF(std::sqrt(x* x + y * y))),
    pure("rectToPolar_angle", "x, y", "The angle of a point. cdpp: atan(y / x), whatever the quadrant",
         OF(x != 0 ? M.atan(y / x) : undefined), OF(M.atan2(y, x))),
    pure("polarToRect_x", "r, angle", "r cos angle, for r ≥ 0", OF(x >= 0 ? x * M.cos(y) : undefined)),
    pure("polarToRect_y", "r, angle", "r sin angle, for r ≥ 0", OF(x >= 0 ? x * M.sin(y) : undefined)),
    pure("degToRad", "x", "Degrees to radians", OF(x* pi / 180)),
    pure("radToDeg", "x", "Radians to degrees", OF(x * 180 / pi)),
    pure("CtoF", "x", "Celsius to Fahrenheit", OF(x * 9 / 5 + 32)),
    pure("FtoC", "x", "Fahrenheit to Celsius", OF((x - 32) * 5 / 9)),
    pure("CtoK", "x", "Celsius to kelvin. cdpp: 0 °C is 273 K", OF(x + 273), OF(x + 273.15)),
    pure("KtoC", "x", "Kelvin to Celsius. cdpp: 0 °C is 273 K", OF(x - 273), OF(x - 273.15)),
    pure("FtoK", "x", "Fahrenheit to kelvin. cdpp: 0 °C is 273 K", OF((x - 32) * 5 / 9 + 273),
         OF((x - 32) * 5 / 9 + 273.15)),
    pure("KtoF", "x", "Kelvin to Fahrenheit. cdpp: 0 °C is 273 K", OF((x - 273) * 9 / 5 + 32),
         OF((x - 273.15) * 9 / 5 + 32)),

    random("random", "", "A uniform draw between 0 and 1", DRAW(stream.unit())),
    random("randomSign", "", "-1 or 1, at random", DRAW(stream.unit() < 0.5 ? -1 : 1)),
    random("randInt", "n", "A uniform draw from 0 to n, rounded: 0 and n are half as likely as the rest",
           DRAW(std::nearbyint(stream.uniform(0, x)))),
    random("uniform", "low, high", "A uniform draw", DRAW(stream.uniform(x, y))),
    random("normal", "mean, deviation", "A normal draw", DRAW(stream.normal(x, y))),
    random("exponential", "mean", "An exponential draw", DRAW(stream.exponential(x))),
    random("poisson", "mean", "A Poisson draw", DRAW(stream.poisson(x))),
    random("binomial", "n, p", "The successes in n trials of probability p", DRAW(stream.binomial(x, y))),
    random("chi", "degrees", "A chi-square draw", DRAW(stream.chiSquare(x))),
    random("f", "degrees1, degrees2", "A draw from the F distribution", DRAW(stream.fisher(x, y))),
    random("beta", "a, b", "A beta draw", DRAW(stream.beta(x, y))),
    random("gamma", "rate, shape", "A gamma draw", DRAW(stream.gamma(x, y))),
});

#undef OF
#undef DRAW

int traitsOf(Form form) {
    using enum Function::Trait;
    constexpr int ofState = VariesByCell | VariesInTime;
    constexpr int ofRule = ofState | NeedsRun | NeedsRule;
    switch (form) {
        case Form::Pure:
        case Form::Predicate: return OfArguments;
        case Form::If:
        case Form::IfUndefined: return OfArguments | Chooses;
        case Form::Native:
        case Form::SeedDraw:
        case Form::CellSpacing: return 0;
        case Form::Random:
        case Form::Self: return ofState;
        case Form::TrueCount:
        case Form::FalseCount:
        case Form::UndefinedCount:
        case Form::StateCount: return Counts | ofState;
        case Form::CellPosition:
        case Form::MapX:
        case Form::MapY: return VariesByCell;
        case Form::Distance:
        case Form::East:
        case Form::North:
        case Form::Offset:
        case Form::Weight: return MeasuresNeighbour;
        case Form::Sum:
        case Form::Mean:
        case Form::Count:
        case Form::Any:
        case Form::All:
        case Form::Fold: return OverNeighbours | OfArrays;
        case Form::ArgumentOfLeast:
        case Form::ArgumentOfGreatest: return OverNeighbours | OfArrays | Locates;
        case Form::Dot:
        case Form::Norm:
        case Form::Size: return OfArrays;
        case Form::Pick: return OverNeighbours | Locates;
        case Form::EdgeLength:
        case Form::EdgeNormal: return MeasuresNeighbour;
        case Form::At:
        case Form::CellNumber:
        case Form::WalkingDistance: return VariesByCell;
        case Form::Peak:
        case Form::TimeOfPeak:
        case Form::Integral:
        case Form::FirstTime: return OverTime | VariesInTime | NeedsRun;
        case Form::Measure:
        case Form::StepLength:
        case Form::LimitingPass:
        case Form::Time: return VariesInTime | NeedsRun;
        case Form::PortValue: return ofRule;
        case Form::Polynomial: return ofRule | NeedsDelays;
        case Form::Send:
        case Form::Post:
        case Form::SetArgument:
        case Form::GetArgument: return ofRule | NeedsDelays | ReachesOut;
    }
    return 0;
}

}  // namespace

bool Function::has(Trait trait) const {
    return (traitsOf(form) & trait) != 0;
}

std::vector<Type> Function::parameterTypes() const {
    std::vector<Type> types;
    for (const Text parameter : splitWords(parameters, ",")) {
        static const std::map<Text, Type> typed{{"condition", Type::Condition},
                                                {"port", Type::Port},
                                                {"neighbour", Type::Neighbour},
                                                {"goal", Type::Condition},
                                                {"passable", Type::Condition},
                                                {"inbox", Type::Port},
                                                {"name", Type::Port}};
        types.push_back(typed.contains(parameter) ? typed.at(parameter) : Type::Value);
    }
    return types;
}

std::string Function::signature() const {
    return parameters.empty() ? std::string(name) : fmt::format("{}({})", name, parameters);
}

std::span<const Function> functions() {
    return table<portableMaths>;
}

const Function* unnamedFunction(Form form) {
    static constexpr Function measure = special("a measure", "", "", Form::Measure);
    static constexpr Function pass = special("the limit of a flux", "", "", Form::LimitingPass, Type::Condition);
    return form == Form::Measure ? &measure : &pass;
}

const Function* withSystemMaths(const Function* function) {
    const auto row = std::ranges::find(functions(), function, [](const Function& known) { return &known; });
    return row != functions().end() ? &table<systemMaths>[row - functions().begin()] : function;
}

Function::EvaluateMany evaluatorOfMany(Function::Evaluate evaluate) {
    const Bulk* bulk = findBulk(evaluate);
    return bulk != nullptr ? bulk->many : nullptr;
}

std::optional<VectorForm> vectorFormOf(Function::Evaluate evaluate) {
    const Bulk* bulk = findBulk(evaluate);
    return bulk != nullptr && bulk->form.function != InBulk::Pow ? std::optional(bulk->form) : std::nullopt;
}

const Function* findFunction(std::string_view name) {
    static const auto byName = [] {
        std::map<std::string, const Function*, std::less<>> index;
        for (const Function& function : functions()) {
            index.emplace(toLower(function.name), &function);
        }
        return index;
    }();
    const auto found = byName.find(name);
    return found != byName.end() ? found->second : nullptr;
}

}  // namespace tessera::language
