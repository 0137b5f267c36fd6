#include "engine/analysis/colours/port_colours.h"

#include "tests/support/catch.h"
#include "tests/support/models.h"

namespace tessera::test {

namespace {

/// The ports and attributes that a palette beside this model colours.
std::string portsWithPalette(const std::string& text) {
    std::vector<recording::SpaceInfo> spaces;
    const auto model = loadValid({{"m.ma", text}});
    std::ranges::transform(model->spaces, std::back_inserter(spaces), recording::SpaceInfo::of);
    const analysis::PortColours colours{analysis::Colouring{"m.pal", formats::Palette()}};
    std::string ports;
    for (std::size_t space = 0; space < spaces.size(); ++space) {
        for (std::size_t port = 0; port < spaces[space].ports.size(); ++port) {
            ports += colours.of(spaces, {space, port}).palette ? analysis::portKey(spaces[space], port) + ' ' : "";
        }
    }
    return ports;
}

}  // namespace

TEST_CASE("a model's palette colours its main port, or the unlabelled ports if no rule sets that") {
    const std::string keys = "neighborPorts : state heat \"Heat\" \"K\" wind\nattribute : height { 1 }";
    CHECK(portsWithPalette(cellModel(keys, "rule : { ~out := 1; ~state := 2; } 1 { t }")) == "c~out ");
    CHECK(portsWithPalette(cellModel(keys, "rule : { ~state := 2; } 1 { t }")) == "c~out c~state c~wind ");
}

TEST_CASE("a model's palette leaves out a space that holds another quantity") {
    const auto space = [](const std::string& name, const std::string& caption) {
        return '[' + name + "]\ntype : cell dim : (1,1) localTransition : r neighborPorts : out " + caption + '\n';
    };
    CHECK(portsWithPalette("[top]\ncomponents : a b c d\n" + space("a", R"("Depth" "m")") +
                           space("b", R"("Arrival" "min")") + space("c", R"("Depth" "m")") + space("d", "") +
                           "[r]\nrule : 1 1 { t }\n") == "a~out c~out d~out ");
}

TEST_CASE("a port has the colours that the model declares, unless the user has a palette or a choice", "[roles]") {
    const auto model = loadValid({{"m.ma", cellModel(R"(neighborPorts : heat smoke states : well ill "Ill" "red"
                                                        palette : heat inferno palette : smoke grey.pal)",
                                                     "rule : 1 1 { t }")},
                                  {"grey.pal", "[0;5] 9 9 9"}});
    const std::vector spaces{recording::SpaceInfo::of(model->spaces[0])};
    analysis::PortColours colours;
    const auto rangeAt = [&](std::size_t port, double value) {
        return *colours.of(spaces, {0, port}).palette.value().find(value);
    };
    CHECK(rangeAt(0, 1) == formats::PaletteRange{1, 1, {255, 0, 0}, "Ill"});
    CHECK(rangeAt(0, 0).label == "well");
    CHECK(colours.of(spaces, {0, 1}).name == "Inferno");
    CHECK(rangeAt(2, 3).colour == formats::Rgb{9, 9, 9});
    colours.ofModel = analysis::Colouring{"m.pal", formats::Palette{{{0, 1, {}, "Mine"}, {1, 2, {1, 2, 3}, ""}}}};
    CHECK(rangeAt(0, 0).label == "Mine");
    CHECK(rangeAt(0, 1) == formats::PaletteRange{1, 2, {1, 2, 3}, "Ill"});
    colours.chosen["c~out"] = {std::string(analysis::declaredName)};
    CHECK(rangeAt(0, 1).colour == formats::Rgb{255, 0, 0});
}

TEST_CASE("the front and the relief are those declared, and otherwise go by their old names", "[roles]") {
    const auto spaceWith = [](const std::string& keys) {
        const std::string layers =
            R"(neighborPorts : out "Arrival" "min" reached attribute : height { 1 } attribute : bed { 2 } )";
        return recording::SpaceInfo::of(loadValid({{"m.ma", cellModel(layers + keys, "rule : 1 1 { t }")}})->spaces[0]);
    };
    const recording::SpaceInfo old = spaceWith("");
    CHECK((old.isFront(0) && !old.isFront(1) && old.relief() == 2 && old.mainPort == 0));
    const recording::SpaceInfo declared = spaceWith("front : reached relief : bed inner : out");
    CHECK((!declared.isFront(0) && declared.isFront(1) && declared.relief() == 3));
    CHECK((declared.isInner(0) && !declared.isInner(1) && declared.mainPort == 1));
}

}  // namespace tessera::test
