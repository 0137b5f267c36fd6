#include "engine/simulation/kernels/map_kernel.h"

#include "engine/simulation/kernels/pass_writer.h"

namespace tessera::simulation {

namespace {

using Value = PassWriter::Value;
using Kind = MapJob::Kind;

/// Writes what becomes of the results of a pass, for each kind of job.
class MapKernelWriter {
public:
    MapKernelWriter(const rules::Program& program, const rules::Environment& environment,
                    std::span<const std::uint32_t> targets)
        : pass_(program, environment), targets_(targets) {
        if (const auto& steps = environment.space.steps) {
            std::ranges::for_each(steps->limits, [this](const auto& limit) { limits_.push_back(limit.second); });
            clock_ = steps->clock ? std::optional(environment.space.ports.size() + *steps->clock) : std::nullopt;
        }
    }

    std::string write() {
        std::vector<std::uint32_t> all = limits_;
        all.insert(all.end(), targets_.begin(), targets_.end());
        pass_.write(all, [this](const PassWriter::Results& results) { store(results); });
        return ir_.finish();
    }

private:
    Value member(std::size_t offset, const char* type) {
        return ir_.once([&] { return ir_.read(type, ir_.element("i8", pass_.array(PassArrays::further), offset)); });
    }
    Value times(std::size_t factor, const Value& a, const Value& b) {
        return ir_.apply("fmul", ir_.broadcast(member(factor, "double")), ir_.apply("fsub", a, b));
    }
    Value get(const Value& address) { return ir_.read(ir_.real, address, rules::IrWriter::rowBytes); }
    void put(const Value& value, const Value& address) { ir_.store(value, address, rules::IrWriter::rowBytes); }

    /// Writes `write(target, y, f)` for each of some targets, to run only in one kind of job.
    template <typename Write>
    void writeFor(Kind kind, std::span<const std::uint32_t> targets, const PassWriter::Results& results, Write write) {
        const Value isOfKind = ir_.once([&] {
            return ir_.test("icmp eq", member(offsetof(MapJob, kind), "i64"), static_cast<std::uint64_t>(kind));
        });
        ir_.writeIf(isOfKind, [&] {
            for (const std::size_t target : targets) {
                write(target, results.values.at(target).first, results.values.at(target).second);
            }
        });
    }

    void store(const PassWriter::Results& results) {
        const auto noteChanges = [&](std::size_t target) {
            Value changed = pass_.changed(results, target);
            const Value bits = ir_.bitsOf(changed);
            ir_.store(bits, pass_.byteOf(PassArrays::changed(target)));
            return changed;
        };
        const auto putWhereDone = [&](const Value& value, const Value& old, const Value& address) {
            put(ir_.select(ir_.maskOf(results.done), value, old), address);
        };
        writeFor(Kind::Stage, targets_, results, [&](std::size_t target, const Value& y, const Value& f) {
            const Value address = pass_.nextOf(target);
            const Value z = get(address);
            const Value gained = ir_.apply("fadd", y, times(offsetof(MapJob, gain), f, y));
            putWhereDone(ir_.apply("fadd", gained, times(offsetof(MapJob, carry), y, z)), z, address);
        });
        writeFor(Kind::Step, targets_, results, [&](std::size_t target, const Value& /*y*/, const Value& f) {
            put(f, pass_.nextOf(target));
            noteChanges(target);
        });
        writeFor(Kind::Increment, targets_, results, [&](std::size_t target, const Value& y, const Value& f) {
            const Value isFinite = ir_.where("fcmp oeq", ir_.apply("fsub", y, y), "0.0");
            const Value increment = ir_.select(isFinite, ir_.apply("fsub", f, y), f);
            const Value address = pass_.nextOf(target);
            const Value old = get(address);
            putWhereDone(ir_.select(noteChanges(target), increment, "zeroinitializer"), old, address);
        });
        writeFor(Kind::Limits, limits_, results,
                 [&](std::size_t target, const Value& /*y*/, const Value& f) { put(f, ir_.plane(target)); });
        if (clock_ && results.values.contains(*clock_)) {
            put(results.values.at(*clock_).second, ir_.plane(*clock_));
        }
    }

    PassWriter pass_;
    rules::IrWriter& ir_ = pass_.ir;
    std::span<const std::uint32_t> targets_;
    std::vector<std::uint32_t> limits_;
    std::optional<std::size_t> clock_;
};

}  // namespace

std::string writeMapKernel(const rules::Program& program, const rules::Environment& environment,
                           std::span<const std::uint32_t> targets) {
    return MapKernelWriter(program, environment, targets).write();
}

}  // namespace tessera::simulation
