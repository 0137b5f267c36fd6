#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "engine/base/tuple_pool.h"

// Reads and writes the values of cells as text.
namespace tessera {

/// The width and decimals of numbers in logs and output files.
struct NumberFormat {
    int width = 12;
    int decimals = 5;
};

/// Parses a number, `inf`, `-inf` or `?`.
std::optional<double> parseScalar(std::string_view text);
/// Parses a scalar, or a tuple `[a, b]`, which is added to `tuples`.
std::optional<double> parseValue(std::string_view text, TuplePool& tuples);

/// Appends a value as CD++ logs it: numbers and `?` padded, tuples not.
void appendValue(std::string& text, double value, const TuplePool& tuples, NumberFormat format);
/// A value as text, with at most `digits` significant digits.
std::string describeValue(double value, const TuplePool& tuples, int digits = 10);

}  // namespace tessera
