#include "engine/remote/subscription_keys.h"

#include "engine/remote/protocol.h"

namespace tessera::remote {

namespace {

template <typename Subscription>
void assignKeys(const std::vector<Subscription>& wishes, std::map<std::uint64_t, Subscription>& known,
                std::uint64_t& lastKey, std::vector<std::uint64_t>& keys) {
    std::erase_if(known, [&](const auto& entry) { return std::ranges::count(wishes, entry.second) == 0; });
    for (const Subscription& wish : wishes) {
        const auto found = std::ranges::find_if(known, [&](const auto& entry) { return entry.second == wish; });
        keys.push_back(found != known.end() ? found->first : known.emplace(++lastKey, wish).first->first);
    }
}

template <typename Subscription>
std::vector<Subscription> adoptKeys(std::vector<Subscription> wishes, std::span<const std::uint64_t> keys,
                                    std::map<std::uint64_t, Subscription>& known) {
    std::erase_if(known, [&](const auto& entry) { return std::ranges::count(keys, entry.first) == 0; });
    for (std::size_t i = 0; i < wishes.size(); ++i) {
        wishes[i] = known.try_emplace(keys[i], wishes[i]).first->second;
    }
    return wishes;
}

}  // namespace

std::vector<std::uint64_t> SubscriptionKeys::assign(const live::order::Want& want, std::uint64_t& lastKey) {
    std::vector<std::uint64_t> keys;
    assignKeys(want.layers, layers, lastKey, keys);
    assignKeys(want.probes, probes, lastKey, keys);
    return keys;
}

live::order::Want SubscriptionKeys::adopt(const live::order::Want& want, const std::vector<std::uint64_t>& keys) {
    constexpr std::size_t mostWishes = 4096;
    if (keys.size() != want.layers.size() + want.probes.size() || keys.size() > mostWishes ||
        std::ranges::count(keys, explanationKey) > 0) {
        throw ProtocolError("the wishes of a message do not match their keys, or are too many");
    }
    return {adoptKeys(want.layers, std::span(keys).first(want.layers.size()), layers),
            adoptKeys(want.probes, std::span(keys).last(want.probes.size()), probes)};
}

void admit(live::Order& order, const std::vector<std::uint64_t>& numbers, SubscriptionKeys& keys,
           const model::Model& model) {
    if (const auto* want = std::get_if<live::order::Want>(&order)) {
        order = keys.adopt(*want, numbers);
    } else if (const auto* intervene = std::get_if<live::order::Intervene>(&order)) {
        for (const simulation::Intervention& intervention : intervene->interventions) {
            simulation::targetOf(intervention, model);
        }
    }
}

}  // namespace tessera::remote
