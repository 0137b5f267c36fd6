#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "engine/base/state_archive.h"

namespace tessera {

/// The names of a graph's cells, in the order of the cells, with an index that finds each.
class CellNames {
public:
    [[nodiscard]] std::size_t size() const { return ends_.size(); }
    [[nodiscard]] std::string_view operator[](std::size_t cell) const {
        const std::size_t start = cell > 0 ? ends_[cell - 1] : 0;
        return std::string_view(text_).substr(start, ends_[cell] - start);
    }
    /// In brackets, unless it has them, as the cells of a Cadmium grid do.
    [[nodiscard]] std::string bracketed(std::size_t cell) const;

    /// As a word of a model: in quotes unless it is plain.
    [[nodiscard]] std::string written(std::size_t cell) const;

    /// False, and nothing is added, if a cell has just that name.
    bool add(std::string_view name);
    [[nodiscard]] std::optional<std::uint32_t> find(std::string_view name) const;
    /// As a user may write it: in brackets or quotes, and in another letter case if no name has this one.
    [[nodiscard]] std::optional<std::uint32_t> findWritten(std::string_view text) const;
    /// "there is no cell 'x'", with the name that may have been meant.
    [[nodiscard]] std::string whyUnknown(std::string_view text) const;

    void transfer(StateArchive& archive);
    friend bool operator==(const CellNames& a, const CellNames& b) { return a.ends_ == b.ends_ && a.text_ == b.text_; }

private:
    /// The place in the table of the first name that `matches`, or of the gap after those that hash alike.
    template <typename Matches>
    [[nodiscard]] std::size_t probe(std::string_view name, const Matches& matches) const;
    void rebuildTable();

    std::string text_;
    std::vector<std::uint32_t> ends_;
    /// One more than a cell's index, or 0. Its size is a power of two, and letter case does not change a hash.
    std::vector<std::uint32_t> table_ = std::vector<std::uint32_t>(1);
};

}  // namespace tessera
