#pragma once

#include <functional>
#include <string>
#include <vector>

// Finds the ports of the unnamed values in a log.
namespace tessera::recording {

/// The ports that the columns of a log belong to, as far as their first values tell.
struct ColumnMatch {
    /// For each column, its port. It is empty unless every column has one.
    std::vector<std::size_t> ports;
    /// True if some columns fitted more than one port, and were given ports in their order.
    bool isAmbiguous = false;
};

/// Matches columns to ports. `begins(column, port)` tells whether the column starts with the port's initial values in
/// all cells.
ColumnMatch matchColumns(std::size_t columns, std::size_t ports,
                         const std::function<bool(std::size_t, std::size_t)>& begins);

}  // namespace tessera::recording
