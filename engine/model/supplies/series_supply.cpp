#include "engine/model/supplies/series_supply.h"

#include <algorithm>

#include <fmt/format.h>

#include "engine/base/text.h"
#include "engine/formats/maps/raster_reader.h"
#include "engine/model/supplies/input_converter.h"
#include "engine/model/supplies/run_dates.h"

namespace tessera::model {

namespace {

using language::DataSource;

/// The steps of supplySeries.
class SeriesSupplier {
public:
    SeriesSupplier(const language::BoundInput& bound, const formats::CsvTable& table, const formats::TimeColumn& times,
                   const LoadContext& context)
        : input_(*bound.input),
          source_(bound.source.value()),
          span_(bound.given.value()),
          table_(table),
          times_(times),
          context_(context),
          choice_(choosePart(partsOf(table, times), source_, input_, "column")),
          column_(table.columns()[choice_.part.place]),
          intake_(input_, choice_, "column"),
          line_(times),
          supply_{.input = "", .holder = bound.holder, .file = source_.file} {}

    void addTo(CellSpaceModel& space) && {
        describe(space);
        std::vector<double> values = intake_.isAmount() ? readAmounts() : readValues();
        for (const auto& [place, message] : intake_.warnings("row")) {
            table_.warn(fieldAt(place), message);
        }
        fillGaps(values);
        if (intake_.isAmount()) {
            values.push_back(0);
        } else if (input_.data.takesAmounts && values.size() > 1 && values.back() > 0) {
            table_.warn(fieldAt(values.size() - 1),
                        "this last rate goes on to the end of the run; to end it, add a row with 0");
        }
        supply_.least = std::ranges::min(values);
        supply_.greatest = std::ranges::max(values);
        noteTimes(line_, intake_.isAmount(), supply_);
        if (source_.sampling == DataSource::Sampling::Linear ||
            (input_.data.isLinear && source_.sampling != DataSource::Sampling::Nearest)) {
            makeEven(values);
        }
        values.erase(values.begin(),
                     values.begin() + static_cast<std::ptrdiff_t>(placeInRun(line_, span_, context_, space)));
        startAtZero(values);
        const auto series = std::make_shared<Table>(Table{.name = supply_.holder, .times = std::move(line_.times)});
        series->columns.push_back({series.get(), "value", std::move(values)});
        space.tables.push_back(series);
        space.supplies.push_back(std::move(supply_));
    }

private:
    [[nodiscard]] std::string_view fieldAt(std::size_t place) const { return column_.fields[times_.rowOf(place)]; }

    void describe(const CellSpaceModel& space) {
        intake_.describe(supply_);
        if (table_.layout() != nullptr) {
            supply_.remarks.push_back(fmt::format("the file is {}", table_.layout()->description));
        }
        if (times_.spacing && !source_.every) {
            supply_.remarks.emplace_back("its rows are taken to be an hour apart");
        }
        // A fraction or an angle needs no warning, because another unit would show in its range.
        supply_.isUnitAssumed = choice_.part.unit.empty() && !supply_.inputUnit.empty() && !choice_.second &&
                                !intake_.isDirection() && !conversionBetween(supply_.inputUnit, "1");
        if (supply_.isUnitAssumed) {
            context_.reporter.warning(span_,
                                      fmt::format("the column {0} states no unit, and is taken to be in {1}; to say "
                                                  "so, or to name another, add the words: unit \"{1}\"",
                                                  quote(column_.header), supply_.inputUnit));
        }
        const auto other = std::ranges::find_if(space.supplies, [&](const Supply& each) {
            return each.file == supply_.file && each.part == supply_.part && !each.part.empty() &&
                   each.input != supply_.input;
        });
        if (other != space.supplies.end() && source_.part.empty()) {
            throw FileError(fmt::format(
                "the column {} gives {} already; name the column of {}, with words such as: column \"NAME\"",
                quote(column_.header), quote(other->input), quote(supply_.input)));
        }
    }

    [[nodiscard]] double numberAt(std::size_t place) const {
        if (!table_.value(fieldAt(place)) && formats::isRasterName(fieldAt(place))) {
            table_.refuse(fieldAt(place),
                          "these are the names of rasters; add the word 'list' after the name of this file");
        }
        return table_.number(fieldAt(place));
    }

    std::vector<double> readValues() {
        std::vector<double> values;
        for (std::size_t place = 0; place < line_.times.size(); ++place) {
            double value = intake_.convert(numberAt(place), place);
            if (choice_.second) {
                const std::string_view north = table_.columns()[choice_.second->place].fields[times_.rowOf(place)];
                value = partOfVector(input_.data.role, value, intake_.convertSecond(table_.number(north), place));
            }
            values.push_back(intake_.admit(value, place));
        }
        return values;
    }

    std::vector<double> readAmounts() {
        std::vector<double> amounts;
        while (amounts.size() < line_.times.size()) {
            amounts.push_back(numberAt(amounts.size()));
        }
        if (amounts.size() < 2 && !source_.every) {
            table_.refuse(fieldAt(0),
                          "one amount has no interval; add a row, or words such as 'every 1h' after the file's name");
        }
        if (amounts.size() < 2) {
            line_.times.push_back(source_.every.value_or(Time()));
        } else if (source_.isCumulative) {
            takeDifferences(amounts);
        } else {
            warnIfCumulative(amounts);
            boundIntervals(line_, source_.stamp == DataSource::Stamp::Ending);
            supply_.remarks.emplace_back(source_.stamp == DataSource::Stamp::Ending
                                             ? "each amount is spread over the interval before its row"
                                             : "each amount is spread from its row to the next");
        }
        for (std::size_t place = 0; place < amounts.size(); ++place) {
            const double seconds = (line_.times[place + 1] - line_.times[place]).seconds();
            amounts[place] = intake_.admit(intake_.convert(amounts[place], place, seconds), place);
        }
        return amounts;
    }

    /// Turns running totals into amounts. A total that falls has been reset to 0. What came while the total was missing
    /// counts when it is there again.
    void takeDifferences(std::vector<double>& totals) {
        double last = undefined;
        for (double& each : totals) {
            const double total = isMissingMark(each) ? undefined : each;
            each = total < last ? total : total - last;
            last = std::isnan(total) ? last : total;
        }
        totals.erase(totals.begin());
        supply_.remarks.emplace_back("the growth of its total is spread from each row to the next");
    }

    void warnIfCumulative(const std::vector<double>& amounts) const {
        constexpr std::size_t fewestRises = 4;
        std::size_t rises = 0;
        for (std::size_t place = 1; place < amounts.size(); ++place) {
            rises += amounts[place] > amounts[place - 1] ? 1 : 0;
        }
        const std::string& name = column_.name;
        if ((rises >= fewestRises && std::ranges::is_sorted(amounts)) || name.find("cumul") != std::string::npos ||
            name.find("accum") != std::string::npos) {
            table_.warn(column_.header,
                        "these look like running totals, but each is taken as the amount of its own row; "
                        "if they are totals, add the word 'cumulative' after the file's name");
        }
    }

    void fillGaps(std::vector<double>& values) const {
        const auto isKnown = [](double value) { return !std::isnan(value); };
        const auto first = std::ranges::find_if(values, isKnown);
        if (first == values.end()) {
            table_.refuse(fieldAt(0), fmt::format("the column {} has no value", quote(column_.header)));
        }
        const auto gaps = std::ssize(values) - std::ranges::count_if(values, isKnown);
        if (gaps > 0) {
            table_.warn(fieldAt(static_cast<std::size_t>(std::ranges::find_if_not(values, isKnown) - values.begin())),
                        fmt::format("{} has no value in {}, so {}", quote(column_.header),
                                    gaps == 1 ? "this row" : fmt::format("this row and {} more", gaps - 1),
                                    input_.data.missing ? fmt::format("it is taken as {:g}", *input_.data.missing)
                                                        : "the value before it holds, or else the first"));
        }
        double last = *first;
        for (double& value : values) {
            last = value = isKnown(value) ? value : input_.data.missing.value_or(last);
        }
    }

    /// Splits the change from each row to the next into small steps, each with its mean value, so that the total is the
    /// same as with linear interpolation.
    void makeEven(std::vector<double>& values) {
        constexpr double stepsInRange = 200;
        constexpr std::size_t mostRows = 2'000'000;
        if (intake_.isAmount() || intake_.isDirection() || supply_.least == supply_.greatest) {
            return;
        }
        const auto most = std::floor(static_cast<double>(mostRows) / static_cast<double>(values.size()));
        std::vector<Time> times;
        std::vector<double> means;
        for (std::size_t row = 0; row + 1 < values.size(); ++row) {
            const double rise = values[row + 1] - values[row];
            const Time length = line_.times[row + 1] - line_.times[row];
            const auto steps = static_cast<int>(
                std::max(1.0, std::min({std::ceil(stepsInRange * std::abs(rise) / (supply_.greatest - supply_.least)),
                                        most, 10 * length.seconds()})));
            for (int step = 0; step < steps; ++step) {
                times.push_back(line_.times[row] + Time::fromTicks(length.ticks() * step / steps));
                means.push_back(values[row] + rise * (step + 0.5) / steps);
            }
        }
        times.push_back(line_.times.back());
        means.push_back(values.back());
        line_.times = std::move(times);
        values = std::move(means);
        supply_.remarks.emplace_back("it changes evenly from each row to the next");
    }

    void startAtZero(std::vector<double>& values) {
        if (line_.times[0] == Time()) {
            return;
        }
        if (!input_.data.missing) {
            table_.warn(fieldAt(0),
                        fmt::format("the series starts {} after time 0, and has this first value until then",
                                    describeTime(line_.times[0])));
        }
        line_.times.insert(line_.times.begin(), Time());
        values.insert(values.begin(), input_.data.missing.value_or(values[0]));
    }

    const language::ModuleInput& input_;
    const DataSource& source_;
    language::Span span_;
    const formats::CsvTable& table_;
    const formats::TimeColumn& times_;
    const LoadContext& context_;
    PartChoice choice_;
    const formats::CsvTable::Column& column_;
    InputConverter intake_;
    formats::Timeline line_;
    Supply supply_;
};

}  // namespace

void supplySeries(const language::BoundInput& bound, const formats::CsvTable& table, const formats::TimeColumn& times,
                  const LoadContext& context, CellSpaceModel& space) {
    try {
        SeriesSupplier(bound, table, times, context).addTo(space);
    } catch (const language::DiagnosticError&) {
        throw;
    } catch (const FileError& error) {
        language::Diagnostic problem = table.file().error(table.columns()[0].header, error.what());
        problem.notes.push_back(
            {context.reporter.text().locate(bound.given.value()), "in the file that is given here"});
        throw language::DiagnosticError(problem);
    }
}

}  // namespace tessera::model
