#include "engine/simulation/kernels/byte_kernel.h"

#include "engine/base/bits.h"
#include "engine/rules/native/kernel_call.h"
#include "engine/simulation/kernels/byte_terms.h"
#include "engine/simulation/kernels/row_arrays.h"

namespace tessera::simulation {

namespace {

/// Writes the kernel for one range. It has no branches: every rule is tried on all 64 cells. Sets of cells are i64.
class ByteKernelWriter {
public:
    using Value = rules::KernelText::Value;

    ByteKernelWriter(const rules::Program& program, const rules::Environment& environment, ByteRange range)
        : program_(program),
          env_(environment),
          range_(range),
          terms_(text_, program.graph, program.ports.size(), range) {}

    /// Returns the kernel's text. Throws ByteTerms::Unfit if the rules cannot be done in bytes.
    std::string write(bool measuresActivity) {
        text_.slot = text_.apply("shl", text_.counter, 6);
        const Value awake = loadSet(RowArrays::awake);
        text_.continueUnless(text_.isSet(awake));
        for (std::size_t port = 0; port < program_.ports.size(); ++port) {
            current_.push_back({text_.load("i8", array(RowArrays::bytes(port))), range_});
        }
        results_ = current_;
        applyRules(awake);

        std::vector<Value> changes;
        Value anyChange = 0;
        Value beyond = 0;
        for (std::size_t port = 0; port < results_.size(); ++port) {
            changes.push_back(text_.bitsOf(text_.where("icmp ne", results_[port].value, current_[port].value)));
            anyChange = with(anyChange, changes.back());
            beyond = with(beyond, outOfRange(results_[port]));
        }
        const Value counted = within(fired_, with(beyond, within(anyChange, otherDelay_)));
        const Value done = text_.without(fired_, counted);
        for (std::size_t port = 0; port < results_.size(); ++port) {
            storeSet(RowArrays::sent(port), within(done, env_.space.emitsWholeStates() ? anyChange : changes[port]));
            if (program_.ports[port].written) {
                storePort(port, done, changes[port], measuresActivity);
            }
        }
        const Value left = text_.without(awake, done);
        text_.continueUnless(text_.isSet(left));
        storeSet(RowArrays::left, left);
        storeSet(RowArrays::counted, counted);
        return text_.finish();
    }

    /// The range, widened to hold all that the rules can give. Valid after write().
    [[nodiscard]] ByteRange reach() const {
        ByteRange all = range_;
        for (const auto& [value, range] : results_) {
            all = {std::min(all.least, range.least), std::max(all.greatest, range.greatest),
                   all.hasUndefined || range.hasUndefined};
        }
        return all;
    }

private:
    Value array(std::size_t index) { return text_.entry(offsetof(rules::KernelCall, arrays), index); }
    Value wordOf(std::size_t set) { return text_.element("i64", array(set), text_.counter); }
    Value loadSet(std::size_t set) { return text_.read(wordOf(set)); }
    void storeSet(std::size_t set, const Value& cells) { text_.store(cells, wordOf(set)); }
    Value with(const Value& a, const Value& b) { return text_.apply("or", a, b); }
    Value within(const Value& a, const Value& b) { return text_.apply("and", a, b); }

    void applyRules(Value waiting) {
        std::vector<Value> conditions;
        for (const rules::Program::Rule& rule : program_.rules) {
            const auto delay = program_.graph.constant(rule.delay);
            if (rule.condition == rules::Graph::none || !rule.hasResults || !rule.variables.empty() || !delay) {
                throw ByteTerms::Unfit();
            }
            const Value cells = within(waiting, text_.bitsOf(conditions.emplace_back(terms_.mask(rule.condition))));
            text_.tally(program_, conditions.size() - 1, cells);
            waiting = text_.without(waiting, cells);
            fired_ = with(fired_, cells);
            if (program_.onlyDelay) {
                continue;
            }
            const Value other = text_.test("fcmp une", Value::number(*delay),
                                           text_.field(offsetof(rules::KernelCall, delay), "double"));
            otherDelay_ = with(otherDelay_, text_.choose(other, cells, 0));
        }
        // From the last rule to the first, so that the first one that holds has the last word.
        for (std::size_t index = conditions.size(); index-- > 0;) {
            std::vector<ByteTerms::Bytes> given = current_;
            for (const auto& [port, node] : program_.rules[index].outputs) {
                given[port] = terms_.bytes(node);
            }
            for (std::size_t port = 0; port < given.size(); ++port) {
                results_[port] = terms_.select(conditions[index], given[port], results_[port]);
            }
        }
    }

    Value outOfRange(const ByteTerms::Bytes& result) {
        Value cells = text_.truth(false);
        if (result.range.greatest > range_.greatest) {
            cells = terms_.compare("sgt", result.value, range_.greatest);
        }
        if (result.range.least < range_.least || (result.range.hasUndefined && !range_.hasUndefined)) {
            const Value below = terms_.compare("slt", result.value, range_.least);
            cells = text_.either(cells, range_.hasUndefined ? text_.both(below, isDefined(result.value)) : below);
        }
        return text_.bitsOf(cells);
    }

    Value isDefined(const Value& bytes) { return terms_.compare("ne", bytes, ByteRange::undefinedByte); }

    void storePort(std::size_t port, const Value& done, const Value& changes, bool measuresActivity) {
        const Value& before = current_[port].value;
        const auto merged = [&] { return text_.select(text_.maskOf(done), results_[port].value, before); };
        const auto store = [&](const Value& bytes) {
            text_.store(bytes, text_.element("i8", array(RowArrays::next(port)), text_.slot));
        };
        if (!measuresActivity) {
            // Sleeping cells seldom get a changed value, and making a mask from bits is slow, so all lanes are stored
            // first.
            store(results_[port].value);
            text_.writeIf(text_.isSet(text_.without(changes, done)), [&] { store(merged()); });
            return;
        }
        const Value after = merged();
        store(after);
        const Value most = text_.callBuiltIn("smax", {before, after});
        const Value least = text_.callBuiltIn("smin", {before, after});
        const Value distance = text_.apply("sub", most, least);
        const Value widened = text_.convert("zext", text_.select(isDefined(least), distance, 0), "i16");
        const Value sum = text_.convert("uitofp", text_.callBuiltIn("vector.reduce.add", {widened}, "i16"), "double");
        const Value activity = text_.field(offsetof(rules::KernelCall, activity));
        text_.store(text_.apply("fadd", sum, text_.read("double", activity)), activity);
    }

    const rules::Program& program_;
    const rules::Environment& env_;
    ByteRange range_;
    rules::KernelText text_{Bits::wordSize, false};
    ByteTerms terms_;
    /// For each port, its current bytes and its results.
    std::vector<ByteTerms::Bytes> current_;
    std::vector<ByteTerms::Bytes> results_;
    Value fired_ = 0;
    Value otherDelay_ = 0;
};

std::optional<ByteRange> rangeOf(const std::vector<rules::Plane>& planes) {
    ByteRange range{0, 1, false};
    for (const rules::Plane& plane : planes) {
        for (const double value : plane) {
            const auto byte = ByteRange().byteOf(value);
            if (!byte) {
                return std::nullopt;
            }
            range = std::isnan(value) ? ByteRange{range.least, range.greatest, true}
                                      : ByteRange{std::min<int>(range.least, *byte),
                                                  std::max<int>(range.greatest, *byte), range.hasUndefined};
        }
    }
    return range;
}

}  // namespace

std::optional<ByteKernel> writeByteKernel(const rules::Program& program, const rules::Environment& environment,
                                          bool measuresActivity) {
    constexpr std::size_t mostNodes = 3000;
    constexpr double mostTolerance = 0.5;
    std::optional<ByteRange> range =
        !program.zoned && program.graph.size() <= mostNodes && environment.tolerance < mostTolerance
            ? rangeOf(environment.planes.emitted)
            : std::nullopt;
    // The range grows until it holds all results, or until a wider one would not fit.
    std::optional<ByteKernel> kernel;
    try {
        for (int round = 0; range; ++round) {
            ByteKernelWriter writer(program, environment, *range);
            kernel = {writer.write(measuresActivity), *range};
            ByteRange reach = writer.reach();
            if (reach == *range) {
                kernel->isClosed = true;
                break;
            }
            // A counter would otherwise grow by one each time.
            constexpr int patientRounds = 3;
            if (round >= patientRounds && reach.greatest > range->greatest) {
                reach.greatest = std::max(reach.greatest, std::min(3 * range->greatest / 2, ByteRange::widest - 1));
            }
            range = reach;
        }
    } catch (const ByteTerms::Unfit&) {
        return kernel;
    }
    return kernel;
}

}  // namespace tessera::simulation
