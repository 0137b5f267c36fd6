#pragma once

#include <string>

namespace tessera {

/// What a model calls a port, an attribute or a parameter for its readers. Either part may be empty.
struct Caption {
    std::string label;
    std::string unit;

    [[nodiscard]] bool empty() const { return label.empty() && unit.empty(); }
    /// Such as `Depth (m)`. `name` stands in for a missing label.
    [[nodiscard]] std::string text(const std::string& name) const {
        return (label.empty() ? name : label) + (unit.empty() ? "" : " (" + unit + ")");
    }

    friend bool operator==(const Caption&, const Caption&) = default;
};

}  // namespace tessera
