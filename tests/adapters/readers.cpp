// Readers of the keys of a cell model.
#include <fstream>

#include <fmt/ranges.h>

#include "bench.h"
#include "engine/language/preprocessor.h"
#include "engine/model/geometry_reader.h"
#include "engine/model/terrain_reader.h"

namespace adapters {

void useReaders() {
    std::ofstream("cover.asc") << "ncols 3\nnrows 2\nxllcorner 0\nyllcorner 0\ncellsize 1\n1 2 1\n2 2 1\n";
    const auto file = std::make_shared<language::SourceFile>(
        "keys.ma",
        "[c]\nzone : lake { (0,1)..(1,2) }\ninitialRaster : cover.asc\nzoneRaster : cover.asc 1 grass 2 lake\n");
    const language::SourceLoader loader("keys.ma");
    language::Diagnostics diagnostics;
    const language::ExpandedText text = language::preprocess(file, loader, diagnostics);
    const language::Sections sections = language::parseSections(text.text());
    const language::Reporter reporter(text, diagnostics);

    model::CellSpaceModel space;
    space.shape = Shape({2, 3});
    for (const model::NamedZone& zone : model::readZones(sections.at("c"), space.shape, reporter)) {
        fmt::print("readZones: {}", zone.function.text);
        forEachCell(zone.boxes.at(0), [](const Coordinates& cell) { fmt::print(" {}", formatCoordinates(cell)); });
        fmt::print("\n");
    }

    const model::LoadOptions options;
    model::Model model;
    const model::LoadContext context{options, loader, sections, reporter, model};
    const model::TerrainReader terrain(sections.at("c"), context);
    terrain.setInitialValues(space);
    terrain.setZones(space, [](const language::Word& name) { return name.text == "lake" ? 7 : 4; });
    fmt::print("setInitialValues: {}\nsetZones: {}\n", fmt::join(space.initial.rasters.at(0).values, " "),
               fmt::join(space.zoneOfCell, " "));
}

}  // namespace adapters
