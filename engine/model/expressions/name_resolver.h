#pragma once

#include <map>
#include <set>

#include "engine/model/cell_space_model.h"

namespace tessera::model {

/// Turns single nodes of syntax into terms, by looking up their offsets, ports, variables and columns in one
/// space. What was never declared gets a warning and becomes a Fault, because CD++ runs such a model until it gets
/// there.
class NameResolver {
public:
    NameResolver(CellSpaceModel& space, const language::Reporter& reporter);

    /// The term for any node that is not part of a definition. `literal` is the node's last operand, if that is a plain
    /// number.
    Term term(const language::SyntaxNode& node, std::optional<double> literal);
    /// A term that reads the port that the node names from the neighbour at `index`.
    Term read(std::uint32_t index, const language::SyntaxNode& node);
    /// What `distance`, `east`, `north` or `weight` gives for the neighbour at `index`, in cells of each parity.
    std::array<double, 2> geometry(std::uint32_t index, const language::SyntaxNode& node);
    /// In a graph: a term without operands for the `distance`, `east`, `north`, `weight`, `mapX` or `mapY` of the
    /// neighbour in the loop at `level`.
    Term measure(std::uint32_t level, const language::SyntaxNode& node);
    /// In a graph: the term for `cellPos`. `axis` is its operand, if that is a constant.
    Term coordinate(std::optional<double> axis, const language::SyntaxNode& node);
    /// Adds a neighbour that sums and counts do not go over, unless it is there already. Returns its index.
    std::uint32_t reach(const Neighbour& neighbour);
    /// Stores in the space a column that the terms of its steps read, so that it lives as long as they do.
    const EdgeColumn* keep(std::shared_ptr<const EdgeColumn> column) {
        return space_.steps.value().edgeColumns.emplace_back(std::move(column)).get();
    }
    /// The index in the neighbourhood of the cell that a node names, if it is there.
    [[nodiscard]] std::optional<std::uint32_t> placeOf(const language::SyntaxNode& node) const;
    /// The array that a name stands for: of ports, attributes or edge columns if `port` is true, and otherwise of
    /// variables. Returns null if the name is not an array. A graph's files name elements such as `s_0`.
    const NamedArray* arrayNamed(const std::string& name, bool port);
    /// The table or series of a Column node, or null.
    [[nodiscard]] const Table* tableOf(const language::SyntaxNode& node) const;
    /// Warns of what is doubtful in a table whose rows the node takes as an array.
    void checkRows(const Table& table, const language::SyntaxNode& node) const;
    /// The index of the cell itself in the neighbourhood.
    [[nodiscard]] std::uint32_t origin() const { return origin_; }

    /// The index of a port or a variable that a rule can set.
    [[nodiscard]] std::optional<std::uint32_t> find(const std::string& name, bool port) const;
    Term undeclared(language::Span span, std::uint32_t operands, const std::string& name, bool port);
    /// Reports an error, and gives a Fault that stands in for the node.
    Term refuse(language::Span span, std::uint32_t operands, const std::string& message);

    /// Whether the rules act on an input, so that `thisPort` has a meaning.
    bool inputFunction = false;
    /// How many of the attributes are set so far, and so can be read.
    std::size_t attributesSet = SIZE_MAX;
    /// Whether an undeclared name is an error and not a warning. That is so in expressions that CD++ does not have.
    bool isStrict = false;
    /// Whether the expression defines a series, in which `dt` is the time since the previous row.
    bool isInSeries = false;
    /// Whether numbers are taken as they are written, and not rounded as the space's arithmetic may demand.
    bool keepsLiterals = false;

private:
    Term neighbour(const language::SyntaxNode& node);
    Term column(const language::SyntaxNode& node);
    Term call(const language::SyntaxNode& node, std::optional<double> literal);
    Term post(Term call, const language::SyntaxNode& node);
    Term cellNumber(const Term& call, const language::SyntaxNode& node);
    Term length(const language::SyntaxNode& node);
    /// The column of the graph's edges that `~name` stands for, or null.
    [[nodiscard]] const EdgeColumn* edgeColumn(const std::string& name) const;
    /// Gives `term` the port or attribute that the node names.
    Term withPort(Term term, const language::SyntaxNode& node);
    void doubt(const language::SyntaxNode& node, const std::string& reason);
    Term fault(language::Span span, std::uint32_t operands, const std::string& message, language::Fix fix = {});
    std::uint32_t intern(const std::string& text);

    CellSpaceModel& space_;
    const language::Reporter& reporter_;
    std::map<Neighbour, std::uint32_t> neighbours_;
    std::uint32_t origin_ = 0;
    std::map<std::string, std::uint32_t> variables_;
    /// The layer number of each name: the ports come first, then the attributes.
    std::map<std::string, std::uint32_t> layers_;
    std::map<std::pair<std::string, bool>, std::optional<NamedArray>> arrays_;
    std::map<std::string, std::uint32_t> texts_;
    /// The warnings about the map and the spans that have been reported already. An expansion may pass a span many
    /// times.
    std::set<std::string> doubts_;
    std::set<std::pair<std::uint32_t, std::uint32_t>> reported_;
};

/// The error message for a table that has no column of this name.
std::string whyNoColumn(const std::string& name, const std::vector<std::string>& columns);

language::Fix standardArithmetic(const CellSpaceModel& space);

}  // namespace tessera::model
