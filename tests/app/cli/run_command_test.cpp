#include <nlohmann/json.hpp>

#include "tests/support/catch.h"
#include "tests/support/models.h"
#include "tests/support/scratch.h"

namespace tessera::test {

namespace {

const std::string relay =
    "[top]\ncomponents : c\nin : x\nout : o\nlink : x x@c\nlink : o@c o\n"
    "[c]\ntype : cell\ndim : (1,2)\ndefaultDelayTime : 50\nlocalTransition : r\nin : x\nout : o\n"
    "link : x x@c(0,1)\nlink : out@c(0,1) o\n[r]\nrule : { (0,0) } 1 { t }\n";

}  // namespace

TEST_CASE("a CD++ command line writes CD++'s log and output file") {
    Scratch scratch;
    scratch.write("a.ma", relay);
    scratch.write("a.ev", "00:00:00:100 x 2.5\n");
    const std::string flags = GENERATE(as<std::string>(), "-ma.ma -ea.ev -t00:00:01:000 -la.log -oa.out -b",
                                       "run a.ma -e a.ev -t 1s -l a.log -o a.out");
    const ProgramResult result = scratch.shell("tessera " + flags);
    CHECK(result.status == 0);
    CHECK(result.out == "Simulation ended!\n");
    CHECK(scratch.read("a.out") == "00:00:00:150 o 2.5\n");
    CHECK(scratch.read("a.log") ==
          "Mensaje Y / 00:00:00:000 / c(0,0)(03) / out /      0.00000 para c(02)\n"
          "Mensaje Y / 00:00:00:000 / c(0,1)(04) / out /      0.00000 para c(02)\n"
          "Mensaje X / 00:00:00:000 / c(02) / neighborchange /      2.00000 para c(0,0)(03)\n"
          "Mensaje X / 00:00:00:000 / c(02) / neighborchange /      2.00000 para c(0,1)(04)\n"
          "Mensaje X / 00:00:00:100 / Root(00) / x /      2.50000 para top(01)\n"
          "Mensaje X / 00:00:00:100 / top(01) / x /      2.50000 para c(02)\n"
          "Mensaje X / 00:00:00:100 / c(02) / x /      2.50000 para c(0,1)(04)\n"
          "Mensaje Y / 00:00:00:150 / c(0,1)(04) / out /      2.50000 para c(02)\n"
          "Mensaje Y / 00:00:00:150 / c(02) / o /      2.50000 para top(01)\n"
          "Mensaje Y / 00:00:00:150 / top(01) / o /      2.50000 para Root(00)\n"
          "Mensaje X / 00:00:00:150 / c(02) / neighborchange /      2.00000 para c(0,1)(04)\n");
}

TEST_CASE("flags choose the kinds of message, the number format and the dialect") {
    Scratch scratch;
    scratch.write("model.ma", relay);
    scratch.write("a.ev", "0:0:0:0 x 1");
    CHECK(scratch.shell("tessera run -l -LY -w6-1 -ea.ev")
              .out.starts_with("Mensaje Y / 00:00:00:000 / c(0,0)(03) / out /    0.0 para c(02)\n"));
    CHECK(scratch.shell("tessera run -l -ea.ev").out.starts_with("Mensaje Y"));
    CHECK_THAT(scratch.shell("tessera run -LX -l").out, !has("Mensaje Y"));
    CHECK(scratch.shell("tessera run --dialect 4 -o").out == "00:00:00:000:0 o      0.00000\n");
    CHECK(scratch.shell("tessera run -s -ea.ev").err == "00:00:00:050\n");
}

TEST_CASE("--stats says which engine ran, and why if it was the interpreter") {
    Scratch scratch;
    scratch.write("a.ma", cellModel("dim : (20,20)", "rule : { (0,0) + 1 } 10 { t }"));
    scratch.write("b.ma", cellModel("dim : (20,20)", "rule : { poly(time, 1) } 10 { t }"));
    CHECK_THAT(scratch.output("tessera run a.ma -t100ms --stats -"),
               has(R"("engine": "interpreter")") && has("[c]: the run was too short to gain from compiling"));
    CHECK_THAT(scratch.output("tessera run a.ma -t100ms --stats - --engine native"),
               has(R"("engine": "native")") && !has("why"));
    CHECK_THAT(scratch.output("tessera run a.ma -t100ms --stats - --engine interpreter"), has("--engine or -r"));
    CHECK_THAT(scratch.output("tessera run b.ma -t100ms --stats - --engine native"), has("polynomials"));
}

TEST_CASE("--stats counts cells, outputs and evaluations") {
    Scratch scratch;
    scratch.write("a.ma", cellModel("dim : (2,3)", "rule : { (0,0) + 0.25 } 10 { t }"));
    const auto plain = nlohmann::json::parse(scratch.shell("tessera run a.ma -t100ms --stats -").out);
    CHECK(plain["cells"] == 6);
    CHECK(plain["outputs"] == 60);
    CHECK(plain["evaluations"] == 66);
    CHECK(plain["seconds"] > 0);
    CHECK(nlohmann::json::parse(
              scratch.shell("tessera run a.ma -t100ms -q1 -c00:00:00:010 --stats -").out)["outputs"] == 12);
}

TEST_CASE("a broken model gives located errors and status 1, and leaves an earlier log alone") {
    Scratch scratch;
    scratch.write("a.ma", cellModel("", "rule : 1 1 { (0,0) = }"));
    scratch.write("a.log", "earlier");
    const ProgramResult result = scratch.shell(GENERATE("tessera check a.ma", "tessera run a.ma -la.log"));
    CHECK(result.status == 1);
    CHECK(
        result.err ==
        "a.ma:7:22: error: expected a value, but found '}'\n    rule : 1 1 { (0,0) = }\n                         ^\n");
    CHECK(scratch.read("a.log") == "earlier");
}

TEST_CASE("a run that fails keeps its log up to the error") {
    Scratch scratch;
    scratch.write("a.ma", cellModel("", "rule : 1 10 { (0,0) = 0 }"));
    const ProgramResult result = scratch.shell("tessera run a.ma -la.log");
    CHECK(result.status == 1);
    CHECK_THAT(result.err, has("a.ma:6:1: error: at 00:00:00:010, no rule"));
    CHECK_THAT(scratch.read("a.log"), has("Y / 00:00:00:010"));
}

TEST_CASE("the exit status tells a wrong command line from wrong input") {
    Scratch scratch;
    scratch.write("a.ma", relay);
    const auto [arguments, status, message] = GENERATE(table<std::string, int, std::string>({
        {"--version", 0, "tessera 0."},
        {"--help", 0, "check"},
        {"run --help", 0, "--stats"},
        {"check a.ma", 0, "no errors"},
        {"run a.ma -vtrace", 0, "-v is ignored"},
        {"run none.ma", 1, "none.ma:1:1: error: cannot read this file"},
        {"run a.ma -enone.ev", 1, "none.ev:1:1: error"},
        {"run a.ma -lno/folder/a.log", 1, "cannot write no/folder/a.log"},
        {"", 2, "name a command"},
        {"chek a.ma", 2, "did you mean 'check'?"},
        {"run a.ma --fast", 2, "--fast"},
        {"run a.ma -t100", 2, "-t: '100' is not a time"},
        {"run a.ma -q-1", 2, "0 or more"},
        {"run a.ma -y0.5", 2, "need -q or -Q"},
        {"run a.ma -q1 -Q1", 2, "give one of them"},
        {"run a.ma -q1 -c5ms", 2, "needs a stop time"},
        {"run a.ma --look-ahead", 2, "needs -q or -Q"},
        {"run a.ma -Q1 --hysteresis 1", 2, "-Q has a hysteresis of its own"},
        {"run a.ma -q1 --hysteresis 1 -y0.5", 2, "needs fixed levels"},
        {"run a.ma -q1 -Y1", 2, "must be below 1"},
        {"run a.ma -q1 '-i(S,S,S:0)'", 2, "-i selects no cell"},
        {"run a.ma --integrator qss2", 2, "this model has none"},
        {"run a.ma --integrator euler -t1s", 2, "need a time step"},
        {"run a.ma --set rain=1", 2, "the model has no parameter 'rain'"},
        {"run a.ma -la.ma", 2, "is an input"},
    }));
    const ProgramResult result = scratch.shell("tessera " + arguments);
    INFO(arguments);
    CHECK(result.status == status);
    CHECK_THAT(result.out + result.err, has(message));
}

TEST_CASE("on a terminal, a long run shows its progress, and Ctrl-C leaves a usable log") {
    Scratch scratch;
    scratch.write("a.ma", cellModel("dim : (300,300) stateVariables : n zone : z { (0,0) } neighbors : (0,0)",
                                    "rule : { } 1 { t }\n[z] rule : { time + 1 } 1 { t }"));
    const ProgramResult result = scratch.shell(
        "script -qec 'timeout --foreground --preserve-status -sINT 2 tessera run a.ma -t1000d -c1ms -la.log -LY' "
        "/dev/null");
    CHECK(result.status == 130);
    CHECK_THAT(result.out, has("]   0%") && has("interrupted at"));
    CHECK(scratch.read("a.log").ends_with("para c(02)\n"));
}

}  // namespace tessera::test
