#include "tests/support/catch.h"
#include "tests/support/models.h"

namespace tessera::test {

TEST_CASE("parameters stand for numbers in rules, sizes, zones and initial values") {
    const std::string parameters = "\n[parameters] Width : 3 1 9  last : 2  start : 1.5  wait : 10";
    CHECK(run("dim : (1,width) initialValue : start zone : start { (0,last) } initialRange : (0,0) wait",
              "rule : { (0,0) * 2 } wait { t }\n[start] rule : -width 1 { t }" + parameters, 10)
              .finalValues == "20 3 -3");
}

TEST_CASE("a run sets a parameter within its range") {
    model::LoadOptions options;
    options.unsaved["/m.ma"] = cellModel("initialValue : rain", "rule : 1 1 { t }\n[parameters] rain : 1 0 5");
    options.parameters = {{"rain", 4}};
    CHECK(model::loadModel("/m.ma", options).model->spaces[0].initial.fill == 4);
    options.parameters = {{"rain", 6}};
    CHECK(model::loadModel("/m.ma", options).badParameter == "rain = 6 is outside the parameter's range of 0 to 5");
    options.parameters = {{"snow", 1}};
    CHECK(model::loadModel("/m.ma", options).badParameter == "the model has no parameter 'snow'; it has rain");
}

TEST_CASE("a bad parameter is located") {
    const auto problems = [](const std::string& entry) {
        return problemsOf({{"m.ma", cellModel("", "rule : 1 1 { t }\n[parameters]\n" + entry)}});
    };
    CHECK_THAT(problems("a : 9 0 5"), has("9:1: error: the default of 'a' lies outside its range"));
    CHECK_THAT(problems("a : 1 2"), has("9:1: warning: this parameter is ignored"));
    CHECK_THAT(problems("pi : 3"), has("it is built in"));
}

}  // namespace tessera::test
