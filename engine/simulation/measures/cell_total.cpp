#include "engine/simulation/measures/cell_total.h"

#include <numeric>

#include "engine/base/instructions.h"
#include "engine/base/packet.h"
#include "engine/base/system/parallel.h"
#include "engine/model/expressions/lowering.h"

namespace tessera::simulation {
namespace {

using Kind = model::Quantity::Kind;
using rules::Slot;

constexpr std::size_t slotsInBlock = 512;
constexpr std::uint32_t longestRun = 4096;

/// The greatest of `sign` times the values, and `soFar`. It is NaN if any is. With their other bits flipped if they are
/// negative, numbers are ordered as whole numbers are, and those compare in vectors.
TESSERA_FOR_WIDEST_VECTORS double greatestOf(std::span<const double> values, double sign, double soFar) {
    const auto ordered = [](std::int64_t bits) { return bits ^ ((bits >> 63) & INT64_MAX); };
    std::int64_t greatest = ordered(std::bit_cast<std::int64_t>(soFar));
    std::int64_t undefinedCount = std::isnan(soFar) ? 1 : 0;
    for (const double value : values) {
        greatest = std::max(greatest, ordered(std::bit_cast<std::int64_t>(sign * value + 0.0)));
        undefinedCount += std::isnan(value) ? 1 : 0;
    }
    return undefinedCount > 0 ? undefined : std::bit_cast<double>(ordered(greatest));
}

Bits membersOf(const model::Quantity& quantity, const CellGrid& grid) {
    if (quantity.region.empty()) {
        return grid.topology.cells();
    }
    const model::Region& region = grid.model.regions.at(quantity.region);
    Bits members(grid.layout.slotCount());
    for (const Box& box : region.boxes) {
        grid.layout.forEachRow(
            box, [&](const Coordinates&, Slot first, std::size_t length) { members.addRange(first, length); });
    }
    if (region.ruleList) {
        grid.topology.cells().forEach([&, zone = &grid.model.ruleLists[*region.ruleList]](Slot cell) {
            if (&grid.zones.listOf(cell) == zone) {
                members.add(cell);
            }
        });
    }
    return members;
}

}  // namespace

CellTotal::CellTotal(const model::Quantity& quantity, CellSpace& space, const double* measures)
    : quantity_(quantity),
      space_(space),
      grid_(space.grid()),
      env_(grid_.environment),
      code_(folded(quantity.value, env_.numerics())),
      neutral_(quantity.kind == Kind::Sum     ? 0
               : quantity.kind == Kind::Least ? HUGE_VAL
                                              : -HUGE_VAL),
      members_(membersOf(quantity, grid_)),
      changed_(grid_.layout.slotCount()) {
    using Form = language::Function::Form;
    env_.measures = measures;
    env_.seesEmitted = true;
    env_.ahead = nullptr;
    const auto isOwn = [this](const model::Term& read) {
        return grid_.layout.distances(read.neighbour) == rules::CellLayout::Distances{};
    };
    for (const model::TermId id : code_.terms()) {
        const model::Term& term = (*code_.formula)[id];
        readsMore_ = readsMore_ || term.kind == model::Term::Kind::Variable || term.calls(language::Function::Counts) ||
                     (term.kind == model::Term::Kind::Read && term.layer < grid_.model.ports.size() && !isOwn(term));
        if (term.calls(Form::Time) || term.calls(Form::Measure) || (term.column != nullptr && term.operands == 0)) {
            inputs_.emplace_back(&term, undefined);
        }
    }
    if (const model::Term& only = (*code_.formula)[code_.code[0].term];
        code_.code.size() == 1 && only.kind == model::Term::Kind::Read && isOwn(only) && !env_.tuplesPossible &&
        grid_.planes.trends.empty()) {
        plainLayer_ = only.layer;
    }
    members_.forEachWord(members_.whole(), [this](std::size_t index, Bits::Word word) {
        while (word != 0) {
            const int skipped = std::countr_zero(word);
            const auto length = static_cast<std::uint32_t>(std::countr_one(word >> skipped));
            const auto first = static_cast<Slot>(index * Bits::wordSize + static_cast<std::size_t>(skipped));
            if (runs_.empty() || runs_.back().first + runs_.back().second != first ||
                runs_.back().second + length > longestRun) {
                runs_.emplace_back(first, 0);
            }
            runs_.back().second += length;
            count_ += length;
            word &= word + (Bits::Word{1} << skipped);
        }
    });
    space.noteChanges(readsMore_);
}

void CellTotal::note(const NotedCells& emitters, const NotedCells* evaluated) {
    for (const NotedCells* cells : {&emitters, readsMore_ ? evaluated : nullptr}) {
        isKnown_ = isKnown_ && (cells == nullptr || !cells->hasOverflowed());
        if (cells != nullptr && isKnown_) {
            cells->forEachWord(
                [this](std::size_t index, Bits::Word word) { changed_.add(index, word & members_.words[index]); });
        }
    }
}

bool CellTotal::takeInputs(Time time) {
    // An integrator changes cells that do not emit, and polynomials move by themselves.
    bool differs = grid_.model.continuous || (grid_.model.usesPolynomials && time != time_);
    env_.now.time = time_ = time;
    for (auto& [term, last] : inputs_) {
        const double present = term->column != nullptr                          ? term->column->at(time)
                               : term->calls(language::Function::Form::Measure) ? env_.measures[term->text]
                                                                                : time.milliseconds();
        differs = !isSameValue(std::exchange(last, present), present) || differs;
    }
    return differs;
}

double CellTotal::valueAt(Time time) {
    const bool isSplit = grid_.context.settings.peers != nullptr && grid_.context.sliceOf(grid_.model).count > 1;
    isKnown_ = !takeInputs(time) && isKnown_;
    if (isKnown_ && changed_.empty() && !isSplit) {
        return value_;
    }
    std::optional<rules::RuleFault> fault;
    try {
        update();
    } catch (const rules::RuleFault& found) {
        reset();
        fault = {found.span, found.message + "; " + grid_.reporter.describe(found.cell)};
    }
    if (fault && !isSplit) {
        grid_.context.fail(fault->span, fault->message);
    }
    const auto valueOf = [this](const Part& part) {
        return quantity_.kind == Kind::Sum ? part.sum.value() : part.extreme;
    };
    value_ = isSplit ? valueOf(ofAllRanks(fault)) : valueOf(total_);
    return value_ = std::isnan(value_) ? undefined : value_;
}

CellTotal::Part CellTotal::ofAllRanks(const std::optional<rules::RuleFault>& fault) const {
    PacketWriter own;
    rules::RuleFault told = fault.value_or(rules::RuleFault{});
    own.put(total_);
    own.put(told.span);
    own.text(told.message);
    Part all{{}, neutral_};
    for (const std::string& packet : grid_.context.settings.peers->share(own.packet)) {
        PacketReader reader(packet);
        const auto part = reader.take<Part>();
        const auto span = reader.take<language::Span>();
        reader.text(told.message);
        if (!told.message.empty()) {
            grid_.context.fail(span, told.message);
        }
        all.sum.add(part.sum);
        all.extreme = extremeOf({&part.extreme, 1}, all.extreme);
    }
    return all;
}

void CellTotal::update() {
    constexpr std::size_t cellsPerChange = 24;
    space_.refresh();
    std::size_t changes = 0;
    changed_.forEachWord(
        [&](std::size_t, Bits::Word word) { changes += static_cast<std::size_t>(std::popcount(word)); });
    if (!isKnown_ || changes > count_ / cellsPerChange) {
        countAll(false);
    } else if (hasShares_) {
        countChanged();
    } else if (changes > 0) {
        countAll(true);
    }
    changed_.clear();
    isKnown_ = true;
}

template <typename Take>
void CellTotal::evaluate(rules::Interpreter& interpreter, rules::Cells cells, Take take) const {
    rules::forEachBatch(
        cells, [&](rules::Cells batch) { take(batch, std::span(interpreter.evaluate(code_, batch), batch.size())); });
}

double CellTotal::extremeOf(std::span<const double> values, double soFar) const {
    const double sign = quantity_.kind == Kind::Least ? -1 : 1;
    return sign * greatestOf(values, sign, sign * soFar + 0.0) + 0.0;
}

void CellTotal::add(std::span<const double> values, Part& part) const {
    if (quantity_.kind == Kind::Sum) {
        part.sum.add(values);
    } else {
        part.extreme = extremeOf(values, part.extreme);
    }
}

void CellTotal::countAll(bool keepShares) {
    constexpr std::size_t cellsInPart = 200'000;
    hasShares_ = keepShares;
    if (keepShares && shares_.empty()) {
        shares_.assign((grid_.layout.slotCount() / slotsInBlock + 1) * slotsInBlock, neutral_);
    }
    // A plugin's functions need not be safe for threads.
    std::vector parts(code_.calls(language::Function::Form::Native) ? 1 : count_ / cellsInPart + 1, Part{{}, neutral_});
    parallelFor(parts.size(), [&](std::size_t index) {
        Part& part = parts[index];
        rules::Interpreter interpreter(env_);
        std::vector<Slot> cells;
        const std::size_t end = runs_.size() * (index + 1) / parts.size();
        const std::size_t begin = runs_.size() * index / parts.size();
        if (plainLayer_ && !keepShares && quantity_.kind == Kind::Sum) {
            part.sum.add(grid_.planes.layer(*plainLayer_).data(), std::span(runs_).subspan(begin, end - begin));
            return;
        }
        for (std::size_t run = begin; run < end; ++run) {
            const auto [first, length] = runs_[run];
            if (plainLayer_ && !keepShares) {
                add({&grid_.planes.layer(*plainLayer_)[first], length}, part);
                continue;
            }
            cells.resize(cells.size() + length);
            std::iota(cells.end() - length, cells.end(), first);
            if (cells.size() >= rules::batchSize || run + 1 == end) {
                evaluate(interpreter, cells, [&](rules::Cells batch, std::span<const double> values) {
                    add(values, part);
                    for (std::size_t i = 0; keepShares && i < batch.size(); ++i) {
                        shares_[batch[i]] = values[i];
                    }
                });
                cells.clear();
            }
        }
    });
    total_ = {{}, neutral_};
    for (const Part& part : parts) {
        total_.sum.add(part.sum);
        total_.extreme = extremeOf({&part.extreme, 1}, total_.extreme);
    }
    ofBlocks_.clear();
    for (std::size_t first = 0; keepShares && quantity_.kind != Kind::Sum && first < shares_.size();
         first += slotsInBlock) {
        ofBlocks_.push_back(extremeOf({&shares_[first], slotsInBlock}, neutral_));
    }
}

void CellTotal::countChanged() {
    listed_.clear();
    // The shares are seldom in the cache, and arrive while the cells are evaluated.
    changed_.forEachWord([this](std::size_t index, Bits::Word word) {
        Bits::forEachIn(index, word, [this](Slot cell) { __builtin_prefetch(&shares_[listed_.emplace_back(cell)]); });
    });
    evaluate(interpreter_, listed_, [this](rules::Cells cells, std::span<const double> values) {
        for (std::size_t i = 0; i < cells.size(); ++i) {
            const double old = std::exchange(shares_[cells[i]], values[i]);
            if (quantity_.kind == Kind::Sum) {
                total_.sum.remove(old);
                total_.sum.add(values[i]);
            } else if (!isSameValue(old, values[i])) {
                replaceExtreme(cells[i], old);
            }
        }
    });
}

/// A block, or the list of blocks, is searched again only if it has lost its extreme.
void CellTotal::replaceExtreme(Slot cell, double old) {
    const auto after = [this](double extreme, double lost, double gained, std::span<const double> all) {
        const double joined = extremeOf({&gained, 1}, extreme);
        return isSameValue(lost, extreme) && !isSameValue(joined, gained) ? extremeOf(all, neutral_) : joined;
    };
    double& ofBlock = ofBlocks_[cell / slotsInBlock];
    const double before = std::exchange(
        ofBlock, after(ofBlock, old, shares_[cell], {&shares_[cell / slotsInBlock * slotsInBlock], slotsInBlock}));
    total_.extreme = after(total_.extreme, before, ofBlock, ofBlocks_);
}

}  // namespace tessera::simulation
