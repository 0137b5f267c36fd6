#include "editor/highlighter.h"
#include "engine/analysis/studies/sweep.h"
#include "engine/analysis/studies/sweep_journal.h"
#include "engine/base/text.h"
#include "engine/base/text_encoding.h"
#include "engine/formats/event_file.h"
#include "engine/formats/maps/raster_reader.h"
#include "engine/formats/palette_file.h"
#include "engine/model/expressions/condition.h"
#include "engine/model/painting.h"
#include "engine/simulation/flags/run_file.h"
#include "tests/fuzz/harness.h"
#include "tests/fuzz/targets.h"

namespace tessera::test {

using language::SourceFile;

void fuzzSideFile(std::string_view bytes) {
    const DecodedText decoded = decodeText(bytes);
    encodeText(decoded.text, decoded.format);
    promise(decoded.text.find('\r') == std::string::npos, "line ends are unified");
    const SourceFile file("f", decoded.text);
    const auto read = [](const auto& reader) {
        language::Diagnostics diagnostics;
        reader(diagnostics);
        show(diagnostics.sorted());
    };
    const Shape shape({3, 4});
    TuplePool tuples;
    read([&](auto& found) {
        for (const formats::CellValue& each : formats::readValFile(file, shape, tuples, found)) {
            promise(each.cell.value < shape.cellCount(), "a value is for a cell of the space");
        }
    });
    read([&](auto& found) {
        const std::size_t values = formats::readMapFile(file, shape, found).size();
        promise(values == shape.cellCount() || found.hasErrors(), "a map has a value for each cell");
    });
    read([&](auto& found) { formats::readVariablesFile(file, shape, 2, found); });
    read([&](auto& found) { formats::readEventFile(file, tuples, found); });
    read([&](auto& found) {
        const formats::Palette palette = formats::readPaletteFile(file, found);
        promise(found.hasErrors() ||
                    formats::readPaletteFile({"p", formats::writePaletteFile(palette, false)}, found).ranges ==
                        palette.ranges,
                "a palette is written as it was read");
    });
    model::paintCells(decoded.text, {{1, 1}}, "2");
    for (std::size_t i = 0; i < file.lineCount(); ++i) {
        promise(editor::highlightLine(file.line(i)).size() == file.line(i).size(), "each byte has a style");
    }
}

void fuzzGrid(std::string_view bytes) {
    const language::FileBundle files{
        {"bytes:grid", std::make_shared<SourceFile>("grid", bytes, SourceFile::Content::Bytes)}};
    language::SourceLoader loader("m.ma");
    loader.answerFrom(&files);
    language::Diagnostics diagnostics;
    mayRefuse([&] {
        const auto raster = formats::readRaster(loader, "grid", 1, diagnostics);
        promise(raster || diagnostics.hasErrors(), "a grid that is refused has an error");
        if (raster && raster->values.size() < 10'000) {
            promise(!raster->values.empty() &&
                        std::ssize(raster->values) == std::int64_t{raster->grid.rows} * raster->grid.columns,
                    "a grid is a rectangle");
            formats::sampleOnLattice(*raster, Lattice(Lattice::Kind::Hexagonal), {5, 4}, true);
            const RowColumn size = formats::latticeSizeFor(raster->grid, Lattice(Lattice::Kind::Triangular));
            promise(size.row > 0 && size.column > 0, "a lattice has cells");
        }
    });
    show(diagnostics.sorted());
}

void fuzzSettings(std::string_view bytes) {
    static const auto model = sourceOf(
                                  "[parameters] p : 1 [top] components : c in : x [c] type : cell dim : (3,3) "
                                  "neighbors : moore stateVariables : v localTransition : r [r] rule : 1 1 { t }")
                                  .load();
    const std::string text(bytes);
    language::Diagnostics diagnostics;
    mayRefuse([&] {
        const auto flags = simulation::RunFlags::parse(text);
        promise(simulation::RunFlags::parse(flags.text()).text() == flags.text(),
                "flags are written as they were read");
        simulation::whyUnfit(flags.spec().settings, *model);
    });
    mayRefuse([&] {
        promise(timeValue(formatTime(timeValue(text))) == timeValue(text), "a time is written as it was read");
    });
    mayRefuse([&] { listValue(text); });
    mayRefuse([&] { model::compileCondition(*model, model->spaces[0], text); });
    analysis::readSweepList({"list", text}, diagnostics);
    mayRefuse([&] { static_cast<void>(analysis::StudyPlan::parse({"m.study", text}).flagsFrom({})); });
    mayRefuse([&] { analysis::Design::parse(text); });
    mayRefuse([&] {
        const auto path = onDisk("m.run", bytes).replace_extension(".ma");
        simulation::RunFile run = simulation::readRunFileOf(path, diagnostics);
        run.until = Time::fromSeconds(7);
        simulation::writeRunFileOf(path, run);
    });
    mayRefuse([&] { analysis::SweepJournal(onDisk("journal", "mark\n" + text), "mark").discard(); });
    show(diagnostics.sorted());
}

}  // namespace tessera::test
