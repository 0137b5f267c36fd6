#include "engine/language/edits/structure_text.h"
#include "tests/support/catch.h"
#include "tests/support/models.h"

namespace tessera::test {

namespace {

const std::string shop =
    "[top]\ncomponents : till@ggad\nin : in\nout : out\nlink : in coin@till\nlink : sum@till out\n[till]\nsource : "
    "till.cdd\n";
const std::string till =
    "[Top]\r\nin:Coin \r\nout:sum \r\nvar:Total \r\nstate:full Counting open \r\ninitial : open\r\n"
    "ext:open Counting Between(Coin,1,5)?1{Total=Add(Total,Coin);}\r\n"
    "ext:open full Coin?9\r\n"
    "int:Counting open sum!Compare(Total,4,-1,0,Total) \r\n"
    "int:full open sum!Total {Total=0;}\r\n"
    "open:00:00:00:01\r\nCounting:00:00:01:00\r\nfull:00:00:00:00\r\nTotal:1\r\n";
const std::string coins = "2s in 2\n4s in 7\n6s in 1\n8s in 3\n10s in 9\n12s in 9\n";
const std::string sums = "3000 out -1; 7000 out 0; 9000 out 7; 10000 out 7; 12000 out 0";

}  // namespace

TEST_CASE("a DEVS graph runs, and sends before it acts") {
    CHECK(run({{"m.ma", shop}, {"till.cdd", till}, {"m.ev", coins}}, 20'000).topOutputs == sums);
}

TEST_CASE("a DEVS graph that is written into its model runs as before") {
    const auto model = loadValid({{"m.ma", shop}, {"till.cdd", till}});
    language::StructureText text(shop);
    text.takeInGraph("till", std::get<model::GraphModel>(model->atomics[0]).translation);
    CHECK_THAT(text.text(), has("state : Counting 1000\n") && !has("source"));
    CHECK(run({{"m.ma", text.text()}, {"m.ev", coins}}, 20'000).topOutputs == sums);
    CHECK_FALSE(loadValid({{"m.ma", text.text()}})->turns.empty());
}

TEST_CASE("what is guessed about a DEVS graph gets a warning") {
    CHECK_THAT(problemsOf({{"m.ma", shop}, {"till.cdd", till + "var:Spare"}}),
               has("till.cdd:7:19: warning: this is read as Between") && has("till.cdd:15:5: warning: no line gives"));
}

TEST_CASE("a mistake in a DEVS graph is reported at its line") {
    const auto [line, cause] =
        GENERATE(table<std::string, std::string>({{"ext:open full Twice(Coin)?1", "'twice' is no function"},
                                                  {"ext:open full Note?1", "'note' is neither a number"},
                                                  {"ext:open full Coin", "expected '?'"},
                                                  {"ext:open closed Coin?1", "no state 'closed'"},
                                                  {"ext:open full Coin?1{Total=1;", "expected a name"},
                                                  {"open", "a key, a colon and a value"}}));
    CHECK_THAT(problemsOf({{"m.ma", shop}, {"till.cdd", till + line}}), has("till.cdd:15:") && has(cause));
}

}  // namespace tessera::test
