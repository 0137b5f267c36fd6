#include "tests/app/cli/browser.h"
#include "tests/support/catch.h"
#include "tests/support/graphs.h"
#include "tests/support/models.h"

namespace tessera::test {

namespace {

/// A square of 100 by 100 cells with two ports, which change every half hour.
std::filesystem::path squarePage(Scratch& scratch) {
    return pageOf(scratch,
                  "% " + std::string(3000, 'x') + '\n' +
                      cellModel(R"(dim : (100,100) neighborPorts : out "Age" "steps" depth "Depth" "m")",
                                "rule : { ~out := self + 1; ~depth := cellPos(1); } 1800000 { t }"),
                  "5h");
}

/// The zoom, and the column and row in the middle of the view, as the page writes them into its address.
std::string viewOf(Browser& browser) {
    return browser.run(R"(
        await new Promise((go) => setTimeout(go, 400));
        const [zoom, x, y] = (new URLSearchParams(location.hash.slice(1)).get('view') ?? '1,50,50').split(',').map(Number);
        return `${zoom.toFixed(1)} ${Math.round(x)} ${Math.round(y)}`;)");
}

}  // namespace

TEST_CASE("a phone shows a page's map and timeline together, upright or not, and they fit its width") {
    Browser& browser = eachBrowser();
    Scratch scratch;
    const auto page = squarePage(scratch);
    const std::string isInView = R"(
        return ['cells', 'play', 'timeline', 'time'].map((id) => $(id).getBoundingClientRect())
          .every(({top, bottom, right}) => top >= 0 && bottom <= innerHeight && right <= innerWidth) &&
          box().height > 200 && document.documentElement.scrollWidth <= innerWidth;)";
    for (const Browser::Point size : {Browser::Point{780, 360}, {320, 568}, {390, 664}}) {
        CAPTURE(size);
        CHECK(browser.open(page, size).run("return innerWidth;") == std::to_string(size[0]));
        CHECK(browser.run(isInView) == "true");
    }
    CHECK(browser.run("scrollTo(0, 150); return scrollY;") == "150");
    CHECK(browser.run(isInView) == "true");
}

TEST_CASE("on a phone a pinch zooms, a tap chooses, and a swipe cannot push the map away") {
    Browser& browser = eachBrowser();
    Scratch scratch;
    browser.open(squarePage(scratch), {390, 664});
    const auto [x, y] = browser.middleOf("#cells");
    browser.touch({{{{x - 100, y}, {x + 100, y}}}});
    CHECK(viewOf(browser) == "1.0 50 50");
    browser.touch({{{{x - 30, y}, {x - 120, y}}}, {{{x + 30, y}, {x + 120, y}}}});
    CHECK(viewOf(browser) == "4.0 50 50");
    CHECK(browser.run("return [$('value').textContent, visualViewport.scale, scrollY];") == "Choose a cell,1,0");
    // A cell is now 12 pixels wide.
    browser.touch({{{{x + 6, y + 6}, {x + 6, y + 6}}}});
    CHECK(browser.run("await until(() => $('chosen').textContent); return $('chosen').textContent;") ==
          "c(50,50) = 10 steps");
    browser.touch({{{{x, y - 60}, {x, y + 60}}}});
    CHECK(viewOf(browser) == "4.0 50 40");
    for (int i = 0; i < 2; ++i) {
        browser.touch({{{{x + 150, y}, {x - 150, y}}}});
    }
    CHECK(viewOf(browser) == "4.0 85 40");
    if (browser.name() == "chromium") {
        // Firefox passes simulated touches only to scripts, so they never scroll the page.
        browser.run("$('fit').click();");
        browser.touch({{{{x, y + 60}, {x, y - 60}}}});
        CHECK(browser.run("await until(() => scrollY > 50); return box().top >= 0;") == "true");
    }
}

TEST_CASE("a trackpad zooms a page as far as a wheel does, and pans it sideways") {
    Browser& browser = eachBrowser();
    Scratch scratch;
    browser.open(squarePage(scratch), {1200, 750});
    const Browser::Point middle = browser.middleOf("#cells");
    browser.wheel(middle, {0, -5}, 20);
    CHECK(viewOf(browser) == "1.2 50 50");
    browser.wheel(middle, {0, -100}, 1);
    CHECK(viewOf(browser) == "1.6 50 50");
    browser.wheel(middle, {0, -20}, 5, "Control");
    CHECK(viewOf(browser) == "4.2 50 50");
    // A cell is now 26 pixels wide.
    browser.wheel(middle, {52, 1}, 5);
    CHECK(viewOf(browser) == "4.2 60 50");
    browser.mouse({middle, {middle[0], middle[1] - 50}, {middle[0], middle[1] - 130}});
    CHECK(viewOf(browser) == "4.2 60 55");
    CHECK(browser.run("return [$('value').textContent, scrollY];") == "Choose a cell,0");
}

TEST_CASE("the keyboard zooms and pans a page, and keeps the chosen cell in view") {
    Browser& browser = eachBrowser();
    Scratch scratch;
    browser.open(squarePage(scratch));
    browser.press({"Tab", "Tab", "Tab", "Tab", "Tab", "Tab"});
    REQUIRE(browser.run("return [document.activeElement.id, $('keys').offsetHeight > 0];") == "cells,true");
    browser.press({"+", "+", "+", "+", "+"});
    browser.press({"ArrowDown", "ArrowDown"}, "Shift");
    CHECK(viewOf(browser) == "7.6 50 53");
    browser.press(std::vector<std::string>(16, "ArrowUp"));
    CHECK(browser.run("return $('value').textContent;") == "c(38,50) = 10 steps");
    CHECK(viewOf(browser) == "7.6 50 44");
    browser.type("#find", "7, 99");
    browser.run("$('cells').focus();");
    browser.press({"ArrowRight", "0"});
    CHECK(browser.run("return $('value').textContent;") == "c(7,99) = 10 steps");
    CHECK(viewOf(browser) == "1.0 50 50");
    browser.press({"Escape", "Tab", "Tab", "ArrowLeft"});
    CHECK(browser.run("return [$('value').textContent, $('time').value];") == "Choose a cell,4.5 h");
}

TEST_CASE("a page finds a district by its name, and the arrow keys go to its neighbours", "[graphs]") {
    Browser& browser = eachBrowser();
    Scratch scratch;
    scratch.write("p.geojson", featuresOf({{R"("name": "North Évry", "out": 1)", rectangle(0, 1000, 1000, 2000)},
                                           {R"("name": "East", "out": 2)", rectangle(1000, 0, 2000, 1000)},
                                           {R"("name": "Évry", "out": 3)", rectangle(0, 0, 1000, 1000)}}));
    browser.open(pageOf(scratch, graphModel("cells : p.geojson"), "1s"));
    browser.type("#find", "evry");
    CHECK(browser.run("return [$('value').textContent, ...[...$('names').options].map(({value}) => value)];") ==
          "c(Évry) = 3,Évry,North Évry");
    browser.type("#find", "west");
    CHECK(browser.run("return [$('value').textContent, $('find').validationMessage];") ==
          "c(Évry) = 3,No cell has such a name.");
    browser.run("$('cells').focus();");
    browser.press({"ArrowUp"});
    CHECK(browser.run("await until(() => location.hash.includes('North')); return $('value').textContent;") ==
          "c(North Évry) = 1");
    browser.reload();
    CHECK(browser.run("return $('value').textContent;") == "c(North Évry) = 1");
}

TEST_CASE("a page takes a typed time in any unit, and shows it in one") {
    Browser& browser = eachBrowser();
    Scratch scratch;
    browser.open(squarePage(scratch));
    for (const auto& [typed, shown] : {std::pair{"90 min", "1.5 h"},
                                       {"2,5", "2.5 h"},
                                       {"3h 30min", "3.5 h"},
                                       {"1:10:00", "1.0 h"},
                                       {"-1", "0.0 h"},
                                       {"2d", "5.0 h"},
                                       {"1800s", "0.5 h"}}) {
        browser.type("#time", typed);
        CHECK(browser.run("return $('time').value;") == shown);
    }
    browser.type("#time", "soon");
    CHECK(browser.run("return [$('timeline').value, $('time').validationMessage];") ==
          "1800000,Type a time such as 5.0 h, 90 min or 1:30:00.");
}

TEST_CASE("a page keeps its time, port, cell, view and layers over a reload, and ignores an address that is wrong") {
    Browser& browser = eachBrowser();
    Scratch scratch;
    const auto page = squarePage(scratch);
    const std::string state =
        "return [$('time').value, $('port').value, $('value').textContent, captions()].join('|');";
    browser.open(page).run(R"(
        goTo(7200000);
        set($('port'), 'c~depth');
        $('zoomIn').click();
        clickAt(...pointOf(50.3, 20.3, 100, 100));
        document.querySelector('#add [value=contours]').click();
        set(part('contours', 'opacity'), 40);)");
    const std::string view = viewOf(browser);
    browser.reload();
    CHECK(browser.run(state) == "2.0 h|c~depth|c(30,50) = 50 m|Contours: Depth (m);Depth (m)");
    CHECK(browser.run("return part('contours', 'opacity').value;") == "40");
    CHECK(viewOf(browser) == view);
    browser.open(page, {1200, 800},
                 "#time=x&port=y&cell=500,1&plane=9&measure=2&view=a,b,c&layers=[null,{%22kind%22:%22arrows%22}]");
    CHECK(browser.run(state) == "5.0 h|c~out|Choose a cell|Age (steps)");
}

}  // namespace tessera::test
