#include "engine/analysis/findings/findings.h"

#include <ranges>

#include <fmt/ranges.h>

#include "engine/analysis/export/spatial_export.h"
#include "engine/analysis/findings/finding_tables.h"
#include "engine/base/text.h"
#include "engine/formats/csv.h"

namespace tessera::analysis {

namespace {

namespace fs = std::filesystem;

std::vector<Findings::Map> mapsOfGroups(const StudyResults& results) {
    const std::vector<std::string>& groups = results.study().runs().groups();
    std::vector<Findings::Map> maps;
    for (std::size_t group = 0; group < results.maps().size(); ++group) {
        const Spread& cells = results.maps()[group];
        const std::size_t first = maps.size();
        maps.push_back({"probability", groups[group], false, cells.probability()});
        maps.push_back({"mean", groups[group], false, cells.mean()});
        for (std::size_t i = 0; std::vector<double> & values : cells.quantiles(std::array{0.05, 0.5, 0.95})) {
            maps.push_back({std::array{"p5", "median", "p95"}[i++], groups[group], false, std::move(values)});
        }
        for (std::size_t kind = 0; kind < 2 && group > 0; ++kind) {
            Findings::Map difference = maps[first + kind];
            difference.isDifference = true;
            std::ranges::transform(difference.values, maps[kind].values, difference.values.begin(), std::minus());
            maps.push_back(std::move(difference));
        }
    }
    return maps;
}

std::vector<Findings::Map> mapsOfFit(const Observed& observed, const Fit& fit) {
    const Observed::Set& set = observed.sets[0];
    std::vector<Findings::Map> maps{{"observed", "", false, std::vector(fit.taken.size(), undefined)},
                                    {"fitted", "", false, fit.taken}};
    for (std::size_t i = 0; const double value : observed.simulated(set, fit.taken)) {
        maps[0].values[set.places[i]] = set.values[i];
        maps[1].values[set.places[i++]] = value;
    }
    for (std::size_t cell = 0; cell < fit.taken.size() && observed.score.isOfAreas(); ++cell) {
        maps[1].values[cell] = std::isnan(maps[0].values[cell]) ? undefined : maps[1].values[cell];
    }
    return maps;
}

/// Says how many runs have failed and how many have warnings, with the first of each.
void noteRemarks(const StudyResults& results, Findings& findings) {
    for (const bool failed : {true, false}) {
        auto runs = std::views::iota(std::size_t{0}, results.count()) | std::views::filter([&](std::size_t run) {
                        return results.hasFailed(run) == failed && results.remarkOf(run) > 0;
                    });
        if (const auto count = static_cast<std::size_t>(std::ranges::distance(runs)); count > 0) {
            findings.failed += failed ? count : 0;
            findings.warnings.push_back(
                fmt::format("{} of {} runs {}; the first is run {}: {}", count, results.count(),
                            failed ? "failed, and are left out of all statistics" : "have warnings", runs.front() + 1,
                            results.remarks()[results.remarkOf(runs.front())]));
        }
    }
}

}  // namespace

std::string Findings::Map::name() const {
    std::string plain = toLower(scenario);
    std::ranges::replace_if(plain, [](char c) { return !isLetter(c) && !isDigit(c) && c != '.' && c != '-'; }, ' ');
    plain = fmt::format("{}", fmt::join(splitWords(plain), "_"));
    return fmt::format("{}{}{}{}", kind, plain.empty() ? "" : "-", plain, isDifference ? "-difference" : "");
}

Findings Findings::of(const StudyResults& results) {
    const Study& study = results.study();
    Findings findings{.done = results.count(),
                      .planned = results.planned(),
                      .isComplete = results.isComplete(),
                      .runs = tableOfRuns(results)};
    noteRemarks(results, findings);
    if (const std::optional<Fit>& fit = results.fit()) {
        std::ranges::copy(fit->warnings, std::back_inserter(findings.warnings));
        findings.score = fit->score;
        findings.best = tableOfBest(study, *fit);
        if (const Observed& observed = study.observed().value(); !fit->taken.empty()) {
            findings.fit = tableOfFit(observed, *fit);
            findings.series = tableOfFittedSeries(study, *fit);
            findings.maps = observed.kind == Observed::Kind::Series ? std::vector<Map>() : mapsOfFit(observed, *fit);
        }
    } else if (!study.observed()) {
        findings.summary = tableOfSummary(results, findings.warnings);
        findings.series = tableOfSeries(results);
        findings.maps = mapsOfGroups(results);
        if (study.runs().design().givesIndices()) {
            const std::size_t first = study.runs().variables().size();
            const auto measureOf = [&](std::size_t run, std::size_t measure) {
                return results.row(run)[first + measure];
            };
            findings.indices = indicesOf(study, results.count(), measureOf, findings.warnings);
        }
        if (!std::ranges::all_of(results.series(), &Spread::isExact) ||
            !std::ranges::all_of(results.maps(), &Spread::isExact)) {
            findings.warnings.emplace_back(
                "the runs are too many to keep, so the quantiles over time or of cells are estimates");
        }
    }
    return findings;
}

std::vector<std::pair<std::string, const Table*>> Findings::tables() const {
    std::vector<std::pair<std::string, const Table*>> all{{"runs", &runs},     {"summary", &summary},
                                                          {"series", &series}, {"indices", &indices},
                                                          {"best", &best},     {"fit", &fit}};
    std::erase_if(all, [](const auto& each) { return each.second->rowCount() == 0; });
    return all;
}

void Findings::write(const fs::path& folder, const Study& study) const {
    const fs::path list = folder / "files.txt";
    std::string ignored;
    const std::string earlier = language::readBytes(list, ignored);
    std::set<std::string> written;
    const auto pathOf = [&](std::string name, const char* ending) {
        while (!written.insert(name + ending).second) {
            name += '_';
        }
        study.guard().checkMap(folder / (name + ending));
        return folder / (name + ending);
    };
    for (const auto& [name, table] : tables()) {
        table->write(pathOf(name, ".csv"));
    }
    for (const Map& map : maps) {
        const recording::SpaceInfo& space = study.map().value().space;
        writeCellsAsRaster(
            pathOf(map.name(), space.lattice.graph() != nullptr ? ".csv" : ".tif"), space,
            std::array{study.assignment().source.flags.only(simulation::setting::stop).spec().stop},
            [&](std::size_t) { return map.values; }, map.kind);
    }
    for (const std::string_view name : split(earlier, '\n')) {
        if (std::error_code unremoved;
            !name.empty() && fs::path(name).filename() == name && !written.contains(std::string(name))) {
            fs::remove(folder / name, unremoved);
        }
    }
    OutputFile file(list);
    std::ranges::for_each(written, [&](const std::string& name) { file.write(name + '\n'); });
    file.commit();
}

fs::path resultsFolderOf(const fs::path& study) {
    return fs::path(study).replace_extension(".results");
}

}  // namespace tessera::analysis
