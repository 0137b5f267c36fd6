#include "engine/language/shipped_files.h"

#include <algorithm>

#include "engine/base/text.h"

namespace tessera::language {

const EmbeddedFile* findShippedFile(std::string_view name) {
    std::string wanted = toLower(name);
    std::ranges::replace(wanted, '\\', '/');
    const auto found = std::ranges::find(shippedFiles(), wanted, &EmbeddedFile::name);
    return found != shippedFiles().end() ? &*found : nullptr;
}

}  // namespace tessera::language
