#include "engine/model/geometry/drawing.h"
#include "tests/support/catch.h"
#include "tests/support/models.h"

namespace tessera::test {

namespace {

const std::string overlaidModule = R"([module]
input : ground cell 0 100 "Ground" input : factor any 1 0 9 "Factor" input : closed condition f "Closed"
input : whole space 1 "Whole"
arithmetic : standard
rule : { if(closed, -1, ~ground * factor * whole) } 1 { t })";

}  // namespace

TEST_CASE("drawn shapes take the place of inputs where they lie") {
    using Kind = formats::Feature::Kind;
    Files files{{"m.ma",
                 "[top]\ncomponents : c\n[c]\ndim : (1,6)\nuse : own\ngive : ground { cellPos(1) + 1 }\ngive : closed "
                 "{ cellPos(1) = 5 }\n"},
                {"own.module", overlaidModule}};
    const auto draw = [&](std::size_t input, const formats::Feature& shape) {
        const auto model = loadValid(files);
        const auto inputs = model::drawableInputs(*model, model->spaces[0]);
        REQUIRE(inputs.size() == 3);
        files["d.geojson"] = model::drawShape(files["d.geojson"], model->spaces[0], *inputs[input], shape);
        files["m.ma"] = model::overlayWith(files["m.ma"], model->spaces[0], *inputs[input], "d.geojson");
        return run(files, 1).finalValues;
    };
    CHECK(draw(0, {Kind::Point, {{{0.5, 0.5}}}}) == "-1 2 3 4 5 -1");
    CHECK(draw(2, {Kind::Polygon, {{{1, 0}, {3, 0}, {3, 1}, {1, 1}}}, 2}) == "-1 4 6 4 5 -1");
    CHECK(draw(1, {Kind::Line, {{{2.5, 0.5}, {3.5, 0.5}}}, 30}) == "-1 4 60 30 5 -1");
    CHECK(draw(2, {Kind::Point, {{{4.5, 0.5}}}, 0}) == "-1 4 60 30 0 -1");
    CHECK(std::ranges::count(files["m.ma"], '\n') == 10);
    CHECK_THROWS_WITH(draw(2, {Kind::Point, {{{4.5, 0.5}}}, 10}), Catch::Contains("from 0 to 9"));
}

TEST_CASE("an overlay is refused where it has no meaning") {
    const auto [entry, message] =
        GENERATE(table<std::string, std::string>({{"whole point (0.5,-0.5)", "one number for the whole space"},
                                                  {"factor 3", "takes points, lines or polygons"},
                                                  {"factr point (0.5,-0.5)", "did you mean 'factor'"}}));
    CHECK_THAT(
        problemsOf({{"m.ma", "[top] components : c [c] dim : (1,6) use : own give : ground 1 overlay : " + entry},
                    {"own.module", overlaidModule}}),
        Catch::Contains(message));
}

}  // namespace tessera::test
