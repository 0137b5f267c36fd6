#include "engine/simulation/kernels/ir_value.h"

#include <bit>
#include <cstdint>
#include <stdexcept>
#include <vector>

#include <fmt/format.h>
#include <fmt/ranges.h>

namespace tessera::rules {

IrType::IrType(const std::string& name, int count)
    : std::string(count > 1 ? fmt::format("<{} x {}>", count, name) : name), scalar(name), lanes(count) {}

IrValue IrValue::number(double value) {
    return fmt::format("0x{:016X}", std::bit_cast<std::uint64_t>(value));
}

IrValue IrValue::as(const IrType& wanted) const {
    if (type == wanted) {
        return *this;
    }
    if (!type.empty()) {
        throw std::logic_error(fmt::format("a kernel uses {} as {}", operand(), wanted));
    }
    const bool isScalar = find_first_of("-0123456789") == 0 || *this == "true";
    if (wanted.lanes == 1 || !isScalar) {
        return {wanted, *this};
    }
    return {wanted, fmt::format("<{}>", fmt::join(std::vector(wanted.lanes, wanted.scalar + ' ' + *this), ", "))};
}

std::string IrValue::operand() const {
    return (type.empty() ? "i64" : type.c_str()) + (' ' + *this);
}

}  // namespace tessera::rules
