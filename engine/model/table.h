#pragma once

#include <algorithm>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "engine/base/time.h"
#include "engine/base/value.h"
#include "engine/language/diagnostic.h"

namespace tessera::model {

/// The rows of a `table`, which are found by a key, or of a `series`, which are found by the time.
struct Table {
    /// One column of values, with a value for each key or time.
    struct Column {
        const Table* table = nullptr;
        std::string name;
        std::vector<double> values{};
        /// Why rules cannot read it. It has no values then.
        std::optional<language::Diagnostic> flaw{};
        /// It is the first of a table, and holds its keys.
        bool isKey = false;
        /// What the file calls its unit, if anything.
        std::string unit{};

        /// `?` for a key that is not there.
        [[nodiscard]] double find(double key) const {
            const std::size_t row = table->rowOf(key);
            return row < values.size() ? values[row] : undefined;
        }
        /// That of the last row that has begun, or `?` before the first.
        [[nodiscard]] double at(Time time) const {
            const auto begun = std::ranges::upper_bound(table->times, time) - table->times.begin();
            return begun > 0 ? values[begun - 1] : undefined;
        }
    };

    /// The number of rows, for a key that is not there.
    [[nodiscard]] std::size_t rowOf(double key) const {
        const auto row = std::ranges::lower_bound(keys, key - defaultTolerance);
        return row != keys.end() && *row <= key + defaultTolerance ? row - keys.begin() : keys.size();
    }

    std::string name;
    /// One of these is empty, and the other increases.
    std::vector<double> keys{};
    std::vector<Time> times{};
    std::vector<Column> columns{};
    bool rowsTwice = false;
    /// The texts of a table's column `name`, by key, if it has one.
    std::vector<std::string> rowNames{};

    /// One key for each row of the file. In CD++'s arithmetic, `keys` has some rows twice: exactly and rounded.
    [[nodiscard]] std::vector<double> keysOfRows() const {
        std::vector<double> distinct;
        std::ranges::unique_copy(keys, std::back_inserter(distinct),
                                 [](double a, double b) { return singlePrecision(a) == b || a == singlePrecision(b); });
        return rowsTwice ? distinct : keys;
    }
    [[nodiscard]] bool isSeries() const { return !times.empty(); }
};

}  // namespace tessera::model
