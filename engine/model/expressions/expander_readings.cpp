// The part of Expander that reads ports, attributes, variables and tables, singly or as arrays.

#include <ranges>

#include <fmt/format.h>

#include "engine/model/expressions/expander.h"

namespace tessera::model {

using language::Operator;

Value Expander::writeCell(const Node& node) {
    if (const auto neighbour = names_.placeOf(node)) {
        return readPortAt(*neighbour, node);
    }
    const CellGraph* graph = space_.lattice.graph();
    if (graph != nullptr && graph->axes.size() == 2 && node.offset.steps.size() == 2) {
        return readPort({.choice = std::make_shared<Choice>(edgeAt(node))}, node);
    }
    return {writeSingle(node, {})};
}

Value Expander::readArray(const std::string& key, const NamedArray& array, const Node& node,
                          const std::function<TermId(const Node&)>& read) {
    if (const auto known = read_.find(key); known != read_.end()) {
        return known->second;
    }
    const TermBuilder::Within within(terms_, node.span);
    Node element = node;
    std::vector<TermId> elements;
    for (const std::string& name : array.elements) {
        element.name = name;
        elements.push_back(read(element));
    }
    return read_[key] = arrays_.make(array.sizes, std::move(elements));
}

Value Expander::writeVariable(const Node& node) {
    const auto read = [this](const Node& one) { return writeSingle(one, {}); };
    const NamedArray* array = names_.arrayNamed(node.name, false);
    return array != nullptr ? readArray('$' + node.name, *array, node, read)
                            : Value{.term = read(node), .holds = Value::Holds::Anything};
}

Value Expander::readPortAt(std::uint32_t neighbour, const Node& node) {
    const auto read = [&](const Node& one) { return terms_.add(names_.read(neighbour, one)); };
    if (const NamedArray* array = names_.arrayNamed(node.name, true)) {
        return readArray(fmt::format("{}~{}", neighbour, node.name), *array, node, read);
    }
    const TermId term = read(node);
    return {.term = term,
            .holds = Value::Holds::Anything,
            .neighbour = terms_[term].kind != Term::Kind::Fault ? std::optional(neighbour) : std::nullopt};
}

Value Expander::readPort(const Value& cell, const Node& node) {
    Value value = atCell(cell, node, [&](std::uint32_t neighbour) { return readPortAt(neighbour, node); });
    value.choice = cell.choice;
    return value;
}

Value Expander::atCell(const Value& cell, const Node& node, const std::function<Value(std::uint32_t)>& read) {
    if (!cell.choice) {
        // If the neighbour became a Fault, that Fault is the result.
        return cell.neighbour ? read(*cell.neighbour) : cell;
    }
    const TermBuilder::Within within(terms_, node.span);
    // The inspector shows what is read from the chosen neighbour, and not from each that might have been.
    const auto unseen = [this](TermId id) {
        Term copy = terms_[id];
        copy.implied = true;
        return copy.operands == 0 ? terms_.add(copy) : id;
    };
    Value chosen{terms_.number(undefined)};
    const auto alongEdges = [&](std::uint32_t level) {
        const TermId edge = terms_.implied(space_.about(level, {.kind = Term::Kind::Edge}));
        const TermId isOther =
            terms_.operate(Operator::Or, {terms_.operate(Operator::Less, {edge, cell.choice->edge}),
                                          terms_.operate(Operator::Greater, {edge, cell.choice->edge})});
        chosen = arrays_.lift({chosen, read(level)}, [&](std::span<const TermId> ids) {
            const TermId carried = terms_.implied({.kind = Term::Kind::Carried, .level = level}, {ids[0]});
            return terms_.implied({.kind = Term::Kind::Fold, .level = level},
                                  {carried, terms_.call("if", {isOther, carried, unseen(ids[1])})});
        });
    };
    if (const auto fault = cell.choice->edge != noTerm ? inLoop(node, alongEdges) : std::nullopt) {
        return {*fault};
    }
    for (const auto& [neighbour, isIt] : std::views::reverse(cell.choice->candidates)) {
        chosen = arrays_.lift({{isIt}, read(neighbour), chosen}, [&](std::span<const TermId> ids) {
            return terms_.call("if", {ids[0], unseen(ids[1]), ids[2]});
        });
    }
    chosen.holds = Value::Holds::Anything;
    return labelled({.kind = Term::Kind::Named, .span = node.span}, chosen);
}

/// A table without a key has an axis for its rows. One that is named alone has a last axis for its columns.
Value Expander::writeColumns(const Node& node, std::span<const Value> key) {
    const Table* table = names_.tableOf(node);
    const bool allRows = table != nullptr && !table->isSeries() && key.empty();
    const bool allColumns = table != nullptr && node.name == table->name;
    if (table == nullptr || table->columns.empty() || (!allRows && !allColumns)) {
        return writeOperation(node, key);
    }
    if (const auto known = key.empty() ? read_.find(node.name) : read_.end(); known != read_.end()) {
        return known->second;
    }
    const TermBuilder::Within within(terms_, node.span);
    Node one = node;
    one.operands = allRows ? 1 : node.operands;
    const auto rowOf = [&](std::span<const Value> rowKey) {
        std::vector<Value> values;
        for (const Table::Column& column : allColumns ? std::span(table->columns) : std::span<const Table::Column>()) {
            if (!column.isKey) {
                one.name = table->name + '.' + column.name;
                values.push_back(writeOperation(one, rowKey));
            }
        }
        return !allColumns      ? writeOperation(one, rowKey)
               : values.empty() ? Value{terms_.mistake("this table has no columns but its keys")}
                                : arrays_.stack(values);
    };
    if (!allRows) {
        return rowOf(key.empty() ? std::vector<Value>()
                                 : std::vector{Value{arrays_.fitted(key[0], {}, "the key of a row")[0]}});
    }
    names_.checkRows(*table, node);
    std::vector<Value> rows;
    for (const double each : table->keysOfRows()) {
        rows.push_back(rowOf(std::array{Value{terms_.number(each)}}));
    }
    return read_[node.name] = rows.empty() ? Value{terms_.mistake("this table has no rows")} : arrays_.stack(rows);
}

}  // namespace tessera::model
