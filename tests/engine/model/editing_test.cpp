#include "engine/base/setting_values.h"
#include "engine/language/edits/model_edits.h"
#include "engine/model/painting.h"
#include "tests/support/catch.h"
#include "tests/support/models.h"
#include "tests/support/scratch.h"

namespace tessera::test {

TEST_CASE("a rule that can never fire gets a warning") {
    const auto warnings = [](const std::string& first, const std::string& second) {
        return problemsOf(
            {{"m.ma", cellModel("neighbors : moore", "rule : 1 1 { " + first + " }\nrule : 2 1 { " + second + " }")}});
    };
    const auto covered = has("m.ma:8:14: warning: this rule is never reached: the one on line 7");
    CHECK_THAT(warnings("t", "random < 1"), covered);
    CHECK_THAT(warnings("(0,0) < 5", "(0,1) = 1 and (0,0) <= 3"), covered);
    CHECK_THAT(warnings("even((0,0)) or time > 1", "(even((0,0)) or time > 1) and trueCount = 2"), covered);
    CHECK_THAT(warnings("f", "(0,0) = 1 and (0,0) = 2"), has("m.ma:8:14: warning: this rule never holds"));
    CHECK(warnings("(0,0) < 5", "(0,0) <= 5").empty());
    CHECK(warnings("(0,0) = 1 and (0,1) = 1", "(0,0) = 1").empty());
    CHECK(warnings("random < 0.5", "random < 0.5").empty());
}

TEST_CASE("the fix of a common mistake leaves a model without problems") {
    const auto [keys, rules] = GENERATE(
        table<std::string, std::string>({{"bordr : wrapped", "rule : 1 1 { t }"},
                                         {"border : wraped", "rule : 1 1 { t }"},
                                         {"", "rule : 1 1 { true }"},
                                         {"", "rule : { sqr(2) } 1 { t } % año"},
                                         {"", "rule : { (0,1) } 1 { t }"},
                                         {"neighbors : (0,0) % me", "rule : { (0,1) } 1 { t }"},
                                         {"", "rule : { (0,0)~heat } 1 { t }"},
                                         {"", "rule : { $fuel } 1 { t }"},
                                         {"stateVariables : fuel stateValues : 1", "rule : { $fuell } 1 { t }"},
                                         {"stateVariables : fuel stateValues : 1", "rule : { $water } 1 { t }"},
                                         {"arithmetic : cdpp", "rule : 1 0.5 { t }"},
                                         {"", "rule : 1 1 { t } # note"},
                                         {"", "rule : #macro(onee) 1 { t }\n#BeginMacro(one)\n1\n#EndMacro"}}));
    const std::string text = cellModel(keys, rules);
    const std::string fixed = language::applyFix(text, load({{"m.ma", text}}).diagnostics.at(0));
    INFO(fixed);
    CHECK(problemsOf({{"m.ma", fixed}}).empty());
}

TEST_CASE("a neighbour is added and taken out, however the neighbourhood was written") {
    const auto toggled = [](const std::string& keys, const Coordinates& steps) {
        const std::string text = cellModel(keys, "rule : 1 1 { t }");
        return model::toggleNeighbour(text, loadValid({{"m.ma", text}})->spaces[0], {steps});
    };
    CHECK_THAT(toggled("neighbors : c(0,0) % me", {0, 1}), has("neighbors : c(0,0) (0,1) % me\n"));
    CHECK_THAT(toggled("neighbors : c(0,0) c(0, 1) % us", {0, 1}), has("neighbors : c(0,0) % us\n"));
    CHECK_THAT(toggled("neighbors : (0,0)\nneighbors : (0,1)", {0, 1}), has("neighbors : (0,0)\n[r]"));
    const auto fewer = loadValid({{"m.ma", toggled("neighbors : moore(1)", {1, 1})}});
    CHECK(fewer->spaces[0].listedNeighbours == 8);
    CHECK(std::ranges::count(fewer->spaces[0].neighbourhood, Offset{{1, 1}}, &model::Neighbour::even) == 0);
    CHECK_THROWS_AS(toggled("lattice : hexagonal", {0, 1}), SettingError);
}

TEST_CASE("painted cells become few ranges, and replace their lines of a .val file") {
    std::string ranges;
    for (const Box& box : model::boxesAround({{0, 0}, {0, 1}, {1, 0}, {1, 1}, {1, 1}, {2, 1}, {4, 1}})) {
        ranges += formatBox(box) + ' ';
    }
    CHECK(ranges == "(0,0)..(1,1) (2,1) (4,1) ");
    CHECK(model::paintCells("(0,0) = 1\n(0, 1) = 2", {{0, 1}, {2, 2}}, "?") == "(0,0) = 1\n(0,1) = ?\n(2,2) = ?\n");
}

TEST_CASE("a new entry comes after all that is written for the entry before it, on a line of its own") {
    const auto [before, after] = GENERATE(table<std::string, std::string>({
        {"attribute : a { 1 } \"Height\" \"m\"", "attribute : a { 1 } \"Height\" \"m\"\nzone : z"},
        {"attribute : a a.asc \"Slope\" \"%\" % steep", "attribute : a a.asc \"Slope\" \"%\" % steep\nzone : z"},
        {"neighborPorts : out\n  \"Depth\"", "neighborPorts : out\n  \"Depth\"\nzone : z"},
        {"neighbors : (0,0) #macro(more)", "neighbors : (0,0) #macro(more)\nzone : z"},
        {"neighbors : (0,0)\n#macro(more) % far", "neighbors : (0,0)\n#macro(more) % far\nzone : z"},
        {"link : a b # the only link", "link : a b # the only link\nzone : z"},
        {"zone : y border : wrapped", "zone : y\nzone : z\nborder : wrapped"},
        {"zone : border : wrapped", "zone :\nzone : z\nborder : wrapped"},
    }));
    CHECK(language::addEntry("[c]\n" + before + "\n\n[r]\n", "c", "zone : z") == "[c]\n" + after + "\n\n[r]\n");
}

TEST_CASE("every edit that inserts a key leaves the labels and units with their ports and attributes") {
    const std::string text = cellModel(
        "dim : (3,3) neighborPorts : out \"Depth\" \"m\" salt \"Salt\" \"%\"\nattribute : away { 1 } \"Distance\" "
        "\"km\"",
        "rule : { } 1 { time > 5 }\n");
    const auto before = loadValid({{"m.ma", text}});
    const model::CellSpaceModel& space = before->spaces[0];
    const auto fixedWith = [&](const std::string& rule) {
        return language::applyFix(text + rule, load({{"m.ma", text + rule}}).diagnostics.at(0));
    };
    for (const std::string& edited :
         {language::addEntry(text, "c", "initialCellsValue : m.val"), model::paintPort(text, space, 1, {{0, 1}}, "2"),
          model::paintZone(text, *before, space, {{0, 1}}, "wall"), model::toggleNeighbour(text, space, {{0, 1}}),
          fixedWith("rule : { (0,0)~heat } 1 { t }"), fixedWith("rule : { $fuel } 1 { t }")}) {
        INFO(edited);
        CHECK_THAT(edited, has("out \"Depth\" \"m\" salt \"Salt\" \"%\"\n") && has("{ 1 } \"Distance\" \"km\"\n"));
        CHECK(problemsOf({{"m.ma", edited}, {"m.val", "(0,1) = 2"}}).empty());
    }
    CHECK(language::changeWords("[c]\nneighborPorts : a \"Heat\" \"K\"\ndim : (1,1)\n", "c", "neighborports",
                                [](const std::string&) { return std::string(); }) == "[c]\ndim : (1,1)\n");
}

}  // namespace tessera::test
