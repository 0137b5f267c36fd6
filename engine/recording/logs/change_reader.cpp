#include "engine/recording/logs/change_reader.h"

#include "engine/base/system/output_file.h"
#include "engine/base/value_text.h"
#include "engine/recording/logs/logged_names.h"

namespace tessera::recording {

void ChangeReader::adopt(std::size_t space, const SpaceInfo& known) {
    const SpaceInfo logged = std::exchange(spaces[space], known);
    // Check that the model has every logged cell. For a grid, it is enough to check the last cell.
    for (std::size_t cell = logged.lattice.graph() != nullptr ? 0 : logged.shape.cellCount() - 1;
         cell < logged.shape.cellCount(); ++cell) {
        if (const std::string name = logged.lattice.nameOf(logged.shape.coordinatesOf({cell}));
            !findLogged(known, name)) {
            throw FileError("it has a cell " + logged.name + name);
        }
    }
    std::ranges::copy_if(logged.ports, std::back_inserter(spaces[space].ports),
                         [&](const std::string& port) { return std::ranges::count(known.ports, port) == 0; });
}

std::optional<double> parseLoggedValue(std::string_view text, TuplePool& tuples) {
    return text == "nan" || text == "-nan" || text == "NaN" ? undefined : parseValue(text, tuples);
}

}  // namespace tessera::recording
