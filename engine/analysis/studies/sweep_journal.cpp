#include "engine/analysis/studies/sweep_journal.h"

#include <fmt/format.h>

#include "engine/base/system/output_file.h"
#include "engine/base/text.h"

namespace tessera::analysis {

SweepJournal::SweepJournal(std::filesystem::path path, const std::string& fingerprint) : path_(std::move(path)) {
    if (path_.empty()) {
        return;
    }
    std::ifstream earlier(path_);
    std::string line;
    const bool sameSweep = std::getline(earlier, line) && line == fingerprint;
    // A last line without its end was being written when the sweep was killed.
    while (sameSweep && std::getline(earlier, line) && !earlier.eof()) {
        if (const auto index = parseInteger(line.substr(0, line.find(' ')))) {
            rows_[*index] = line.substr(line.find(' ') + 1);
        }
    }
    OutputFile whole(path_);
    whole.write(fingerprint + '\n');
    for (const auto& [index, row] : rows_) {
        whole.write(fmt::format("{} {}\n", index, row));
    }
    whole.commit();
    file_.open(path_, std::ios::app);
}

void SweepJournal::add(std::size_t index, const std::string& row) {
    rows_[index] = row;
    if (!path_.empty() && failure_ == 0 && !(file_ << fmt::format("{} {}\n", index, row) << std::flush)) {
        failure_ = errno;
    }
    if (failure_ != 0) {
        throw FileError(fmt::format("cannot write {}: {}", path_.string(), std::generic_category().message(failure_)));
    }
}

void SweepJournal::discard() {
    std::error_code ignored;
    std::filesystem::remove(path_, ignored);
}

}  // namespace tessera::analysis
