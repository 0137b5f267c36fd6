#pragma once

#include <algorithm>
#include <cstdint>
#include <string>
#include <type_traits>
#include <vector>

#include "engine/base/time.h"

namespace tessera {

/// Saves state or loads it. A class has one `transfer(StateArchive&)` for both, so the two cannot drift apart.
class StateArchive {
public:
    /// The layouts of a simulation's state. Any change to a `transfer` function needs a new number.
    static constexpr int latestVersion = 3;
    /// The earliest that is still read and written. It lacks the digest of the messages and look-ahead's counts of
    /// steps.
    static constexpr int earliestVersion = 2;

    virtual ~StateArchive() = default;

    int version = latestVersion;

    [[nodiscard]] virtual bool loading() const = 0;
    /// Throws FileError unless `holds`: what was loaded cannot be right.
    virtual void require(bool holds) const = 0;

    template <typename Value>
        requires std::is_trivially_copyable_v<Value>
    void value(Value& value) {
        bytes(&value, sizeof value);
        check(&value, 1);
    }

    void flag(bool& flag) { flag = count(flag ? 1 : 0) != 0; }

    /// Saves `number` and returns it, or returns the one that was saved.
    std::size_t count(std::size_t number) {
        value(number);
        return number;
    }

    /// Values whose number the model fixes.
    template <typename Value, typename Allocator>
    void array(std::vector<Value, Allocator>& values) {
        require(count(values.size()) == values.size());
        if constexpr (std::is_trivially_copyable_v<Value>) {
            bytes(values.data(), values.size() * sizeof(Value));
            check(values.data(), values.size());
        } else {
            for (Value& inner : values) {
                array(inner);
            }
        }
    }

    /// Any number of values. The list grows as data arrives, so a damaged count cannot claim all memory.
    template <typename Value>
        requires std::is_trivially_copyable_v<Value>
    void list(std::vector<Value>& values) {
        constexpr std::size_t mostAtOnce = 1 << 20;
        const std::size_t size = count(values.size());
        values.resize(loading() ? 0 : size);
        for (std::size_t done = 0; done < size;) {
            const std::size_t more = std::min<std::size_t>(size - done, mostAtOnce);
            values.resize(std::max(values.size(), done + more));
            bytes(&values[done], more * sizeof(Value));
            check(&values[done], more);
            done += more;
        }
    }

    void text(std::string& text) {
        std::vector<char> letters(text.begin(), text.end());
        list(letters);
        if (loading()) {
            text.assign(letters.begin(), letters.end());
        }
    }

protected:
    virtual void bytes(void* data, std::size_t size) = 0;

private:
    /// Any bits make a number, but not a time that arithmetic is safe on.
    template <typename Value>
    void check(const Value* values, std::size_t count) const {
        if constexpr (std::is_same_v<Value, Time>) {
            require(!loading() || std::all_of(values, values + count,
                                              [](Time time) { return time >= Time() && time <= Time::infinity(); }));
        }
    }
};

}  // namespace tessera
