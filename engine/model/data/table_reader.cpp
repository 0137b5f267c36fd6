#include "engine/model/data/table_reader.h"

#include <numeric>

#include <fmt/format.h>

#include "engine/base/text.h"
#include "engine/base/units.h"
#include "engine/formats/tables/time_column.h"
#include "engine/language/data_source.h"
#include "engine/language/rule_lexer.h"
#include "engine/model/supplies/run_dates.h"
#include "engine/model/supplies/series_supply.h"

namespace tessera::model {
namespace {

/// Makes the numbers of one CSV file into a Table.
class TableFiller {
public:
    TableFiller(const formats::CsvTable& csv, const CellSpaceModel& space, Table& table)
        : csv_(csv),
          arithmetic_(space.arithmetic),
          exactKeys_(space.semantics.findsExactKeys()),
          table_(table),
          rows_(csv.columns()[0].fields.size()) {
        std::iota(rows_.begin(), rows_.end(), 0);
    }

    void readKeys(language::Diagnostics& diagnostics) {
        const std::vector<std::string_view>& fields = csv_.columns()[0].fields;
        std::vector<double> keys;
        for (const std::string_view field : fields) {
            if (std::ranges::none_of(field, isDigit) || isLetter(field[0]) ||
                !std::isfinite(keys.emplace_back(exactKeys_ ? csv_.number(field) : number(field)))) {
                csv_.refuse(
                    field,
                    fmt::format("{} is no key: the first column of a table holds numbers, by which rules find its rows",
                                quote(field)));
            }
        }
        std::ranges::stable_sort(rows_, {}, [&](std::size_t row) { return keys[row]; });
        for (std::size_t i = 0; i < rows_.size(); ++i) {
            if (i > 0 && keys[rows_[i]] <= table_.keys.back() + defaultTolerance) {
                csv_.refuse(fields[rows_[i]], fmt::format("the key {} is on line {} already", quote(fields[rows_[i]]),
                                                          csv_.file().locate(fields[rows_[i - 1]]).line));
            }
            table_.keys.push_back(keys[rows_[i]]);
        }
        if (exactKeys_ && arithmetic_ == Arithmetic::Cdpp) {
            addRoundedKeys(diagnostics);
        }
    }

    /// Reads the times of a series. `span` is where the model names the file.
    void readTimes(std::optional<Time> spacing, language::Span span, const LoadContext& context,
                   CellSpaceModel& space) {
        formats::TimeColumn column = formats::readTimes(csv_, spacing);
        timeColumns_ = std::span(csv_.columns()).subspan(column.first, column.width);
        if (timeColumns_.size() == csv_.columns().size()) {
            csv_.refuse(csv_.columns().back().header, "a series needs a column of values after its times");
        }
        if (column.isReversed) {
            std::ranges::reverse(rows_);
        }
        rows_.erase(rows_.begin(),
                    rows_.begin() + static_cast<std::ptrdiff_t>(placeInRun(column, span, context, space)));
        table_.times = std::move(column.times);
        if (table_.times[0] > Time()) {
            csv_.warn(csv_.columns()[column.first].fields[rows_[0]],
                      "the series starts after time 0, and is ? until then");
        }
    }

    /// Arranges to convert each column to the unit of the same-named column in the default table of a module's input.
    void takeUnitsFrom(const formats::CsvTable& standard) {
        for (const formats::CsvTable::Column& wanted : standard.columns()) {
            const auto column = std::ranges::find(csv_.columns(), wanted.name, &formats::CsvTable::Column::name);
            if (column == csv_.columns().end() || column->unit.empty() || column->unit == wanted.unit ||
                !isUnit(wanted.unit)) {
                continue;
            }
            const auto conversion = conversionBetween(column->unit, wanted.unit);
            if (!conversion) {
                csv_.refuse(column->header,
                            fmt::format("the unit {} cannot be converted to {}; head the column '{}', or with "
                                        "another unit of that kind",
                                        quote(column->unit), quote(wanted.unit), wanted.header));
            }
            conversions_[wanted.name] = *conversion;
        }
    }

    void readValues(std::vector<language::Symbol>& symbols) {
        std::map<std::string, std::size_t> places;
        for (const formats::CsvTable::Column& source : csv_.columns()) {
            if (std::ranges::any_of(timeColumns_, [&](const auto& times) { return &times == &source; })) {
                continue;
            }
            if (source.name == "name" && !table_.isSeries()) {
                std::ranges::transform(rows_, std::back_inserter(table_.rowNames),
                                       [&](std::size_t row) { return std::string(source.fields[row]); });
            }
            const auto [place, added] = places.emplace(source.name, table_.columns.size());
            if (!added) {
                table_.columns[place->second].flaw =
                    csv_.file().error(source.header, "an earlier column is also called " + quote(source.name));
            } else if (!source.name.empty()) {
                table_.columns.push_back(columnOf(source));
                symbols.push_back({language::Symbol::Kind::Column, table_.name + '.' + source.name,
                                   csv_.file().locate(source.header),
                                   fmt::format("The column '{}' of a {} with {} rows", source.header,
                                               table_.isSeries() ? "series" : "table", source.fields.size())});
            } else {
                places.erase(place);
            }
        }
    }

private:
    /// A key that is written in a rule is rounded to single precision, and a key from a field or a raster is not. So
    /// each row is listed under both keys, unless another row has the same rounded key.
    void addRoundedKeys(language::Diagnostics& diagnostics) {
        const std::vector<double>& keys = table_.keys;
        const std::vector<std::string_view>& fields = csv_.columns()[0].fields;
        const auto collides = [&](std::size_t i) {
            return i > 0 && i < keys.size() &&
                   singlePrecision(keys[i]) <= singlePrecision(keys[i - 1]) + defaultTolerance;
        };
        std::map<double, std::size_t> all;
        bool warned = false;
        for (std::size_t i = 0; i < keys.size(); ++i) {
            all.emplace(keys[i], rows_[i]);
            if (!collides(i) && !collides(i + 1) &&
                !equalNumbers(singlePrecision(keys[i]), keys[i], defaultTolerance)) {
                all.emplace(singlePrecision(keys[i]), rows_[i]);
            }
            if (collides(i) && !std::exchange(warned, true)) {
                diagnostics.add(csv_.file().warning(
                    fields[rows_[i]],
                    fmt::format(
                        "this key and {} are one number in single precision, so a key that is written in a rule "
                        "may find another row or none; add 'arithmetic : standard'",
                        quote(fields[rows_[i - 1]]))));
            }
        }
        table_.rowsTwice = all.size() > keys.size();
        table_.keys.clear();
        rows_.clear();
        for (const auto& [key, row] : all) {
            table_.keys.push_back(key);
            rows_.push_back(row);
        }
    }

    /// The number in a field, rounded as it would be if it were written in a rule.
    [[nodiscard]] double number(std::string_view field) const {
        return arithmetic_ == Arithmetic::Cdpp ? singlePrecision(csv_.number(field)) : csv_.number(field);
    }

    [[nodiscard]] Table::Column columnOf(const formats::CsvTable::Column& source) const {
        Table::Column column{.table = &table_,
                             .name = source.name,
                             .isKey = !table_.isSeries() && &source == csv_.columns().data(),
                             .unit = source.unit};
        const Conversion convert = conversions_.contains(source.name) ? conversions_.at(source.name) : Conversion();
        try {
            std::ranges::transform(rows_, std::back_inserter(column.values),
                                   [&](std::size_t row) { return convert(number(source.fields[row])); });
        } catch (const language::DiagnosticError& error) {
            column.values.clear();
            column.flaw = error.diagnostic();
        }
        return column;
    }

    const formats::CsvTable& csv_;
    Arithmetic arithmetic_;
    bool exactKeys_;
    Table& table_;
    /// The file's rows, in the table's order.
    std::vector<std::size_t> rows_;
    /// The columns that hold the times. Rules can read all the other columns.
    std::span<const formats::CsvTable::Column> timeColumns_;
    /// The unit conversions, by column name.
    std::map<std::string, Conversion> conversions_;
};

bool hasRoomFor(const language::SourceFile& file, language::Span span, const LoadContext& context) {
    // A field of two bytes in the file takes a string view and a number in memory.
    constexpr double bytesPerByte = 20;
    return context.claim(span, bytesPerByte * static_cast<double>(file.text().size()));
}

/// Fills a table from the file that the entry names. Throws DiagnosticError.
void fillTable(const language::Entry& entry, const LoadContext& context, CellSpaceModel& space, Table& table) {
    language::Diagnostics& diagnostics = context.reporter.diagnostics();
    const auto file = context.openFile({entry.words.begin() + 1, entry.words.end()});
    if (!file || !hasRoomFor(*file, entry.words[0].span, context)) {
        return;
    }
    const formats::CsvTable csv(file, diagnostics, space.semantics.readsFilesAsStated());
    TableFiller filler(csv, space, table);
    if (entry.key.text == "series") {
        std::size_t next = 1;
        const language::Span span = context.takeFileName(entry.words, next).span;
        language::DataSource source;
        source.takeOptions(language::spellingsOf(std::span(entry.words).subspan(next), context.reporter.text()));
        filler.readTimes(source.every, span, context, space);
    } else {
        filler.readKeys(diagnostics);
    }
    const language::BoundInput* bound =
        context.modules != nullptr ? context.modules->inputHeldBy(table.name, false) : nullptr;
    if (const auto standard =
            bound != nullptr && bound->input->fallback ? context.openFile({*bound->input->fallback}) : nullptr) {
        filler.takeUnitsFrom(formats::CsvTable(standard, diagnostics));
    }
    filler.readValues(context.columns);
    if (table.columns.empty()) {
        csv.refuse(csv.columns().back().header, "no column of values has a name in the header");
    }
}

/// Reads the series that give inputs of modules. Each file is read once.
void supplyInputs(const LoadContext& context, CellSpaceModel& space) {
    std::map<std::string, std::pair<formats::CsvTable, formats::TimeColumn>> tables;
    for (const language::BoundInput& bound : context.modules->inputs) {
        if (!bound.isSeries) {
            continue;
        }
        const language::DataSource& source = bound.source.value();
        const std::string key = source.file + formatTime(source.every.value_or(Time()));
        try {
            if (!tables.contains(key)) {
                const language::OpenedFile opened = context.loader.openSideFile(source.file);
                if (!opened.file) {
                    context.reporter.error(bound.given.value(),
                                           fmt::format("cannot read {}: {}", quote(source.file), opened.failure));
                } else if (hasRoomFor(*opened.file, bound.given.value(), context)) {
                    formats::CsvTable csv(opened.file, context.reporter.diagnostics());
                    formats::TimeColumn times = formats::readTimes(csv, source.every);
                    tables.emplace(key, std::pair{std::move(csv), std::move(times)});
                }
            }
            if (const auto table = tables.find(key); table != tables.end()) {
                supplySeries(bound, table->second.first, table->second.second, context, space);
            }
        } catch (const language::DiagnosticError& error) {
            context.reporter.diagnostics().add(error.diagnostic());
        }
        // After an error, a table without columns keeps the uses of its name from causing further errors.
        if (std::ranges::count(space.tables, bound.holder, &Table::name) == 0) {
            space.tables.push_back(std::make_shared<Table>(Table{bound.holder}));
        }
    }
}

}  // namespace

bool isComputedSeries(const language::Entry& entry) {
    return entry.key.text == "series" && entry.words.size() > 1 && entry.words[1].text.starts_with('{');
}

void readTables(const language::Section& section, const LoadContext& context, CellSpaceModel& space) {
    for (const language::Entry& entry : section.entries) {
        const std::string& key = entry.key.text;
        if (key != "table" && key != "series") {
            continue;
        }
        if (entry.words.size() < 2 || !language::isPlainName(entry.words[0].text)) {
            context.reporter.error(entry.key.span,
                                   fmt::format("write '{} : NAME FILE', with a plain word as the name", key));
            continue;
        }
        const language::Word& name = entry.words[0];
        if (std::ranges::count(space.tables, name.text, &Table::name) > 0) {
            context.reporter.error(name.span, quote(name.text) + " is a table or a series already");
            continue;
        }
        const auto table = std::make_shared<Table>(Table{name.text});
        space.tables.push_back(table);
        if (isComputedSeries(entry)) {
            table->times = {Time()};
            table->columns.push_back({table.get(), "value", {undefined}});
            continue;
        }
        try {
            fillTable(entry, context, space, *table);
        } catch (const language::DiagnosticError& error) {
            context.reporter.diagnostics().add(error.diagnostic());
        }
    }
    if (context.modules != nullptr) {
        supplyInputs(context, space);
    }
}

}  // namespace tessera::model
