#pragma once

#include <map>
#include <optional>
#include <ranges>
#include <vector>

#include "engine/base/exact_sum.h"
#include "engine/rules/native/kernel_call.h"

namespace tessera::simulation {

/// Makes a kernel that evaluates all the cells of a space also sum some of their ports exactly, for measures. That
/// costs a quarter of what a separate pass does.
/// Each lane splits its terms into a high and a low part, as ExactSum does. Where the terms differ too much in size for
/// that, there is no sum.
class RowSums {
public:
    /// Adds a port to those that kernels sum. Call it before any kernel is written.
    void include(std::size_t port) { ports_[port]; }
    /// The ports that kernels are to add up, in order.
    [[nodiscard]] std::vector<std::size_t> ports() const {
        const auto keys = std::views::keys(ports_);
        return {keys.begin(), keys.end()};
    }
    /// The sum of a port's present values, if a kernel has just computed it. Otherwise returns nothing, and asks the
    /// next kernel to try.
    std::optional<ExactSum> take(std::size_t index, const rules::Plane& present);

    /// Call before a kernel runs in `parts` parts, each of at most `groups` groups of cells. Only a kernel that
    /// `takesAll` the cells computes sums.
    void begin(std::size_t parts, std::size_t groups, bool takesAll);
    /// Sets the members of one part's call that are for the sums.
    void offer(std::size_t part, rules::KernelCall& call) {
        call.sums = lanes_.data() + part * ports_.size();
        call.addsUp = hasAdded_ ? 1 : 0;
    }
    /// Notes that the values which the last kernel summed are now the present ones.
    void confirm() { isCurrent_ = hasAdded_; }
    /// Notes that some values have changed since the last kernel.
    void outdate() { hasAdded_ = isCurrent_ = false; }

private:
    using Row = std::array<double, 8>;
    /// The partial sums of one port in one part of a kernel. The last two rows gather bits: those in which the high
    /// sums have ever differed from their start, and those of the remainders that neither sum could take.
    struct Lanes {
        Row high{};
        Row low{};
        Row strayed{};
        Row rests{};
    };
    /// The state of the attempts to sum one port.
    struct Port {
        /// No term was as large as 2 to this power when the port was last looked at.
        std::optional<int> exponent;
        double highStart = 0;
        double lowStart = 0;
        /// The number of requests still to be skipped after a failure. It grows with each failure in a row.
        std::size_t rest = 0;
        std::size_t nextRest = 0;
    };
    [[nodiscard]] std::optional<ExactSum> sumOf(std::size_t place, const Port& port) const;

    std::map<std::size_t, Port> ports_;
    /// The partial sums, ordered by part and then by port.
    std::vector<Lanes> lanes_;
    bool isWanted_ = false;
    bool hasAdded_ = false;
    bool isCurrent_ = false;
};

}  // namespace tessera::simulation
