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
/// With more changes than one in so many cells, a total is quicker counted afresh.
constexpr std::size_t cellsPerChange = 24;
constexpr std::size_t cellsInPart = 200'000;

/// The greatest of `soFar` and of `sign` times each value, or NaN if any is NaN. If the other bits of negative doubles
/// are flipped, doubles have the order of integers, whose comparisons can be vectorized.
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

using SlotRuns = std::vector<std::pair<Slot, std::uint32_t>>;

SlotRuns runsOf(const Bits& cells) {
    constexpr std::size_t longestRun = 4096;
    SlotRuns runs;
    cells.forEachRun(cells.whole(), [&](std::size_t first, std::size_t count) {
        for (std::size_t done = 0; done < count; done += longestRun) {
            runs.emplace_back(first + done, std::min(longestRun, count - done));
        }
    });
    return runs;
}

/// Writes the members of one word of a set into `cells`, and gives their number.
std::size_t list(std::size_t index, Bits::Word word, Slot* cells) {
    if (~word == 0) {
        std::iota(cells, cells + Bits::wordSize, static_cast<Slot>(index * Bits::wordSize));
    } else {
        Bits::forEachIn(index, word, [&](Slot cell) { *cells++ = cell; });
    }
    return static_cast<std::size_t>(std::popcount(word));
}

/// The members of one word of a set for which a condition holds. `holds` has the condition's value for each member.
TESSERA_FOR_WIDEST_VECTORS Bits::Word thoseHolding(Bits::Word members, const double* holds) {
    Bits::Word found = 0;
    if (~members == 0) {
        for (std::size_t bit = 0; bit < Bits::wordSize; ++bit) {
            found |= Bits::Word{holds[bit] == 1 ? 1U : 0U} << bit;
        }
        return found;
    }
    for (; members != 0; members &= members - 1) {
        found |= *holds++ == 1 ? members & -members : 0;
    }
    return found;
}

rules::Environment withPlanes(const rules::Environment& old, rules::CellPlanes& planes) {
    return {old.space,     old.layout,         planes,        old.tuples, old.ports,
            old.arguments, old.tuplesPossible, old.tolerance, old.seed,   old.component};
}

/// The condition and the number, if a cell contributes that number where the condition holds and 0 elsewhere.
std::optional<std::pair<model::Expression, double>> asCount(const model::Expression& share,
                                                            language::Numerics numerics) {
    const model::Formula& formula = *share.formula;
    model::TermId root = share.root;
    while (formula[root].isAlias()) {
        root = formula.operandsOf(root).back();
    }
    if (!formula[root].calls(language::Function::Form::If)) {
        return std::nullopt;
    }
    model::Formula::Constants constants;
    formula.fold(numerics, constants);
    const auto operands = formula.operandsOf(root);
    const double unit = constants[operands[1]].value_or(undefined);
    return std::isfinite(unit) && constants[operands[2]] == 0 ? std::optional(std::pair{share.part(operands[0]), unit})
                                                              : std::nullopt;
}

}  // namespace

CellTotal::CellTotal(const model::Quantity& quantity, CellSpace& space, const double* measures)
    : quantity_(quantity),
      space_(space),
      grid_(space.grid()),
      env_(withPlanes(grid_.environment, space.measuredPlanes())),
      code_(folded(quantity.value, env_.numerics())),
      neutral_(quantity.kind == Kind::Sum     ? 0
               : quantity.kind == Kind::Least ? HUGE_VAL
                                              : -HUGE_VAL),
      members_(membersOf(quantity, grid_)),
      runs_(runsOf(members_)),
      count_(members_.count()) {
    using Form = language::Function::Form;
    if (const auto count = quantity.kind == Kind::Sum ? asCount(quantity.value, env_.numerics()) : std::nullopt) {
        code_ = folded(count->first, env_.numerics());
        unit_ = count->second;
        holding_ = Bits(grid_.layout.slotCount());
    }
    lazy_ = rules::LazyExpression(code_, env_.numerics());
    env_.measures = measures;
    env_.seesEmitted = true;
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
    if (plainLayer_ && *plainLayer_ < grid_.model.ports.size() && quantity.kind == Kind::Sum && !unit_ &&
        grid_.exactValues == nullptr && quantity.region.empty()) {
        rowSums_ = &space.rowSums();
        rowSums_->include(*plainLayer_);
    }
    if (quantity.readsState) {
        space.noteChanges(readsMore_);
    }
}

void CellTotal::note(const NotedCells& emitters, const NotedCells* evaluated) {
    if (!quantity_.readsState) {
        return;
    }
    for (const NotedCells* cells : {&emitters, readsMore_ ? evaluated : nullptr}) {
        isKnown_ = isKnown_ && (cells == nullptr || !cells->hasOverflowed());
        if (cells != nullptr && isKnown_) {
            const auto added = changed_.insert(changed_.end(), cells->cells().begin(), cells->cells().end());
            // A rank also hears of the ghosts that have changed.
            if (!quantity_.region.empty() || grid_.context.settings.peers != nullptr) {
                changed_.erase(std::remove_if(added, changed_.end(), [this](Slot cell) { return !members_.has(cell); }),
                               changed_.end());
            }
        }
    }
    isKnown_ = isKnown_ && changed_.size() <= count_ / cellsPerChange + 1;
}

bool CellTotal::takeInputs(Time time) {
    // An integrator changes cells that do not emit, and polynomials move by themselves.
    bool differs = quantity_.readsState && (grid_.model.continuous || (readsMore_ && grid_.exactValues != nullptr) ||
                                            (grid_.model.usesPolynomials && time != time_));
    differs = std::exchange(attributesOf_, grid_.attributesChangedAt) != grid_.attributesChangedAt || differs;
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
    const bool isSplit = grid_.context.settings.peers != nullptr && grid_.isSplit();
    if (isSplit && readsMore_) {
        space_.shareMeasured();
    }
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
        return unit_                         ? static_cast<double>(part.count) * *unit_ + 0.0
               : quantity_.kind == Kind::Sum ? part.sum.value()
                                             : part.extreme;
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
        all.count += part.count;
        all.extreme = extremeOf({&part.extreme, 1}, all.extreme);
    }
    return all;
}

void CellTotal::update() {
    space_.refresh();
    if (unit_) {
        recount();
    } else if (!isKnown_) {
        countAll(false);
    } else if (hasShares_) {
        countChanged();
    } else if (!changed_.empty()) {
        countAll(true);
    }
    changed_.clear();
    isKnown_ = true;
}

template <typename Take>
void CellTotal::evaluate(rules::Interpreter& interpreter, rules::Cells cells, Take take) const {
    std::vector<double> values;
    rules::forEachBatch(cells, [&](rules::Cells batch) {
        take(batch, std::span(lazy_.evaluate(interpreter, batch, values), batch.size()));
    });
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

std::size_t CellTotal::partCount() const {
    // A plugin's functions need not be safe for threads.
    return code_.calls(language::Function::Form::Native) ? 1 : count_ / cellsInPart + 1;
}

void CellTotal::recount() {
    if (isKnown_) {
        evaluate(interpreter_, changed_, [this](rules::Cells cells, std::span<const double> values) {
            for (std::size_t i = 0; i < cells.size(); ++i) {
                const Bits::Word flipped = (values[i] == 1) != holding_.has(cells[i]) ? 1 : 0;
                holding_.words[cells[i] / Bits::wordSize] ^= flipped << cells[i] % Bits::wordSize;
                total_.count += values[i] == 1 ? flipped : -flipped;
            }
        });
        return;
    }
    parallelFor(partCount(), [&, parts = partCount(), words = members_.words.size()](std::size_t part) {
        rules::Interpreter interpreter(env_);
        std::array<Slot, rules::batchSize> cells;
        std::vector<double> values;
        const std::size_t end = words * (part + 1) / parts;
        for (std::size_t index = words * part / parts; index < end;) {
            std::size_t first = index;
            std::size_t listed = 0;
            for (; index < end && listed + Bits::wordSize <= cells.size(); ++index) {
                listed += list(index, members_.words[index], &cells[listed]);
            }
            for (const double* holds = listed > 0 ? lazy_.evaluate(interpreter, {cells.data(), listed}, values)
                                                  : nullptr;
                 first < index; holds += std::popcount(members_.words[first++])) {
                holding_.words[first] = thoseHolding(members_.words[first], holds);
            }
        }
    });
    total_.count = holding_.count();
}

void CellTotal::countAll(bool keepShares) {
    hasShares_ = keepShares;
    if (const auto found = rowSums_ != nullptr && plainLayer_ && !keepShares
                               ? rowSums_->take(*plainLayer_, grid_.planes.emitted[*plainLayer_])
                               : std::nullopt) {
        total_.sum = *found;
        return;
    }
    if (keepShares && shares_.empty()) {
        shares_.assign((grid_.layout.slotCount() / slotsInBlock + 1) * slotsInBlock, neutral_);
    }
    std::vector parts(partCount(), Part{{}, neutral_});
    parallelFor(parts.size(), [&](std::size_t index) {
        Part& part = parts[index];
        rules::Interpreter interpreter(env_);
        std::vector<Slot> cells;
        const std::size_t end = runs_.size() * (index + 1) / parts.size();
        const std::size_t begin = runs_.size() * index / parts.size();
        if (plainLayer_ && !keepShares && quantity_.kind == Kind::Sum) {
            part.sum.add(env_.planes.layer(*plainLayer_).data(), std::span(runs_).subspan(begin, end - begin));
            return;
        }
        for (std::size_t run = begin; run < end; ++run) {
            const auto [first, length] = runs_[run];
            if (plainLayer_ && !keepShares) {
                add({&env_.planes.layer(*plainLayer_)[first], length}, part);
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
    // The shares are seldom in the cache, and arrive while the cells are evaluated.
    std::ranges::for_each(changed_, [this](Slot cell) { __builtin_prefetch(&shares_[cell]); });
    evaluate(interpreter_, changed_, [this](rules::Cells cells, std::span<const double> values) {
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
