#pragma once

#include "engine/analysis/findings/study_results.h"
#include "engine/analysis/findings/table.h"

namespace tessera::analysis {

/// All that a study has found so far, as its user sees it. A table that the study does not have is empty.
struct Findings {
    /// One map of the study's cells.
    struct Map {
        /// What the map shows: `mean`, `probability`, `p5`, `median`, `p95`, `observed` or `fitted`.
        std::string kind;
        /// The name of the map's group of runs, if there are several groups.
        std::string scenario{};
        /// True if the values are this group's map minus the first group's map.
        bool isDifference = false;
        std::vector<double> values{};

        /// The map's name, such as `probability-fuel_break-difference`.
        [[nodiscard]] std::string name() const;
    };

    std::size_t done = 0;
    std::size_t planned = 0;
    std::size_t failed = 0;
    bool isComplete = false;

    /// A row for each run: its number, the variables, the measures, its score or error if it has one, and its remark.
    Table runs{};
    /// A row for each measure and scenario, with the distribution of its values at the end.
    Table summary{};
    /// A row for each measure, scenario and time, with the distribution of the values at that time.
    Table series{};
    /// A row for each measure, scenario and sampled factor.
    Table indices{};
    /// `best` has a row for each fitted parameter, and `fit` has a row for each observation with its fitted value.
    Table best{};
    Table fit{};
    /// The score of the best values.
    double score = undefined;
    std::vector<Map> maps{};
    std::vector<std::string> warnings{};

    static Findings of(const StudyResults& results);

    /// The tables that have rows, by their names.
    [[nodiscard]] std::vector<std::pair<std::string, const Table*>> tables() const;
    /// Writes each table and map into a folder, and removes those that an earlier study wrote there. Throws FileError
    /// or SettingError.
    void write(const std::filesystem::path& folder, const Study& study) const;
};

/// Where the results of a study's file go unless the user names a folder.
std::filesystem::path resultsFolderOf(const std::filesystem::path& study);

}  // namespace tessera::analysis
