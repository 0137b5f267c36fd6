#include "tests/support/random_models.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "engine/base/text.h"
#include "engine/language/functions.h"

namespace tessera::test {

// Braces around arguments fix the order in which they draw their numbers.

namespace {

std::string join(std::initializer_list<std::string> parts) {
    return fmt::format("{}", fmt::join(parts, ""));
}

}  // namespace

std::string RandomModels::pick(const std::string& words) {
    const auto choices = splitWords(words);
    return std::string(choices[below(static_cast<int>(choices.size()))]);
}

std::map<std::string, std::string> RandomModels::filesOf(const std::string& model) {
    std::string large = "key,c\n";
    for (int key = -3; key < 30; ++key) {
        large += fmt::format("{},{}\n", key, key * 7 % 5);
    }
    return {{"m.ma", model},
            {"small.csv", "key,c\n0,2\n1,\n2,0.25\n3,-1\n"},
            {"large.csv", large},
            {"s.csv", "time,c\n0,1\n20ms,3\n33ms,3\n60ms,0.5\n70ms,2\n111ms,0\n"}};
}

std::string RandomModels::leaf() {
    if (extended_ && chance(45)) {
        return pick(names_);
    }
    if (chance(55)) {
        return join({pick(neighbours_), ports_ && chance(30) ? "~a" : ""});
    }
    return variables_ && chance(30) ? pick("$u $v")
                                    : pick(
                                          "0 1 2 3 0.5 -1 -0.25 7 1e-9 1e300 ? inf time cellPos(0) cellPos(1) "
                                          "trueCount falseCount undefCount");
}

std::string RandomModels::extendedValue(int depth) {
    if (chance(20)) {
        return join({pick("small large"), ".c(trunc(", value(depth - 1), "))"});
    }
    if (loops_ == 2 || chance(25)) {
        return join(
            {hasFunction_ ? "g(" + pick(neighbours_ + " self") : "min(1", ", ", value(depth - 1), ", ", leaf(), ")"});
    }
    const std::string outer = names_;
    const std::string n = fmt::format("n{}", loops_++);
    names_ = fmt::format("self {0} {0} {0}~h east({0}) north({0}) distance({0}) {1}", n, loops_ > 1 ? "n0" : "2");
    const std::string form = pick("sum sum min max mean count any all");
    const bool logical = form[0] == 'a';
    const std::string text = join({form, "(", logical || form == "count" ? condition(depth - 1) : value(depth - 1),
                                   " for ", n, chance(50) ? " where " + condition(0) : "", ")"});
    names_ = outer;
    --loops_;
    return logical ? "ifu(" + text + ", 1, 0, 2)" : text;
}

std::string RandomModels::definitions() {
    names_ = "self ~h cell cell~h east(cell) x y";
    std::string text = join({"[functions] function : g(cell, x, y) { z := ", value(1), "; z + ", value(2), " }\n"});
    hasFunction_ = true;
    names_ = "self ~h ~k s.c";
    for (const std::string section : {"r", "z"}) {
        text += join({"[", section, "] let : w { ", value(2), " }\n"});
    }
    names_ += " w w";
    return text +
           "[c] table : small small.csv table : large large.csv series : s s.csv\nattribute : h { remainder(cellPos(0) "
           "+ 2 * cellPos(1), 3) + self }\nattribute : k { trunc(4 * random) + sum(n + n~h * east(n) for n) }\n";
}

std::string RandomModels::value(int depth) {
    if (extended_ && depth > 0 && chance(20)) {
        return extendedValue(depth);
    }
    const int kind = depth <= 0 ? 0 : below(12);
    if (kind < 2) {
        return leaf();
    }
    if (kind < 7) {
        return join({"(", value(depth - 1), " ", pick("+ + - * /"), " ", value(depth - 1), ")"});
    }
    if (kind < 9) {
        const bool three = chance(30);
        return join({three ? "ifu(" : "if(", condition(depth - 1), ", ", value(depth - 1), ", ", value(depth - 1),
                     three ? ", " + leaf() : "", ")"});
    }
    if (kind == 9) {
        const std::string name = pick("min max abs sqrt trunc truncUpper round fractional stateCount -");
        return join({name, "(", value(depth - 1), name[0] == 'm' ? ", " + value(depth - 1) : "", ")"});
    }
    using Form = language::Function::Form;
    const language::Function& function = language::functions()[below(static_cast<int>(language::functions().size()))];
    if ((function.form != Form::Pure && (function.form != Form::Random || continuous_)) ||
        function.name.ends_with("rime")) {
        return !continuous_ && chance(10) ? "getArg(1)" : leaf();
    }
    const std::size_t arguments = function.parameterTypes().size();
    return join({std::string(function.name), "(", arguments > 0 ? value(depth - 1) : "",
                 arguments > 1 ? ", " + value(depth - 1) : "", ")"});
}

std::string RandomModels::condition(int depth) {
    const int kind = below(depth <= 0 ? 6 : 10);
    if (kind < 5) {
        return join({value(depth - 1), " ", pick("= != < <= > >="), " ", value(depth - 1)});
    }
    if (kind == 5) {
        return join({pick("even odd isInt isUndefined"), "(", value(depth - 1), ")"});
    }
    return kind == 6 ? join({"not (", condition(depth - 1), ")"})
                     : join({"(", condition(depth - 1), ") ", pick("and and and or or xor imp eqv"), " (",
                             condition(depth - 1), ")"});
}

std::string RandomModels::rules() {
    // Results stay small and defined most of the time, so that the cells stay busy and differ.
    const auto result = [this] {
        const std::string raw = value(3);
        return chance(15) && !continuous_ ? raw
                                          : join({"if(abs(", raw, ") < 1e6, remainder(", raw, " + cellPos(1) * ",
                                                  pick("0 1 0.37"), ", 5), 1)"});
    };
    std::string text;
    for (int left = below(4); left >= 0; --left) {
        const std::string when = left == 0 ? "t" : condition(2);
        if (continuous_) {
            text += join({"derivative : { ~out := 30 * ", result(), "; ", variables_ ? "$u := " + result() + "; " : "",
                          "} { ", when, " }\n"});
            continue;
        }
        text += join({"rule : { ", chance(90) ? "~out := " + result() + "; " : "",
                      ports_ && chance(60) ? "~a := " + result() + "; " : "", "} ",
                      variables_ && chance(70)
                          ? join({"{ $u := ", result(), "; $v := $u + ", chance(5) ? "setArg(1, 2)" : leaf(), "; } "})
                          : "",
                      "{ ", pick(delays_), " } { ", when, " }\n"});
    }
    return text;
}

std::string RandomModels::model() {
    const std::string lattice = pick("square square square hexagonal triangular");
    axes_ = lattice == "square" && chance(20) ? 3 : 2;
    ports_ = chance(30);
    variables_ = chance(30);
    continuous_ = chance(12);
    neighbours_ = axes_ == 3 ? "(0,0,0) (0,1,0) (-1,0,0) (0,0,1)" : "(0,0) (0,0) (0,1) (-1,0) (1,-1) (0,-2)";
    neighbours_ = lattice == "square" ? neighbours_ : "[0] [0] [1] [2] [3]";
    delays_ = chance(55)             ? "10"
              : pick("0 1 2") == "0" ? "10 10 10 10 5 inf"
                                     : "10 10 10 20 3 2.5 5+cellPos(0) if(time=30,0,10)";
    const std::string rest = axes_ == 3 ? ",1" : "";
    return join(
        {"[top] components : c ",
         chance(25) && !continuous_ ? "g@ConstGenerator link : out@g in@c [g] frequency : " + pick("10ms 17ms") : "",
         "\n[c] type : cell lattice : ",
         lattice,
         " dim : (",
         pick("4 12 30"),
         ",",
         pick("6 22 70"),
         axes_ == 3 ? ",2" : "",
         ") neighbors : ",
         neighbours_,
         " border : ",
         pick("wrapped nowrapped"),
         " delay : ",
         pick("transport transport inertial"),
         " dialect : ",
         pick("classic 4"),
         " arithmetic : ",
         pick("cdpp standard"),
         "\nin : in link : in in@c(1,1",
         rest,
         ") defaultDelayTime : ",
         pick("0 10 4"),
         " initialRange : (2,2",
         rest,
         ")..(3,4",
         rest,
         ") 1 localTransition : r",
         ports_ ? " neighborPorts : a" : "",
         variables_ ? " stateVariables : u v stateValues : 0 1" : "",
         chance(30) ? " zone : z { (0,0" + rest + ")..(2,5" + rest + ") }" : "",
         "\n",
         extended_ ? definitions() : "",
         "[r]\n",
         rules(),
         "[z]\n",
         rules()});
}

std::string RandomModels::flags() {
    std::string flags = join({"--max-rounds 20 --seed ", pick("0 1 2"), chance(15) ? " -d" + pick("0 0.3") : ""});
    if (continuous_) {
        return flags + " --integrator " +
               (chance(25) ? "euler --step 5ms" : pick("qss1 qss2 qss3 liqss1 liqss2") + " -q0.5");
    }
    if (chance(45)) {
        flags += std::array{" -q0.7",           " -Q1", " -q1 -y0.5", " -Q0.5 -Y0.3", " -q1 --hysteresis 0.6",
                            " -q1 --look-ahead"}[below(6)];
        flags += chance(25) ? (axes_ == 3 ? " -i(S,S,S:0)" : " -i(N:1,S)") : "";
    }
    flags += chance(35) ? " -c" + pick("10ms 10ms 7ms 25ms auto") : "";
    return flags +
           (chance(20) ? join({" --intervene ", pick("40ms 45ms"), "@c(1,2", axes_ == 3 ? ",0" : "", ")=3"}) : "");
}

}  // namespace tessera::test
