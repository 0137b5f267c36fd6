#pragma once

#include "engine/analysis/experiments/trial.h"

namespace tessera::analysis {

/// Describes one key of a study. A study's file, the command line, the window and Python all use these.
struct StudyKey {
    std::string_view name;
    /// What the help calls the value.
    std::string_view value;
    std::string_view help;
    bool repeats = false;
};

std::span<const StudyKey> studyKeys();

/// What a user asks of a study, as it is written. Study gives it its meaning.
struct StudyPlan {
    /// One key and its value.
    struct Entry {
        std::string key;
        std::string value;
        /// Where the entry stands in the study's file, if it comes from one.
        std::optional<language::Location> location{};

        /// Calls `use(value)`. If that throws SettingError, it is thrown again with the key as a flag, or as a
        /// DiagnosticError with the entry's place in the file.
        void take(const std::function<void(const std::string&)>& use) const;
    };

    std::vector<Entry> entries{};
    /// The folder to which the names of files are relative.
    std::filesystem::path folder{};

    // Only a sweep sets `axes` and `comparison`.

    /// Further alternatives, of which each run takes one from each list.
    std::vector<std::vector<simulation::RunFlags>> axes{};
    /// How to judge quantized runs. A plan that has this takes the measures only at the end of each run.
    std::optional<Comparison> comparison{};

    /// Reads lines of `key : value`, with `%` comments. Throws DiagnosticError.
    static StudyPlan parse(const language::SourceFile& file);
    /// Reads and parses a study's file on the disk. Throws FileError.
    static StudyPlan read(const std::filesystem::path& path);

    /// The entry of a key that does not repeat, or null.
    [[nodiscard]] const Entry* find(std::string_view key) const;
    /// Calls Entry::take on each entry of a key.
    void take(std::string_view key, const std::function<void(const std::string&)>& use) const;
    /// The path of the model, given that of the study's file.
    [[nodiscard]] std::filesystem::path modelOf(const std::filesystem::path& study) const;
    /// Reads the study's model. Throws DiagnosticError if the model has errors.
    [[nodiscard]] recording::RunSource sourceOf(const std::filesystem::path& study,
                                                const std::shared_ptr<const model::Extensions>& extensions,
                                                const language::UnsavedTexts& unsaved = {}) const;
    /// A run's flags with the keys `flags` and `until` applied to them.
    [[nodiscard]] simulation::RunFlags flagsFrom(simulation::RunFlags flags) const;
};

/// The text before the first `=` and the text after it, trimmed. The second is empty if there is no `=`.
std::pair<std::string, std::string> splitAtEquals(std::string_view text);

}  // namespace tessera::analysis
