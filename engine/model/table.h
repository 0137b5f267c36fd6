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
        /// Why rules cannot read the column. If this is set, the column has no values.
        std::optional<language::Diagnostic> flaw{};
        /// Whether this is the first column of a table, which holds its keys.
        bool isKey = false;
        /// The column's unit as the file states it, if it does.
        std::string unit{};

        /// The value for a key, or `?` if the table lacks the key.
        [[nodiscard]] double find(double key) const {
            const std::size_t row = table->rowOf(key);
            return row < values.size() ? values[row] : undefined;
        }
        /// The value of the last row at or before `time`, or `?` before the first row.
        [[nodiscard]] double at(Time time) const {
            const auto begun = std::ranges::upper_bound(table->times, time) - table->times.begin();
            return begun > 0 ? values[begun - 1] : undefined;
        }
    };

    /// The index of the row with this key, or the number of rows if there is none.
    [[nodiscard]] std::size_t rowOf(double key) const {
        const auto row = std::ranges::lower_bound(keys, key - defaultTolerance);
        return row != keys.end() && *row <= key + defaultTolerance ? row - keys.begin() : keys.size();
    }

    std::string name;
    /// A table has `keys` and a series has `times`, in increasing order. The other list is empty.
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
