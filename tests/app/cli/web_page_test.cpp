#include <fmt/format.h>

#include "engine/base/geometry/lattice.h"
#include "tests/support/catch.h"
#include "tests/support/graphs.h"
#include "tests/support/models.h"
#include "tests/support/scratch.h"

namespace tessera::test {

namespace {

/// Opens a page in Chromium, runs a script on it once it plays, and gives what that returns.
std::string inBrowser(Scratch& scratch, const std::string& page, const std::string& script) {
    scratch.write("driven.html", scratch.read(page) + R"(<script>
        const $ = (id) => document.getElementById(id);
        const goTo = (ms) => { $('timeline').value = ms; $('timeline').dispatchEvent(new Event('input')); return $('time').textContent; };
        const box = () => $('cells').getBoundingClientRect();
        const clickAt = (x, y) => {
          $('cells').dispatchEvent(new MouseEvent('click', {clientX: box().left + x, clientY: box().top + y}));
          return $('value').textContent;
        };
        const inkAt = (canvas, x, y) => canvas.getContext('2d').getImageData(x, y, 1, 1).data.join(' ');
        const drive = async () => { )" +
                                     script + R"( };
        const wait = setInterval(async () => {
          if ($('time').textContent) {
            clearInterval(wait);
            console.log('answer[' + await drive().catch(String) + ']');
            
          }
        }, 10);
        </script>)");
    return scratch.output(R"(
        : > console
        HOME=$PWD timeout 100 $(command -v chromium || command -v chromium-browser) --headless --no-sandbox --disable-gpu \
            --disable-background-networking --host-resolver-rules='MAP * ~NOTFOUND' --window-size=1200,800 \
            --enable-logging=stderr "file://$PWD/driven.html" > console 2>&1 &
        while kill -0 $! && ! grep -q 'answer\[' console; do sleep 0.1; done
        kill $!; wait
        sed -n 's/.*answer\[\(.*\)\]".*/\1/p' console)");
}

}  // namespace

TEST_CASE("a page shows the measures at the time on screen, as text, and charts the chosen one", "[measures]") {
    Scratch scratch;
    scratch.write(
        "a.ma",
        cellModel(
            "dim : (2,2)",
            "rule : { self + 1 } 1000 { t } [measures] measure : all { sum(x for x in c) } \"<i>All</i>\" \"kg\"\n"
            "measure : late { firstTime(all > 5) }"));
    scratch.output("tessera run a.ma -t3s --record a.tsr && tessera export a.tsr -o a.html");
    CHECK(inBrowser(scratch, "a.html", R"(
        const seen = [$('measures').textContent, goTo(1000), $('measures').textContent, $('value').textContent];
        seen.push($('chart').getContext('2d').getImageData(0, 0, 300, 170).data.includes(0x53));
        $('measures').children[1].click();
        return seen.concat($('value').textContent).join('|');)") ==
          "<i>All</i>12 kglate2000|1 s|<i>All</i>4 kglate?|<i>All</i>|true|late\n");
}

TEST_CASE("the fire's page is small, and plays, seeks, zooms and charts in a browser") {
    Scratch scratch;
    scratch.output("tessera run '" + projectFile("models/fire/fire.ma").string() +
                   "' -t5h --record a.tsr && tessera export a.tsr -o a.html");
    CHECK(scratch.read("a.html").size() < 2'000'000);
    CHECK_THAT(scratch.read("a.html"), !has("http://") && !has("https://"));
    const std::string arrival =
        scratch.output("tessera export a.tsr -o a.tif && gdallocationinfo -valonly a.tif 40 70");
    CHECK(inBrowser(scratch, "a.html", R"(
        const scale = Math.min(box().width / 160, box().height / 120);
        const [x, y] = [box().width / 2 + (40.5 - 80) * scale, box().height / 2 + (70.7 - 60) * scale];
        const seen = [document.title, goTo(18e6), clickAt(x, y), goTo(0), $('value').textContent, inkAt($('cells'), x + 20, y)];
        seen.push($('legend').innerText.includes('Unburnt'), $('description').textContent.startsWith('A grass fire'));
        seen.push($('chart').getContext('2d').getImageData(0, 0, 300, 170).data.includes(0x53));
        $('zoomIn').click();
        seen.push(clickAt(x, y).split(' ')[0]);
        $('play').click();
        while ($('time').textContent === '0 s') {
          await new Promise(requestAnimationFrame);
        }
        return seen.concat($('play').textContent).join('|');)") ==
          fmt::format(
              "fire|5 h|fire(70,40) = {:.6g}|0 s|fire(70,40) = -1|196 214 176 255|true|true|true|fire(67,53)|Pause\n",
              std::stod(arrival)));
}

TEST_CASE("a page finds the cells of every lattice where they are") {
    const Lattice lattice(GENERATE(Lattice::Kind::Square, Lattice::Kind::Hexagonal, Lattice::Kind::Triangular));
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
    CHECK(inBrowser(scratch, "a.html",
                    fmt::format("goTo(1000); const scale = Math.min(box().width / {}, box().height / {});"
                                "return [{}].map(([x, y]) => clickAt(box().width / 2 + x * scale, box().height / 2 + y "
                                "* scale) + ';').join('');",
                                extent.x, extent.y, points)) == expected + '\n');
}

TEST_CASE("a page draws the polygons of a graph, and finds them by name", "[graphs]") {
    Scratch scratch;
    scratch.write("p.geojson", featuresOf({{R"("name": "West", "out": 1)", rectangle(0, 0, 3000, 1000)},
                                           {R"("name": "East", "out": 2)", rectangle(3000, 0, 4000, 2000)}}));
    scratch.write("a.ma", graphModel("cells : p.geojson"));
    scratch.output("tessera run a.ma -t1s --record a.tsr && tessera export a.tsr -o a.html");
    CHECK(inBrowser(scratch, "a.html", R"(
        const scale = Math.min(box().width / 4, box().height / 2);
        const at = (x, y) => [box().width / 2 + (x - 2) * scale, box().height / 2 - (y - 1) * scale];
        return [inkAt($('cells'), ...at(3.5, 1.5)), clickAt(...at(2.9, 0.9)), clickAt(...at(3.1, 1.9)), clickAt(...at(2.9, 1.1))].join('|');)") ==
          "253 231 37 255|c(West) = 1|c(East) = 2|Click a cell\n");
}

TEST_CASE("a long run is thinned with a notice, and a model's words stay text") {
    Scratch scratch;
    const std::string attack = "</script><img src=x onerror=document.title=1><!--";
    scratch.write("<b>.pal", "[0;99999] 1 2 3 % " + attack);
    scratch.write("<b>.ma", "% " + attack + '\n' +
                                cellModel("dim : (2,2,2) neighborPorts : out \"<i>Heat\"",
                                          "rule : { ~out := (0,0,0) + 1 + cellPos(2); } 1 { t }"));
    scratch.output("tessera run '<b>.ma' -t20s --record a.tsr");
    CHECK_THAT(scratch.shell("tessera export a.tsr -o a.html").err, has("one frame in 20 ms"));
    CHECK(
        inBrowser(scratch, "a.html", R"(
        $('plane').selectedIndex = 1;
        return [document.title, $('caption').textContent, $('legend').textContent, $('description').textContent, document.images.length,
                $('notice').textContent, goTo(10019), clickAt(box().width / 2 + 5, box().height / 2 - 5)].join('|');)") ==
        fmt::format("<b>|<i>Heat|{0}|{0}|0|The run is thinned to one frame in 20 ms.|10 s|c(0,1,1) = 20000\n", attack));
    CHECK(scratch.shell("tessera export a.tsr -o b.html --at 500ms").err.empty());
    CHECK(inBrowser(scratch, "b.html", "return goTo(20000);") == "500 ms\n");
    CHECK_THAT(scratch.shell("tessera export a.tsr -o b.html --at 500ms --plane 1").err,
               has("warning: a .html file holds the whole run, so the choice of a space, port, plane or interval"));
}

TEST_CASE("each port of a page has its own colours and legend") {
    Scratch scratch;
    scratch.write("a.pal", "[0;99] 255 0 0 % Early");
    scratch.write("a.ma", cellModel(R"(dim : (1,2) neighborPorts : out "Arrival" "min" flame "Flame length" "m")",
                                    "rule : { ~out := 1; ~flame := 4 * cellPos(1); } 1 { t }"));
    scratch.output("tessera run a.ma -t1s --record a.tsr && tessera export a.tsr -o a.html");
    CHECK(inBrowser(scratch, "a.html", R"(
        return [0, 1].map((layer) => {
          $('layer').selectedIndex = layer;
          $('layer').dispatchEvent(new Event('change'));
          return [$('caption').textContent, $('legend').textContent,
                  inkAt($('cells'), box().width / 2 + 20, box().height / 2)];
        }).join('|');)") == "Arrival (min),Early,255 0 0 255|Flame length (m),024,253 231 37 255\n");
}

}  // namespace tessera::test
