#pragma once

#include <any>
#include <deque>
#include <functional>
#include <map>
#include <typeindex>

#include <QObject>
#include <QPointer>

namespace tessera::studio {

/// Carries events between the parts of the window, so that they need not know each other. An event's type is its topic.
/// Only the window's thread uses the bus.
class EventBus {
public:
    /// `handler` is called for as long as `owner` lives.
    template <typename Event, typename Handler>
    void subscribe(QObject* owner, const Handler& handler) {
        subscribers_[typeid(Event)].push_back(
            {owner, [handler](const void* event) { handler(*static_cast<const Event*>(event)); }});
    }

    /// Like subscribe(), but first calls `handler` with the last announced event, if any. This is for panels that open
    /// later.
    template <typename Event, typename Handler>
    void follow(QObject* owner, const Handler& handler) {
        subscribe<Event>(owner, handler);
        if (const auto found = latest_.find(typeid(Event)); found != latest_.end()) {
            handler(std::any_cast<Event>(found->second));
        }
    }

    /// Publishes an event that states how things stand, and keeps it for follow() and latest().
    template <typename Event>
    void announce(const Event& event) {
        amend(event);
        publish(event);
    }

    /// Replaces the event that latest() returns, without calling the subscribers.
    template <typename Event>
    void amend(const Event& event) {
        latest_[typeid(Event)] = event;
    }

    template <typename Event>
    [[nodiscard]] Event latest() const {
        const auto found = latest_.find(typeid(Event));
        return found != latest_.end() ? std::any_cast<Event>(found->second) : Event{};
    }

    /// Calls the subscribers at once, in the order they subscribed.
    template <typename Event>
    void publish(const Event& event) {
        const std::deque<Subscriber>& subscribers = subscribers_[typeid(Event)];
        // The loop uses an index, because a handler may add subscribers.
        for (std::size_t i = 0; i < subscribers.size(); ++i) {  // NOLINT(modernize-loop-convert)
            if (subscribers[i].owner != nullptr) {
                subscribers[i].call(&event);
            }
        }
    }

private:
    struct Subscriber {
        QPointer<QObject> owner;
        std::function<void(const void*)> call;
    };

    std::map<std::type_index, std::deque<Subscriber>> subscribers_;
    std::map<std::type_index, std::any> latest_;
};

}  // namespace tessera::studio
