#include <fstream>

#include <fmt/format.h>

#include "tests/bench/benchmarks.h"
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
    /// The model, and its file `side`.
    std::pair<std::string, std::string> (*files)(int size);
    const char* flags = "";
};

using Texts = std::pair<std::string, std::string>;

const std::array<Job, 9> jobs{
    {{"lines of a .val file", 200'000,
      [](int n) {
          return Texts(space(fmt::format("dim : ({},1000) initialCellsValue : side", n / 1000)),
                       repeated("({2},{3}) = {0}\n", n));
      }},
     {"events", 100'000, [](int n) { return Texts(space("dim : (1,1)"), repeated("{1}ms x {0}\n", n)); }, "-eside"},
     {"rules", 5000,
      [](int n) {
          return Texts(space("dim : (1,1)", repeated("rule : {1} 1 {{ (0,0) = -{1} }}\n", n) + "rule : 0 1 { t }"), "");
      }},
     {"terms of an expression", 50'000,
      [](int n) { return Texts(space("dim : (1,1)", "rule : { 0" + repeated(" + {0}", n) + " } 1 { t }"), ""); }},
     {"macro uses", 50'000,
      [](int n) {
          return Texts("#BeginMacro(m)\n+ 1\n#EndMacro\n" +
                           space("dim : (1,1)", "rule : { 0" + repeated(" #macro(m)", n) + " } 1 { t }"),
                       "");
      }},
     {"neighbours", 1000,
      [](int n) {
          return Texts(
              space("dim : (200,1000) neighbors :" + repeated(" ({2},{3})", n), "rule : { trueCount * 0 } 1 { t }"),
              "");
      }},
     {"linked components", 2000,
      [](int n) {
          return Texts("[top]" + repeated(" components : q{0}@Queue", n + 1) + repeated(" link : out@q{0} in@q{1}", n) +
                           repeated("\n[q{0}] preparation : 1ms", n + 1),
                       "");
      }},
     {"pending outputs", 500'000,
      [](int n) {
          return Texts(
              space("dim : (10,10) neighbors : moore(10) zone : z { (0,0) }",
                    fmt::format("rule : {{ time }} 1e9 {{ t }} [z] rule : {{ min(time + 1, {}) }} 1 {{ t }}", n / 100)),
              "");
      },
      "-t1000s"},
     {"rounds in one instant", 100'000, [](int n) {
          return Texts(space("dim : (1,1)", fmt::format("rule : {{ min((0,0) + 1, {}) }} 0 {{ t }}", n)), "");
      }}}};

}  // namespace

void sizes(const Choice& /*choice*/) {
    for (const Job& job : jobs) {
        const auto cost = [&](int size) {
            const auto [model, side] = job.files(size);
            std::ofstream("sized.ma") << model;
            std::ofstream("side") << side;
            CommandCost last;
            last.seconds = bestOf(3, [&] {
                last = costOf(TESSERA_PROGRAM,
                              fmt::format("run sized.ma --engine interpreter --threads 1 {}", job.flags), true);
                return last.seconds;
            });
            return last;
        };
        const CommandCost usual = cost(job.usual);
        const CommandCost large = cost(10 * job.usual);
        fmt::print(
            "{} {}: {:.3f} s and {:.0f} MB; ten times as many take {:.1f} times as long and {:.1f} times the memory\n",
            job.usual, job.name, usual.seconds, usual.peakBytes / 1e6, large.seconds / usual.seconds,
            large.peakBytes / usual.peakBytes);
    }
}

}  // namespace tessera::bench
