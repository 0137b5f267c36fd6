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
    /// The cell's name in brackets. A name that has brackets already, as in a Cadmium grid, gets no more.
    [[nodiscard]] std::string bracketed(std::size_t cell) const;

    /// The cell's name as a model writes it: in quotes unless it is a plain word.
    [[nodiscard]] std::string written(std::size_t cell) const;

    /// Adds a cell's name. Returns false, and adds nothing, if a cell has exactly that name already.
    bool add(std::string_view name);
    [[nodiscard]] std::optional<std::uint32_t> find(std::string_view name) const;
    /// Finds a cell by its name as a user may write it: perhaps in brackets or quotes, and in another letter case if no
    /// name matches exactly.
    [[nodiscard]] std::optional<std::uint32_t> findWritten(std::string_view text) const;
    /// The message "there is no cell 'x'", with the name that may have been meant.
    [[nodiscard]] std::string whyUnknown(std::string_view text) const;

    void transfer(StateArchive& archive);
    friend bool operator==(const CellNames& a, const CellNames& b) { return a.ends_ == b.ends_ && a.text_ == b.text_; }

private:
    /// The slot in the hash table of the first name that `matches`, or else the empty slot at which probing ends.
    template <typename Matches>
    [[nodiscard]] std::size_t probe(std::string_view name, const Matches& matches) const;
    void rebuildTable();

    std::string text_;
    std::vector<std::uint32_t> ends_;
    /// A hash table whose entries are a cell's index plus 1, or 0 if empty. Its size is a power of two, and letter case
    /// does not change a hash.
    std::vector<std::uint32_t> table_ = std::vector<std::uint32_t>(1);
};

}  // namespace tessera
