#include "engine/api/studies.h"

#include <atomic>
#include <future>

#include "engine/analysis/findings/findings.h"
#include "engine/api/conversions.h"

namespace tessera::api {

namespace {

std::vector<Column> columnsOf(const analysis::Table& table) {
    std::vector<Column> columns;
    for (const analysis::Table::Column& column : table.columns) {
        Column& made =
            columns.emplace_back(Column{column.name, column.labels.empty() ? column.numbers : std::vector<double>()});
        while (!column.labels.empty() && made.texts.size() < table.rowCount()) {
            made.texts.push_back(column.text(made.texts.size()));
        }
    }
    return columns;
}

/// The runs are made on other threads, so that the caller's thread can report their progress.
void complete(analysis::StudyResults& results, const StudySettings& settings) {
    constexpr std::chrono::milliseconds betweenReports{50};
    const std::size_t planned = results.planned();
    std::atomic<std::size_t> done = results.count();
    std::atomic<bool> stopped = false;
    std::future<void> work = std::async(std::launch::async, [&] {
        results.complete(
            *analysis::Workers::here(results.study().assignment(), settings.threads), [&] { return !stopped; },
            [&] { done = results.count(); });
    });
    try {
        while (settings.progress && work.wait_for(betweenReports) == std::future_status::timeout) {
            settings.progress(done, planned);
        }
    } catch (...) {
        stopped = true;
        throw;
    }
    work.get();
}

}  // namespace

StudyFindings carryOut(const recording::RunSource& source, const analysis::StudyPlan& plan,
                       const StudySettings& settings) {
    const analysis::Study study(source, plan);
    analysis::StudyResults results(study);
    if (!settings.results.empty()) {
        results.keepIn(settings.results);
    }
    complete(results, settings);
    const analysis::Findings findings = analysis::Findings::of(results);
    if (!settings.results.empty()) {
        findings.write(settings.results, study);
    }
    StudyFindings found{.score = findings.score, .warnings = problemsOf(study.warnings())};
    for (const auto& [name, table] : findings.tables()) {
        found.tables[name] = columnsOf(*table);
    }
    for (const analysis::Findings::Map& map : findings.maps) {
        const Shape& shape = study.map().value().space.shape;
        found.maps[map.name()] = {shape.rows(), shape.columns(), map.values};
    }
    for (const std::string& warning : findings.warnings) {
        found.warnings.push_back(problemOf(language::warningAbout("", warning)));
    }
    return found;
}

}  // namespace tessera::api
