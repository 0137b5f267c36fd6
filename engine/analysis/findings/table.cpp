#include "engine/analysis/findings/table.h"

#include "engine/base/system/output_file.h"
#include "engine/formats/csv.h"

namespace tessera::analysis {

std::string Table::Column::text(std::size_t row) const {
    return labels.empty() ? formats::csvNumber(numbers[row]) : labels[static_cast<std::size_t>(numbers[row])];
}

const Table::Column* Table::find(std::string_view name) const {
    const auto found = std::ranges::find(columns, name, &Column::name);
    return found != columns.end() ? &*found : nullptr;
}

void Table::addColumn(Column column) {
    const std::string name = column.name;
    for (int number = 2; find(column.name) != nullptr; ++number) {
        column.name = fmt::format("{}_{}", name, number);
    }
    columns.push_back(std::move(column));
}

void Table::addRow(const std::vector<double>& values) {
    for (std::size_t column = 0; column < columns.size(); ++column) {
        columns[column].numbers.push_back(values[column]);
    }
}

/// One line of CSV: the given row or, without a row, the header.
std::string Table::line(std::optional<std::size_t> row) const {
    std::string text;
    for (const Column& column : columns) {
        text += !row                    ? formats::csvText(column.name)
                : column.labels.empty() ? column.text(*row)
                                        : formats::csvText(column.text(*row));
        text += &column == &columns.back() ? '\n' : ',';
    }
    return text;
}

void Table::write(const std::filesystem::path& path) const {
    OutputFile file(path);
    file.write(line(std::nullopt));
    for (std::size_t row = 0; row < rowCount(); ++row) {
        file.write(line(row));
    }
    file.commit();
}

std::string Table::csv() const {
    std::string text = line(std::nullopt);
    for (std::size_t row = 0; row < rowCount(); ++row) {
        text += line(row);
    }
    return text;
}

}  // namespace tessera::analysis
