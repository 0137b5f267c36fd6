#include "editor/highlighter.h"

#include "tests/support/catch.h"

namespace tessera::test {

TEST_CASE("each part of a line gets its style") {
    // A letter for each style, in the order of the enumeration.
    const auto letters = [](std::string_view line) {
        std::string text;
        for (const editor::Style style : editor::highlightLine(line, {{"own", editor::Style::Function},
                                                                      {"east", editor::Style::Plain},
                                                                      {"a.b", editor::Style::Variable}})) {
            text += ".cskwfnovd"[static_cast<int>(style)];
        }
        return text;
    };
    CHECK(letters("[top] % a") == "sssss.ccc");
    CHECK(letters("rule : { Max((0,-1)~a, pi) } 1.5 { not $b = ? }") ==
          "kkkk.....fff.oooooovv..nn....nnn...www.vv...n..");
    CHECK(letters("#Macro(x) + y #EndMacro") == "ddddddddd.....ddddddddd");
    CHECK(letters("sum(own(self) for n where a.b > east + east(n))") ==
          "fff.fff.oooo..www...wwwww.vvv..........ffff....");
    CHECK(letters(R"(p : 1 "Wet" "%" % c)") == "k...n.nnnnn.nnn.ccc");
}

}  // namespace tessera::test
