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
    /// The number of the latest layout of a simulation's state. Any change to a `transfer` function needs a new number.
    static constexpr int latestVersion = 3;
    /// The earliest layout that is still read and written. It lacks the digest of the messages and look-ahead's counts
    /// of steps.
    static constexpr int earliestVersion = 2;

    virtual ~StateArchive() = default;

    int version = latestVersion;

    [[nodiscard]] virtual bool loading() const = 0;
    /// Throws FileError unless `holds` is true. Use it to reject loaded data that cannot be right.
    virtual void require(bool holds) const = 0;

    template <typename Value>
        requires std::is_trivially_copyable_v<Value>
    void value(Value& value) {
        bytes(&value, sizeof value);
        check(&value, 1);
    }

    void flag(bool& flag) { flag = count(flag ? 1 : 0) != 0; }

    /// When saving, writes `number` and returns it. When loading, returns the number that was saved.
    std::size_t count(std::size_t number) {
        value(number);
        return number;
    }

    /// Transfers a vector whose size the model fixes.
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

    /// Transfers a vector of any size. It grows as data arrives, so a damaged count cannot claim all memory.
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
    /// Checks loaded times. Any bits make a valid number, but not always a time on which arithmetic is safe.
    template <typename Value>
    void check(const Value* values, std::size_t count) const {
        if constexpr (std::is_same_v<Value, Time>) {
            require(!loading() || std::all_of(values, values + count,
                                              [](Time time) { return time >= Time() && time <= Time::infinity(); }));
        }
    }
};

}  // namespace tessera
