#pragma once

#include "engine/recording/saved/run_source.h"

namespace tessera::analysis {

/// Gathers the files that the runs of a study read, so that the runs themselves need no disk. Members throw
/// SettingError or FileError.
class StudyFiles {
public:
    explicit StudyFiles(const recording::RunSource& base);

    /// The base run's source, with all the files gathered so far.
    [[nodiscard]] const recording::RunSource& source() const { return source_; }
    /// The text of the model's own file.
    [[nodiscard]] std::string_view modelText() const { return modelFile_->text(); }
    /// The name by which the model finds a file.
    [[nodiscard]] std::string nameFor(const std::filesystem::path& file) const;
    /// Like nameFor(), for a file in `folder` whose name may be followed by words such as `field NAME`.
    [[nodiscard]] std::string sourceFor(const std::string& text, const std::filesystem::path& folder) const;

    /// Loads the model with these flags, and reads any files that they swap in.
    std::shared_ptr<const model::Model> load(const simulation::RunFlags& flags,
                                             const std::vector<std::string>& addedMeasures = {});
    /// What each of `values` gives the cells of a space's first plane, as if it followed `attribute : NAME` there. The
    /// model does not keep these attributes.
    std::vector<std::vector<double>> onCells(const simulation::RunFlags& flags, const std::string& space,
                                             const std::vector<std::string>& values);
    /// The warnings of all that was loaded, beyond those of the base.
    [[nodiscard]] language::Diagnostics& warnings() { return warnings_; }

private:
    model::LoadResult loadFromDisk(const simulation::RunFlags& flags, const std::string& addedText);

    std::shared_ptr<language::FileBundle> files_;
    recording::RunSource source_;
    std::shared_ptr<const language::SourceFile> modelFile_;
    /// The choices of files that have been read.
    std::set<std::string> gathered_;
    std::set<std::string> knownWarnings_;
    language::Diagnostics warnings_;
};

/// Splits a text into a file's name, which may have spaces, and the words after it.
std::pair<std::string, std::string> splitAfterFile(const std::string& text, const std::filesystem::path& folder);

}  // namespace tessera::analysis
