#include "editor/assistant.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "engine/model/loading/model_symbols.h"
#include "engine/model/reading/keys.h"
#include "tests/support/catch.h"
#include "tests/support/models.h"
#include "tests/support/scratch.h"

namespace tessera::test {

namespace {

editor::Symbols someSymbols() {
    return language::symbolsOf(
        *load({{"m.ma", "#include(a.inc)\n[parameters]\nwindSpeed : 3\n" +
                            cellModel("stateVariables : fuel neighborPorts : heat", "rule : broken {")},
               {"a.inc", "#BeginMacro(inner)\n1 + 2\n#EndMacro\n#BeginMacro(outer)\n3 * #macro(inner)\n#EndMacro\n"}})
             .text);
}

}  // namespace

TEST_CASE("completion offers what fits the place, even in a model with errors") {
    const auto offered = [symbols = someSymbols()](const std::string& before, bool asked = false) {
        return fmt::format("{}", fmt::join(editor::complete(before, "", symbols, asked).words, " "));
    };
    CHECK(offered("[c]\nlocalt") == "localTransition");
    CHECK(offered("delay : ", true) == "hybrid inertial transport");
    CHECK(offered("rule : { win") == "windSpeed");
    CHECK(offered("rule : 1 1 {\n truec") == "trueCount");
    CHECK(offered("rule : { $") == "fuel");
    CHECK(offered("rule : { (0,1)~") == "heat out");
    CHECK(offered("rule : { #Macro(") == "inner outer");
    CHECK(offered("rule : { truecont", true) == "trueCount");
    CHECK(offered("rule : { sin").empty());
    CHECK(offered("rule : 1 % tru", true).empty());
}

TEST_CASE("names have help and definitions, and a macro shows its expansion") {
    const editor::Symbols symbols = someSymbols();
    CHECK(editor::helpAt("rule : { power(2, 3) }", 11, symbols).title == "power(x, y)");
    CHECK(editor::helpAt("x #macro(outer)", 4, symbols).text == "3 * 1 + 2");
    CHECK(editor::definitionAt("x #macro(OUTER)", 10, symbols)->location.line == 4);
    CHECK(editor::definitionAt("localTransition : r", 18, symbols)->location.line == 9);
    CHECK(editor::definitionAt("{ $fuel }", 2, symbols)->kind == language::Symbol::Kind::Variable);
    CHECK(editor::neighbourAt("max((0, -1), 2)", 11) == "(0,-1)");
    CHECK(editor::neighbourAt("max((0, -1), 2)", 14).empty());
    for (const auto keys : std::initializer_list<std::span<const std::string_view>>{
             model::coupledKeys, model::cellKeys, model::graphKeys, model::ruleKeys, model::functionKeys}) {
        for (const std::string_view key : keys) {
            CHECK(editor::helpAt(std::string(key) + " : 1", 0, symbols).title == key);
        }
    }
}

TEST_CASE("functions, lets, local names, attributes and columns are known where they have a meaning") {
    const model::LoadResult loaded = load(
        {{"m.ma",
          cellModel("attribute : depth { 1 } table : soils s.csv",
                    "let : inflow { sum(near for near) }\nrule : 1 1 { t }\n[functions]\n% Runs downhill.\nfunction : "
                    "flux(from, gap) {\n slope := from / gap;\n slope }\nfunction : distance(x) { x }")},
         {"s.csv", "code,Porosity (%)\n1,2\n"}});
    const editor::Symbols all = model::symbolsOf(loaded);
    const auto on = [&](int line) {
        return editor::symbolsInReach(all, line, [](const std::string&) { return true; });
    };
    const auto offered = [&](int line, const std::string& before) {
        return fmt::format("{}", fmt::join(editor::complete(before, "", on(line), false).words, " "));
    };
    CHECK(offered(8, "rule : { infl") == "inflow");
    CHECK(offered(13, "function : f { infl") == "inflow");
    CHECK(offered(13, "function : f { slo") == "slope");
    CHECK(offered(8, "rule : { slo").empty());
    CHECK(offered(8, "let : a { flu") == "flux");
    CHECK(offered(8, "rule : { n~") == "depth out");
    CHECK(offered(8, "rule : { soils.") == "code porosity");
    CHECK(offered(1, "#include(tessera/ro") == "rothermel.inc");
    CHECK(editor::helpAt("{ flux(1, 2) }", 3, on(8)).text ==
          "% Runs downhill.\nfunction : flux(from, gap) {\n slope := from / gap;\n slope }");
    CHECK(editor::helpAt("{ distance(1) }", 3, on(8)).text == "function : distance(x) { x }");
    CHECK(editor::helpAt("{ gap }", 3, on(12)).text == "An argument of flux");
    CHECK_THAT(editor::helpAt("soils.porosity(1)", 8, on(8)).text, has("Porosity (%)"));
    CHECK(editor::definitionAt("slope }", 1, on(13))->location.line == 12);
    CHECK(editor::definitionAt("near", 1, on(7))->location.column == 29);
    CHECK(editor::definitionAt("self~depth", 6, on(8))->location.line == 5);
    CHECK(editor::definitionAt("soils.porosity(1)", 1, on(8))->location.line == 5);
    CHECK(editor::definitionAt("soils.porosity(1)", 8, on(8))->location.file.ends_with("s.csv"));
}

}  // namespace tessera::test
