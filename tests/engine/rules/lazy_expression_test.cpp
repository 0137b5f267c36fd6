#include "tests/support/catch.h"
#include "tests/support/models.h"

namespace tessera::test {

TEST_CASE("an attribute whose branches are left out has the values that a rule gives") {
    const std::string gate = GENERATE("~k > 1", "~k > 9", "~k >= 0 or ~k = ?");
    const std::string form =
        GENERATE("if({0}, {1}, -{1})", "ifu({0} and {1} > 1, 1, 2, 3)", "if({0} and {1} > 1, 1, 2)",
                 "if(not ({0} or {1} > 1), 1, if({0} or {1} > 2, {1}, 3))");
    const std::string value =
        fmt::format(fmt::runtime(form), gate, "(sin(cellPos(1)) + exp(~k / 2) * cos(~k) + sqrt(cellPos(1) + ~k * 3))");
    const std::string keys =
        "dim : (1,600) arithmetic : standard attribute : k { if(remainder(cellPos(1), 7) = 0, ?, remainder(cellPos(1), "
        "4)) } ";
    const Outcome ofRule = run(keys, fmt::format("rule : {{ {} }} 1 {{ t }}", value), 1);
    REQUIRE(ofRule.problems.find("error") == std::string::npos);
    CHECK(run(keys + fmt::format("attribute : a {{ {} }}", value), "rule : { ~a } 1 { t }", 1).finalValues ==
          ofRule.finalValues);
}

}  // namespace tessera::test
