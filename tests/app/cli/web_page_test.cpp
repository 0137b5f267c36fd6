#include <fmt/format.h>

#include "engine/base/geometry/lattice.h"
#include "tests/app/cli/browser.h"
#include "tests/support/catch.h"
#include "tests/support/graphs.h"
#include "tests/support/models.h"

namespace tessera::test {

TEST_CASE("a page shows the measures at the time on screen, as text, and charts the chosen one", "[measures]") {
    Browser& browser = eachBrowser();
    Scratch scratch;
    scratch.write(
        "a.ma",
        cellModel(
            "dim : (2,2)",
            "rule : { self + 1 } 1000 { t } [measures] measure : all { sum(x for x in c) } \"<i>All</i>\" \"kg\"\n"
            "measure : late { firstTime(all > 5) }"));
    scratch.output("tessera run a.ma -t3s --record a.tsr && tessera export a.tsr -o a.html");
    CHECK(browser.open(scratch / "a.html").run(R"(
        const seen = [$('measures').textContent, goTo(1000), $('measures').textContent, $('value').textContent];
        seen.push($('chart').getContext('2d').getImageData(0, 0, 300, 170).data.includes(0x53));
        $('measures').children[1].click();
        return seen.concat($('value').textContent).join('|');)") ==
          "<i>All</i>12 kglate2000|1 s|<i>All</i>4 kglate?|<i>All</i> (kg)|true|late");
}

TEST_CASE("the fire's page is small, and plays, seeks, zooms and charts in a browser") {
    Browser& browser = eachBrowser();
    Scratch scratch;
    scratch.output("tessera run '" + projectFile("models/fire/fire.ma").string() +
                   "' -t5h --record a.tsr && tessera export a.tsr -o a.html");
    CHECK_THAT(scratch.read("a.html"), has("one frame in 20 s"));
    CHECK(scratch.read("a.html").size() < 2'000'000);
    CHECK_THAT(scratch.read("a.html"), !has("http://") && !has("https://"));
    const std::string arrival =
        scratch.output("tessera export a.tsr -o a.tif && gdallocationinfo -valonly a.tif 40 70");
    CHECK(browser.open(scratch / "a.html").run(R"(
        const scale = Math.min(box().width / 160, box().height / 120);
        const [x, y] = [box().width / 2 + (40.5 - 80) * scale, box().height / 2 + (70.7 - 60) * scale];
        const seen = [document.title, goTo(18e6), clickAt(x, y), goTo(0), $('value').textContent, inkAt($('cells'), x + 20, y)];
        seen.push($('layers').innerText.includes('Unburnt'), $('description').textContent.startsWith('A grass fire'));
        seen.push($('chart').getContext('2d').getImageData(0, 0, 300, 170).data.includes(0x53));
        $('zoomIn').click();
        seen.push(clickAt(x, y).split(' ')[0]);
        $('play').click();
        while ($('time').value === '0.000 h') {
          await new Promise(requestAnimationFrame);
        }
        return seen.concat($('play').textContent).join('|');)") ==
          fmt::format("fire|5.000 h|fire(70,40) = {:.6g} min|0.000 h|fire(70,40) = -1 min|196 214 176 "
                      "255|true|true|true|fire(67,53)|Pause",
                      std::stod(arrival)));
}

TEST_CASE("a page finds the cells of every lattice where they are") {
    const Lattice lattice(GENERATE(Lattice::Kind::Square, Lattice::Kind::Hexagonal, Lattice::Kind::Triangular));
    Browser& browser = eachBrowser();
    Scratch scratch;
    scratch.write("a.ma", cellModel("dim : (5,6) lattice : " + std::string(lattice.name()),
                                    "rule : { 10 * cellPos(0) + cellPos(1) } 1 { t }"));
    scratch.output("tessera run a.ma -t1s --record a.tsr && tessera export a.tsr -o a.html");
    const Point extent = lattice.extent(5, 6);
    std::string points;
    std::string expected;
    forEachCell({{0, 0}, {4, 5}}, [&](const Coordinates& cell) {
        const Point centre = lattice.centre({cell[0], cell[1]});
        for (const Point corner : lattice.outline({cell[0], cell[1]})) {
            points += fmt::format("[{},{}],", std::lerp(centre.x, corner.x, 0.9) - extent.x / 2,
                                  std::lerp(centre.y, corner.y, 0.9) - extent.y / 2);
            expected += fmt::format("c({},{}) = {};", cell[0], cell[1], 10 * cell[0] + cell[1]);
        }
    });
    CHECK(browser.open(scratch / "a.html")
              .run(fmt::format("goTo(1000); const scale = Math.min(box().width / {}, box().height / {});"
                               "return [{}].map(([x, y]) => clickAt(box().width / 2 + x * scale, box().height / 2 + y "
                               "* scale) + ';').join('');",
                               extent.x, extent.y, points)) == expected);
}

TEST_CASE("a page draws the polygons of a graph, and finds them by name", "[graphs]") {
    Browser& browser = eachBrowser();
    Scratch scratch;
    scratch.write("p.geojson", featuresOf({{R"("name": "West", "out": 1)", rectangle(0, 0, 3000, 1000)},
                                           {R"("name": "East", "out": 2)", rectangle(3000, 0, 4000, 2000)}}));
    scratch.write("a.ma", graphModel("cells : p.geojson"));
    scratch.output("tessera run a.ma -t1s --record a.tsr && tessera export a.tsr -o a.html");
    CHECK(browser.open(scratch / "a.html").run(R"(
        const scale = Math.min(box().width / 4, box().height / 2);
        const at = (x, y) => [box().width / 2 + (x - 2) * scale, box().height / 2 - (y - 1) * scale];
        return [inkAt($('cells'), ...at(3.5, 1.5)), clickAt(...at(2.9, 0.9)), clickAt(...at(3.1, 1.9)), clickAt(...at(2.9, 1.1))].join('|');)") ==
          "253 231 37 255|c(West) = 1|c(East) = 2|Choose a cell");
}

TEST_CASE("a long run is thinned with a notice, and a model's words stay text") {
    Browser& browser = eachBrowser();
    Scratch scratch;
    const std::string attack = "</script><img src=x onerror=document.title=1><!--";
    scratch.write("<b>.pal", "[0;99999] 1 2 3 % " + attack);
    scratch.write("<b>.ma", "% " + attack + '\n' +
                                cellModel("dim : (2,2,2) neighborPorts : out \"<i>Heat\"",
                                          "rule : { ~out := (0,0,0) + 1 + cellPos(2); } 1 { t }"));
    scratch.output("tessera run '<b>.ma' -t20s --record a.tsr");
    CHECK_THAT(scratch.shell("tessera export a.tsr -o a.html").err, has("one frame in 20 ms"));
    CHECK(browser.open(scratch / "a.html").run(R"(
        $('plane').selectedIndex = 1;
        return [document.title, part('main', 'caption').textContent, part('main', 'legend').textContent, $('description').textContent, document.images.length,
                $('notice').textContent, goTo(10019), clickAt(box().width / 2 + 5, box().height / 2 - 5)].join('|');)") ==
          fmt::format("<b>|<i>Heat|{0}|{0}|0|The run is thinned to one frame in 20 ms.|10.00 s|c(0,1,1) = 20000",
                      attack));
    CHECK(scratch.shell("tessera export a.tsr -o b.html --at 500ms").err.empty());
    CHECK(browser.open(scratch / "b.html").run("return goTo(20000);") == "500 ms");
    CHECK_THAT(scratch.shell("tessera export a.tsr -o b.html --at 500ms --plane 1").err,
               has("warning: a .html file holds the whole run, so the choice of a space, port, plane or interval"));
}

TEST_CASE("each port of a page has its own colours and legend") {
    Browser& browser = eachBrowser();
    Scratch scratch;
    scratch.write("a.pal", "[0;99] 255 0 0 % Early");
    scratch.write("a.ma", cellModel(R"(dim : (1,2) neighborPorts : out "Arrival" "min" flame "Flame length" "m")",
                                    "rule : { ~out := 1; ~flame := 4 * cellPos(1); } 1 { t }"));
    scratch.output("tessera run a.ma -t1s --record a.tsr && tessera export a.tsr -o a.html");
    CHECK(browser.open(scratch / "a.html").run(R"(
        return [0, 1].map((port) => {
          set($('port'), $('port').options[port].value);
          return [$('port').selectedOptions[0].text, part('main', 'caption').textContent, part('main', 'legend').textContent,
                  inkAt($('cells'), box().width / 2 + 20, box().height / 2), clickAt(box().width / 2 + 20, box().height / 2)];
        }).join('|');)") ==
          "Arrival (min),Arrival (min),Early,255 0 0 255,c(0,1) = 1 min|"
          "Flame length (m),Flame length (m),024,253 231 37 255,c(0,1) = 4 m");
}

TEST_CASE("a page's chart has room for its labels, and tells close values apart") {
    Browser& browser = eachBrowser();
    Scratch scratch;
    browser.open(pageOf(
        scratch,
        cellModel("dim : (1,2) initialValue : { 1000 * cellPos(1) }", "rule : { self - 0.0001748 } 1000 { t }"), "1s"));
    CHECK(browser.run(R"(
        const labels = [];
        const {fillText} = CanvasRenderingContext2D.prototype;
        CanvasRenderingContext2D.prototype.fillText = function (text, x, y) {
          const left = x - (this.textAlign === 'right' ? this.measureText(text).width : 0);
          labels.push(left >= 0 ? text : 'cut');
          fillText.call(this, text, x, y);
        };
        clickAt(...pointOf(0.5, 0.5, 2, 1));
        clickAt(...pointOf(1.5, 0.5, 2, 1));
        return labels.join('|');)") == "0 s|1 s|-0.0001748|0|0 s|1 s|999.9998|1000");
}

TEST_CASE("a page hatches the cells that have no value, and says so in its legend") {
    Browser& browser = eachBrowser();
    Scratch scratch;
    browser.open(pageOf(scratch, cellModel("dim : (1,2)", "rule : { if(cellPos(1) = 0, ?, 1) } 1000 { t }"), "1s"));
    CHECK(browser.run(R"(
        const [x, y] = pointOf(0.5, 0.5, 2, 1);
        const inks = new Set(Array.from({length: 20}, (_, i) => inkAt($('cells'), x + i, y)));
        return [inks.size > 1, [...inks].every((ink) => ink.endsWith(' 255')), part('main', 'legend').lastChild.textContent,
                clickAt(x, y)].join('|');)") == "true|true|No value (?)|c(0,0) = ?");
}

TEST_CASE("a page plays in a notebook's frame, which has no address to write to") {
    Browser& browser = eachBrowser();
    Scratch scratch;
    pageOf(scratch, cellModel("dim : (2,2)", "rule : { self + 1 } 1000 { t }"), "3s");
    scratch.write("outer.html",
                  scratch.read("a.html") + "<template id=inner>" + scratch.read("a.html") + "</template>");
    CHECK(browser.open(scratch / "outer.html").run(R"(
        const frame = Object.assign(document.createElement('iframe'), {sandbox: 'allow-scripts', srcdoc: $('inner').innerHTML + `<script>
          onerror = (message) => parent.postMessage(message, '*');
          const wait = setInterval(() => {
            if (element('value').textContent) {
              clearInterval(wait);
              element('zoomIn').click();
              element('time').value = '1';
              element('time').dispatchEvent(new Event('change'));
              parent.postMessage(element('time').value + element('notice').textContent, '*');
            }
          }, 10);</script>`});
        document.body.prepend(frame);
        return (await new Promise((answer) => onmessage = answer)).data;)") == "1 s");
}

}  // namespace tessera::test
