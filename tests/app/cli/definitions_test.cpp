#include "tests/support/catch.h"
#include "tests/support/models.h"
#include "tests/support/scratch.h"

namespace tessera::test {

namespace {

void writePond(Scratch& scratch, const std::string& more = "") {
    scratch.write(
        "m.ma",
        "#include(tessera/maths.inc)\n" +
            cellModel(
                "dim : (2,3) arithmetic : standard neighbors : vonNeumann initialRange : (0,0) 8 attribute : depth "
                "depth.asc \"Depth\" \"m\" table : soils soils.csv series : weather weather.csv",
                "let : inflow { sum(flux(n, self, distance(n)) for n where n~depth > 0) }\n"
                "rule : { self + inflow * soils.porosity(2)" +
                    more +
                    " } 1000 { t }\n"
                    "[functions]\nfunction : flux(from, to, gap) { slope := (from - to) / gap; clamp(slope, -1, 1) }"));
    scratch.write("depth.asc", "ncols 3\nnrows 2\nxllcorner 500000\nyllcorner 0\ncellsize 16\n1 2 0\n3 4 5\n");
    scratch.write("soils.csv", "code,name,porosity\n1,clay,0.1\n2,sand,0.4\n");
    scratch.write("weather.csv", "time,rain\n2026-07-01 00:00:00,0\n2026-07-01 00:00:03,2\n");
}

}  // namespace

TEST_CASE("explain shows each local name, each call with its arguments, and each neighbour's share") {
    Scratch scratch;
    writePond(scratch, " + weather.rain");
    const std::string text = scratch.output("tessera explain m.ma --cell 0,1 --at 0");
    CHECK_THAT(text, has("inflow  ->  0.5\n") && has("for n = (0,-1)  ->  0.5\n") &&
                         has("for n = (-1,0)  ->  beyond the border\n") && has("n~depth > 0  ->  false\n"));
    CHECK_THAT(text, has("from := n  ->  8\n") && has("gap := distance(n)  ->  16\n") &&
                         has("slope := (from - to) / gap  ->  0.5\n") && has("high := 1  ->  1\n"));
    CHECK_THAT(text, has("soils.porosity(2)  ->  0.4\n") && has("(0,1)~depth  ->  0\n"));
    CHECK_THAT(scratch.output("tessera explain m.ma --cell 0,1 --at 3s"), has("a new row of the series weather"));
}

TEST_CASE("a saved run holds its tables and shipped files, and exports attributes that no log has") {
    Scratch scratch;
    writePond(scratch, " + weather.rain");
    CHECK_THAT(scratch.output("tessera check m.ma"),
               has("the table soils has 2 rows, with the columns code, porosity") &&
                   has("the series weather has 2 rows, up to 00:00:03:000"));
    CHECK_THAT(scratch.output("tessera run m.ma -t6s -l --record r.tsr"), !has("depth"));
    const std::string before = scratch.output("tessera export r.tsr -o a.csv > /dev/null && cat a.csv");
    CHECK(scratch.output("rm m.ma *.csv *.asc && tessera export r.tsr -o a.csv > /dev/null && cat a.csv") == before);
    CHECK(scratch.output("tessera export r.tsr -o d.csv --port depth > /dev/null && cat d.csv") == "1,2,0\n3,4,5\n");
}

TEST_CASE("a translation writes functions, attributes, tables and graphs out") {
    Scratch scratch;
    writePond(scratch);
    scratch.write("m.ma", scratch.read("m.ma") +
                              "\n[top] components : g out : o link : o@g o [parameters] p : 3\n[g] type : graph out : "
                              "o stateVariables : v stateValues : 0 let : next { $v + square(p) } state : on 1500 "
                              "internal : on on { $v := next; ~o := $v; }");
    scratch.output("tessera translate m.ma -o plain.ma");
    CHECK_THAT(scratch.read("plain.ma"),
               !has("function") && !has("let") && !has("attribute") && !has("soils") && !has("self"));
    const std::string outputs = scratch.output("tessera run m.ma -t9s -l -LY -w0-17");
    CHECK(outputs.size() > 2000);
    CHECK(scratch.output("tessera run plain.ma -t9s -l -LY -w0-17") == outputs);
}

TEST_CASE("where there is no translation, it says why") {
    Scratch scratch;
    const auto refusal = [&](const std::string& more) {
        writePond(scratch, more);
        const ProgramResult result = scratch.shell("tessera translate m.ma");
        CHECK(result.status == 1);
        return result.err;
    };
    CHECK_THAT(refusal(" + weather.rain"), has("m.ma:9:46: error: the model has no translation: CD++ has no series"));
    CHECK_THAT(refusal(" + square(random)"), has("this draw is used more than once"));
    std::string squares = "self";
    for (int i = 0; i < 40; ++i) {
        squares = fmt::format("square({})", squares);
    }
    CHECK_THAT(refusal(" + " + squares), has("more than 4 MB of text"));
}

}  // namespace tessera::test
