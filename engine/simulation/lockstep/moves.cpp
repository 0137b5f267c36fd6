#include "engine/simulation/lockstep/moves.h"

#include "engine/base/packet.h"
#include "engine/rules/cell_numbers.h"

namespace tessera::simulation {

using rules::Slot;

Moves::Moves(CellGrid& grid, StepPlanes& planes)
    : grid_(grid),
      planes_(planes),
      steps_(grid.model.steps.value()),
      peers_(grid.context.sliceOf(grid.model).count > 1 ? grid.context.settings.peers : nullptr),
      claims_(peers_ != nullptr ? grid.model.shape.cellCount() : grid.layout.slotCount()) {}

std::optional<std::uint32_t> Moves::targetOf(Slot cell, std::size_t neighbour) const {
    if (peers_ == nullptr || grid_.layout.graph() != nullptr) {
        return grid_.neighbourCell(cell, neighbour);
    }
    Coordinates place = grid_.model.shape.coordinatesOf(grid_.layout.cellOf(cell));
    const auto& [even, odd] = grid_.model.neighbourhood[neighbour];
    std::ranges::transform(place, (grid_.model.lattice.parity({place[0], place[1]}) == 0 ? even : odd).steps,
                           place.begin(), std::plus<>());
    const auto target = rules::cellWith(std::move(place), grid_.model);
    return target ? std::optional(static_cast<std::uint32_t>(target->value)) : std::nullopt;
}

double Moves::drawOf(const Subscription& wish) const {
    const rules::Environment& env = grid_.environment;
    // No draw of the rules has this number.
    constexpr std::uint32_t draw = UINT32_MAX;
    return RandomStream({env.seed, env.component, peers_ != nullptr ? wish.from : grid_.layout.cellOf(wish.from).value,
                         env.now.time, 0, draw})
        .unit();
}

void Moves::choose() {
    std::ranges::for_each(wishes_, [this](const Subscription& wish) { claims_[wish.from] = moving; });
    for (std::uint32_t place = 0; const Subscription& wish : wishes_) {
        std::uint32_t& claim = claims_[wish.to];
        ++place;
        if (claim == 0 || (claim != moving && drawOf(wish) > drawOf(wishes_[claim - 1]))) {
            claim = place;
        }
    }
    std::vector<Subscription> granted;
    for (std::uint32_t place = 0; const Subscription& wish : wishes_) {
        if (claims_[wish.to] == ++place) {
            granted.push_back(wish);
        }
    }
    std::ranges::for_each(wishes_, [this](const Subscription& wish) { claims_[wish.from] = claims_[wish.to] = 0; });
    wishes_ = std::move(granted);
}

double Moves::load(std::uint32_t target, Slot cell) const {
    const std::size_t ports = grid_.model.ports.size();
    return target < ports ? planes_.next(target)[cell] : grid_.planes.variables[target - ports][cell];
}

void Moves::store(std::uint32_t target, Slot cell, double value) {
    if (const std::size_t ports = grid_.model.ports.size(); target < ports) {
        planes_.set(target, cell, value);
    } else {
        grid_.planes.variables[target - ports][cell] = value;
    }
}

Bits::Span Moves::settle(const Bits& active, Bits::Span span, Bits& restless) {
    wishes_.clear();
    active.forEach(span, [&, &wanted = grid_.planes.variables[steps_.wish.value()]](Slot cell) {
        if (!(wanted[cell] >= 0)) {
            return;
        }
        const auto from = static_cast<std::uint32_t>(peers_ != nullptr ? grid_.layout.cellOf(cell).value : cell);
        if (const auto to = targetOf(cell, static_cast<std::size_t>(wanted[cell])); to && *to != from) {
            wishes_.push_back({from, *to});
            restless.add(cell);
        }
    });
    const auto touch = [&](Slot cell) {
        restless.add(cell);
        span = span.with({cell / Bits::wordSize, cell / Bits::wordSize + 1});
    };
    if (peers_ != nullptr) {
        exchangeAmongRanks(touch);
        return span;
    }
    choose();
    for (const auto& [from, to] : wishes_) {
        for (const std::uint32_t target : steps_.carried) {
            const double there = load(target, to);
            store(target, to, load(target, from));
            store(target, from, there);
        }
        touch(to);
    }
    return span;
}

/// Every rank learns all the wishes and makes the same choice. Then each tells what its cells give up.
void Moves::exchangeAmongRanks(const std::function<void(Slot)>& touch) {
    PacketWriter own;
    std::ranges::for_each(std::exchange(wishes_, {}), [&](const Subscription& wish) { own.put(wish); });
    for (const std::string& packet : peers_->share(own.packet)) {
        for (PacketReader reader(packet); !reader.atEnd();) {
            wishes_.push_back(reader.take<Subscription>());
        }
    }
    choose();
    PacketWriter loads;
    for (const auto& [from, to] : wishes_) {
        for (const Subscription way : {Subscription{from, to}, Subscription{to, from}}) {
            if (grid_.layout.owns({way.from})) {
                loads.put(way.to);
                std::ranges::for_each(steps_.carried, [&](std::uint32_t target) {
                    loads.put(load(target, grid_.layout.slotOf(CellIndex{way.from})));
                });
            }
        }
    }
    for (const std::string& packet : peers_->share(loads.packet)) {
        for (PacketReader reader(packet); !reader.atEnd();) {
            const CellIndex cell{reader.take<std::uint32_t>()};
            for (const std::uint32_t target : steps_.carried) {
                if (const auto value = reader.take<double>(); grid_.layout.owns(cell)) {
                    store(target, grid_.layout.slotOf(cell), value);
                    touch(grid_.layout.slotOf(cell));
                }
            }
        }
    }
}

}  // namespace tessera::simulation
