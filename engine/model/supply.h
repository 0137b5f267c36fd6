#pragma once

#include <cmath>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "engine/base/time.h"

namespace tessera::model {

/// Records where the data for an input of a module came from, and what was done to them.
struct Supply {
    /// The input, as the module spells it, and the attribute or series that holds its values.
    std::string input;
    std::string holder{};
    std::string file{};
    /// The kind of the file's part, such as "column", and its name. The name is empty if the file has nothing else, or
    /// if the input is worked out from the components of a vector.
    std::string partKind{};
    std::string part{};
    /// The unit that the data are in, and the unit of the input.
    std::string unit{};
    std::string inputUnit{};
    /// True if nothing states the unit, and another unit would be as likely.
    bool isUnitAssumed = false;
    /// What was done to the data, a clause each, and what the user should look into.
    std::vector<std::string> remarks{};
    std::vector<std::string> concerns{};
    /// The range of the values, in the input's unit. For a raster that changes, it is the range of the first field.
    double least = HUGE_VAL;
    double greatest = -HUGE_VAL;
    /// How many cells have each code, if the values are classes.
    std::map<double, std::size_t> classes{};
    /// The projection of the file.
    std::string projection{};
    /// For data that change: the date of their first time, and how long after that their last interval ends.
    std::optional<Time> date{};
    Time length{};

    /// A summary such as "windSpeed is the column 'WS' of weather.csv, in mi/h, converted to km/h; from 8 to 30 km/h".
    [[nodiscard]] std::string describe() const;
};

}  // namespace tessera::model
