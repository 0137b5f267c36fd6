#pragma once

#include <map>

#include "engine/live/order.h"

namespace tessera::remote {

/// The key of a snapshot's explanation. No layer or probe has this key.
inline constexpr std::uint64_t explanationKey = 0;

/// Numbers by which the window and the server both refer to the layers and probes that the panels want. They are needed
/// because layers are told apart by the addresses of their flags, which cannot be sent. A key is never reused.
struct SubscriptionKeys {
    std::map<std::uint64_t, recording::Layer> layers;
    std::map<std::uint64_t, analysis::Probe> probes;

    /// Used by the window: gives the keys of the wanted layers and then of the probes. Any that were wanted before keep
    /// their keys.
    std::vector<std::uint64_t> assign(const live::order::Want& want, std::uint64_t& lastKey);
    /// Used by the server: gives the wanted layers and probes, reusing the objects that it already has for their keys.
    /// Throws ProtocolError.
    live::order::Want adopt(const live::order::Want& want, const std::vector<std::uint64_t>& keys);
};

/// Readies an order from the window for a run of this model. Throws ProtocolError or SettingError.
void admit(live::Order& order, const std::vector<std::uint64_t>& numbers, SubscriptionKeys& keys,
           const model::Model& model);

}  // namespace tessera::remote
