#include "engine/base/peers.h"

#include <algorithm>

namespace tessera {

bool Peers::any(bool holds) {
    return std::ranges::count(share(holds ? "1" : ""), "1") > 0;
}

void Peers::spread(std::size_t count, const std::function<std::string(std::size_t)>& work,
                   const std::function<void(std::size_t, const std::string&)>& take,
                   const std::function<bool()>& stop) {
    for (std::size_t first = 0; first < count && !any(stop()); first += size()) {
        const std::vector<std::string> results = gather(first + rank() < count ? work(first + rank()) : "");
        for (std::size_t i = 0; i < results.size() && first + i < count; ++i) {
            take(first + i, results[i]);
        }
    }
}

}  // namespace tessera
