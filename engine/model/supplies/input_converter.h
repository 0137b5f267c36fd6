#pragma once

#include "engine/language/modules/input_units.h"
#include "engine/model/supplies/named_parts.h"
#include "engine/model/supply.h"

namespace tessera::model {

/// Brings the numbers of a file to the unit of an input, and notes those that cannot be right.
class InputConverter {
public:
    /// A count of the suspect values of one kind, with the position and the value of the first.
    struct Finding {
        std::size_t count = 0;
        std::size_t place = 0;
        double value = 0;
    };

    /// `kind` is the word for a part of the file, such as "column". Throws FileError for a unit that does not fit.
    InputConverter(const language::ModuleInput& input, const PartChoice& choice, std::string_view kind);

    [[nodiscard]] bool isAmount() const { return conversion_.isAmount; }
    [[nodiscard]] bool isDirection() const { return isDirection_; }
    /// Says in a supply where the data are from, and how they are converted.
    void describe(Supply& supply) const;

    /// Converts a number of the file to the input's unit, or to `?` if it marks a missing value. An amount is spread
    /// over `seconds`.
    double convert(double number, std::size_t place, double seconds = 1);
    /// Like convert(), for the second component of a vector.
    double convertSecond(double number, std::size_t place) { return converted(number, place, ofSecond_, 1); }
    /// Returns the value that the input gets, and notes a value outside the input's range.
    double admit(double value, std::size_t place);

    /// A sentence on each kind of finding so far, with the place of the first. `noun` is such as "row".
    [[nodiscard]] std::vector<std::pair<std::size_t, std::string>> warnings(std::string_view noun) const;

private:
    double converted(double number, std::size_t place, const language::InputConversion& conversion, double seconds);
    [[nodiscard]] bool isOutside(double value) const;

    language::ModuleInput input_;
    PartChoice choice_;
    std::string kind_;
    language::InputConversion conversion_;
    language::InputConversion ofSecond_;
    bool isDirection_;
    Finding marks_;
    Finding outside_;
};

/// True for a number that files have only in place of a missing one, such as -9999.
bool isMissingMark(double number);

}  // namespace tessera::model
