#pragma once

#include <string>

// The services for text that POSIX has and standard C++ lacks.
namespace tessera {

/// True if the text matches a shell's pattern, such as `wind*`.
[[nodiscard]] bool matchesWildcards(const std::string& text, const std::string& pattern);

/// While this object lives, the C library reads and writes numbers on this thread with a decimal point.
class PlainLocale {
public:
    PlainLocale();
    ~PlainLocale();
    PlainLocale(const PlainLocale&) = delete;
    PlainLocale& operator=(const PlainLocale&) = delete;

private:
    void* before_;
};

}  // namespace tessera
