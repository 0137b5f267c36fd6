// The export of a layer, and a replay's warnings of silence.
#include <fstream>

#include "bench.h"
#include "engine/analysis/run_export.h"
#include "engine/recording/replay.h"

namespace adapters {

void useExports() {
    std::ofstream("rising.ma") << "[top]\ncomponents : c\n[c]\ntype : cell\ndim : (1,2)\ninitialValue : 0\n"
                                  "localTransition : r\n[r]\nrule : { (0,0) + 0.25 } 100 { t }\n";
    const model::LoadResult loaded = model::loadModel("rising.ma", {});
    const recording::RunSource source{"rising.ma", loaded.files, simulation::RunFlags::parse("-t1s")};
    analysis::exportRun(recording::RunOrigin::ofModel(source, loaded.model), {}, Time::fromMilliseconds(200),
                        "rising.csv", [](Time) {});
    std::string cells;
    std::ifstream("rising.csv") >> cells;
    fmt::print("exportRun: {}, and .log is known: {}\n", cells,
               std::ranges::count(analysis::runExportEndings, ".log") > 0);

    recording::Replay quantized(source.with(simulation::RunFlags::parse("-t1s -q1")));
    quantized.seek(quantized.end());
    fmt::print("silences: {}\n", quantized.silences(quantized.end()).size());
}

}  // namespace adapters
