#include "tests/support/catch.h"
#include "tests/support/models.h"

namespace tessera::test {

namespace {

/// A model with all the keys that CD++ demands.
std::string modelForCdpp(const std::string& keys, const std::string& rules = "rule : { (0,0) } 1 { t }") {
    return cellModel(
        keys +
            " dim : (2,2) delay : transport defaultDelayTime : 1 border : wrapped neighbors : c(0,0) initialValue : 0",
        rules);
}

}  // namespace

TEST_CASE("a model for CD++ is warned of each difference that touches it, until it accepts them") {
    const std::string rules = "rule : { ~p := 1; } 1 { t }";
    const auto [keys, body, warning] = GENERATE_COPY(table<std::string, std::string, std::string>({
        {"neighborPorts : p zone : r { (0,1) }", rules, "zero coordinate"},
        {"neighborPorts : p neighbors : c(0,1) c(0,-1)", rules, "wraps onto the same cell"},
        {"initialCellsValue : m.val", "rule : 1 1 { t }", "m.val:2:1: warning: this line applies"},
        {"", "rule : { random } 1 { t }", "other random numbers"},
    }));
    const auto problemsWith = [&, keys = keys, body = body](const std::string& more) {
        return problemsOf({{"m.ma", modelForCdpp(keys + more, body)}, {"m.val", "(0,0) = 1\n(0,1) = 2"}});
    };
    CHECK_THAT(problemsWith(""), has(warning) && !has("error"));
    CHECK(problemsWith(" arithmetic : cdpp").empty());
}

TEST_CASE("a model on which the two agree gets no warning") {
    CHECK(problemsOf({{"m.ma", modelForCdpp("zone : r { (0,1) } initialCellsValue : m.val")}, {"m.val", "(0,0) = 1\n"}})
              .empty());
}

TEST_CASE("neighborChange is CD++'s name for the default port") {
    CHECK(run("", "rule : { (0,0)~neighborChange + 1 } 10 { t }", 20).outputs == "10 (0,0) 1; 20 (0,0) 2");
}

TEST_CASE("a section may begin right after a link, and a # comment may stand between links") {
    CHECK(problemsOf({{"m.ma",
                       "[top] components : q@Queue in : i out : o link : i in@q\n# and back\nlink : out@q o[q] "
                       "preparation : 1s"}})
              .empty());
}

TEST_CASE("a stray word in a file of variables is 0") {
    const Files files{{"m.ma", cellModel("stateVariables : a b stateValues : 1 1 initialVariablesValue : m.var",
                                         "rule : { $a + $b } 1 { t }")},
                      {"m.var", "(0,0) = 6 '4\n"}};
    CHECK_THAT(problemsOf(files), has("m.var:1:11: warning:"));
    CHECK(run(files, 5).finalValues == "6");
}

TEST_CASE("a port that a built-in class lacks points to classes of the user's own") {
    CHECK_THAT(problemsOf({{"m.ma", "[top] components : q@Queue in : i link : i ticket@q [q] preparation : 1s"}}),
               has("no input port 'ticket'") && has("tessera build"));
}

TEST_CASE("a long step of a QSS model of CD++ 4 is pointed out") {
    const auto problemsUntil = [](double stop) {
        return run({{"m.ma",
                     cellModel("dialect : 4", "rule : 0 1 { t }") +
                         "[top] components : x@QSS1 link : out@x in@x [x] x0 : 1 dQRel : 0 dQMin : 0.1 gain : -0.001"}},
                   stop)
            .problems;
    };
    CHECK(problemsUntil(50'000).empty());
    CHECK_THAT(problemsUntil(150'000), has("x has waited a minute or more"));
}

}  // namespace tessera::test
