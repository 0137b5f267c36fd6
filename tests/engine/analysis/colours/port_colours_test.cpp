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

}  // namespace tessera::test
