#include <fmt/format.h>

#include "app/cli/commands.h"
#include "app/cli/model_options.h"

namespace tessera::cli {

Command checkCommand() {
    const auto options = std::make_shared<ModelOptions>();
    const auto check = [options] {
        const auto model = options->loadAndReport();
        if (!model) {
            return Status::BadInput;
        }
        fmt::print("{}: no errors\n", model->text->modelFile().path());
        for (const model::CellSpaceModel& space : model->spaces) {
            fmt::print("  {}: {} cells, dialect {}, {} arithmetic\n", space.name, fmt::join(space.shape.sizes(), " x "),
                       space.dialect == model::Dialect::Classic ? "classic" : "4",
                       space.arithmetic == model::Arithmetic::Cdpp ? "cdpp" : "standard");
        }
        return Status::Done;
    };
    return {"check", "Check a model and its files without running it", {options->describe()}, check};
}

}  // namespace tessera::cli
