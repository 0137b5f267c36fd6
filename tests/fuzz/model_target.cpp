#include "engine/analysis/translation/translation.h"
#include "engine/language/edits/model_edits.h"
#include "engine/language/edits/symbols.h"
#include "engine/model/painting.h"
#include "engine/recording/saved/replay.h"
#include "tests/fuzz/harness.h"
#include "tests/fuzz/targets.h"

namespace tessera::test {

void fuzzModel(std::string_view bytes) {
    mayRefuse([&] {
        const recording::RunSource source = sourceOf(bytes, "-t1000d");
        simulation::RunSpec spec = source.flags.spec();
        spec.load.bundle = source.files;
        const model::LoadResult result = model::loadModel(source.model, spec.load);
        show(result.diagnostics);
        promise(result.model || !result.diagnostics.empty(), "a model that is refused has an error");
        const std::string text(source.files->at("path:m.ma")->text());
        if (result.text) {
            language::symbolsOf(*result.text);
        }
        for (std::size_t i = 0; i < std::min<std::size_t>(result.diagnostics.size(), 3); ++i) {
            language::applyFix(text, result.diagnostics[i]);
        }
        if (!result.model) {
            return;
        }
        // A run may take as long as its model asks for, so only small ones are tried.
        double work = 0;
        for (const model::CellSpaceModel& space : result.model->spaces) {
            work += space.shape.all().cellCount() * static_cast<double>(space.neighbourhood.size()) *
                    (spec.settings.quantum.lookAhead || spec.settings.integration.isEuler() ? 100 : 1);
            mayRefuse([&] { model::toggleNeighbour(text, space, {Coordinates(space.shape.axes(), 1)}); });
            mayRefuse([&] { model::paintZone(text, *result.model, space, {space.shape.all().last}, "painted"); });
        }
        if (work < 5000) {
            mayRefuse([&] { show(analysis::translateToSquare(result.model, "t").warnings); });
            spec.settings.engine = rules::Engine::Interpreter;
            recording::Replay replay(result.model, spec);
            sample(replay);
            show(replay.warnings());
        }
    });
}

}  // namespace tessera::test
