#include "tests/support/catch.h"
#include "tests/support/graphs.h"
#include "tests/support/scratch.h"

namespace tessera::test {

namespace {

/// In each step, the second group of the right cell grows by 10.
void runGroups(Scratch& scratch, const std::string& flags = "") {
    scratch.write("m.ma", cellModel("dim : (1,2) arithmetic : standard neighborPorts : s[3] stateVariables : h[2,10]\n"
                                    "stateValues : 1 initialPortValue : s { [1, 2, 4] * (cellPos(1) + 1) }\n"
                                    "attribute : w[2] { [3, 5] }",
                                    "rule : { ~s := ~s + [0, 10 * cellPos(1), 0]; } 100 { t }"));
    scratch.output("tessera run m.ma -t200ms --record m.tsr -lm.log " + flags);
}

}  // namespace

TEST_CASE("extract gives an element of an array or its sum, of a saved run and of a log", "[arrays]") {
    Scratch scratch;
    runGroups(scratch);
    const std::string source = GENERATE("m.tsr", "m.log", "m.log -m m.ma");
    const auto column = [&](const std::string& port) {
        return scratch.output(fmt::format(
            "tessera extract {} --cell 0,1 --port '{}' | sed 's/.*,//' | tr -d '\"' | xargs", source, port));
    };
    CHECK(column("s") == "1)~s 14 24 34\n");
    CHECK(column("s!1") == "1)~s!1 4 14 24\n");
    CHECK(column("S[1]") == column("s!1"));
    CHECK_THAT(scratch.shell("tessera extract " + source + " --port s[3]").err, has("s (s!0 to s!2)"));
}

TEST_CASE("exports and interventions take the sums and the elements of arrays", "[arrays]") {
    Scratch scratch;
    runGroups(scratch, "--intervene '150ms@c(0,0)~s[2]=100'");
    scratch.output("tessera export m.tsr --port s -o s.asc && tessera export m.tsr --port w -o w.asc");
    CHECK(scratch.output("tail -qn1 s.asc w.asc | xargs") == "103.0 34 8.0 8\n");
    CHECK_THAT(scratch.shell("tessera run m.ma --intervene '1s@c(0,0)~s=1'").err, has("'s' is an array; set one"));
}

TEST_CASE("tools take the numbered fields of a graph as an array, in a model that has arrays", "[arrays][graphs]") {
    Scratch scratch;
    scratch.write("cells.csv", "name,x,y,people_0,people_1\na,0,0,3,4\n");
    const auto extract = [&](const std::string& keys, const std::string& port) {
        scratch.write("m.ma", graphModel("cells : cells.csv edges : within 1 " + keys));
        return scratch.output("tessera run m.ma --record m.tsr >/dev/null && tessera extract m.tsr --at 0 --port '" +
                              port + "'");
    };
    CHECK(extract("neighborPorts : s[2]", "people").ends_with(",7\n"));
    CHECK(extract("neighborPorts : s[2]", "people[1]").ends_with(",4\n"));
    CHECK(extract("", "people_1").ends_with(",4\n"));
}

TEST_CASE("threads leave the values of arrays as they are", "[arrays][threads]") {
    Scratch scratch;
    scratch.write("m.ma", cellModel("dim : (500,500) neighbors : moore arithmetic : standard neighborPorts : s[2]\n"
                                    "initialPortValue : s { [random, random] }",
                                    "rule : { ~s := mean(n~s for n) * [1, argmin(n~s!0 for n)~s!1]; } 1 { t }"));
    scratch.output(
        "for n in 1 2; do tessera run m.ma -t5ms --engine native --threads $n --record $n.tsr && "
        "tessera export $n.tsr --port s -o $n.csv; done && cmp 1.csv 2.csv");
    CHECK(scratch.read("2.csv").size() > 500 * 500);
}

TEST_CASE("the inspector shows an array on few lines", "[arrays]") {
    Scratch scratch;
    runGroups(scratch);
    const std::string told = scratch.output("tessera explain m.ma -t100ms --cell 0,1 | tr -s ' '");
    CHECK_THAT(told, has("[2, 14, 8], sum 24") && has("20 elements, sum 20") && has("$h!0!6 to !1!1"));
}

}  // namespace tessera::test
