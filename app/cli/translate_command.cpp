#include <algorithm>
#include <list>

#include "app/cli/commands.h"
#include "app/cli/model_options.h"
#include "app/cli/tool_options.h"
#include "engine/analysis/translation/translation.h"
#include "engine/base/text.h"

namespace tessera::cli {
namespace {

/// The options and the work of `tessera translate`, which rewrites a model for square cells in plain CD++.
struct Translate {
    ModelOptions model;
    std::string output = "-";

    [[nodiscard]] Status execute() const {
        const auto loaded = model.loadAndReport();
        if (!loaded) {
            return Status::BadInput;
        }
        const std::filesystem::path path = output == "-" ? loaded->source.model.stem().string() + "-square" : output;
        // CD++ reads a file's name as one word, in lower case.
        std::string stem = toLower(path.stem().string());
        std::ranges::replace_if(stem, [](char c) { return !isLetter(c) && !isDigit(c); }, '-');
        analysis::Translation translation = analysis::translateToSquare(loaded->model, stem);
        std::ranges::for_each(translation.warnings, printDiagnostic);
        std::list<OutputFile> files;
        const auto write = [&](const std::string& name, const std::string& text) {
            recording::InputGuard(*loaded->model).check(name);
            files.emplace_back(name).write(text);
        };
        for (const auto& [name, text] : translation.sideFiles) {
            write(path.parent_path() / name, text);
        }
        write(output, translation.model);
        std::ranges::for_each(files, &OutputFile::close);
        std::ranges::for_each(files, &OutputFile::commit);
        return Status::Done;
    }
};

}  // namespace

Command translateCommand() {
    const auto options = std::make_shared<Translate>();
    return {"translate",
            "Write the equivalent model on square cells, in plain CD++",
            {options->model.describeModel(), {"Output", {outputOption(options->output)}}},
            [options] { return options->execute(); }};
}

}  // namespace tessera::cli
