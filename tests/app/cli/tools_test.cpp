#include "tests/support/catch.h"
#include "tests/support/models.h"
#include "tests/support/scratch.h"

namespace tessera::test {

namespace {

/// Two cells that grow by 1 and by 0.25 every 100 ms, with their log and their saved run, exact and quantized.
Scratch& withRuns(Scratch& scratch) {
    scratch.write("m.ma", cellModel("dim : (1,2)", "rule : { (0,0) + if(cellPos(1) = 0, 1, 0.25) } 100 { t }"));
    scratch.output(
        "tessera run m.ma -t400ms -lm.log --record m.tsr && tessera run m.ma -t400ms -q1 -c100ms -lq.log --record "
        "q.tsr");
    return scratch;
}

}  // namespace

TEST_CASE("extract, error and activity read saved runs, logs and drawlog files alike") {
    Scratch scratch;
    withRuns(scratch).output("tessera draw m.log -o m.drw && tessera draw q.tsr -o q.drw");
    const std::string kind = GENERATE(as<std::string>(), "tsr", "log", "drw");
    CHECK_THAT(scratch.output("tessera extract m." + kind + " 0 1"),
               has("(0,1)\"\n00:00:00:000,0,0\n00:00:00:100,100,0.25\n") && has("400,400,1\n"));
    CHECK_THAT(scratch.output("tessera extract q." + kind + " '(0,0)..(0,1)' --every 250ms"),
               has("\n00:00:00:000,0,0,0\n00:00:00:250,250,2,0\n"));
    const ProgramResult error = scratch.shell("tessera error m.log q." + kind);
    CHECK(error.out ==
          "sample,time,relative,accumulated_relative,absolute,accumulated_absolute\n0,00:00:00:000,0,0,0,0\n"
          "1,00:00:00:100,0.5,0.5,0.125,0.125\n2,00:00:00:200,0.5,1,0.25,0.375\n3,00:00:00:300,0.5,1.5,0.375,0.75\n"
          "4,00:00:00:400,0,1.5,0,0.75\n");
    CHECK_THAT(error.err, has("left out of the relative error (0 or ?): 2"));
    CHECK_THAT(scratch.output("tessera activity --each-cell -q0.5 m." + kind), has("(0,1)\",1,4,2\ntotal,5,8,10\n"));
}

TEST_CASE("draw has drawlog's flags and layout") {
    Scratch scratch;
    scratch.write("m.ma", cellModel("dim : (1,2,2) initialRange : (0,1,0) ?",
                                    "rule : 1 100 { cellPos(2) = 1 }\nrule : { } 0 { t }"));
    scratch.output("tessera run m.ma --record m.tsr -lm.log");
    CHECK(scratch.output("tessera draw m.tsr -w3 -p0 -t00:00:00:100") ==
          "Line : 1 - Time: 00:00:00:100\n       0  1        0  1 \n    +------+    +------+\n   0|  0  ?|   0|  1  "
          "1|\n    +------+    +------+\n\n");
    CHECK(scratch.output("tessera draw -mm.ma -cc -lm.log -w2 -p0 -f2 -0 -i50") == "\n    \n\n    \n\n 1 1\n");
    CHECK(std::ranges::count(scratch.output("cat m.log | tessera draw -e1"), 'L') == 1);
    CHECK_THAT(scratch.output("tessera draw m.log | tessera extract - --at 100ms"), has(",100,0,1,,1\n"));

    scratch.write("m.ma", cellModel("dim : (1,1,1,2)", "rule : { cellPos(3) + 0.5 } 0 { t }"));
    CHECK(scratch.output("tessera run m.ma --record m.tsr >/dev/null && tessera draw m.tsr") ==
          "Line : 1 - Time: 00:00:00:000\n\t(0,0,0,0) = 0.5\n\t(0,0,0,1) = 1.5\n\n\n");
    CHECK_THAT(scratch.output("tessera draw m.tsr | tessera extract -"), has(",0,0.5,1.5\n"));
}

TEST_CASE("logs of every layout are read, with initial values from the model") {
    Scratch scratch;
    scratch.write("m.ma", cellModel("dim : (1,2) initialValue : 7", "rule : 1 1 { t }"));
    scratch.write("log01",
                  "0 / L / Y / 00:00:00:100:0 / c(0,1)(03) / out /      2.50000 / c(01)\n << 0 / L / Y / "
                  "00:00:00:100:0 / c(01) / o / 1 / top(04)\n");
    scratch.write("log02", "0 / L / X / 00:00:00:000:0 / c(01) / neighborchange /      0.00000 / c(0,0)(02)\n");
    scratch.write("m.log", GENERATE(as<std::string>(),
                                    "Mensaje I / 00:00:00:000 / c(02) para c(0,0)(03)\r\nMensaje Y / 00:00:00:100 / "
                                    "c(0,1)(04) / out /      2.50000 para c(02)\r\n",
                                    "Message D / 00:00:00:000 / c(0,0)(03) / ... to c(02)\nMessage Y / 00:00:00:100 / "
                                    "c(0,1)(04) / out / 2.5 to c(02)",
                                    "0 / L / I / 00:00:00:000 / Root(00) for top(04)\n0 / L / Y / 00:00:00:100 / "
                                    "c(0,1)(03) / out /      2.50000 for c(01)\n",
                                    "[logfiles]\nc : elsewhere/log01 \nc(0,0) : log02 \n"));
    CHECK_THAT(scratch.output("tessera extract m.log -m m.ma"), has("\n00:00:00:000,0,7,7\n00:00:00:100,100,7,2.5\n"));
    CHECK_THAT(scratch.output("tessera extract m.log"), has("\n00:00:00:100,100,,2.5\n"));
    CHECK_THAT(scratch.output("tessera count m.log"), has("its end: 2\n") && has("#Y=1\n"));
}

TEST_CASE("count gives the messages by kind, to a time or at each instant") {
    Scratch scratch;
    withRuns(scratch);
    CHECK(scratch.output("tessera count m.log 00:00:00:100") ==
          "Messages in m.log up to 00:00:00:100: 8\n#*=0\n#X=4\n#Y=4\n#D=0\n#I=0\n");
    CHECK_THAT(scratch.output("tessera count m.log d"), has("\n00:00:00:200,12,0,6,6,0,0,0,0\n"));
    // 2 × 10 wake-ups + 10 outputs + 2 × 10 evaluations + 4 × 5 rounds + 2 × (2 cells + 2).
    CHECK_THAT(scratch.output("tessera count m.tsr"), has(": 78\n") && has("#X=10\n#Y=10\n"));
}

TEST_CASE("a cut-off or foreign file is refused before any result") {
    Scratch scratch;
    withRuns(scratch).output("tessera draw m.log -o m.drw");
    const auto [make, message] = GENERATE(table<std::string, std::string>({
        {"head -c 300 m.log", "bad:4:1: error: the file is cut off in this line"},
        {"head -n 9 m.drw", "error: the file is cut off in the middle of a frame"},
        {"cat m.ma", "bad:1:1: error: this is not a saved run, a CD++ log"},
        {"true", "the file is empty"},
        {"cat m.log m.log", "bad:21:1: error: time runs backwards"},
        {"sed 's/0.25000/a quarter/' m.log", "bad:6:1: error: 'a quarter' is not a value"},
        {"sed 's/(0,1)/(0,2)/' m.log", "the runs are not of the same cells"},
        {"echo '[logfiles]'; echo 'c : gone'", "this part of the log is missing"},
    }));
    const ProgramResult result = scratch.shell("(" + make + ") > bad; tessera error m.tsr bad");
    CHECK(result.status == 1);
    CHECK(result.out.empty());
    CHECK_THAT(result.err, has(message));
}

TEST_CASE("a fitted model runs, and stays within the tolerance of what was recorded") {
    Scratch scratch;
    scratch.write("m.ma", cellModel("dim : (2,2) arithmetic : standard",
                                    "rule : { if(abs(time - 500) < 50, ?, 10 * sin(time / 100 + cellPos(1))) } { 1 + "
                                    "cellPos(0) * 0.37 } { t }"));
    const int order = GENERATE(0, 1, 4);
    scratch.output(fmt::format(
        "tessera run m.ma -t1s -q1e-9 -c1ms --record m.tsr && tessera fit m.tsr --tolerance 0.2 --order {} -o fit.ma",
        order));
    CHECK(scratch.shell("tessera run fit.ma -t1s --record fit.tsr").err.empty());
    const std::string summary = scratch.output("tessera error m.tsr fit.tsr --summary");
    const double largest = std::stod(summary.substr(summary.find("of a cell:") + 10));
    CHECK((largest <= 0.2 && largest > 0.1));
}

TEST_CASE("a sweep runs a list, each run after its reference, with the errors that error gives") {
    Scratch scratch;
    withRuns(scratch).write("list", "% standard\n-q1.0\n\n-Q 8 -y0.5 % wide\n");
    const std::string table = scratch.output("tessera sweep m.ma -t400ms -c100ms --list list");
    CHECK(table.starts_with(
        "command,method,quantum,ratio,seed,outputs,messages,evaluations,absolute_error,relative_error,"));
    CHECK_THAT(table, has("\nrun -t400ms -c100ms,none,0,0,0,8,78,10,0,0,") &&
                          has("\nrun -t400ms -c100ms -q1.0,standard,1,0,0,5,75,10,0.75,1.5,") &&
                          has("-Q8 -y0.5,hysteresis + strategy 1,8,0.5,0,1,"));
    scratch.write("list", "-q1\n-x2\n");
    CHECK_THAT(scratch.shell("tessera sweep m.ma --list list").err,
               has("list:2:1: error: '-x' is not a flag of a run"));
    CHECK_THAT(scratch.shell("tessera sweep m.ma -t1s --seeds 1 -y0.5").err, has("need -q or -Q"));
}

TEST_CASE("a sweep combines ranges of quanta, parameters and seeds, and a failed run is a row") {
    Scratch scratch;
    scratch.write("m.ma", cellModel("", "rule : { (0,0) + random } wait { t }\n[parameters] wait : 10"));
    const std::string table =
        scratch.output("tessera sweep m.ma -t1s --look-ahead --quanta 1:4:x2 --vary wait=10:30:10 --seeds 1,2");
    CHECK(std::ranges::count(table, '\n') == 1 + 2 * 3 * (3 + 1));
    CHECK_THAT(table, has(",seed,wait,outputs") && has(",standard + look-ahead,4,0,2,30,"));
    const ProgramResult failing = scratch.shell("tessera sweep m.ma -t1s --vary wait=-5,10");
    CHECK(failing.status == 1);
    CHECK_THAT(failing.out, has("the delay is -5") && has(",none,0,0,0,10,100,"));
}

TEST_CASE("an interrupted sweep picks up without repeating its finished runs") {
    Scratch scratch;
    scratch.write("m.ma", cellModel("dim : (30,30)", "rule : { random } 1 { t }"));
    const std::string sweep = "tessera sweep m.ma -t300ms --seeds 1:60 -o out.csv";
    scratch.output(sweep +
                   " --threads 1 & until grep -q '^1 ' out.csv.progress; do sleep 0.01; done; kill -9 $!; wait");
    // A row that only the journal has shows that its run was not repeated.
    scratch.output("sed -i 's/^0 .*/0 kept/' out.csv.progress");
    CHECK_THAT(scratch.shell(sweep).err, has("picking up after"));
    CHECK(std::ranges::count(scratch.read("out.csv"), '\n') == 61);
    CHECK_THAT(scratch.read("out.csv"), has("\nkept\n") && has("--seed 60,"));
    CHECK_FALSE(std::filesystem::exists(scratch / "out.csv.progress"));
}

TEST_CASE(
    "tune ends with flags that keep a share of the range or of a measure, and a saved run of them shows any time") {
    Scratch scratch;
    scratch.write("m.ma",
                  cellModel("dim : (41,41) neighbors : vonNeumann(1) arithmetic : standard zone : source { (20,20) }",
                            "rule : { self + 0.2 * sum(n - self for n) } 1000 { t }\n"
                            "[source] rule : { self + 0.2 * sum(n - self for n) + 10 } 1000 { t }\n"
                            "[measures] measure : total { sum(x for x in c) }"));
    const auto advised = [&](const std::string& budget) {
        return scratch.output("tessera tune m.ma -t1h --for outputs --within " + budget + " | tail -n 1 | tee list");
    };
    // The last three columns are the share of the range, the drift and the error of the measure.
    const auto lastColumn = [&](int back) {
        return std::stod(scratch.output(
            fmt::format("tessera sweep m.ma -t1h --list list | awk -F, 'END {{ print $(NF - {}) }}'", back)));
    };
    CHECK_THAT(advised("1%"), has("--leap") || has("--conserve"));
    CHECK((lastColumn(2) > 0.001 && lastColumn(2) < 0.015));
    CHECK_THAT(advised("0.01% --of total"), has("--leap") || has("--conserve"));
    CHECK((lastColumn(2) > 0.02 && lastColumn(0) < 1e-6));
    CHECK_THAT(scratch.shell("tessera tune m.ma -t1h --within 1% --of totl").err,
               has("no measure 'totl'") && has("total"));
    CHECK(scratch.shell("tessera tune m.ma -t1h --within 5").status == 2);

    scratch.output("tessera run m.ma -t1h -q1 --leap --record leaps.tsr");
    CHECK_THAT(scratch.output("tessera extract leaps.tsr --measure total --at 3217s"), has("32170"));
}

TEST_CASE("tune finds flags that keep to the budget, and no plain quantum nearby does better") {
    Scratch scratch;
    scratch.write("m.ma", cellModel("arithmetic : standard", "rule : { 10 * sin((time + 5) / 200) } 5 { t }"));
    const std::string answer = scratch.output("tessera tune m.ma -t3s --error 100");
    scratch.write("list", answer.substr(6, answer.find('\n') - 6));
    // Columns 6 and 9 are the outputs and the error.
    const std::string within = " | awk -F, 'NR > 2 && $9 <= 100 { print $6 }' | sort -n";
    const int tuned = std::stoi(scratch.output("tessera sweep m.ma --list list" + within));
    CHECK_THAT(answer, has(fmt::format("outputs: {} (the reference has 600)", tuned)));
    CHECK(tuned <= std::stoi(scratch.output("tessera sweep m.ma -t3s --look-ahead --quanta 0.0625:8:x2" + within)));
}

}  // namespace tessera::test
