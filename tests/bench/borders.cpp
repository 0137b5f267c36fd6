#include "tests/bench/borders.h"

#include <fstream>

#include <fmt/format.h>

#include "tests/bench/checks.h"

namespace tessera::bench {
namespace {

/// Two polygons side by side. Their border zigzags, which is the worst case for simplifying it.
void writeNeighbours(int corners) {
    std::string border;
    for (int i = 0; i < corners; ++i) {
        border += fmt::format("[{},{}],", 1000 + 10 * (i % 2), 1000.0 * i / (corners - 1));
    }
    const auto polygon = [&](int farSide) {
        return fmt::format(R"({{"type": "Feature", "properties": {{"name": "p{1}"}}, "geometry": {{"type": "Polygon", )"
                           R"("coordinates": [[{0}[{1},1000],[{1},0],[1000,0]]]}}}})",
                           border, farSide);
    };
    std::ofstream("border.geojson") << fmt::format(R"({{"type": "FeatureCollection", "features": [{}, {}]}})",
                                                   polygon(0), polygon(2000));
    std::ofstream("border.ma") << "[top] components : c [c] type : cell lattice : graph cells : border.geojson "
                                  "localTransition : r [r] rule : 1 1 { t }";
}

}  // namespace

CommandCost costOfBorderPage(int corners) {
    writeNeighbours(corners);
    costOfRun("border.ma --record border.tsr", Time::fromMilliseconds(1));
    return leastCostOf(3, [&] {
        std::filesystem::remove("border.html");
        CommandCost cost = costOf(TESSERA_PROGRAM, "export border.tsr -o border.html");
        const std::string page = contentOf("border.html");
        const std::size_t first = page.find("\"rings\":");
        expect(first != std::string::npos, "the page has no outlines");
        // Teeth may merge where they are finer than the page's detail, which leaves over a thousand in each outline.
        const std::string rings = page.substr(first, page.find("]]]", first) - first);
        const auto kept = (std::ranges::count(rings, ',') + 1) / 2;
        expect(kept >= 4000 && kept <= 2 * (corners + 2), fmt::format("the page's two outlines have {} corners", kept));
        return cost;
    });
}

}  // namespace tessera::bench
