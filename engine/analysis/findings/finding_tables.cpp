#include "engine/analysis/findings/finding_tables.h"

#include <ranges>

#include "engine/base/text.h"

namespace tessera::analysis {

namespace {

constexpr std::array bandShares{0.05, 0.25, 0.5, 0.75, 0.95};

template <typename Range, typename Name>
Table::Column columnOfNames(const char* title, const Range& items, Name name) {
    Table::Column column{title};
    std::ranges::transform(items, std::back_inserter(column.labels), name);
    return column;
}

Table tableWith(std::vector<Table::Column> first, std::string_view others) {
    Table table{std::move(first)};
    std::ranges::for_each(splitWords(others), [&](std::string_view name) { table.addColumn({std::string(name)}); });
    return table;
}

Table::Column columnOfMeasures(const Study& study) {
    return columnOfNames("measure", study.measures(), &recording::MeasureInfo::name);
}

Table::Column columnOfGroups(const Study& study) {
    return {"scenario", {}, study.runs().groups()};
}

Table::Column columnOfFactors(const Study& study) {
    return columnOfNames("parameter", study.runs().sampledFactors(), &Factor::name);
}

double numberOf(std::size_t place) {
    return static_cast<double>(place);
}

}  // namespace

Table tableOfRuns(const StudyResults& results) {
    const Study& study = results.study();
    Table table{{{"run"}}};
    for (const Variable& variable : study.runs().variables()) {
        Table::Column column = columnOfNames(variable.name.c_str(), variable.choices, &Variable::Choice::label);
        column.caption = variable.caption;
        table.addColumn(std::move(column));
    }
    std::ranges::for_each(study.measures(),
                          [&](const auto& measure) { table.addColumn({measure.name, measure.caption}); });
    const std::optional<Observed>& observed = study.observed();
    const bool isScored = observed || study.assignment().comparison;
    if (isScored) {
        table.addColumn({observed ? observed->score.name() : "share_of_range",
                         {observed ? observed->score.title() : "Error, as a share of the range", ""}});
    }
    table.addColumn({"remark", {}, results.remarks()});
    for (std::size_t run = 0; run < results.count(); ++run) {
        std::vector<double> row{numberOf(run + 1)};
        row.insert(row.end(), results.row(run).begin(), results.row(run).end() - (isScored ? 0 : 1));
        row.push_back(numberOf(results.remarkOf(run)));
        table.addRow(row);
    }
    return table;
}

Table tableOfSummary(const StudyResults& results, std::vector<std::string>& warnings) {
    const Study& study = results.study();
    const RunList& runs = study.runs();
    Table table =
        tableWith({columnOfMeasures(study), columnOfGroups(study)},
                  runs.groups().size() > 1 ? "runs mean p5 median p95 difference difference_low difference_high"
                                           : "runs mean p5 median p95");
    for (std::size_t measure = 0; measure < study.measures().size(); ++measure) {
        const auto valueOf = [&](std::size_t run) { return results.row(run)[runs.variables().size() + measure]; };
        std::vector<std::vector<double>> values(runs.groups().size());
        std::vector<std::vector<double>> differences(runs.groups().size());
        std::size_t undefinedRuns = 0;
        for (std::size_t run = 0; run < results.count(); ++run) {
            const std::size_t group = runs.groupOf(run);
            const double difference = valueOf(run) - valueOf(runs.partnerOf(run));
            values[group].insert(values[group].end(), std::isnan(valueOf(run)) ? 0 : 1, valueOf(run));
            differences[group].insert(differences[group].end(), group == 0 || std::isnan(difference) ? 0 : 1,
                                      difference);
            undefinedRuns += std::isnan(valueOf(run)) && !results.hasFailed(run) ? 1 : 0;
        }
        for (std::size_t group = 0; group < values.size(); ++group) {
            const Estimate difference = meanOf(differences[group]);
            std::vector<double>& sorted = values[group];
            std::ranges::sort(sorted);
            table.addRow({numberOf(measure), numberOf(group), numberOf(sorted.size()), meanOf(sorted).value,
                          quantileOf(sorted, bandShares.front()), quantileOf(sorted, bandShares[2]),
                          quantileOf(sorted, bandShares.back()), difference.value, difference.low, difference.high});
        }
        if (undefinedRuns > 0) {
            warnings.push_back(
                fmt::format("the measure {} ends as ? in {} of the runs, which are left out of its statistics",
                            quote(study.measures()[measure].name), undefinedRuns));
        }
    }
    return table;
}

Table tableOfSeries(const StudyResults& results) {
    const Study& study = results.study();
    const std::vector<Time>& times = study.assignment().times;
    Table table = tableWith({columnOfMeasures(study), columnOfGroups(study)}, "seconds mean p5 p25 median p75 p95");
    for (std::size_t group = 0; group < results.series().size(); ++group) {
        const std::vector<double> means = results.series()[group].mean();
        const auto bands = results.series()[group].quantiles(bandShares);
        for (std::size_t measure = 0; measure < study.measures().size(); ++measure) {
            for (std::size_t time = 0; time < times.size(); ++time) {
                const std::size_t place = time * study.measures().size() + measure;
                std::vector row{numberOf(measure), numberOf(group), times[time].seconds(), means[place]};
                std::ranges::for_each(bands, [&](const std::vector<double>& band) { row.push_back(band[place]); });
                table.addRow(row);
            }
        }
    }
    return table;
}

Table indicesOf(const Study& study, std::size_t count, const std::function<double(std::size_t, std::size_t)>& measureOf,
                std::vector<std::string>& warnings) {
    const RunList& runs = study.runs();
    Table table = tableWith({columnOfMeasures(study), columnOfFactors(study)},
                            runs.design().kind == Design::Kind::Sobol
                                ? "first total first_low first_high total_low total_high"
                                : "mu_star mu sigma mu_star_low mu_star_high mu_low mu_high sigma_low sigma_high");
    if (runs.groups().size() > 1) {
        table.addColumn(columnOfGroups(study));
    }
    // Each point has the mean of its runs with several seeds.
    const double runsOfPoint = numberOf(runs.combinations()) / numberOf(runs.groups().size());
    for (std::size_t measure = 0; measure < study.measures().size(); ++measure) {
        std::vector values(runs.groups().size(), std::vector<double>(count / runs.combinations()));
        for (std::size_t run = 0; run < values[0].size() * runs.combinations(); ++run) {
            values[runs.groupOf(run)][run / runs.combinations()] += measureOf(run, measure) / runsOfPoint;
        }
        std::size_t leftOut = 0;
        for (std::size_t group = 0; group < values.size(); ++group) {
            const Sensitivity found = Sensitivity::of(runs.design(), runs.sampler().value(), values[group]);
            leftOut += found.leftOut;
            for (std::size_t factor = 0; factor < found.indices.size(); ++factor) {
                std::vector row{numberOf(measure), numberOf(factor)};
                std::ranges::transform(found.indices[factor], std::back_inserter(row), &Estimate::value);
                for (const Estimate& index : found.indices[factor]) {
                    row.insert(row.end(), {index.low, index.high});
                }
                row.push_back(numberOf(group));
                table.addRow(row);
            }
        }
        if (leftOut > 0) {
            warnings.push_back(
                fmt::format("the indices of {} leave out {} of the design's samples, in which a run has no value",
                            quote(study.measures()[measure].name), leftOut));
        }
    }
    return table;
}

Table tableOfBest(const Study& study, const Fit& fit) {
    Table table = tableWith({columnOfFactors(study)}, "value low high");
    for (const Estimate& value : fit.values) {
        table.addRow({numberOf(table.rowCount()), value.value, value.low, value.high});
    }
    return table;
}

Table tableOfFit(const Observed& observed, const Fit& fit) {
    const bool isSeries = observed.kind == Observed::Kind::Series;
    Table table = tableWith({columnOfNames(isSeries ? "measure" : "port", observed.sets, &Observed::Set::name)},
                            isSeries ? "seconds observed fitted" : "cell observed fitted");
    for (std::size_t place = 0; place < observed.sets.size() && observed.kind != Observed::Kind::Map; ++place) {
        const Observed::Set& set = observed.sets[place];
        for (std::size_t i = 0; const double value : observed.simulated(set, fit.taken)) {
            table.addRow(
                {numberOf(place), isSeries ? set.times[i].seconds() : numberOf(set.places[i]), set.values[i], value});
            ++i;
        }
    }
    return table;
}

Table tableOfFittedSeries(const Study& study, const Fit& fit) {
    const std::vector<Time>& times = study.assignment().times;
    Table table = tableWith({columnOfMeasures(study)}, "seconds fitted");
    for (std::size_t measure = 0; measure < study.measures().size(); ++measure) {
        for (std::size_t time = 0; time < times.size(); ++time) {
            table.addRow(
                {numberOf(measure), times[time].seconds(), fit.taken[time * study.measures().size() + measure]});
        }
    }
    return table;
}

}  // namespace tessera::analysis
