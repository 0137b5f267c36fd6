#include "engine/analysis/studies/observed.h"

#include <ranges>

#include <fmt/ranges.h>

#include "engine/analysis/measures/observations.h"
#include "engine/base/setting_values.h"
#include "engine/base/text.h"
#include "engine/base/units.h"
#include "engine/formats/csv.h"
#include "engine/formats/tables/csv_rows.h"
#include "engine/language/data_source.h"

namespace tessera::analysis {

namespace {

using Context = Observed::Context;

bool isAmong(const std::string& name, std::string_view names) {
    return std::ranges::count(splitWords(names), name) > 0;
}

Conversion conversionOf(const std::string& from, const std::string& to, const std::string& column) {
    if (from.empty() || to.empty() || from == to) {
        return {};
    }
    const std::optional<Conversion> conversion = conversionBetween(from, to);
    if (!conversion) {
        throw SettingError(
            fmt::format("the column {} is in {}, and the model's values are in {}", quote(column), from, to));
    }
    return *conversion;
}

/// The measure whose name or label is the column's name. A file's only column also goes with a model's only measure.
const recording::MeasureInfo* measureFor(const Observations& column, bool isAlone, const Context& context) {
    const std::vector<recording::MeasureInfo>& measures = context.start.measures();
    const auto found = std::ranges::find_if(measures, [&](const recording::MeasureInfo& measure) {
        return formats::plainName(measure.name) == column.name ||
               formats::plainName(measure.caption.label) == column.name;
    });
    return found != measures.end() ? &*found : isAlone && measures.size() == 1 ? measures.data() : nullptr;
}

/// Turns a column into a set. Observations that lie outside the run are left out, with a warning.
Observed::Set setOf(const Observations& column, const recording::MeasureInfo& measure, const Context& context) {
    const auto& spaces = context.start.spaces();
    const bool hasDate = !spaces.empty() && spaces[0].date;
    const Time ahead = column.date && hasDate ? *column.date - spaces[0].date.value() : Time();
    const auto warn = [&](const std::string& text) { context.files.warnings().add(language::warningAbout("", text)); };
    if (column.date && !hasDate) {
        warn("the observations have dates and the model has none, so the first of them is taken as time 0");
    }
    const Conversion convert = conversionOf(column.caption.unit, measure.caption.unit, column.name);
    Observed::Set set{measure.name, measure.caption};
    for (const auto& [written, value] : column.samples) {
        if (const Time time = written + ahead; time >= Time() && time <= context.start.end()) {
            set.times.push_back(time);
            set.values.push_back(convert(value));
        }
    }
    if (set.values.empty()) {
        throw SettingError(fmt::format("no observation of {} lies within the run", quote(column.name)));
    }
    if (const std::size_t lost = column.samples.size() - set.values.size(); lost > 0) {
        warn(fmt::format("{} of the observations of {} lie outside the run, and are left out", lost,
                         quote(column.name)));
    }
    return set;
}

/// `named` is the measure that the user has given for the file's only column, or empty.
void readSeries(Observed& observed, const std::string& named, const Context& context) {
    language::Diagnostics problems;
    std::vector<Observations> columns = readObservations(observed.file, problems);
    for (const language::Diagnostic& problem : problems.sorted()) {
        if (problem.severity == language::Severity::Error) {
            throw language::DiagnosticError(problem);
        }
        context.files.warnings().add(problem);
    }
    if (!named.empty() && columns.size() == 1) {
        columns[0].name = formats::plainName(named);
    }
    for (const Observations& column : columns) {
        if (const auto* measure = measureFor(column, columns.size() == 1 && named.empty(), context)) {
            observed.sets.push_back(setOf(column, *measure, context));
        } else {
            context.files.warnings().add(language::warningAbout(
                observed.file.string(),
                fmt::format("the column {} names no measure, and is left out", quote(column.name))));
        }
    }
    if (observed.sets.empty()) {
        throw SettingError(fmt::format(
            "no column of {} is named for a measure; the model has {}. For a file of one column, add the words: as "
            "MEASURE",
            quote(observed.file.filename().string()),
            context.start.measures().empty()
                ? "none"
                : fmt::format("{}",
                              fmt::join(context.start.measures() | std::views::transform(&recording::MeasureInfo::name),
                                        ", "))));
    }
    const bool hasOneUnit = std::ranges::all_of(
        observed.sets, [&](const Observed::Set& set) { return set.caption.unit == observed.sets[0].caption.unit; });
    observed.score = context.score.value_or(Score(hasOneUnit ? Score::Kind::Rmse : Score::Kind::NashSutcliffe));
    if (observed.score.isOfAreas() || (!hasOneUnit && observed.score.kind() == Score::Kind::Rmse)) {
        throw SettingError(hasOneUnit ? "series are scored by rmse, nse or kge"
                                      : "series in different units are scored by nse or kge");
    }
}

/// For a table of points, the column with the values: the one named for the port, or else the only column that is not a
/// coordinate or a name. Nothing for any other table.
std::optional<formats::CsvRows::Heading> columnOfMarks(const language::SourceFile& file, const Context& context) {
    language::Diagnostics ignored;
    std::vector<formats::CsvRows::Heading> headings = formats::CsvRows(file, ignored, {.hasNames = true}).headings();
    const auto drop = [&](std::string_view names) {
        return std::erase_if(headings, [&](const auto& heading) { return isAmong(heading.name, names); }) > 0;
    };
    if (!drop("x easting lon longitude lng long") || !drop("y northing lat latitude")) {
        return std::nullopt;
    }
    drop("id name point label");
    const auto named = std::ranges::find(headings, context.map().port(), &formats::CsvRows::Heading::name);
    if (named == headings.end() && headings.size() != 1) {
        throw SettingError("say which column has the marks; after the file's name, add the words: points field NAME");
    }
    return named != headings.end() ? *named : headings[0];
}

void readCells(Observed& observed, const std::string& words, const std::string& unit, const Context& context) {
    const MapChoice& map = context.map();
    const std::vector<double> cells =
        context.files.onCells(context.flags, map.space.name, {context.files.nameFor(observed.file) + words})[0];
    const bool isMask = std::ranges::all_of(cells, [](double x) { return x == 0 || x == 1 || std::isnan(x); });
    const bool isArea = observed.kind == Observed::Kind::Map && (isMask || map.space.isFront(map.layer.port));
    observed.score = context.score.value_or(Score(isArea ? Score::Kind::Sorensen : Score::Kind::Rmse));
    observed.reached = map.reached;
    // Many masks have no value outside their area.
    const bool fillsVoids = observed.score.isOfAreas() && isMask && std::ranges::count(cells, 0.0) == 0;
    const auto caption = map.space.captions.find(map.layer.port);
    Observed::Set& set = observed.sets.emplace_back(
        Observed::Set{map.port(), caption != map.space.captions.end() ? caption->second : Caption()});
    const Conversion convert = conversionOf(unit, set.caption.unit, observed.file.filename().string());
    for (std::size_t cell = 0; cell < cells.size(); ++cell) {
        if (!std::isnan(cells[cell]) || fillsVoids) {
            const bool isInside = isMask ? cells[cell] == 1 : map.reached.holds(cells[cell]);
            set.places.push_back(cell);
            set.values.push_back(observed.score.isOfAreas() ? static_cast<double>(isInside) : convert(cells[cell]));
        }
    }
}

}  // namespace

Observed Observed::read(const std::string& text, const Context& context) {
    const auto [name, words] = splitAfterFile(text, context.folder);
    Observed observed{.file = context.folder / name};
    static_cast<void>(context.files.nameFor(observed.file));
    const auto after = splitWords(words);
    if (const bool namesMeasure = after.size() == 2 && after[0] == "as";
        language::DataSource{name}.mayBeTable() && (after.empty() || namesMeasure)) {
        const language::OpenedFile opened = language::SourceLoader({}).open(observed.file);
        if (const auto column = opened.file && !namesMeasure ? columnOfMarks(*opened.file, context) : std::nullopt) {
            observed.kind = Kind::Marks;
            readCells(observed, " points field " + column->name, column->unit, context);
        } else {
            readSeries(observed, std::string(namesMeasure ? after[1] : ""), context);
        }
    } else {
        observed.kind = std::ranges::count(after, "field") > 0 ? Kind::Marks : Kind::Map;
        readCells(observed, words, "", context);
    }
    for (const Set& set : observed.sets) {
        if (std::isnan(observed.score.of(set.values, set.values))) {
            throw SettingError(fmt::format("the observations of {} give no {}, since they are all the same or none",
                                           quote(set.name), observed.score.title()));
        }
    }
    return observed;
}

void Observed::placeAmong(const std::vector<Time>& times, const std::vector<recording::MeasureInfo>& measures) {
    for (Set& set : sets) {
        const auto measure = std::ranges::find(measures, set.name, &recording::MeasureInfo::name) - measures.begin();
        for (const Time time : set.times) {
            set.places.push_back((std::ranges::lower_bound(times, time) - times.begin()) * measures.size() + measure);
        }
    }
}

std::vector<double> Observed::simulated(const Set& set, std::span<const double> taken) const {
    std::vector<double> values;
    std::ranges::transform(set.places, std::back_inserter(values), [&](std::size_t place) {
        return score.isOfAreas() ? static_cast<double>(reached.holds(taken[place])) : taken[place];
    });
    return values;
}

double Observed::scoreOf(std::span<const double> taken) const {
    double sum = 0;
    for (const Set& set : sets) {
        sum += score.of(set.values, simulated(set, taken));
    }
    return sum / static_cast<double>(sets.size());
}

}  // namespace tessera::analysis
