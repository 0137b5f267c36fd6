#pragma once

#include <functional>
#include <map>
#include <string>
#include <vector>

namespace tessera {

/// Lets the processes that work on one command together, its ranks, send each other data.
/// All make the same calls in the same order, and a call returns when what it needs has arrived.
class Peers {
public:
    virtual ~Peers() = default;

    [[nodiscard]] virtual int rank() const = 0;
    [[nodiscard]] virtual int size() const = 0;
    /// Rank 0 writes all files and messages.
    [[nodiscard]] bool isRoot() const { return rank() == 0; }

    /// Sends a packet to all ranks, and returns the packets of all ranks, indexed by rank.
    virtual std::vector<std::string> share(const std::string& packet) = 0;
    /// Like share(), but only the root gets the packets; the other ranks get an empty list.
    virtual std::vector<std::string> gather(const std::string& packet) = 0;
    /// Swaps packets with the ranks that are keys of `packets`. Each of those ranks must name this one too.
    virtual void exchange(std::map<int, std::string>& packets) = 0;
    /// Gives every rank the root's packet. The other ranks may have a long wait, and leave their cores free meanwhile.
    virtual std::string broadcast(const std::string& packet) { return share(packet).front(); }

    /// Whether `holds` is true on any rank.
    bool any(bool holds);

    /// Has the ranks take turns at `count` jobs. `work` gives a job's result, and the root passes the results to `take`
    /// in order. Stops early once `stop` returns true on any rank.
    void spread(std::size_t count, const std::function<std::string(std::size_t)>& work,
                const std::function<void(std::size_t, const std::string&)>& take, const std::function<bool()>& stop);
};

}  // namespace tessera
