#include "engine/formats/tables/station_layouts.h"

#include <algorithm>

#include "engine/base/text.h"
#include "engine/formats/csv.h"

namespace tessera::formats {

namespace {

constexpr double twentyFeet = 6.096;

/// What follows `RAWS_UNITS:` among the first lines of a weather stream, in lower case. Nothing for another file.
std::optional<std::string> unitsOfStream(const language::SourceFile& file) {
    constexpr std::size_t headerLines = 10;
    constexpr std::string_view key = "raws_units:";
    for (std::size_t i = 0; i < std::min(headerLines, file.lineCount()); ++i) {
        if (const std::string_view line = trim(file.line(i)); startsWithIgnoringCase(line, key)) {
            return toLower(trim(line.substr(key.size())));
        }
    }
    return std::nullopt;
}

}  // namespace

std::shared_ptr<const language::SourceFile> withPlainHeader(const std::shared_ptr<const language::SourceFile>& file) {
    const auto textFrom = [&](std::size_t line) {
        return std::string(
            file->text().substr(static_cast<std::size_t>(file->line(line).data() - file->text().data())));
    };
    std::string text;
    if (const auto units = unitsOfStream(*file)) {
        if (units != "english" && units != "metric") {
            throw language::DiagnosticError(
                file->error(file->line(0), "RAWS_UNITS is English or Metric, and not " + quote(*units)));
        }
        // The columns are fixed, and their names may be left out.
        std::size_t rows = 1;
        while (rows + 1 < file->lineCount() &&
               (trim(file->line(rows)).empty() || !isDigit(trim(file->line(rows))[0]))) {
            ++rows;
        }
        text = textFrom(rows);
        std::ranges::replace(text, '\t', ' ');
        text.insert(0, std::string(rows - 1, '\n') + "Year Mth Day Time Temp RH HrlyPcp WindSpd WindDir CloudCov\n");
    } else if (constexpr std::size_t rows = 4;
               file->lineCount() > rows && unquoted(csvFields(file->line(0), ',')[0]) == "TOA5") {
        // The first line describes the logger, and the fourth how it samples each column.
        text = '\n' + std::string(file->line(1)) + '\n' + std::string(file->line(2)) + "\n\n" + textFrom(rows);
    } else {
        return file;
    }
    return std::make_shared<language::SourceFile>(file->path(), text);
}

const StationLayout* findLayout(const language::SourceFile& file, std::span<const std::string> names) {
    static const StationLayout english{"a weather stream of FARSITE in English units",
                                       {{"temp", "°F"},
                                        {"rh", "%"},
                                        {"hrlypcp", "in"},
                                        {"windspd", "mi/h", twentyFeet},
                                        {"winddir", "degrees"},
                                        {"cloudcov", "%"}}};
    static const StationLayout metric{"a weather stream of FARSITE in metric units",
                                      {{"temp", "°C"},
                                       {"rh", "%"},
                                       {"hrlypcp", "mm"},
                                       {"windspd", "km/h", 10},
                                       {"winddir", "degrees"},
                                       {"cloudcov", "%"}}};
    static const StationLayout elmfire{"a weather file of ELMFIRE",
                                       {{"ws", "mi/h", twentyFeet},
                                        {"wd", "degrees"},
                                        {"m1", "%"},
                                        {"m10", "%"},
                                        {"m100", "%"},
                                        {"lh", "%"},
                                        {"lw", "%"}},
                                       true};
    static const StationLayout cell2fire{
        "a weather file of Cell2Fire",
        {{"ws", "km/h", 10}, {"wd", "degrees"}, {"tmp", "°C"}, {"rh", "%"}, {"apcp", "mm"}},
        true};
    const auto has = [&](std::string_view name) { return std::ranges::count(names, name) > 0; };
    if (const auto units = unitsOfStream(file)) {
        return units == "metric" ? &metric : &english;
    }
    if (std::ranges::all_of(elmfire.columns, has, &StationLayout::Column::name)) {
        return &elmfire;
    }
    return (has("instance") || has("scenario")) && has("datetime") && has("ws") && has("wd") ? &cell2fire : nullptr;
}

}  // namespace tessera::formats
