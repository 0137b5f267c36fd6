#include "engine/base/text_encoding.h"
#include "engine/formats/tables/dates.h"
#include "engine/formats/tables/time_column.h"
#include "engine/model/loading/load_model.h"
#include "tests/fuzz/harness.h"
#include "tests/fuzz/targets.h"

namespace tessera::test {
namespace {

bool increases(const auto& values) {
    return std::ranges::adjacent_find(values, [](auto a, auto b) { return !(a < b); }) == values.end();
}

void readAsDate(std::string_view text) {
    using formats::DateOrder;
    formats::parseTimeOfDay(text);
    if (const auto date = formats::parseDate(text)) {
        for (const DateOrder order : {DateOrder::DayFirst, DateOrder::MonthFirst, DateOrder::YearFirst}) {
            const auto instant = date->instant(order);
            promise(!instant || !instant->isInfinite(), "a date is a finite time");
        }
    }
}

void readAsCsv(const std::string& text) {
    language::Diagnostics diagnostics;
    const auto file = std::make_shared<language::SourceFile>("t.csv", text);
    try {
        const formats::CsvTable csv(file, diagnostics);
        promise(csv.columns().size() >= 2, "a table has at least two columns");
        const std::size_t rows = csv.columns()[0].fields.size();
        for (const formats::CsvTable::Column& column : csv.columns()) {
            promise(rows > 0 && column.fields.size() == rows, "each column has a field for each row");
            readAsDate(column.fields[0]);
        }
        const formats::TimeColumn column = formats::readTimes(csv);
        promise(column.times.size() == rows && increases(column.times), "each row has a later time than the last");
        promise(column.first + column.width <= csv.columns().size(), "the times are in columns of the table");
    } catch (const language::DiagnosticError& error) {
        diagnostics.add(error.diagnostic());
    }
    show(diagnostics.sorted());
}

/// Reads `text` as the file t.csv of a model, whose `keys` name that file.
void readInModel(const std::string& text, const std::string& keys) {
    model::LoadOptions options;
    options.bundle = sourceOf("[top] components : c [c] type : cell dim : (1,1) localTransition : r " + keys +
                              "\n[r] rule : 1 1 { t }\ft.csv\n" + text)
                         .files;
    const model::LoadResult result = model::loadModel("m.ma", options);
    show(result.diagnostics);
    if (!result.model) {
        promise(!result.diagnostics.empty(), "a table that is refused has an error");
        return;
    }
    const model::Table& table = *result.model->spaces[0].tables.at(0);
    promise(table.keys.empty() != table.times.empty(), "a table has either keys or times");
    promise(increases(table.keys) && increases(table.times), "a table's rows are in order");
    for (std::size_t row = 0; row < table.keys.size(); ++row) {
        promise(table.rowOf(table.keys[row]) == row, "a key finds its own row");
    }
    for (const model::Table::Column& column : table.columns) {
        promise(column.flaw || column.values.size() == table.keys.size() + table.times.size(),
                "a column that rules may read has a value for each row");
    }
}

}  // namespace

void fuzzTable(std::string_view bytes) {
    const std::string text = decodeText(bytes).text;
    readAsDate(text);
    readAsCsv(text);
    for (const char* keys :
         {"table : x t.csv arithmetic : cdpp", "table : x t.csv arithmetic : standard", "series : x t.csv"}) {
        readInModel(text, keys);
    }
}

}  // namespace tessera::test
