#include <fmt/format.h>

#include "engine/language/edits/model_edits.h"
#include "engine/language/modules/module_copy.h"
#include "engine/language/shipped_files.h"
#include "engine/model/expressions/condition.h"
#include "tests/support/catch.h"
#include "tests/support/models.h"
#include "tests/support/scratch.h"

namespace tessera::test {

namespace {

/// A tank that gains `inflow` and loses `leak` in each millisecond.
const std::string tankModule = R"([module]
title : "A leaking tank"
input : inflow any 1 0 100 "Inflow" "l/ms"
input : size cell 10 "Size" "l"
arithmetic : standard
delay : transport
stateVariables : water ticks
stateValues : 0 0
part : leak { 0 }
part : limited(x) { min(x, ~size) }
offer : water next
let : gain { inflow - leak }
let : next { limited($water + gain) }
rule : { $water } { $water := next; $ticks := $ticks + 1; } 1 { t }
)";

/// A model of a row of two cells, with `keys` from line 4, and with the modules `tank` and `own`.
Files filesUsing(const std::string& keys, const std::string& own = "") {
    return {{"m.ma", "[top]\ncomponents : c\n[c] dim : (1,2)\n" + keys + '\n'},
            {"tank.module", tankModule},
            {"own.module", "[module] arithmetic : standard\n" + own},
            {"sizes.asc", "ncols 2\nnrows 1\nxllcorner 0\nyllcorner 0\ncellsize 1\n2 5\n"},
            {"rates.csv", "key,rate\n1,7\n"},
            {"tap.csv", "time,flow (l/ms)\n0s,1\n2ms,3\n"}};
}

/// The cells' values after three steps. The model has no warning.
std::string resultUsing(const std::string& keys, const std::string& own = "") {
    const Files files = filesUsing(keys, own);
    CHECK(problemsOf(files).empty());
    const std::string values = run(files, 3).finalValues;
    CHECK(run(files, 3, settingsWith(rules::Engine::Native)).finalValues == values);
    return values;
}

std::string problemsUsing(const std::string& keys, const std::string& own = "") {
    return problemsOf(filesUsing(keys, own));
}

/// Loads a graph of two cells, whose field `size` is 1 and 2, with `keys` from line 2.
model::LoadResult loadGraphUsing(const std::string& keys) {
    Scratch scratch;
    scratch.write("tank.module", tankModule);
    scratch.write("c.csv", "name,size\na,1\nb,2\n");
    scratch.write("e.csv", "from,to\na,b\n");
    return model::loadModel(scratch.write("m.ma", "[top] components : c [c] cells : c.csv edges : e.csv\n" + keys));
}

}  // namespace

TEST_CASE("a module's inputs take numbers, names, expressions, series and rasters", "[modules]") {
    CHECK(resultUsing("use : tank") == "3 3");
    CHECK(resultUsing("use : tank.module give : inflow 2") == "6 6");
    CHECK(resultUsing("use : tank give : inflow [parameters] inflow : 3") == "9 9");
    CHECK(resultUsing("use : tank give : inflow twice let : twice { 2 * p } [parameters] p : 0.25") == "1.5 1.5");
    CHECK(resultUsing("use : tank give : inflow{ 1 + cellPos(1) }") == "3 6");
    CHECK(resultUsing("use : tank series : tap tap.csv give : inflow tap.flow") == "5 5");
    CHECK(resultUsing("use : tank give : inflow sizes.asc nearest") == "6 10");
    CHECK(resultUsing("use : tank give : size sizes.asc") == "2 3");
    CHECK(resultUsing("use : tank give : inflow base attribute : base sizes.asc") == "6 10");
}

TEST_CASE("a cell input is an attribute under its own name, or the attribute that it is given", "[modules]") {
    const auto layersOf = [](const std::string& keys) {
        const auto model = loadValid(filesUsing(keys));
        std::string layers;
        for (std::size_t layer = 1; layer < model->spaces[0].layerCount(); ++layer) {
            layers += model->spaces[0].layerName(layer) + '=' + model->spaces[0].captions.at(layer).text("") + ' ';
        }
        return layers;
    };
    CHECK(layersOf("use : tank give : size sizes.asc") == "size=Size (l) ");
    CHECK(layersOf(R"(use : tank give : size sizes.asc "Volume")") == "size=Volume (l) ");
    CHECK(layersOf("use : tank give : size big attribute : big sizes.asc") == "big= (l) ");
    CHECK(layersOf("use : tank attribute : size { 1 } give : size { 2 * ~size }") == "size= tank·size=Size (l) ");
    CHECK(resultUsing("use : tank give : size attribute : size sizes.asc") == "2 3");
    CHECK(resultUsing("use : tank attribute : size { 1 } give : size { 2 * ~size }") == "2 2");
}

TEST_CASE("an array from outside gives the cell input of its name", "[modules]") {
    model::LoadOptions options;
    for (const auto& [name, text] : filesUsing("use : own", "input : depth cell rule : ~depth 1 { t }")) {
        options.unsaved.emplace("/in-memory/" + name, text);
    }
    auto arrays = std::make_shared<model::GivenArrays>();
    arrays->arrays.push_back({.space = "", .target = "depth", .sizes = {1, 2}, .values = {4, 5}});
    options.arrays = arrays;
    const model::LoadResult loaded = model::loadModel("/in-memory/m.ma", options);
    REQUIRE(loaded.diagnostics.empty());
    CHECK(loaded.model->spaces[0].attributes.at(0).store->given.map == std::vector<double>{4, 5});
}

TEST_CASE("a table input takes a file or the model's table", "[modules]") {
    const std::string own = "input : rates table rule : { rates.rate(1) } 1 { t }";
    CHECK(resultUsing("use : own give : rates rates.csv", own) == "7 7");
    CHECK(resultUsing("use : own table : mine rates.csv give : rates mine", own) == "7 7");
    CHECK(resultUsing("use : own", "input : rates table rates.csv rule : { rates.rate(1) } 1 { t }") == "7 7");
    CHECK_THAT(problemsUsing("use : own give : rates 3", own), has("takes a CSV file, or the name of a table"));
    CHECK_THAT(problemsUsing("use : own series : tap tap.csv give : rates tap", "input : rates table rule : 1 1 { t }"),
               has("takes a table, but this is a series"));
}

TEST_CASE("the model's own names never change a module, and win over what it offers", "[modules]") {
    CHECK(resultUsing("use : tank stateVariables : water ticks stateValues : 50 50 let : gain { 9 }\n"
                      "[parameters] next : 7 [functions] function : min(a, b) { 99 }") == "3 3");
    CHECK(resultUsing("use : tank stateVariables : tank·ticks tank·water water let : tank·gain { 9 }") == "3 3");
    CHECK(resultUsing("use : tank rule : next 1 { cellPos(1) = 0 }") == "1 3");
    CHECK(resultUsing("use : tank rule : next 1 { cellPos(1) = 0 } let : next { 8 }") == "8 3");
    CHECK(problemsUsing("use : tank rule : gain 1 { self = 5 }") ==
          "m.ma:4:19: error: unknown name 'gain'; tank has that name, but does not offer it here\n");
    CHECK_THAT(problemsUsing("use : tank rule : $ticks 1 { self = 5 }"),
               has("'ticks' is not among the stateVariables"));
}

TEST_CASE("also warns where it reads a port that the module's rule has just set", "[modules]") {
    const std::string own = "neighborPorts : p rule : { ~out := 1; ~p := 2; } 1 { t }";
    CHECK_THAT(problemsUsing("use : own neighborPorts : q also : { ~q := ~p; }", own),
               has("m.ma:4:") && has("warning: this is the port's value from before"));
    CHECK(problemsUsing("use : own neighborPorts : q also : { ~q := ~q + 1; }", own).empty());
}

TEST_CASE("a module sees none of the model's names", "[modules]") {
    CHECK(problemsUsing("use : own [parameters] p : 1", "rule : p 1 { t }") ==
          "own.module:2:8: error: unknown name 'p'; a module does not see the model's parameters, so declare an "
          "'input' and 'give' it\n");
    CHECK_THAT(problemsUsing("use : own let : p { 1 }", "rule : p 1 { t }"), has("unknown name 'p'"));
    CHECK_THAT(problemsUsing("use : own [functions] function : p { 1 }", "rule : p 1 { t }"), has("unknown name 'p'"));
    for (const std::string name : {"~a", "$v", "rates.rate(1)"}) {
        CHECK_THAT(problemsUsing("use : own attribute : a { 1 } stateVariables : v table : rates rates.csv",
                                 "rule : { " + name + " } 1 { t }"),
                   has("own.module:2:10: error: the module does not declare"));
    }
}

TEST_CASE("other sections and the model's functions see what a module offers", "[modules]") {
    CHECK(resultUsing("use : tank give : inflow k let : k { 2 } zone : z { (0,0) }\n"
                      "[z] let : k { 100 } rule : { more + $water } 1 { t }\n"
                      "[functions] function : more { next + k }") == "102 6");
    CHECK(resultUsing("use : own localTransition : r [r] rule : { twice(4) } 1 { t }",
                      "offer : twice let : two { 2 } function : twice(x) { two * x }") == "8 8");
    CHECK_THAT(problemsUsing("use : tank localTransition : r [r] rule : 1 1 { t }"),
               has("4:12: warning: with this, no cell follows the rules of [c] and its modules"));
}

TEST_CASE("a part can be replaced, and its replacement can read it", "[modules]") {
    CHECK(resultUsing("use : tank give : inflow 4 replace : leak { $water / 2 }") == "7 7");
    CHECK(resultUsing("use : tank replace : limited(v) { min(v, p) } [parameters] p : 2") == "2 2");
    CHECK(resultUsing("use : tank replace : limited(v) { 2 * limited(v) }") == "14 14");
    CHECK(resultUsing("use : own replace : leak { leak + 0.25 }", "use : tank offer : leak replace : leak { 0.5 }") ==
          "0.75 0.75");
}

TEST_CASE("only a part can be replaced, and only by its like", "[modules]") {
    CHECK(problemsUsing("use : tank replace : next { 1 }") ==
          "m.ma:4:22: error: no module that is used here has a part 'next'; the parts are leak, limited\n");
    CHECK_THAT(problemsUsing("use : tank replace : leek { 1 }"), has("did you mean 'leak'?"));
    CHECK_THAT(problemsUsing("use : tank replace : inflow { 1 }"), has("is an input and no part"));
    CHECK_THAT(problemsUsing("use : own replace : leak { 1 }", "use : tank"), has("has a part 'leak'"));
    CHECK_THAT(problemsUsing("use : tank replace : leak { 1 } replace : leak { 2 }"), has("is replaced already"));
    CHECK(problemsUsing("use : tank replace : limited { 1 }") ==
          "m.ma:4:22: error: this part takes 1 argument; write 'replace : limited(x) { ... }'\n");
    CHECK(problemsUsing("use : tank replace : leak { 1 > 0 }") ==
          "m.ma:4:29: error: the part 'leak' is a value, but this is a condition\n");
    CHECK_THAT(problemsUsing("use : tank let : leak { 1 }"),
               has("m.ma:4:7: warning: the model's 'leak' leaves the module's part of that name as it is"));
}

TEST_CASE("'also' adds assignments to the modules' rules that set out", "[modules]") {
    const Files files = filesUsing(
        "use : own neighborPorts : total stateVariables : sum stateValues : 10 rule : 5 1 { cellPos(1) = 0 }\n"
        "also : { $sum := $sum + $water; ~total := $sum; }",
        "use : tank offer : water rule : { } 1 { self = 2 }");
    CHECK(run(files, 9).outputs == "1 (0,0) 5; 1 (0,1) 1; 1 (0,1)~total 11; 2 (0,1) 2; 2 (0,1)~total 13");
    CHECK_THAT(problemsUsing("use : tank also : { ~out := 1; }"),
               has("4:21: error: the module's rule sets ~out already"));
    CHECK_THAT(problemsUsing("use : tank also : { self > 0 } { $water := 1; }"), has("write 'also : {"));
    CHECK_THAT(problemsUsing("use : own rule : 1 1 { t } also : { ~out := 1; }"), has("they have no such rule"));
}

TEST_CASE("modules use modules, each use with names of its own", "[modules]") {
    CHECK(resultUsing("use : own give : flow 1", "input : flow any use : tank give : inflow { 2 * flow }") == "6 6");
    CHECK(resultUsing("use : own give : volume sizes.asc", "input : volume cell use : tank give : size volume") ==
          "2 3");
    Files twice = filesUsing("use : own other give : k 2 rule : { first + second } 1 { t }",
                             "input : k any use : scale give : by k let : first { scaled(1) } offer : first");
    twice["other.module"] = "[module] input : k any use : scale give : by 5 let : second { scaled(k) } offer : second";
    twice["scale.module"] = "[module] input : by any function : scaled(x) { by * x } offer : scaled";
    CHECK(run(twice, 1).finalValues == "12 12");
    CHECK(problemsUsing("use : own give : inflow 2", "use : tank") ==
          "m.ma:4:18: error: no module that is used here has an input 'inflow'\n");
    CHECK_THAT(problemsUsing("use : tank own rule : next 1 { self = 5 }", "let : next { 1 } offer : next"),
               has("4:23: error: several of the modules that are used here offer 'next'"));
    CHECK_THAT(problemsUsing("use : tank own rule : $water 1 { self = 5 }", "stateVariables : water offer : water"),
               has("4:23: error: several of the modules that are used here offer '$water'"));
}

TEST_CASE("a module's attributes are set after its inputs, and before the model's later ones", "[modules]") {
    CHECK(resultUsing("use : own attribute : a { 2 } give : b { ~a + 1 } attribute : d { ~c + 1 } rule : ~d 1 { t }",
                      "input : b cell attribute : c{ 10 * ~b } offer : c") == "31 31");
}

TEST_CASE("the model's keys count over a module's, with a warning where they change its physics", "[modules]") {
    const std::string counting = "neighbors : vonNeumann(1) border : nowrapped rule : { count(t for n) } 1 { t }";
    CHECK(resultUsing("use : own", counting) == "1 1");
    CHECK(loadValid(filesUsing("use : own border : wrapped", counting))->spaces[0].wrapped);
    CHECK(loadValid(filesUsing("use : own neighbors : (1,1)", counting))->spaces[0].listedNeighbours == 6);
    CHECK(loadValid(filesUsing("use : own neighbors : moore(0)", counting))->spaces[0].listedNeighbours == 1);
    CHECK(resultUsing("use : tank delay : transport") == "3 3");
    CHECK(problemsUsing("use : tank delay : inertial") ==
          "m.ma:4:12: warning: this overrides 'delay : transport', which the rules of tank are written for\n");
    CHECK(loadValid(filesUsing("use : tank delay : inertial"))->spaces[0].delay == model::DelayKind::Inertial);
}

TEST_CASE("a module's named states are public, and its private attributes are inner", "[modules]") {
    const std::string own =
        "states : well ill initialValue : well attribute : a { 1 } rule : ill 1 { self = well }\n"
        "rule : { } 1 { t }";
    CHECK(resultUsing("use : own rule : 7 1 { self = ill and cellPos(1) = 0 }", own) == "7 1");
    CHECK(loadValid(filesUsing("use : own", own))->spaces[0].roles.inner.contains("own·a"));
    CHECK_THAT(problemsUsing("use : own states : dead", "rule : dead 1 { t }"), has("unknown name 'dead'"));
}

TEST_CASE("sections that nothing uses are checked with their modules", "[modules]") {
    CHECK_THAT(problemsUsing("use : tank [spare] rule : next 1 { t }"), has("nothing uses [spare]") && !has("unknown"));
    CHECK_THAT(problemsUsing("use : tank [spare] dim : (1,1) use : tank give : infow 1"),
               has("in the unused [spare]: no module that is used here has an input 'infow'"));
}

TEST_CASE("the model's first values are for its own variables", "[modules]") {
    Files files = filesUsing("use : tank stateVariables : v initialVariablesValue : v.var rule : $v 1 { $v > 0 }");
    files["v.var"] = "(0,1) = 8\n";
    CHECK(run(files, 3).finalValues == "3 8");
    CHECK_THAT(problemsUsing("use : tank stateVariables : v w stateValues : 1"),
               has("expected 2 values, one for each state variable, but found 1"));
}

TEST_CASE("a missing input is an error in the model's file, with a fix", "[modules]") {
    const Files files = filesUsing("use : own", R"(input : Rain time 2 9 "Rainfall" "mm/h" rule : rain 1 { t })");
    CHECK(problemsOf(files) == "m.ma:4:7: error: own needs the input 'Rain' (Rainfall, mm/h); add 'give : Rain 2'\n");
    Files fixed = files;
    fixed["m.ma"] = language::applyFix(files.at("m.ma"), load(files).diagnostics.at(0));
    CHECK(run(fixed, 1).finalValues == "2 2");
    CHECK(load(files).modules.at("c")->scopes.at(1).module.inputs.at(0).caption.unit == "mm/h");
}

TEST_CASE("what does not fit an input is an error where it is given", "[modules]") {
    CHECK(problemsUsing("use : tank give : infow 2") ==
          "m.ma:4:19: error: no module that is used here has an input 'infow'; did you mean 'inflow'?\n");
    CHECK_THAT(problemsUsing("use : tank give : leak 2"), has("it is a part, which 'replace' changes"));
    CHECK_THAT(problemsUsing("use : tank give : inflow 2 give : inflow 3"), has("is given already, on line 4"));
    CHECK_THAT(problemsUsing("use : tank give : inflow 2 * tap.flow"), has("an expression needs braces"));
    CHECK_THAT(problemsUsing("use : tank give : inflow"), has("4:19: error: unknown name 'inflow'"));
    CHECK(problemsUsing("use : tank give : inflow { 1 > 0 }") ==
          "m.ma:4:28: error: the input 'inflow' (Inflow, l/ms) takes a value, but this is a condition\n");
    CHECK_THAT(problemsUsing("use : own give : wet 1", "input : wet condition rule : 1 1 { wet }"),
               has("takes a condition, but this is a value"));
    CHECK(problemsUsing("use : tank give : inflow { 2 * p } [parameters] p : 60") ==
          "m.ma:4:26: error: the input 'inflow' (Inflow, l/ms) has to lie from 0 to 100, but this is 120\n");
    CHECK_THAT(problemsUsing("use : own give : a -1", "input : a cell 0 inf rule : ~a 1 { t }"),
               has("has to lie from 0 to inf, but this is -1"));
    CHECK_THAT(problemsUsing("use : tank give : size ~out"), has("'out' is no attribute of [c]"));
    CHECK_THAT(problemsUsing("use : tank give : size { time }"),
               has("4:26: error: the attribute 'size' is one number"));
}

TEST_CASE("an input may vary only as much as its kind allows", "[modules]") {
    const std::string own = "input : a space 1 input : b time 1 rule : { a + b } 1 { t }";
    CHECK(resultUsing("use : own series : tap tap.csv give : a { 2 + 0 * seedRandom(1) } give : b tap.flow", own) ==
          "5 5");
    CHECK_THAT(problemsUsing("use : own give : a time", own),
               has("4:20: error: the input 'a' takes one number for the whole run"));
    CHECK_THAT(problemsUsing("use : own give : b { cellPos(1) }", own), has("this differs from cell to cell"));
    CHECK_THAT(problemsUsing("use : own give : b sizes.asc", own), has("so it cannot be a raster"));
}

TEST_CASE("a name like that of an input that is not given has a warning", "[modules]") {
    for (const std::string own : {"[parameters] inflow : 2", "let : inflow { 2 }", "attribute : inflow { 2 }"}) {
        CHECK(problemsUsing("use : tank " + own) ==
              "m.ma:4:7: warning: tank does not see the model's 'inflow', and "
              "takes its default, 1; add 'give : inflow'\n");
    }
    CHECK(resultUsing("use : tank give : size inflow [parameters] inflow : 2") == "2 2");
}

TEST_CASE("a module that is missing, malformed or uses itself is refused", "[modules]") {
    CHECK_THAT(problemsUsing("use : place"),
               has("4:7: error: cannot read the module 'place.module'") && has("did you mean 'tessera/place'?"));
    CHECK(problemsUsing("use : own", "use : own") == "own.module:2:7: error: the module 'own' uses itself\n");
    CHECK_THAT(problemsUsing("use : tank tank"), has("4:12: error: 'tank' is used here already"));
    for (const auto& [own, message] : std::map<std::string, std::string>{
             {"[rules] rule : 1 1 { t }", "a module has only the section [module]"},
             {"#include(tessera/maths.inc)", "a module has no includes or macros"},
             {"input : a", "write 'input : NAME KIND"},
             {"input : a any 1 5 2", "write 'input : NAME KIND"},
             {"input : a raster", "the kind of an input is one of space, time"},
             {"input : a any 1 let : a { 2 }", "'a' is declared twice"},
             {"let : { 2 }", "write 'let : name { expression }'"},
             {"title : plain", "a title is written in double quotes"},
             {"let : alpha { 1 } offer : alpah", "the module has no 'alpah' to offer; did you mean 'alpha'?"}}) {
        CHECK_THAT(problemsUsing("use : own", own), has("own.module:2:") && has(message));
    }
    Files files = filesUsing("use : own");
    files["own.module"] = "rule : 1 1 { t }";
    CHECK_THAT(problemsOf(files), has("it has no section [module]"));
}

TEST_CASE("uses of modules are limited in depth and in number", "[modules]") {
    Files deep = filesUsing("use : a0");
    Files wide = deep;
    for (int level = 0; level < 30; ++level) {
        deep[fmt::format("a{}.module", level)] = fmt::format("[module] use : a{}", level + 1);
        for (const char* name : {"a", "b"}) {
            wide[fmt::format("{}{}.module", name, level)] =
                level < 15 ? fmt::format("[module] use : a{0} b{0}", level + 1) : "[module]";
        }
    }
    CHECK(problemsOf(deep) ==
          "a19.module:1:16: error: a cell model may use at most 200 modules, at most 20 levels deep\n");
    CHECK_THAT(problemsOf(wide), has("at most 200 modules"));
}

TEST_CASE("a problem within a shipped module is reported at its use", "[modules]") {
    const language::Diagnostic problem =
        loadGraphUsing("use : tessera/place give : pointX 0 give : pointY 0 rule : 1 1 { t }").diagnostics.at(0);
    CHECK_THAT(language::formatDiagnostic(problem),
               has("m.ma:2:7: error: mapX needs cells with places") && has("(in tessera/place)"));
    CHECK(problem.notes.at(0).location.file == "tessera/place.module");
    CHECK_THAT(problem.notes.at(0).location.excerpt, has("mapX"));
}

TEST_CASE("a graph's fields can be given to a module", "[modules]") {
    CHECK_THAT(loadGraphUsing("use : tank").diagnostics.at(0).message,
               has("tank does not see the cells' field 'size'"));
    const model::LoadResult loaded = loadGraphUsing("use : tank give : size");
    REQUIRE(loaded.diagnostics.empty());
    simulation::Simulation simulation(loaded.model, {});
    simulation.runUntil(Time::fromMilliseconds(3));
    CHECK(simulation.value(0, 0, {0}) == 1);
    CHECK(simulation.value(0, 0, {1}) == 2);
}

TEST_CASE("a typed condition can read what modules offer", "[modules]") {
    const auto model = loadValid(filesUsing("use : tank let : limit { 3 }"));
    CHECK_NOTHROW(model::compileCondition(*model, model->spaces[0], "next > limit and $water > 0 and $tank·ticks > 1"));
    CHECK_THROWS_WITH(model::compileCondition(*model, model->spaces[0], "gain > 0"), has("does not offer it"));
}

TEST_CASE("a saved run holds its modules, and the inspector shows their lets", "[modules]") {
    Scratch scratch;
    const Files files = filesUsing(
        "use : tank tessera/place neighbors : vonNeumann give : pointX 1.5 give : pointY 0\n"
        "give : inflow { if(isNearest, 2, 1) }");
    for (const auto& [name, text] : files) {
        scratch.write(name, text);
    }
    CHECK(load(files).files->at("shipped:tessera/place.module")->text() ==
          language::findShippedFile("tessera/place.module")->text);
    CHECK_THAT(scratch.output("tessera explain m.ma --cell 0,1 --at 1ms"), has("gain  ->  2\n") && has("$tank·ticks"));
    scratch.output("tessera run m.ma -t3ms --record r.tsr");
    CHECK(scratch.output("rm m.ma *.module && tessera export r.tsr -o a.csv > /dev/null && cat a.csv") == "3,6\n");
}

TEST_CASE("a shipped module is copied beside the model, over no other file", "[modules]") {
    Scratch scratch;
    const std::string text = "[c] % a comment\nuse : own Tessera/Place\n";
    const language::ModuleCopy copy = language::copyShippedModule("tessera/place", scratch / "m.ma", text);
    CHECK(copy.text == "[c] % a comment\nuse : own place\n");
    CHECK(scratch.read("place.module") == language::findShippedFile("tessera/place.module")->text);
    scratch.write("place.module", "mine");
    CHECK(language::copyShippedModule("tessera/place", scratch / "m.ma", text).file == scratch / "place-2.module");
    CHECK(scratch.read("place.module") == "mine");
    CHECK_THROWS_WITH(language::copyShippedModule("own", scratch / "m.ma", text), has("is no shipped module"));
    CHECK_THROWS_WITH(language::copyShippedModule("tessera/place", scratch / "m.ma", "[c]"), has("has no 'use"));
}

TEST_CASE("a function reads the lets of the section that calls it", "[modules]") {
    const std::string sections =
        "[functions] function : scaled(x) { x * factor }\n"
        "[z] let : factor { 5 } rule : { scaled(2) } 1 { t }";
    const std::string keys = "dim : (1,2) zone : z { (0,1) }";
    CHECK(run(keys, "let : factor { 3 } rule : { scaled(2) } 1 { t }\n" + sections).finalValues == "6 10");
    CHECK(problemsOf({{"m.ma", cellModel(keys, "rule : { scaled(2) } 1 { t }\n" + sections)}}) ==
          "m.ma:8:40: error: unknown name 'factor' in a section that calls this function\n");
    CHECK(problemsOf({{"m.ma", cellModel("", "let : k { 1 } rule : k 1 { t } [functions] function : idle { k }")}})
              .empty());
    CHECK_THAT(problemsOf({{"m.ma", cellModel("", "let : k { g } rule : k 1 { t } [functions] function : g { k }")}}),
               has("'k' is defined by itself, through 'g'"));
}

TEST_CASE("in a function, a let comes after every other meaning of its name", "[modules]") {
    CHECK(run("arithmetic : standard",
              "let : p { 10 } let : time { 20 } let : g { 40 } let : distance { 100 } rule : all4 1 { self = 0 }\n"
              "rule : { } 1 { t } [parameters] p : 1\n"
              "[functions] function : g { 2 } function : all4 { p + time + g + distance }")
              .finalValues == "103");
}

TEST_CASE("a function that replaces one which an include calls has a warning", "[modules]") {
    const auto problemsWithOwn = [](const std::string& function) {
        return problemsOf({{"m.ma", "#include(tessera/rothermel.inc)\n" +
                                        cellModel("", "rule : 1 1 { t }\n[functions] function : " + function)}});
    };
    CHECK(problemsWithOwn("damping(a, b) { a * b }") ==
          "m.ma:9:24: warning: this function replaces the 'damping' that tessera/rothermel.inc calls, and so changes "
          "its results; if that is not meant, give it another name\n");
    CHECK_THAT(problemsWithOwn("exp(a) { a }"), has("replaces the 'exp'"));
    CHECK(problemsWithOwn("flameLength(a) { a }").empty());
    CHECK(problemsWithOwn("wet(a) { a }").empty());
}

}  // namespace tessera::test
