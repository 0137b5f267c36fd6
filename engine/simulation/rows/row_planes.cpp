#include "engine/simulation/rows/row_planes.h"

#include "engine/simulation/kernels/row_arrays.h"

namespace tessera::simulation {

namespace {

using rules::Slot;

/// RowPlanes whose current planes are the grid's own.
class PlainPlanes final : public RowPlanes {
public:
    explicit PlainPlanes(CellGrid& grid) : grid_(grid), next_(grid.model.ports.size()) {}

    bool load() override {
        for (std::size_t port = 0; port < next_.size(); ++port) {
            if (grid_.native.program().ports[port].written) {
                next_[port] = grid_.planes.emitted[port];
            }
        }
        return true;
    }

    bool put(const PortOutputs& outputs) override {
        if (!next_[outputs.port].empty()) {
            grid_.store(next_[outputs.port], outputs.cells, outputs.values);
        }
        return true;
    }

    void offer(std::vector<void*>& arrays) override {
        for (std::size_t port = 0; port < next_.size(); ++port) {
            arrays[RowArrays::next(port)] = next_[port].data();
        }
    }

    void swap(std::size_t port, const Bits& /*sent*/, Bits::Span span) override {
        if (!next_[port].empty()) {
            grid_.planes.emitted[port].swap(next_[port]);
            grid_.topology.refreshImages(grid_.planes.emitted[port], span);
            grid_.native.findPlanes();
        }
    }

    [[nodiscard]] double nextValue(std::size_t port, Slot cell) const override {
        return (next_[port].empty() ? grid_.planes.emitted : next_)[port][cell];
    }

    void withdraw(std::size_t port, Slot cell) override {
        if (!next_[port].empty()) {
            grid_.store(next_[port], {&cell, 1}, {&grid_.planes.emitted[port][cell], 1});
        }
    }

    void refresh() override {}

private:
    CellGrid& grid_;
    /// The next plane of each port; empty for a port that no rule sets.
    std::vector<rules::Plane> next_;
};

/// Holds copies of the values in the form that a subclass gives them. The grid's planes fall behind while only kernels
/// need the values, and refresh() converts those that have changed.
template <typename Element>
class PackedPlanes : public RowPlanes {
public:
    explicit PackedPlanes(CellGrid& grid)
        : grid_(grid),
          ports_(grid.native.program().ports),
          current_(grid.native.program().planeCount),
          next_(current_.size()) {
        for (const rules::Program::Port& port : ports_) {
            behind_.emplace_back(grid.layout.slotCount());
            for (const std::uint32_t plane : port.planes) {
                current_[plane].resize(grid.layout.slotCount() + Bits::wordSize);
            }
        }
    }

    bool load() override {
        for (std::size_t port = 0; port < ports_.size(); ++port) {
            for (Slot slot = 0; slot < grid_.layout.slotCount(); ++slot) {
                if (!pack(port, slot, grid_.planes.emitted[port][slot])) {
                    return false;
                }
            }
        }
        next_ = current_;
        return true;
    }

    bool put(const PortOutputs& outputs) final {
        for (std::size_t i = 0; i < outputs.cells.size(); ++i) {
            if (!pack(outputs.port, outputs.cells[i], outputs.values[i])) {
                return false;
            }
            withdraw(outputs.port, outputs.cells[i]);
        }
        imagesBehind_ = true;
        return true;
    }

    void offer(std::vector<void*>& arrays) final {
        for (const rules::Program::Port& port : ports_) {
            for (const std::uint32_t plane : port.planes) {
                if (imagesBehind_) {
                    grid_.topology.refreshImages(current_[plane]);
                }
                arrays[RowArrays::next(plane)] = next_[plane].data();
                offerCurrent(plane, arrays);
            }
        }
        imagesBehind_ = false;
        grid_.native.findPlanes();
    }

    void swap(std::size_t port, const Bits& sent, Bits::Span span) final {
        if (!ports_[port].written) {
            return;
        }
        for (const std::uint32_t plane : ports_[port].planes) {
            current_[plane].swap(next_[plane]);
        }
        behind_[port].unite(sent, span);
        anyBehind_ = imagesBehind_ = true;
    }

    [[nodiscard]] double nextValue(std::size_t port, Slot cell) const final { return unpack(next_, port, cell); }

    void withdraw(std::size_t port, Slot cell) final {
        for (const std::uint32_t plane : ports_[port].planes) {
            next_[plane][cell] = current_[plane][cell];
        }
    }

    void refresh() final {
        for (std::size_t port = 0; anyBehind_ && port < ports_.size(); ++port) {
            rules::Plane& plane = grid_.planes.emitted[port];
            behind_[port].forEach([&](Slot cell) { plane[cell] = unpack(current_, port, cell); });
            behind_[port].clear();
            grid_.topology.refreshImages(plane);
        }
        anyBehind_ = false;
    }

protected:
    using Planes = std::vector<LargeArray<Element>>;

    /// Stores a value in the current planes. Returns false if it does not fit their form.
    virtual bool pack(std::size_t port, Slot slot, double value) = 0;
    [[nodiscard]] virtual double unpack(const Planes& planes, std::size_t port, Slot cell) const = 0;
    virtual void offerCurrent(std::size_t plane, std::vector<void*>& arrays) = 0;

    CellGrid& grid_;
    const std::vector<rules::Program::Port>& ports_;
    Planes current_;

private:
    Planes next_;
    /// For each port, the cells whose values in the grid are old.
    std::vector<Bits> behind_;
    bool anyBehind_ = false;
    bool imagesBehind_ = false;
};

/// RowPlanes with a plane for each element of a tuple.
class ElementPlanes final : public PackedPlanes<double> {
public:
    using PackedPlanes::PackedPlanes;

    bool load() override {
        const auto hasTuples = [](const rules::Plane& plane) { return std::ranges::any_of(plane, isTuple); };
        return std::ranges::none_of(grid_.planes.variables, hasTuples) && PackedPlanes::load();
    }

private:
    bool pack(std::size_t port, Slot slot, double value) override {
        const rules::Program::Port& form = ports_[port];
        if (form.hasTuples && !isTuple(value) && grid_.layout.inside()[slot] == 0) {
            std::ranges::for_each(form.planes, [&](std::uint32_t plane) { current_[plane][slot] = undefined; });
            return true;
        }
        const auto elements =
            isTuple(value) ? grid_.context.tuples.elements(value) : std::span<const double>(&value, 1);
        if (isTuple(value) != form.hasTuples || isPolynomial(value) || elements.size() != form.planes.size()) {
            return false;
        }
        for (std::size_t i = 0; i < elements.size(); ++i) {
            current_[form.planes[i]][slot] = elements[i];
        }
        return true;
    }

    [[nodiscard]] double unpack(const Planes& planes, std::size_t port, Slot cell) const override {
        elements_.clear();
        for (const std::uint32_t plane : ports_[port].planes) {
            elements_.push_back(planes[plane][cell]);
        }
        return ports_[port].hasTuples ? grid_.context.tuples.add(elements_) : elements_[0];
    }

    void offerCurrent(std::size_t plane, std::vector<void*>& /*arrays*/) override {
        grid_.native.standIn(plane, current_[plane].data());
    }

    mutable std::vector<double> elements_;
};

/// RowPlanes that hold each value as a byte.
class BytePlanes final : public PackedPlanes<std::int8_t> {
public:
    BytePlanes(CellGrid& grid, ByteRange range) : PackedPlanes(grid), range_(range) {}

private:
    bool pack(std::size_t port, Slot slot, double value) override {
        const auto byte = range_.byteOf(value);
        current_[port][slot] = byte.value_or(0);
        return byte.has_value();
    }

    [[nodiscard]] double unpack(const Planes& planes, std::size_t port, Slot cell) const override {
        return ByteRange::valueOf(planes[port][cell]);
    }

    void offerCurrent(std::size_t plane, std::vector<void*>& arrays) override {
        arrays[RowArrays::bytes(plane)] = current_[plane].data();
    }

    ByteRange range_;
};

}  // namespace

std::unique_ptr<RowPlanes> makePlainPlanes(CellGrid& grid) {
    return std::make_unique<PlainPlanes>(grid);
}

std::unique_ptr<RowPlanes> makeElementPlanes(CellGrid& grid) {
    return std::make_unique<ElementPlanes>(grid);
}

std::unique_ptr<RowPlanes> makeBytePlanes(CellGrid& grid, ByteRange range) {
    return std::make_unique<BytePlanes>(grid, range);
}

}  // namespace tessera::simulation
