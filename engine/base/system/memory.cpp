#include "engine/base/system/memory.h"

#include <charconv>
#include <fstream>
#include <sys/resource.h>
#include <unistd.h>

#include <fmt/format.h>

namespace tessera {

namespace {

constexpr double unlimited = std::numeric_limits<double>::infinity();

/// The number that `text` starts with. A word such as `max` means no limit.
double limitIn(std::string_view text) {
    double limit = unlimited;
    std::from_chars(text.data(), text.data() + text.size(), limit);
    return limit;
}

/// The least memory limit of a control group and its parents, since their limits bind it too.
double limitOfGroup(const std::string& root, std::string group, const char* file) {
    double least = unlimited;
    for (group += '/'; group.find('/') != std::string::npos;) {
        group.erase(group.rfind('/'));
        std::string word;
        std::ifstream(fmt::format("{}{}/{}", root, group, file)) >> word;
        least = std::min(least, limitIn(word));
    }
    return least;
}

double findAvailableMemory() {
    double least = static_cast<double>(sysconf(_SC_PHYS_PAGES)) * static_cast<double>(sysconf(_SC_PAGESIZE));
    for (const auto resource : {RLIMIT_AS, RLIMIT_DATA}) {
        if (rlimit limit{}; getrlimit(resource, &limit) == 0) {
            least = std::min(least, static_cast<double>(limit.rlim_cur));
        }
    }
    std::ifstream groups("/proc/self/cgroup");
    for (std::string line; std::getline(groups, line);) {
        if (line.starts_with("0::")) {
            least = std::min(least, limitOfGroup("/sys/fs/cgroup", line.substr(3), "memory.max"));
        } else if (const auto at = line.find(":memory:"); at != std::string::npos) {
            least =
                std::min(least, limitOfGroup("/sys/fs/cgroup/memory", line.substr(at + 8), "memory.limit_in_bytes"));
        }
    }
    const char* chosen = std::getenv("TESSERA_MEMORY_MB");
    const double megabytes = limitIn(chosen != nullptr ? chosen : "");
    return megabytes > 0 ? std::min(least, megabytes * 1e6) : least;
}

}  // namespace

double availableMemory() {
    static const double bytes = findAvailableMemory();
    return bytes;
}

std::string whyNoRoom(double bytes) {
    return bytes <= availableMemory() ? ""
                                      : fmt::format("needs about {:.3g} GB of memory, and {:.3g} GB are available",
                                                    bytes / 1e9, availableMemory() / 1e9);
}

}  // namespace tessera
