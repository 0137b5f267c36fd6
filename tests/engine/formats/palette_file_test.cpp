#include "engine/formats/palette_file.h"

#include "tests/support/catch.h"
#include "tests/support/scratch.h"

namespace tessera::test {

TEST_CASE("both palette layouts are read") {
    const std::string text = GENERATE(as<std::string>(), "[0;1] 255 0 0\n\n[1; 2.5] 0 0 255",
                                      "VALIDSAVEDFILE\n255,0,0\n0,0,255\n0.0,1.0\n1.0,2.5\n");
    language::Diagnostics diagnostics;
    const formats::Palette palette = formats::readPaletteFile({"a.pal", text}, diagnostics);
    CHECK(diagnostics.sorted().empty());
    REQUIRE(palette.ranges.size() == 2);
    CHECK(palette.find(0.5)->colour == formats::Rgb{255, 0, 0});
    CHECK(palette.find(1)->colour == formats::Rgb{0, 0, 255});
    CHECK(palette.find(2.5)->colour == formats::Rgb{0, 0, 255});
    CHECK(palette.find(3) == nullptr);
}

TEST_CASE("a bad palette line is named") {
    language::Diagnostics diagnostics;
    formats::readPaletteFile({"a.pal", "[0;1] 1 2 3\n[1;2] 1 2 300\n[0,5;1] 1 2 3"}, diagnostics);
    const auto problems = diagnostics.sorted();
    REQUIRE(problems.size() == 2);
    CHECK(problems[0].location.line == 2);
    CHECK(problems[1].location.line == 3);
}

TEST_CASE("a palette that is written in either layout reads back the same") {
    const bool modeler = GENERATE(false, true);
    const formats::Palette palette{{{-0.1, 1e-7, {1, 2, 3}, modeler ? "" : "Dry"}, {1e-7, 1.0 / 3, {255, 0, 128}, {}}}};
    language::Diagnostics problems;
    CHECK(formats::readPaletteFile(language::SourceFile("a.pal", formats::writePaletteFile(palette, modeler)), problems)
              .ranges == palette.ranges);
    CHECK(problems.sorted().empty());
}

}  // namespace tessera::test
