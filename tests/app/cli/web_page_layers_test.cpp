#include "engine/analysis/export/web_page.h"
#include "engine/recording/open_recording.h"
#include "tests/app/cli/browser.h"
#include "tests/support/catch.h"
#include "tests/support/models.h"

namespace tessera::test {

namespace {

/// Four red cells in a row, whose smoke is 0, 1, 10 and 100.
std::filesystem::path smokePage(Scratch& scratch) {
    scratch.write("a.pal", "[0;9] 255 0 0 % Red");
    return pageOf(scratch,
                  cellModel(R"(dim : (1,4) neighborPorts : out "Heat" smoke "Smoke" "mg" soot  inner : soot)",
                            "rule : { ~out := 1; ~soot := 7; "
                            "~smoke := if(cellPos(1) = 0, 0, power(10, cellPos(1) - 1)); } 1000 { t }"),
                  "1s");
}

const std::string inks = "return [0, 1, 2, 3].map((x) => inkAt($('cells'), ...pointOf(x + 0.5, 0.5, 4, 1))).join('|');";
const std::string allRed = "255 0 0 255|255 0 0 255|255 0 0 255|255 0 0 255";

/// A grey ridge that runs from north to south, under a wind that blows to the north-east.
std::filesystem::path ridgePage(Scratch& scratch, const std::string& roles) {
    scratch.write("a.pal", "[0;9] 128 128 128");
    return pageOf(
        scratch,
        cellModel("dim : (9,9)\n"
                  "attribute : ground { 50 - 10 * abs(cellPos(1) - 4) } \"Ground\" \"m\"\n"
                  "attribute : wind[2] { [3, 4] * if(cellPos(0) = 4 and cellPos(1) = 4, 1, 0) } \"Wind\" \"m/s\"\n" +
                      roles,
                  "rule : { 1 } 1000 { t }"),
        "1s");
}

const std::string redAt =
    "const redAt = ([x, y], right = 0, down = 0) => parseInt(inkAt($('cells'), x + right, y + down));";

}  // namespace

TEST_CASE("a reader stacks a port over another, with a floor, a logarithmic scale, an opacity and an order") {
    Browser& browser = eachBrowser();
    Scratch scratch;
    browser.open(smokePage(scratch));
    browser.mouse({browser.middleOf("#add [value=cells]")});
    CHECK(browser.run("return captions();") == "Smoke (mg);Heat");
    // These are the colours of Viridis at 0.01, 0.1 and 1, and then at 0, 0.5 and 1.
    CHECK(browser.run("set(part('cells', 'opacity'), 100);" + inks) ==
          "255 0 0 255|68 4 86 255|70 36 115 255|253 231 37 255");
    CHECK(browser.run("set(part('cells', 'isLogarithmic'), true);" + inks) ==
          "255 0 0 255|68 1 84 255|33 145 140 255|253 231 37 255");
    CHECK(browser.run("return part('cells', 'legend').innerText.split(/\\s+/);") == "1,10,100,Logarithmic,scale");
    browser.type("[data-kind=cells] .least", "10");
    CHECK(browser.run(inks) == "255 0 0 255|255 0 0 255|255 0 0 255|253 231 37 255");
    browser.type("[data-kind=cells] .least", "much");
    CHECK(browser.run("return part('cells', 'least').validationMessage;") == "Type a number, or leave this empty.");
    // A fifth of the yellow's green is 46.
    CHECK(std::stod(browser.run("set(part('cells', 'opacity'), 20);"
                                "return inkAt($('cells'), ...pointOf(3.5, 0.5, 4, 1)).split(' ')[1];")) ==
          Approx(46).margin(1));
    CHECK(browser.run("part('cells', 'down').click(); return captions();") == "Heat;Smoke (mg)");
    CHECK(browser.run(inks) == allRed);
    CHECK(browser.run("set(part('cells', 'opacity'), 100); set(part('main', 'isShown'), false);" + inks) ==
          "0 0 0 0|0 0 0 0|0 0 0 0|253 231 37 255");
    CHECK(browser.run("clickAt(...pointOf(2.5, 0.5, 4, 1)); return part('cells', 'reading').textContent;") == "10 mg");
    CHECK(browser.run("part('cells', 'remove').click(); return [captions(), part('main', 'remove').hidden];") ==
          "Heat,true");
}

TEST_CASE("a page starts with the relief and the arrows that the model declares, even if they are inner") {
    Browser& browser = eachBrowser();
    Scratch scratch;
    browser.open(ridgePage(scratch, "relief : ground  arrows : wind  inner : ground wind"));
    CHECK(browser.run("return [captions(), part('arrows', 'legend').textContent];") ==
          "Arrows: Wind;Relief: Ground (m);Value,5 m/s");
    CHECK(browser.run(redAt + "return [2.5, 4.5, 6.5].map((x) => Math.sign(redAt(pointOf(x, 1.5, 9, 9)) - 128));") ==
          "1,0,-1");
    // The arrow's shaft is dark, and its head lies to the north-east.
    CHECK(browser.run(redAt + R"(
        const middle = pointOf(4.5, 4.5, 9, 9);
        const marked = (right, down) => Array.from({length: 144}, (_, i) =>
          redAt(middle, right * (4 + i % 12), down * (4 + Math.floor(i / 12)))).filter((red) => red !== 128).length;
        return [marked(1, -1) > marked(-1, 1), marked(-1, 1) > 0, marked(1, 1), marked(-1, -1)];)") == "true,true,0,0");
    CHECK(browser.run(
              "set($('port'), 'c~wind'); set($('element'), 'c~wind!1'); return part('main', 'caption').textContent;") ==
          "Wind (m/s), north");
}

TEST_CASE("contours lie where the values pass round levels") {
    Browser& browser = eachBrowser();
    Scratch scratch;
    browser.open(ridgePage(scratch, ""));
    CHECK(browser.run(R"(
        document.querySelector('#add [value=contours]').click();
        set(part('contours', 'port'), 'c~ground');
        return [captions(), part('contours', 'legend').textContent];)") ==
          "Contours: Ground (m);Value,Every 5 m, from 15 to 50");
    // The ground is 15 m high at x = 1, 17.5 m at 1.25, 20 m at 1.5, and so on.
    CHECK(browser.run(redAt + R"(
        return [0.75, 1, 1.25, 1.5, 7.75, 8].map((x) => [-1, 0, 1].some((right) => redAt(pointOf(x, 0.8, 9, 9), right) < 110));)") ==
          "false,true,false,true,false,true");
}

TEST_CASE("each space of a page has its own layers") {
    Browser& browser = eachBrowser();
    Scratch scratch;
    browser.open(pageOf(scratch,
                        "[top]\ncomponents : land sea\n"
                        "[land]\ntype : cell  dim : (3,3)  localTransition : r\n"
                        "attribute : ground { cellPos(0) } \"Ground\"  relief : ground\n"
                        "[sea]\ntype : cell  dim : (2,5)  lattice : hexagonal  localTransition : r\n"
                        "[r]\nrule : { 1 } 1000 { t }\n",
                        "1s"));
    CHECK(browser.run(R"(
        const seen = [[...$('port').children].map(({label}) => label), captions()];
        set($('port'), 'sea~out');
        document.querySelector('#add [value=contours]').click();
        seen.push(captions(), clickAt(box().width / 2, box().height / 2 - 40));
        set($('port'), 'land~ground');
        seen.push(captions(), $('value').textContent);
        set($('port'), 'sea~out');
        return seen.concat(captions()).join('|');)") ==
          "land,sea|Relief: Ground;Value|Contours: Value;Value|sea(0,2) = 1|Relief: Ground;Ground|Choose a cell|"
          "Contours: Value;Value");
}

TEST_CASE("a page starts with the layers that it is given, and leaves out those that the run cannot show") {
    using Kind = analysis::WebLayer::Kind;
    Browser& browser = eachBrowser();
    Scratch scratch;
    smokePage(scratch);
    const formats::Palette blue{.ranges = {{0, 9, {0, 0, 255}, "<b>Blue"}}};
    const analysis::WebPage page{.layers = {{Kind::Cells, "c~soot", {"/home/someone/blue.pal", blue}},
                                            {.kind = Kind::Main, .opacity = 0},
                                            {Kind::Cells, "c~gone"},
                                            {Kind::Arrows, "c~smoke"},
                                            {Kind::Cells, "c~smoke", {"Inferno"}, 1, true, 1, 10}}};
    page.write(*recording::openRecording(scratch / "a.tsr"), scratch / "b.html");
    CHECK_THAT(scratch.read("b.html"), !has("someone"));
    CHECK(browser.open(scratch / "b.html")
              .run("return [captions(), $('layers').lastChild.querySelector('.legend').textContent];") ==
          "Smoke (mg);Heat;soot,<b>Blue");
    CHECK(browser.run(inks) == "0 0 255 255|0 0 255 255|252 255 164 255|252 255 164 255");

    const analysis::WebPage ofSmoke{.layers = {{.kind = Kind::Main, .port = "c~smoke", .least = 10}}};
    ofSmoke.write(*recording::openRecording(scratch / "a.tsr"), scratch / "c.html");
    CHECK(browser.open(scratch / "c.html").run(inks) == "0 0 0 0|0 0 0 0|0 0 0 0|253 231 37 255");
}

}  // namespace tessera::test
