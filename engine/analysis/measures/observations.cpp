#include "engine/analysis/measures/observations.h"

#include "engine/base/text.h"
#include "engine/formats/tables/time_column.h"
#include "engine/language/source_loader.h"

namespace tessera::analysis {
namespace {

Observations columnOf(const formats::CsvTable& table, const formats::CsvTable::Column& column,
                      const formats::TimeColumn& times) {
    Observations read{
        column.name, {std::string(column.unit.empty() ? column.header : column.name), column.unit}, {}, times.date};
    for (std::size_t row = 0; row < times.times.size(); ++row) {
        if (const double value = table.number(column.fields[times.rowOf(row)]); !std::isnan(value)) {
            read.samples.push_back({times.times[row], value});
        }
    }
    return read;
}

}  // namespace

std::vector<Observations> readObservations(const std::filesystem::path& path, language::Diagnostics& diagnostics) try {
    const auto file = language::SourceLoader({}).openOrReport(path, diagnostics);
    if (!file) {
        return {};
    }
    const formats::CsvTable table(file, diagnostics);
    const formats::TimeColumn times = formats::readTimes(table);
    std::vector<Observations> all;
    for (std::size_t i = 0; i < table.columns().size(); ++i) {
        try {
            if (!times.takes(i)) {
                all.push_back(columnOf(table, table.columns()[i], times));
            }
        } catch (const language::DiagnosticError& error) {
            language::Diagnostic warning = error.diagnostic();
            warning.severity = language::Severity::Warning;
            warning.message += "; the column " + quote(table.columns()[i].header) + " is left out";
            diagnostics.add(std::move(warning));
        }
    }
    return all;
} catch (const language::DiagnosticError& error) {
    diagnostics.add(error.diagnostic());
    return {};
}

}  // namespace tessera::analysis
