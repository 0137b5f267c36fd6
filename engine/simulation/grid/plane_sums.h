#pragma once

#include <cstdint>
#include <span>

// Loops over the values of adjacent cells, in the widest vectors that the processor has.
namespace tessera::simulation {

/// Adds `factor` times `from` to `to`.
void addMultiple(double* to, double factor, const double* from, std::size_t count);
/// Adds `factor` times `from`, and `otherFactor` times `other`, to `to`.
void addMultiples(double* to, double factor, const double* from, double otherFactor, const double* other,
                  std::size_t count);
/// The number of values that are `?` or infinite.
std::int64_t countNotFinite(std::span<const double> values);
/// The largest magnitude among the finite values, or `soFar` if that is larger.
double largestFinite(const double* values, std::size_t count, double soFar);

/// raiseLevels raises each level to at least that of `factor` times the value's magnitude. A level is the exponent of
/// the next power of 2, plus `levelOfOne`. `?` has the highest level, and 0 the lowest.
inline constexpr int levelOfOne = 128;
void raiseLevels(unsigned char* levels, double factor, const double* values, std::size_t count);
int levelOf(double size);
/// A bit for each of 64 levels that is at least `least`.
std::uint64_t levelsFrom(int least, const unsigned char* levels);

}  // namespace tessera::simulation
