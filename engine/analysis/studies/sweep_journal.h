#pragma once

#include <filesystem>
#include <fstream>
#include <map>
#include <string>

namespace tessera::analysis {

/// The finished rows of a sweep, kept on disk as they come, so that an interrupted sweep goes on where it stopped.
class SweepJournal {
public:
    /// Takes up the rows that the file has, if they are of the same sweep. With an empty path, nothing is kept.
    /// This and add() throw FileError.
    SweepJournal(std::filesystem::path path, const std::string& fingerprint);

    [[nodiscard]] const std::map<std::size_t, std::string>& rows() const { return rows_; }
    void add(std::size_t index, const std::string& row);
    /// Removes the journal's file. Call this when the table is safely written.
    void discard();

private:
    std::filesystem::path path_;
    std::ofstream file_;
    /// The errno of the first failed write, which later calls on any thread report too. Nothing may follow a row that
    /// is cut off.
    int failure_ = 0;
    std::map<std::size_t, std::string> rows_;
};

}  // namespace tessera::analysis
