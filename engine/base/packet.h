#pragma once

#include <cstring>
#include <string>

#include "engine/base/state_archive.h"
#include "engine/base/system/output_file.h"

namespace tessera {

// Packets: values turned into bytes in memory, for what processes send each other.

/// Packs values into bytes to send to another process.
class PacketWriter final : public StateArchive {
public:
    [[nodiscard]] bool loading() const override { return false; }
    void require(bool /*holds*/) const override {}

    template <typename Value>
    void put(Value item) {
        value(item);
    }

    std::string packet;

private:
    void bytes(void* data, std::size_t size) override { packet.append(static_cast<const char*>(data), size); }
};

/// Unpacks the values that a PacketWriter packed, in the same order.
class PacketReader final : public StateArchive {
public:
    explicit PacketReader(std::string_view packet) : rest_(packet) {}

    [[nodiscard]] bool loading() const override { return true; }
    void require(bool holds) const override {
        if (!holds) {
            throw FileError("a message from another process is malformed");
        }
    }

    [[nodiscard]] bool atEnd() const { return rest_.empty(); }
    template <typename Value>
    Value take() {
        Value item{};
        value(item);
        return item;
    }

private:
    void bytes(void* data, std::size_t size) override {
        require(size <= rest_.size());
        rest_.remove_prefix(rest_.copy(static_cast<char*>(data), size));
    }

    std::string_view rest_;
};

}  // namespace tessera
