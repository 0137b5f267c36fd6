#pragma once

#include "engine/analysis/studies/study_files.h"

namespace tessera::analysis {

/// One thing that differs between the runs of a study, and one column of its table.
struct Variable {
    /// A value that is no number, such as a file or a scenario.
    struct Choice {
        std::string label;
        simulation::RunFlags flags;
    };

    std::string name;
    Caption caption{};
    /// The run's flag that takes the variable's value. If it is empty, the value is an index into `choices`.
    std::string_view flag{};
    std::vector<Choice> choices{};

    void apply(double value, simulation::RunFlags& flags) const;
    [[nodiscard]] bool isSeed() const { return flag == simulation::setting::seed.flag; }
};

/// What a design varies as one: a variable, the two coordinates of a place, or all the columns of a table.
struct Factor {
    /// Whether the results are grouped by the factor's levels. A study that has scenarios is grouped by those alone.
    enum class Grouping : std::uint8_t { Never, IfFew, Always };

    std::vector<Variable> variables;
    /// For each level in turn, a value of each variable. A range has its two ends here.
    std::vector<double> levels{};
    bool isRange = false;
    /// If the levels are not equally likely, the sum of the weights up to each.
    std::vector<double> weights{};
    /// Whether the design samples the factor. If not, each point of the design is run with each of the factor's levels.
    bool isSampled = false;
    Grouping grouping = Grouping::Never;

    // The four functions that make a factor throw SettingError or FileError.

    /// Reads what follows the key `vary`. `flags` are the model's, and the names of files are relative to `folder`.
    static Factor read(const std::string& text, const model::Model& model, const simulation::RunFlags& flags,
                       const std::filesystem::path& folder, StudyFiles& files);
    /// Reads a CSV file whose columns are parameters, files of the model, `seed`, `quantum` and `flags`.
    static Factor ofTable(const std::filesystem::path& path, const model::Model& model, StudyFiles& files);
    static Factor ofNumbers(Variable variable, const std::string& list);
    static Factor ofChoices(const std::string& name, std::vector<Variable::Choice> choices);

    [[nodiscard]] std::string name() const;
    [[nodiscard]] std::size_t levelCount() const { return levels.size() / variables.size(); }
    /// These append the values of the factor's variables: addLevel() at a level, and addAt() at a share of the way
    /// through its distribution.
    void addLevel(std::size_t level, std::vector<double>& values) const;
    void addAt(double share, std::vector<double>& values) const;
};

}  // namespace tessera::analysis
