#pragma once

#include <cstdint>
#include <stdexcept>
#include <string>
#include <vector>

#include "engine/base/time.h"

// Reads the values of flags and settings from text. Each function throws SettingError for text that is not one.
namespace tessera {

/// What the user asked for cannot be done; the message says why.
class SettingError : public std::runtime_error {
public:
    using std::runtime_error::runtime_error;
};

Time timeValue(const std::string& text);
/// Reads a time, which must be above 0.
Time intervalValue(const std::string& text);
double numberValue(const std::string& text);
double nonNegativeValue(const std::string& text);
std::int64_t integerValue(const std::string& text, std::int64_t least, std::int64_t most);
/// A computed value as a user would have typed it, with at most so many significant digits.
double withDigits(double value, int digits);
/// The position of `text` among `choices`.
std::size_t choiceValue(const std::string& text, const std::vector<std::string>& choices);
/// Reads a list such as `1,2,5`, where an item may also be a range `FROM:TO`, `FROM:TO:STEP` or `FROM:TO:xFACTOR`.
std::vector<double> listValue(const std::string& text);

}  // namespace tessera
