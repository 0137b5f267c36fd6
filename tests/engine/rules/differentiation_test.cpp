#include "engine/rules/differentiation.h"

#include "engine/simulation/grid/cell_space.h"
#include "tests/support/catch.h"
#include "tests/support/models.h"

namespace tessera::test {

namespace {

/// Compares the derivatives of an expression of `self` and `time` with differences. False if it is `?` there.
bool checkDerivatives(const std::string& expression, const std::string& arithmetic, double at) {
    INFO(expression << " at " << at << " in " << arithmetic);
    const simulation::Simulation run(
        loadValid({{"m.ma", cellModel("arithmetic : " + arithmetic, "derivative : { " + expression + " } { t }")}}),
        settingsOf("--integrator qss3"));
    REQUIRE_FALSE(run.error());
    rules::Environment environment = run.space(0).grid().environment;
    const std::array cell{environment.layout.first()};
    environment.planes.emitted[0][cell[0]] = at;
    environment.planes.trends[0].slope[cell[0]] = 0.5;
    environment.planes.trends[0].curve[cell[0]] = -0.2;
    environment.planes.trends[0].since[cell[0]] = 1;
    rules::Interpreter interpreter(environment);
    const auto valueAt = [&](const model::Expression& code, double seconds) {
        environment.now.time = Time::fromSeconds(1 + seconds);
        return interpreter.evaluate(code, cell)[0];
    };
    const model::Expression& rate = environment.space.ruleLists[0].rules[0].outputs[0].value;
    constexpr double h = 1e-4;
    const std::array values{valueAt(rate, -h), valueAt(rate, 0), valueAt(rate, h)};
    if (std::isnan(values[0] + values[1] + values[2])) {
        return false;
    }
    const double slope = (values[2] - values[0]) / (2 * h);
    CHECK(valueAt(rules::derivativeInTime(rate, 1, environment), 0) == Approx(slope).margin(1e-5));
    CHECK(valueAt(rules::derivativeInTime(rate, 2, environment), 0) ==
          Approx((values[0] + values[2] - 2 * values[1]) / (h * h)).margin(1e-3).epsilon(1e-3));
    if (expression.find("time") == std::string::npos) {
        CHECK(valueAt(rules::derivativeByOwn(rate, 0, environment), 0) == Approx(slope / 0.5).margin(1e-5));
    }
    return true;
}

}  // namespace

TEST_CASE("every function has the derivatives that its differences give") {
    for (const language::Function& function : language::functions()) {
        if (function.form != language::Function::Form::Pure) {
            continue;
        }
        const bool binary = function.parameters.find(',') != std::string_view::npos;
        int checked = 0;
        for (const std::string arithmetic : {"standard", "cdpp"}) {
            for (const double at : {0.3, 1.3, -0.7, -1.2}) {
                for (const char* rest : {", 3", ", 2.3 - self * self"}) {
                    checked +=
                        checkDerivatives(fmt::format("{}(self{})", function.name, binary ? rest : ""), arithmetic, at)
                            ? 1
                            : 0;
                }
            }
        }
        // Functions of whole numbers have no value in between, so they cannot be checked.
        INFO(function.name);
        CHECK((checked > 0 || std::isnan(function.standard(1.3, 3))));
    }
}

TEST_CASE("operators, choices and the time are differentiated") {
    for (const char* expression :
         {"-self * self / (2 + self) - 3", "if(self > 1, self * self, 1 / self)", "ifu(self > ?, 1, 2, exp(self))",
          "self * sin(time / 700)", "power(self, 2) + trueCount"}) {
        CHECK(checkDerivatives(expression, "standard", 0.3));
        CHECK(checkDerivatives(expression, "standard", 1.3));
    }
}

}  // namespace tessera::test
