#include "engine/simulation/kernels/byte_terms.h"

#include <set>

#include "engine/rules/native/kernel_call.h"
#include "engine/simulation/kernels/row_arrays.h"

namespace tessera::simulation {

namespace {

std::size_t numbersIn(ByteRange range) {
    return static_cast<std::size_t>(range.greatest - range.least) + 1;
}

ByteRange fitting(ByteRange range) {
    if (range.least < -ByteRange::widest || range.greatest > ByteRange::widest) {
        throw ByteTerms::Unfit();
    }
    return range;
}

}  // namespace

using rules::Op;

ByteTerms::ByteTerms(rules::KernelText& text, const rules::Graph& graph, std::size_t ports, ByteRange range)
    : text_(text), graph_(graph), ports_(ports), range_(range) {}

ByteTerms::Term ByteTerms::identity(const Bytes& source) {
    Term term{.source = source};
    for (int value = source.range.least; value <= source.range.greatest; ++value) {
        term.table.push_back(value);
    }
    term.table.resize(term.table.size() + (source.range.hasUndefined ? 1 : 0), undefined);
    return term;
}

const ByteTerms::Term& ByteTerms::term(rules::Node node) {
    const auto known = terms_.find(node);
    return known != terms_.end() ? known->second : terms_.emplace(node, compute(node)).first->second;
}

ByteTerms::Term ByteTerms::compute(rules::Node node) {
    using rules::KernelCall;
    const rules::Graph::Entry& entry = graph_[node];
    if (const auto number = graph_.constant(node)) {
        return {.table = {*number}};
    }
    if (entry.uniform && entry.isTruth) {
        return {text_.uniform(node, true)};
    }
    if (entry.op == Op::Load && entry.index < ports_) {
        return identity({text_.load("i8", text_.entry(offsetof(KernelCall, arrays), RowArrays::bytes(entry.index)),
                                    entry.distances),
                         range_});
    }
    if (entry.op == Op::Inside || entry.op == Op::Odd) {
        return {text_.flag(entry.op == Op::Odd ? offsetof(KernelCall, parities) : offsetof(KernelCall, inside),
                           entry.distances)};
    }
    if (entry.uniform || !traitsOf(entry.op).isComputed) {
        throw Unfit();
    }
    const auto tabulated = tabulate(entry);
    return tabulated ? *tabulated : combine(entry);
}

/// Works out a node's value for every value of its source. Returns nothing unless all operands are functions of the
/// same bytes.
std::optional<ByteTerms::Term> ByteTerms::tabulate(const rules::Graph::Entry& entry) {
    const Term zero{.table = {0}};
    std::array<const Term*, 3> operands{};
    Term result;
    for (std::size_t i = 0; i < operands.size(); ++i) {
        const Term& operand =
            *(operands[i] = entry.operands[i] != rules::Graph::none ? &term(entry.operands[i]) : &zero);
        result.source = result.source.value.empty() ? operand.source : result.source;
        if (!operand.mask.empty() || (!operand.source.value.empty() && operand.source.value != result.source.value)) {
            return std::nullopt;
        }
    }
    result = identity(result.source);
    for (std::size_t row = 0; row < result.table.size(); ++row) {
        const auto at = [&](std::size_t i) { return operands[i]->table[operands[i]->source.value.empty() ? 0 : row]; };
        result.table[row] = graph_.compute(entry, at(0), at(1), at(2));
    }
    const auto same = [&](double value) { return identicalNumbers(value, result.table[0]); };
    return std::ranges::all_of(result.table, same) ? Term{.table = {result.table[0]}} : result;
}

ByteTerms::Term ByteTerms::combine(const rules::Graph::Entry& entry) {
    const auto [a, b, c] = entry.operands;
    switch (entry.op) {
        case Op::Not: return {text_.negation(mask(a))};
        case Op::And:
        case Op::Or: {
            const Value first = mask(a);
            return {entry.op == Op::And ? text_.both(first, mask(b)) : text_.either(first, mask(b))};
        }
        case Op::Select: {
            if (const Term& known = term(a); known.mask.empty() && known.source.value.empty()) {
                return term(known.table[0] == 1 ? b : c);
            }
            const Value condition = mask(a);
            const Bytes chosen = bytes(b);
            return identity(select(condition, chosen, bytes(c)));
        }
        case Op::Add:
        case Op::Subtract:
        case Op::Multiply: {
            const Bytes first = bytes(a);
            return identity(arithmetic(entry.op, first, bytes(b)));
        }
        case Op::Less:
        case Op::LessOrEqual:
        case Op::Equal: {
            const Term first = term(a);
            return {comparison(entry, first, term(b))};
        }
        default: throw Unfit();
    }
}

ByteTerms::Bytes ByteTerms::select(const Value& condition, const Bytes& a, const Bytes& b) {
    return {text_.select(condition, a.value, b.value),
            {std::min(a.range.least, b.range.least), std::max(a.range.greatest, b.range.greatest),
             a.range.hasUndefined || b.range.hasUndefined}};
}

ByteTerms::Value ByteTerms::compare(const char* relation, const Value& bytes, int byte) {
    return text_.where(std::string("icmp ") + relation, bytes, byte);
}

ByteTerms::Bytes ByteTerms::arithmetic(Op op, const Bytes& a, const Bytes& b) {
    const ByteRange x = a.range;
    const ByteRange y = b.range;
    // A product of a negative number and 0 is -0.
    if (op == Op::Multiply && std::min(x.least, y.least) < 0) {
        throw Unfit();
    }
    Bytes result{text_.apply(op == Op::Add        ? "add"
                             : op == Op::Subtract ? "sub"
                                                  : "mul",
                             a.value, b.value),
                 fitting(op == Op::Add        ? ByteRange{x.least + y.least, x.greatest + y.greatest, false}
                         : op == Op::Subtract ? ByteRange{x.least - y.greatest, x.greatest - y.least, false}
                                              : ByteRange{x.least * y.least, x.greatest * y.greatest, false})};
    for (const Bytes* operand : {&a, &b}) {
        if (operand->range.hasUndefined) {
            result.value =
                text_.select(compare("eq", operand->value, ByteRange::undefinedByte), operand->value, result.value);
            result.range.hasUndefined = true;
        }
    }
    return result;
}

/// Compares two terms, which may be off whole numbers by a tolerance. It looks for a relation between the rounded
/// values that always agrees with the exact comparison.
ByteTerms::Value ByteTerms::comparison(const rules::Graph::Entry& entry, Term a, Term b) {
    std::set<std::string> relations{"eq", "sle", "slt"};
    for (const double x : a.table) {
        for (const double y : b.table) {
            const double gap = std::round(y) - std::round(x);
            std::erase_if(relations, [&, holds = graph_.compute(entry, x, y, 0) == 1](const std::string& relation) {
                return holds != (relation == "eq" ? gap == 0 : relation == "sle" ? gap >= 0 : gap > 0);
            });
        }
    }
    if (relations.empty()) {
        throw Unfit();
    }
    std::vector<Bytes> sides;
    for (Term* side : {&a, &b}) {
        std::ranges::transform(side->table, side->table.begin(), [](double value) { return std::round(value) + 0.0; });
        sides.push_back(bytesOf(*side));
    }
    Value holds = text_.where("icmp " + *relations.begin(), sides[0].value, sides[1].value);
    for (const Bytes& side : sides) {
        holds =
            side.range.hasUndefined ? text_.both(holds, compare("ne", side.value, ByteRange::undefinedByte)) : holds;
    }
    return holds;
}

ByteTerms::Value ByteTerms::where(const Bytes& source, const std::function<bool(std::size_t)>& holds) {
    const ByteRange range = source.range;
    const std::size_t numbers = numbersIn(range);
    Value cells = range.hasUndefined && holds(numbers) ? compare("eq", source.value, ByteRange::undefinedByte)
                                                       : text_.truth(false);
    for (std::size_t first = 0, last = 0; first < numbers; first = ++last) {
        if (!holds(first)) {
            continue;
        }
        while (last + 1 < numbers && holds(last + 1)) {
            ++last;
        }
        const int least = range.least + static_cast<int>(first);
        const Value above = first > 0 || range.hasUndefined ? compare("sge", source.value, least) : text_.truth(true);
        const Value below =
            last + 1 < numbers ? compare("sle", source.value, range.least + static_cast<int>(last)) : text_.truth(true);
        cells = text_.either(cells, first == last ? compare("eq", source.value, least) : text_.both(above, below));
    }
    return cells;
}

ByteTerms::Value ByteTerms::maskOf(const Term& term) {
    if (!term.mask.empty()) {
        return term.mask;
    }
    return term.source.value.empty() ? text_.truth(term.table[0] == 1)
                                     : where(term.source, [&](std::size_t row) { return term.table[row] == 1; });
}

ByteTerms::Bytes ByteTerms::bytesOf(const Term& term) {
    std::vector<int> bytes;
    ByteRange range{ByteRange::widest, -ByteRange::widest, false};
    for (const double value : term.table) {
        const auto byte = ByteRange().byteOf(value);
        if (!byte) {
            throw Unfit();
        }
        bytes.push_back(*byte);
        range = std::isnan(value) ? ByteRange{range.least, range.greatest, true}
                                  : ByteRange{std::min(range.least, bytes.back()),
                                              std::max(range.greatest, bytes.back()), range.hasUndefined};
    }
    range = range.least <= range.greatest ? range : ByteRange{0, 0, true};
    if (term.source.value.empty()) {
        return {constant(bytes.at(0)), range};
    }
    // The table is written as a few pieces: all constants, or all the source plus a constant, whichever makes fewer.
    const auto sourceAt = [&](std::size_t row) {
        return row < numbersIn(term.source.range) ? term.source.range.least + static_cast<int>(row)
                                                  : ByteRange::undefinedByte;
    };
    std::array<std::set<std::int8_t>, 2> pieces;
    for (std::size_t row = 0; row < bytes.size(); ++row) {
        pieces[0].insert(static_cast<std::int8_t>(bytes[row]));
        pieces[1].insert(static_cast<std::int8_t>(bytes[row] - sourceAt(row)));
    }
    const int slope = pieces[1].size() <= pieces[0].size() ? 1 : 0;
    constexpr std::size_t mostPieces = 10;
    if (pieces[slope].size() > mostPieces) {
        throw Unfit();
    }
    Value offsets;
    for (const std::int8_t piece : pieces[slope]) {
        const auto inPiece = [&](std::size_t row) {
            return static_cast<std::int8_t>(bytes[row] - slope * sourceAt(row)) == piece;
        };
        offsets =
            offsets.empty() ? constant(piece) : text_.select(where(term.source, inPiece), constant(piece), offsets);
    }
    return {slope == 1 ? text_.apply("add", term.source.value, offsets) : offsets, range};
}

}  // namespace tessera::simulation
