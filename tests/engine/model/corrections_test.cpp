#include "tests/support/catch.h"
#include "tests/support/models.h"
#include "tests/support/scratch.h"

namespace tessera::test {

namespace {

/// The values of the first space at a time, as `tessera extract` gives them.
std::string valuesOf(Scratch& scratch, const std::string& time, const std::string& flags = "") {
    scratch.output(fmt::format("tessera run m.ma -t{} --record m.tsr {}", time, flags));
    return scratch.output(fmt::format("tessera extract m.tsr --at {} | tail -1 | cut -d, -f3-", time));
}

const std::string diffusion = "rule : { self + 0.25 * sum(n - self for n) } 100 { t }";

std::string tracer(const std::string& keys, const std::string& rules = diffusion) {
    return cellModel("dim : (1,3) arithmetic : standard neighbors : vonNeumann(1) " + keys, rules);
}

}  // namespace

TEST_CASE("a table finds a long key, from a field and from a rule", "[corrections]") {
    Scratch scratch;
    scratch.write("cells.csv", "id,code\na,35060123\nb,35060223\n");
    scratch.write("edges.csv", "from,to\na,b\n");
    scratch.write("census.csv", "code,v\n35060223,2\n35060123,1\n");
    scratch.write("m.ma",
                  "[top]\ncomponents : m\n[m]\ntype : cell cells : cells.csv edges : edges.csv localTransition : r\n"
                  "table : census census.csv\n[r]\nrule : { census.v(~code) + 10 * census.v(35060223) } 100 { t }");
    CHECK(valuesOf(scratch, "100ms") == "21,22\n");
    CHECK(valuesOf(scratch, "100ms", "--semantics 2") == ",\n");
    scratch.write("census.csv", "code,v\n35060223,2\n35060123,1\n35060124,3\n");
    CHECK(valuesOf(scratch, "100ms") == "21,22\n");
    CHECK_THAT(scratch.shell("tessera check m.ma").err, has("'35060123' are one number in single precision"));
}

TEST_CASE("a parameter may have the name of a function with arguments, which can still be called", "[corrections]") {
    const auto valueWith = [](const std::string& parameter, const std::string& rule) {
        return run("initialValue : -1 arithmetic : standard", rule + "\n[parameters]\n" + parameter, 1);
    };
    CHECK(valueWith("gamma : 0.25", "rule : gamma 1 { t }").finalValues == "0.25");
    CHECK(valueWith("max : 3", "rule : { max(max, 1) + max } 1 { t }").finalValues == "6");
    const std::string draw = GENERATE("rule : beta(2,3) 1 { t }", "rule : beta (2,3) 1 { t }", "rule : { e } 1 { t }");
    CHECK(valueWith("beta : 7 e : 7", draw).finalValues == valueWith("other : 7", draw).finalValues);
    CHECK_THAT(problemsOf({{"m.ma", cellModel("", "rule : e 1 { t }\n[parameters]\ne : 7")}}),
               has("warning: 'e' cannot name a parameter: it is built in, and rules get the built-in value"));
}

TEST_CASE("a sum leaves out the offsets that wrap round to the cell itself", "[corrections]") {
    Scratch scratch;
    scratch.write("m.ma", cellModel("dim : (1,5) border : wrapped neighbors : vonNeumann(1) initialRange : (0,0) 8",
                                    "rule : { sum(n for n) + mean(n for n) + 100 * count(t for n) } 100 { t }"));
    CHECK(valuesOf(scratch, "100ms") == "200,212,200,200,212\n");
    CHECK(valuesOf(scratch, "100ms", "--semantics 2") == "420,410,400,400,410\n");
}

TEST_CASE("a space has its own tolerance, which -d overrides", "[corrections]") {
    Scratch scratch;
    scratch.write("m.ma", tracer("initialRange : (0,1) 4e-9 tolerance : 0"));
    CHECK(valuesOf(scratch, "100ms", GENERATE("--engine interpreter", "")) == "1e-09,2e-09,1e-09\n");
    CHECK(valuesOf(scratch, "100ms", "-d1e-8") == "0,4e-09,0\n");
    CHECK(valuesOf(scratch, "100ms", "--semantics 2") == "0,4e-09,0\n");
    CHECK_THAT(problemsOf({{"m.ma", tracer("tolerance : -1")}}), has("error: the tolerance is a number, 0 or more"));
    CHECK(problemsOf({{"m.ma", tracer("tolerance : 0",
                                      "rule : 1 1 { self = 0 }\nrule : 2 1 { self = 1e-9 }\n"
                                      "rule : 3 1 { t }")}})
              .empty());
}

TEST_CASE("a run says when the default tolerance hides all changes of a port", "[corrections]") {
    Scratch scratch;
    const auto said = [&](const std::string& model, const std::string& flags = "") {
        scratch.write("m.ma", model);
        return scratch.shell("tessera run m.ma -t100s " + flags).err;
    };
    CHECK_THAT(said(tracer("initialRange : (0,1) 4e-9")),
               has("stand still because of the tolerance: their changes, of up to 2e-09, are within 1e-08"));
    CHECK_THAT(said(tracer("", "rule : { self + 1e-9 } 100 { t }")), has("stand still"));
    CHECK_THAT(said(tracer("neighborPorts : dye initialPortValue : dye 1e-9",
                           "rule : { ~out := self + 1; ~dye := 2 * ~dye; } 100 { t }")),
               has("stand still on ~dye"));
    // Values that have settled, or have decayed from a usual size, lose nothing that matters.
    CHECK_THAT(said(tracer("initialRange : (0,1) 1")), !has("warning"));
    CHECK_THAT(said(tracer("initialValue : 1", "rule : { self / 2 } 100 { t }")), !has("warning"));
    CHECK_THAT(said(tracer("initialValue : 1e-9")), !has("warning"));
    CHECK_THAT(said(tracer("initialRange : (0,1) 4e-9"), "-d1e-8"), !has("warning"));
}

}  // namespace tessera::test
