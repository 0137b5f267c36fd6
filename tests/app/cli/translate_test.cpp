#include "tests/support/catch.h"
#include "tests/support/models.h"
#include "tests/support/scratch.h"

namespace tessera::test {

namespace {

void checkSameTrace(Scratch& scratch, const std::string& model, const std::string& flags) {
    scratch.output("tessera translate -o square.ma " + model);
    const std::string native = scratch.output(fmt::format("tessera run {} -l -LY -w0-17 {}", model, flags));
    CHECK(native.size() > 10'000);
    CHECK((scratch.output("tessera run square.ma -l -LY -w0-17 " + flags) == native));
    CHECK_THAT(scratch.read("square.ma"), !has("lattice") && !has("[1]") && !has("#"));
}

}  // namespace

TEST_CASE("a translated fire has the trace of its original") {
    Scratch scratch;
    const std::string name = GENERATE("fire-hexagonal", "fire-triangular");
    checkSameTrace(scratch, projectFile(fmt::format("models/{0}/{0}.ma", name)), "-t2h");
}

TEST_CASE("so has the fire on terrain, with its functions, its table and its attributes that are ?") {
    Scratch scratch;
    checkSameTrace(scratch, projectFile("models/fire-terrain/fire-terrain.ma"), "-t2h");
}

TEST_CASE("a translation keeps counts, borders, zones and layers") {
    Scratch scratch;
    const std::string lattice = GENERATE("hexagonal", "triangular");
    const std::string border = GENERATE("wrapped", "nowrapped");
    scratch.write("m.ma", cellModel(fmt::format("dim : (8,10,2) lattice : {} border : {} neighbors : vonNeumann(1) "
                                                "initialRange : (3,3,0)..(4,5,0) 1 zone : wall {{ (0,0,0)..(1,1,1) }}",
                                                lattice, border),
                                    "rule : 1 10 { odd(trueCount + undefCount) or [2] = 1 and [0] = 0 } rule : 0 10 { "
                                    "t } [wall] rule : { [1] } 10 { t }"));
    checkSameTrace(scratch, "m.ma", "-t300ms");
}

TEST_CASE("every quantizer treats other lattices as it does their translations") {
    Scratch scratch;
    const std::string lattice = GENERATE("hexagonal", "triangular");
    scratch.write(
        "m.ma",
        cellModel("dim : (6,6) arithmetic : standard border : wrapped initialRange : (2,2) 900 lattice : " + lattice,
                  "rule : { ([0] * 7 + [1] + [2] + [3]) / 10 } 1 { t }"));
    for (const std::string flags : {"-q1", "-Q1", "-q1 --hysteresis 1", "-q1 -y0.5", "-q1 -Y0.5", "-q1 --look-ahead"}) {
        INFO(flags);
        checkSameTrace(scratch, "m.ma", "-t200ms -c1ms " + flags);
    }
}

TEST_CASE("a rule that assigns to an undeclared variable is translated, with its warning") {
    Scratch scratch;
    scratch.write("m.ma", cellModel("dim : (2,2) lattice : hexagonal",
                                    "rule : { ~out := 1; } { $v := 2; } 1 { (0,0) < 0 } rule : { (0,0) + 1 } 1 { t }"));
    CHECK_THAT(scratch.shell("tessera translate m.ma").err, has("'v' is not among the stateVariables"));
    checkSameTrace(scratch, "m.ma", "-t200ms");
}

TEST_CASE("translating rules that could notice a spare wake-up gets a warning") {
    Scratch scratch;
    scratch.write("m.ma", cellModel("dim : (2,2) lattice : hexagonal", "rule : { random } 1 { t }"));
    CHECK_THAT(scratch.shell("tessera translate m.ma").err, has("warning") && has("woken"));
}

}  // namespace tessera::test
