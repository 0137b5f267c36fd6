#include "engine/recording/change_reader.h"

#include "engine/base/value_text.h"

namespace tessera::recording {

std::optional<double> parseLoggedValue(std::string_view text, TuplePool& tuples) {
    return text == "nan" || text == "-nan" || text == "NaN" ? undefined : parseValue(text, tuples);
}

}  // namespace tessera::recording
