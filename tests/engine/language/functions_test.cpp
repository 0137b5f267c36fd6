#include "engine/language/functions.h"

#include "engine/language/constants.h"
#include "engine/language/source_loader.h"
#include "tests/support/catch.h"
#include "tests/support/models.h"
#include "tests/support/scratch.h"

namespace tessera::test {

TEST_CASE("functions follow CD++ or the textbook, as the model chooses") {
    const auto [call, cdpp, standard] = GENERATE(table<std::string, std::string, std::string>({
        {"power(4, 0.5)", "?", "2"},
        {"power(-2, 2)", "?", "4"},
        {"root(-8, 3)", "?", "-2"},
        {"round(2.5)", "2", "3"},
        {"hip(-3, 4)", "?", "5"},
        {"comb(0, 0)", "?", "1"},
        {"CtoK(0)", "273", "273.15"},
        {"KtoF(273)", "32", "31.73"},
        {"rectToPolar_angle(-1, 1)", "-0.7853981634", "2.35619449"},
        {"acotan(1)", "2.35619449", "0.7853981634"},
        {"asec(2)", "0.8570719479", "1.047197551"},
        {"asech(0.5)", "0.9729550745", "1.316957897"},
        {"acosech(2)", "0.2027325541", "0.4812118251"},
        {"if(isPrime(2), 1, 0)", "0", "1"},
        {"if(isPrime(1), 1, 0)", "1", "0"},
        {"1 / 0.000000001", "?", "1000000000"},
        {"0.1 * 10", "1.000000015", "1"},
        {"exp(1000) - inf", "0", "?"},
    }));
    INFO(call);
    CHECK(valueOf(call) == cdpp);
    CHECK(valueOf(call, "arithmetic : standard") == standard);
}

TEST_CASE("functions give their defined values") {
    const auto [call, value] = GENERATE(table<std::string, std::string>({
        {"abs(-2) + sign(-7) + min(3, 4) + max(3, 4)", "8"},
        {"trunc(-1.5)", "-2"},
        {"truncUpper(-1.5)", "-1"},
        {"fractional(-1.25)", "-0.25"},
        {"remainder(-7, 3)", "-1"},
        {"remainder(7, 0)", "?"},
        {"log(1000) + ln(e) + logn(8, 2) + sqrt(9) + root(27, 3)", "13"},
        {"ln(0)", "?"},
        {"sqrt(-1)", "?"},
        {"acos(2)", "?"},
        {"max(1, ?)", "?"},
        {"sin(pi / 2) + cos(0) + tan(pi / 4) + cotan(pi / 4) + sec(0) + cosec(pi / 2)", "6"},
        {"asinh(sinh(1)) + acosh(cosh(1)) + atanh(tanh(1)) + acotanh(1 / tanh(1)) + sech(0) + cosech(asinh(1))", "6"},
        {"radToDeg(asin(1) + acos(0) + atan(1)) + degToRad(180) / pi", "226"},
        {"tan(pi / 2)", "inf"},
        {"fact(20)", "2.432902008e+18"},
        {"fact(2.5)", "?"},
        {"comb(10, 3) + gcd(12, 18) + lcm(4, 6) + gcd(5, 0)", "143"},
        {"nextPrime(13) + nth_prime(1) + nth_prime(2000)", "17408"},
        {"rectToPolar_r(3, 4) + polarToRect_x(2, 0) + polarToRect_y(2, pi / 2)", "9"},
        {"CtoF(100) + FtoC(32) + KtoC(273) + FtoK(32)", "485"},
        {"-inf * 2", "-inf"},
        {"if(isInt(2) and even(-4) and odd(-3) and isUndefined(?) and not even(?), 1, 0)", "1"},
    }));
    INFO(call);
    CHECK(valueOf(call) == value);
}

TEST_CASE("the manual lists every function and constant") {
    std::string failure;
    const std::string manual = language::readBytes(projectFile("docs/functions.md"), failure);
    for (const language::Function& function : language::functions()) {
        CHECK_THAT(manual, has(fmt::format("| `{}` | {} |", function.signature(), function.help)));
    }
    for (const language::Constant& constant : language::constants()) {
        CHECK_THAT(manual, has(fmt::format("| `{}` |", constant.name)));
    }
}

}  // namespace tessera::test
