#pragma once

#include <string>

namespace tessera {

/// The label and unit that a model gives a port, an attribute or a parameter for display. Either may be empty.
struct Caption {
    std::string label;
    std::string unit;

    [[nodiscard]] bool empty() const { return label.empty() && unit.empty(); }
    /// The caption as text, such as `Depth (m)`. `name` stands in for a missing label.
    [[nodiscard]] std::string text(const std::string& name) const {
        return (label.empty() ? name : label) + (unit.empty() ? "" : " (" + unit + ")");
    }

    friend bool operator==(const Caption&, const Caption&) = default;
};

}  // namespace tessera
