#include "engine/language/derivatives.h"

#include <algorithm>

namespace tessera::language {
namespace {

/// The derivatives of one function.
struct Partials {
    std::string_view function;
    std::string_view byX = "0";
    std::string_view byY = "0";
    /// The derivative by x in CD++'s arithmetic, where CD++ defines the function differently.
    std::string_view cdppByX{};
};

constexpr auto partialsTable = std::to_array<Partials>({
    {"abs", "x sign"},
    {"sign"},
    {"min", "y x < 0 1 if", "y x < 1 0 if"},
    {"max", "x y < 0 1 if", "x y < 1 0 if"},
    {"round"},
    {"trunc"},
    {"truncUpper"},
    {"floor"},
    {"ceil"},
    {"fractional", "1"},
    {"remainder", "1", "f x - y /"},
    {"mod", "1", "f x - y /"},
    {"sqrt", "0.5 f /"},
    {"exp", "f"},
    {"ln", "1 x /"},
    {"log", "1 x 10 ln * /"},
    {"logn", "1 x y ln * /", "0 f - y y ln * /"},
    {"power", "y x y 1 - power *", "f x ln *"},
    {"pow", "y x y 1 - pow *", "f x ln *"},
    {"root", "f x y * /", "0 f - x abs ln * y y * /"},
    {"sin", "x cos"},
    {"cos", "0 x sin -"},
    {"tan", "1 f f * +"},
    {"cotan", "-1 f f * -"},
    {"sec", "f x tan *"},
    {"cosec", "0 f x cotan * -"},
    {"sinh", "x cosh"},
    {"cosh", "x sinh"},
    {"tanh", "1 f f * -"},
    {"sech", "0 f x tanh * -"},
    {"cosech", "0 f x tanh / -"},
    {"asin", "1 1 x x * - sqrt /"},
    {"acos", "-1 1 x x * - sqrt /"},
    {"atan", "1 1 x x * + /"},
    {"acotan", "-1 1 x x * + /", "0", "1 1 x x * + /"},
    {"asec", "1 x abs x x * 1 - sqrt * /", "0", "-1 2 x x * * 1 - x x * 1 - sqrt * /"},
    {"asinh", "1 x x * 1 + sqrt /"},
    {"acosh", "1 x x * 1 - sqrt /"},
    {"atanh", "1 1 x x * - /"},
    {"asech", "-1 x 1 x x * - sqrt * /", "0", "-2 x 2 x x * - * /"},
    {"acosech", "-1 x abs 1 x x * + sqrt * /", "0", "-2 x 2 x x * + * /"},
    {"acotanh", "1 1 x x * - /"},
    {"fact"},
    {"comb"},
    {"gcd"},
    {"lcm"},
    {"nextPrime"},
    {"nth_prime"},
    {"hip", "x f /", "y f /"},
    {"rectToPolar_r", "x f /", "y f /"},
    {"rectToPolar_angle", "0 y - x x * y y * + /", "x x x * y y * + /"},
    {"polarToRect_x", "y cos", "0 x y sin * -"},
    {"polarToRect_y", "y sin", "x y cos *"},
    {"degToRad", "1 degToRad"},
    {"radToDeg", "1 radToDeg"},
    {"CtoF", "1.8"},
    {"FtoC", "5 9 /"},
    {"CtoK", "1"},
    {"KtoC", "1"},
    {"FtoK", "5 9 /"},
    {"KtoF", "1.8"},
});

}  // namespace

std::optional<std::array<std::string_view, 2>> partialDerivatives(const Function& function, bool cdpp) {
    const auto* row = std::ranges::find(partialsTable, function.name, &Partials::function);
    if (row == partialsTable.end()) {
        return std::nullopt;
    }
    return std::array{cdpp && !row->cdppByX.empty() ? row->cdppByX : row->byX, row->byY};
}

}  // namespace tessera::language
