#pragma once

#include <cstring>
#include <string>

#include "engine/base/output_file.h"
#include "engine/base/state_archive.h"

namespace tessera {

// Archives in memory, for what processes send each other.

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
