#include "engine/simulation/grid/cell_mail.h"

namespace tessera::simulation {

using Combination = model::Inbox::Combination;

void CellMail::post(std::uint32_t inbox, CellIndex cell, double value, Time delay) {
    const Time due = context_.now.time + delay;
    if (!due.isInfinite() && !std::isnan(value)) {
        fresh_[due].push_back({cell.value, inbox, value});
        next_ = std::min(next_, due);
    }
}

void CellMail::keepFresh() {
    for (const auto& [due, letters] : std::exchange(fresh_, {})) {
        for (const Letter& letter : letters) {
            if (env_.layout.owns({letter.cell})) {
                waiting_[due].push_back(letter);
            }
        }
    }
    next_ = waiting_.empty() ? Time::infinity() : waiting_.begin()->first;
}

std::vector<rules::Slot> CellMail::deliver() {
    std::vector<Letter> letters;
    if (const auto due = waiting_.extract(context_.now.time)) {
        letters = std::move(due.mapped());
    }
    // A step may just have posted more for now, which comes in the next round.
    next_ = std::min(waiting_.empty() ? Time::infinity() : waiting_.begin()->first,
                     fresh_.empty() ? Time::infinity() : fresh_.begin()->first);
    // In this order, a sum has the same bits in whichever order the senders were evaluated.
    std::ranges::sort(letters, {}, [](const Letter& letter) { return std::pair(letter.cell, letter.value); });
    std::vector<rules::Slot> cells;
    for (const Letter& letter : letters) {
        const model::Inbox& inbox = env_.space.inboxes[letter.inbox];
        double& held =
            env_.planes.variables[inbox.variable][cells.emplace_back(env_.layout.slotOf(CellIndex{letter.cell}))];
        held = inbox.combination == Combination::Sum     ? held + letter.value
               : inbox.combination == Combination::Least ? std::fmin(held, letter.value + 0.0)
                                                         : std::fmax(held, letter.value + 0.0);
    }
    cells.erase(std::ranges::unique(cells).begin(), cells.end());
    filled_.insert(filled_.end(), cells.begin(), cells.end());
    return cells;
}

std::vector<rules::Slot> CellMail::emptyInboxes() {
    for (const rules::Slot cell : filled_) {
        for (const model::Inbox& inbox : env_.space.inboxes) {
            env_.planes.variables[inbox.variable][cell] = inbox.empty();
        }
    }
    return std::exchange(filled_, {});
}

void CellMail::transferLetters(StateArchive& archive, Letters& letters) {
    auto saved = letters.begin();
    for (std::size_t left = archive.count(letters.size()); left > 0; --left) {
        std::pair<Time, std::vector<Letter>> entry;
        if (!archive.loading()) {
            entry = *saved++;
        }
        archive.value(entry.first);
        archive.list(entry.second);
        for (std::size_t i = 0; archive.loading() && i < entry.second.size(); ++i) {
            const Letter& letter = letters[entry.first].emplace_back(entry.second[i]);
            archive.require(letter.cell < env_.space.shape.cellCount() && letter.inbox < env_.space.inboxes.size() &&
                            !std::isnan(letter.value));
        }
    }
}

void CellMail::transferFresh(StateArchive& archive) {
    transferLetters(archive, fresh_);
    if (!archive.loading()) {
        fresh_.clear();
    }
}

void CellMail::transfer(StateArchive& archive) {
    transferLetters(archive, waiting_);
    archive.list(filled_);
    archive.require(std::ranges::all_of(filled_, [this](rules::Slot cell) { return cell < env_.layout.slotCount(); }));
    next_ = waiting_.empty() ? Time::infinity() : waiting_.begin()->first;
}

}  // namespace tessera::simulation
