#include "engine/simulation/grid/row_sums.h"

#include "engine/rules/native/ir_writer.h"
#include "engine/simulation/grid/plane_sums.h"

namespace tessera::simulation {
namespace {

constexpr std::size_t rowsOfSum = 4;

}  // namespace

RowSums::Writer::Writer(rules::IrWriter& ir, const RowSums& sums) : ir_(ir) {
    for (const auto& [port, unused] : sums.ports_) {
        const std::size_t sum = variables_.size();
        for (std::size_t row = 0; row < rowsOfSum; ++row) {
            const std::string first = ir_.hoist(fmt::format("load {}, ptr {}, align 8", ir_.real, addressOf(sum, row)));
            variables_[port].push_back(ir_.variable(ir_.real, first));
        }
    }
}

std::string RowSums::Writer::addressOf(std::size_t sum, std::size_t row) const {
    return ir_.hoist(fmt::format("getelementptr {}, ptr {}, i64 {}", ir_.real,
                                 ir_.field(offsetof(rules::KernelCall, sums)), sum * rowsOfSum + row));
}

void RowSums::Writer::add(std::size_t port, const std::string& values, const std::string& cells) {
    const std::vector<std::string>& variables = variables_.at(port);
    const std::string words = ir_.typeOf("i64");
    const auto load = [&](std::size_t row) { return ir_.define("load {}, ptr {}", ir_.real, variables[row]); };
    const auto store = [&](std::size_t row, const std::string& value) {
        ir_.line("store {} {}, ptr {}", ir_.real, value, variables[row]);
    };
    const auto compute = [&](const char* operation, const std::string& a, const std::string& b) {
        return ir_.define("{} {} {}, {}", operation, ir_.real, a, b);
    };
    const auto bitsOf = [&](const std::string& value) {
        return ir_.define("bitcast {} {} to {}", ir_.real, value, words);
    };
    const auto gatherDifference = [&](std::size_t row, const std::string& a, const std::string& b) {
        const std::string first = bitsOf(a);
        const std::string differing = ir_.define("xor {} {}, {}", words, first, bitsOf(b));
        store(row, ir_.define("bitcast {} {} to {}", words,
                              ir_.define("or {} {}, {}", words, differing, bitsOf(load(row))), ir_.real));
    };
    ir_.writeIf(ir_.hoist(fmt::format("icmp ne i64 {}, 0", ir_.field(offsetof(rules::KernelCall, addsUp), "i64"))),
                [&] {
                    const std::string term = ir_.select(cells, ir_.real, values, "zeroinitializer");
                    const std::string high = load(0);
                    const std::string low = load(1);
                    const std::string nextHigh = compute("fadd", high, term);
                    const std::string below = compute("fsub", term, compute("fsub", nextHigh, high));
                    const std::string nextLow = compute("fadd", low, below);
                    store(0, nextHigh);
                    store(1, nextLow);
                    gatherDifference(2, nextHigh, high);
                    gatherDifference(3, below, compute("fsub", nextLow, low));
                });
}

void RowSums::Writer::finish() {
    for (std::size_t sum = 0; const auto& [port, variables] : variables_) {
        for (std::size_t row = 0; row < rowsOfSum; ++row) {
            ir_.line("store {} {}, ptr {}, align 8", ir_.real, ir_.define("load {}, ptr {}", ir_.real, variables[row]),
                     addressOf(sum, row));
        }
        ++sum;
    }
}

void RowSums::begin(std::size_t parts, std::size_t groups, bool takesAll) {
    isCurrent_ = false;
    hasAdded_ = std::exchange(isWanted_, false) && takesAll;
    lanes_.resize(parts * ports_.size());
    const int headroom = static_cast<int>(std::bit_width(groups)) + 2;
    for (std::size_t place = 0; auto& [index, port] : ports_) {
        port.highStart = std::ldexp(1.5, port.exponent.value_or(0) + headroom);
        port.lowStart = std::ldexp(port.highStart, headroom - std::numeric_limits<double>::digits);
        for (std::size_t part = 0; hasAdded_ && part < parts; ++part) {
            Lanes& lanes = lanes_[part * ports_.size() + place] = {};
            lanes.high.fill(port.highStart);
            lanes.low.fill(port.lowStart);
        }
        ++place;
    }
}

std::optional<ExactSum> RowSums::sumOf(std::size_t place, const Port& port) const {
    constexpr int fractionBits = std::numeric_limits<double>::digits - 1;
    const auto hasStrayed = [](double bits) { return std::bit_cast<std::uint64_t>(bits) >> fractionBits != 0; };
    std::vector<double> terms;
    for (; place < lanes_.size(); place += ports_.size()) {
        const Lanes& lanes = lanes_[place];
        if (std::ranges::any_of(lanes.strayed, hasStrayed) || lanes.rests != Row{}) {
            return std::nullopt;
        }
        std::ranges::transform(lanes.high, std::back_inserter(terms), [&](double sum) { return sum - port.highStart; });
        std::ranges::transform(lanes.low, std::back_inserter(terms), [&](double sum) { return sum - port.lowStart; });
    }
    ExactSum sum;
    sum.add(terms);
    return sum;
}

std::optional<ExactSum> RowSums::take(std::size_t index, const rules::Plane& present) {
    // Near the ends of the range of doubles, the parts of a term would overflow or underflow.
    constexpr int widestExponent = 800;
    constexpr std::size_t longestRest = 256;
    const auto found = ports_.find(index);
    Port& port = found->second;
    if (isCurrent_ && port.exponent) {
        if (auto sum = sumOf(static_cast<std::size_t>(std::distance(ports_.begin(), found)), port)) {
            isWanted_ = true;
            port.nextRest = 0;
            return sum;
        }
        port.exponent.reset();
        port.rest = port.nextRest = std::min(4 * port.nextRest + 1, longestRest);
    }
    if (port.rest > 0) {
        --port.rest;
        return std::nullopt;
    }
    if (!port.exponent) {
        const double largest = largestFinite(present.data(), present.size(), std::numeric_limits<double>::min());
        port.exponent = std::clamp(std::ilogb(largest) + 1, -widestExponent, widestExponent);
    }
    isWanted_ = true;
    return std::nullopt;
}

}  // namespace tessera::simulation
