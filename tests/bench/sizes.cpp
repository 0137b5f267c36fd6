#include <fstream>

#include <fmt/format.h>

#include "tests/bench/benchmarks.h"
#include "tests/bench/borders.h"
#include "tests/bench/checks.h"
#include "tests/bench/measure.h"

namespace tessera::bench {

namespace {

std::string repeated(const char* pattern, int count) {
    std::string text;
    for (int i = 0; i < count; ++i) {
        text += fmt::format(fmt::runtime(pattern), i, i + 1, i / 1000, i % 1000);
    }
    return text;
}

std::string space(const std::string& keys, const std::string& rules = "rule : 1 1 { t }") {
    return fmt::format(
        "[top] components : c in : x link : x x@c\n[c] type : cell localTransition : r in : x link : x in@c(0,0) "
        "{}\n[r]\n{}\n",
        keys, rules);
}

struct Job {
    const char* name;
    int usual;
    /// Returns the text of the model, and that of its file `side`.
    std::pair<std::string, std::string> (*files)(int size);
    /// Throws unless the run has printed what a job of that size gives.
    void (*check)(const CommandCost& run, double size);
    const char* flags = "";
};

using Texts = std::pair<std::string, std::string>;

/// Checks the run's activity: the total by which the cells' values have changed.
void expectActivity(const CommandCost& run, double expected) {
    expectNear("the activity", statistic(run.printed, "activity"), expected, 1e-8 * expected);
}

const std::array<Job, 9> jobs{
    {{"lines of a .val file", 200'000,
      [](int n) {
          return Texts(space(fmt::format("dim : ({},1000) initialCellsValue : side", n / 1000)),
                       repeated("({2},{3}) = {0}\n", n));
      },
      [](const CommandCost& run, double n) { expectActivity(run, 1 + (n - 1) * (n - 2) / 2); }},
     {"events", 100'000, [](int n) { return Texts(space("dim : (1,1)"), repeated("{1}ms x {0}\n", n)); },
      [](const CommandCost& run, double n) {
          // Each event takes the cell from 1 to its value, and the rule takes it back.
          expectActivity(run, (n - 1) * (n - 2));
      },
      "-eside"},
     {"rules", 5000,
      [](int n) {
          return Texts(space("dim : (1,1)", repeated("rule : {1} 1 {{ (0,0) = -{1} }}\n", n) + "rule : 0.5 1 { t }"),
                       "");
      },
      [](const CommandCost& run, double /*n*/) { expectActivity(run, 0.5); }},
     {"terms of an expression", 50'000,
      [](int n) { return Texts(space("dim : (1,1)", "rule : { 0" + repeated(" + {0}", n) + " } 1 { t }"), ""); },
      [](const CommandCost& run, double n) { expectActivity(run, n * (n - 1) / 2); }},
     {"macro uses", 50'000,
      [](int n) {
          return Texts("#BeginMacro(m)\n+ 1\n#EndMacro\n" +
                           space("dim : (1,1)", "rule : { 0" + repeated(" #macro(m)", n) + " } 1 { t }"),
                       "");
      },
      expectActivity},
     {"neighbours", 1000,
      [](int n) {
          return Texts(
              space("dim : (200,1000) neighbors :" + repeated(" ({2},{3})", n), "rule : { trueCount * 0 } 1 { t }"),
              "");
      },
      [](const CommandCost& run, double /*n*/) {
          expectNear("the evaluations", statistic(run.printed, "evaluations"), 200'000);
      }},
     {"queues that one job passes", 2000,
      [](int n) {
          return Texts(fmt::format("[top] in : job out : done link : job in@q0 out@q{} done", n - 1) +
                           repeated(" components : q{0}@Queue", n) + repeated(" link : out@q{0} in@q{1}", n - 1) +
                           repeated("\n[q{0}] preparation : 1ms", n),
                       "1ms job 7\n");
      },
      [](const CommandCost& run, double n) {
          const std::string line = formatTime(Time::fromMilliseconds(1 + n)) + " done 7\n";
          expect(run.printed.find(line) != std::string::npos, "the last queue should give " + line + run.printed);
      },
      "-eside -o"},
     {"pending outputs", 500'000,
      [](int n) {
          return Texts(
              space("dim : (10,10) neighbors : moore(10) zone : z { (0,0) }",
                    fmt::format("rule : {{ time }} 1e9 {{ t }} [z] rule : {{ min(time + 1, {}) }} 1 {{ t }}", n / 100)),
              "");
      },
      [](const CommandCost& run, double n) {
          // One cell counts up. At each step and at the start, it wakes all the others.
          expectActivity(run, n / 100);
          expectNear("the evaluations", statistic(run.printed, "evaluations"), n + 100);
      },
      "-t1000s"},
     {"rounds in one instant", 100'000,
      [](int n) {
          return Texts(space("dim : (1,1)", fmt::format("rule : {{ min((0,0) + 1, {}) }} 0 {{ t }}", n)), "");
      },
      expectActivity}}};

CommandCost costOfJob(const Job& job, int size) {
    const auto [model, side] = job.files(size);
    std::ofstream("sized.ma") << model;
    std::ofstream("side") << side;
    return leastCostOf(3, [&] {
        CommandCost cost = costOf(TESSERA_PROGRAM,
                                  fmt::format("run sized.ma --engine interpreter --threads 1 --stats - {}", job.flags));
        job.check(cost, size);
        return cost;
    });
}

}  // namespace

void sizes(const Choice& choice) {
    bool found = false;
    const auto compare = [&](std::string_view name, int size, const std::function<CommandCost(int)>& cost) {
        if (!name.starts_with(choice.workload)) {
            return;
        }
        found = true;
        const CommandCost usual = cost(size);
        const CommandCost large = cost(10 * size);
        fmt::print(
            "{} {}: {:.3f} s and {:.0f} MB; ten times as many take {:.1f} times as long and {:.1f} times the memory\n",
            size, name, usual.seconds, usual.peakBytes / 1e6, large.seconds / usual.seconds,
            large.peakBytes / usual.peakBytes);
    };
    for (const Job& job : jobs) {
        compare(job.name, job.usual, [&](int size) { return costOfJob(job, size); });
    }
    compare("corners of a border on a web page", 5000, costOfBorderPage);
    expect(found, "no job's name starts with " + choice.workload);
}

}  // namespace tessera::bench
