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

    /// For any node but those of definitions. `literal` is its last operand, if that is a plain number.
    Term term(const language::SyntaxNode& node, std::optional<double> literal);
    /// The port that a node names, of the neighbour at `index`.
    Term read(std::uint32_t index, const language::SyntaxNode& node);
    /// What `distance`, `east`, `north` or `weight` gives for that neighbour, in cells of each parity.
    std::array<double, 2> geometry(std::uint32_t index, const language::SyntaxNode& node);
    /// In a graph: what those, `mapX` or `mapY` give for the neighbour at a level. It takes no operand.
    Term measure(std::uint32_t level, const language::SyntaxNode& node);
    /// The same for `cellPos`, whose operand is `axis` if that is a constant.
    Term coordinate(std::optional<double> axis, const language::SyntaxNode& node);
    /// Adds a neighbour that sums and counts do not go over, unless it is there. Gives its place.
    std::uint32_t reach(const Neighbour& neighbour);
    /// Has the space keep a column that the terms of its steps read.
    const EdgeColumn* keep(std::shared_ptr<const EdgeColumn> column) {
        return space_.steps.value().edgeColumns.emplace_back(std::move(column)).get();
    }
    /// The place in the neighbourhood of the cell that a node names, if it is there.
    [[nodiscard]] std::optional<std::uint32_t> placeOf(const language::SyntaxNode& node) const;
    /// The array of ports, attributes or columns of edges, or else of variables, that a name stands for. It is null for
    /// a single one. A graph's files name elements such as `s_0`.
    const NamedArray* arrayNamed(const std::string& name, bool port);
    /// The table or series of a Column node, or null.
    [[nodiscard]] const Table* tableOf(const language::SyntaxNode& node) const;
    /// Warns of what is doubtful in a table whose rows the node takes as an array.
    void checkRows(const Table& table, const language::SyntaxNode& node) const;
    /// The place of the cell itself in the neighbourhood.
    [[nodiscard]] std::uint32_t origin() const { return origin_; }

    /// A port or a variable that a rule can set.
    [[nodiscard]] std::optional<std::uint32_t> find(const std::string& name, bool port) const;
    Term undeclared(language::Span span, std::uint32_t operands, const std::string& name, bool port);
    /// Reports an error, and gives a Fault that stands in for the node.
    Term refuse(language::Span span, std::uint32_t operands, const std::string& message);

    /// The rules act on an input, so that `thisPort` has a meaning.
    bool inputFunction = false;
    /// Only so many of the attributes are set yet.
    std::size_t attributesSet = SIZE_MAX;
    /// What was never declared is an error, since CD++ has no such expressions.
    bool isStrict = false;
    /// The expression is that of a series, in which `dt` is the time since the row before.
    bool isInSeries = false;
    /// Numbers are taken as they are written, whatever the space's arithmetic.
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
    /// The ports, then the attributes.
    std::map<std::string, std::uint32_t> layers_;
    std::map<std::pair<std::string, bool>, std::optional<NamedArray>> arrays_;
    std::map<std::string, std::uint32_t> texts_;
    /// What the user has been told: of the map, and at each place, which an expansion may pass many times.
    std::set<std::string> doubts_;
    std::set<std::pair<std::uint32_t, std::uint32_t>> reported_;
};

/// Why a table has no column of this name, for an error.
std::string whyNoColumn(const std::string& name, const std::vector<std::string>& columns);

language::Fix standardArithmetic(const CellSpaceModel& space);

}  // namespace tessera::model
