#include "engine/base/geometry/cell_names.h"

#include <algorithm>
#include <bit>

#include "engine/base/text.h"

namespace tessera {
namespace {

bool isWithin(std::string_view text, char open, char close) {
    return text.size() > 1 && text.front() == open && text.back() == close;
}

std::string_view without(std::string_view text, char open, char close) {
    return isWithin(text, open, close) ? trim(text.substr(1, text.size() - 2)) : text;
}

}  // namespace

template <typename Matches>
std::size_t CellNames::probe(std::string_view name, const Matches& matches) const {
    constexpr std::uint64_t spreader = 0x9E3779B97F4A7C15;
    constexpr unsigned caseBit = 0x20;
    std::uint64_t hash = 0;
    for (const char c : name) {
        hash = (std::rotl(hash, 23) + (static_cast<unsigned char>(c) | caseBit)) * spreader;
    }
    std::size_t place = (hash >> 32) & (table_.size() - 1);
    while (table_[place] != 0 && !matches((*this)[table_[place] - 1])) {
        place = (place + 1) & (table_.size() - 1);
    }
    return place;
}

void CellNames::rebuildTable() {
    table_.assign(std::bit_ceil(2 * size() + 2), 0);
    for (std::uint32_t cell = 0; cell < size(); ++cell) {
        table_[probe((*this)[cell], [](std::string_view) { return false; })] = cell + 1;
    }
}

std::string CellNames::bracketed(std::size_t cell) const {
    const std::string name((*this)[cell]);
    return isWithin(name, '(', ')') ? name : '(' + name + ')';
}

std::string CellNames::written(std::size_t cell) const {
    const std::string name((*this)[cell]);
    const std::string_view marks = isWithin(name, '(', ')') ? "(,-)" : "-";
    return std::ranges::all_of(
               name, [=](char c) { return isLetter(c) || isDigit(c) || marks.find(c) != std::string_view::npos; })
               ? name
               : '"' + name + '"';
}

bool CellNames::add(std::string_view name) {
    if (2 * size() + 1 >= table_.size()) {
        rebuildTable();
    }
    std::uint32_t& entry = table_[probe(name, [=](std::string_view other) { return other == name; })];
    if (entry != 0) {
        return false;
    }
    if (text_.size() + name.size() > UINT32_MAX) {
        throw std::bad_alloc();
    }
    ends_.push_back(static_cast<std::uint32_t>((text_ += name).size()));
    entry = static_cast<std::uint32_t>(size());
    return true;
}

std::optional<std::uint32_t> CellNames::find(std::string_view name) const {
    const std::uint32_t entry = table_[probe(name, [=](std::string_view other) { return other == name; })];
    return entry != 0 ? std::optional(entry - 1) : std::nullopt;
}

std::optional<std::uint32_t> CellNames::findWritten(std::string_view text) const {
    text = trim(text);
    const std::string_view bare = without(without(text, '(', ')'), '"', '"');
    for (const std::string_view name : {text, bare}) {
        if (const auto cell = find(name)) {
            return cell;
        }
    }
    const std::uint32_t entry =
        table_[probe(bare, [lower = toLower(bare)](std::string_view other) { return toLower(other) == lower; })];
    return entry != 0 ? std::optional(entry - 1) : std::nullopt;
}

std::string CellNames::whyUnknown(std::string_view text) const {
    constexpr std::size_t mostCompared = 5000;
    const std::string_view bare =
        without(text.find(',') == std::string_view::npos ? without(text, '(', ')') : text, '"', '"');
    std::vector<std::string> some;
    for (std::size_t cell = 0; cell < std::min(size(), mostCompared); ++cell) {
        some.emplace_back((*this)[cell]);
    }
    const std::string guess = suggestion(toLower(bare), some);
    return "there is no cell " + quote(bare) +
           (guess.empty() && !some.empty() ? "; the first is " + quote(some[0]) : guess);
}

void CellNames::transfer(StateArchive& archive) {
    archive.text(text_);
    archive.list(ends_);
    if (archive.loading()) {
        archive.require(std::ranges::is_sorted(ends_) && (ends_.empty() || ends_.back() == text_.size()));
        rebuildTable();
    }
}

}  // namespace tessera
