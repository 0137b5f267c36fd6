#include "engine/base/system/posix_text.h"

#include <clocale>
#include <fnmatch.h>

namespace tessera {

bool matchesWildcards(const std::string& text, const std::string& pattern) {
    return fnmatch(pattern.c_str(), text.c_str(), 0) == 0;
}

PlainLocale::PlainLocale() {
    static const locale_t plain = newlocale(LC_ALL_MASK, "C", nullptr);
    before_ = uselocale(plain);
}

PlainLocale::~PlainLocale() {
    uselocale(static_cast<locale_t>(before_));
}

}  // namespace tessera
