#include "engine/simulation/kernels/defined_form.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <numeric>
#include <span>

namespace tessera::rules {
namespace {

/// The node that a Select caps at the greatest or the least double, or Graph::none if it is no such cap.
Node cappedBy(const Graph& graph, const Graph::Entry& select) {
    const auto [condition, bound, value] = select.operands;
    if (select.op != Op::Select || graph[condition].op != Op::Less ||
        std::abs(graph.constant(bound).value_or(0)) != std::numeric_limits<double>::max()) {
        return Graph::none;
    }
    const auto [a, b, c] = graph[condition].operands;
    return (graph.constant(bound) > 0 ? a == bound && b == value : a == value && b == bound) ? value : Graph::none;
}

/// True if an infinite or undefined operand makes the result so too.
bool passesInfinity(const Graph::Entry& entry) {
    return entry.op == Op::Add || entry.op == Op::Subtract || entry.op == Op::Multiply || entry.op == Op::Negate ||
           entry.op == Op::Abs;
}

/// A node that is true only if all terms are finite. It tests their sum, which cannot be finite otherwise.
Node allFinite(Graph& graph, std::span<const Node> terms) {
    const Node sum = std::accumulate(terms.begin() + 1, terms.end(), terms[0],
                                     [&](Node a, Node b) { return graph.make(Op::Add, a, b); });
    return graph.make(Op::Less, graph.make(Op::Abs, sum), graph.number(HUGE_VAL));
}

/// A node that is true if no term is NaN. It tests the terms in pairs, for each of which IrWriter needs one
/// instruction.
Node noneNan(Graph& graph, std::span<const Node> terms) {
    const auto isNan = [&](Node term) {
        return graph.make(Op::IsNan, graph[term].uniform ? graph.make(Op::Add, terms[0], term) : term);
    };
    Node any = graph.truth(false);
    for (std::size_t i = 0; i < terms.size(); i += 2) {
        const Node first = isNan(terms[i]);
        any = graph.either(any, graph.either(first, i + 1 < terms.size() ? isNan(terms[i + 1]) : first));
    }
    return graph.negation(any);
}

}  // namespace

std::optional<DefinedForm> DefinedForm::of(Graph& graph, const std::vector<Node>& results) {
    std::set<Node> tested;
    bool hasCaps = false;
    std::map<Node, Node> simpler{{Graph::none, Graph::none}};
    const std::set<Node> needed = graph.reachedFrom(results, [](const Graph::Entry& entry) { return !entry.uniform; });
    if (std::ranges::any_of(needed, [&](Node node) {
            return !graph[node].uniform && isCall(graph[node].op) && graph[node].op != Op::Unit;
        })) {
        return std::nullopt;
    }
    for (const Node node : needed) {
        const Graph::Entry entry = graph[node];
        // Beyond an open border all is NaN, so a neighbour with a value is a cell.
        if (const auto witness = entry.op != Op::Inside
                                     ? needed.end()
                                     : std::ranges::find_if(needed,
                                                            [&](Node other) {
                                                                return graph[other].op == Op::Load &&
                                                                       graph[other].distances == entry.distances;
                                                            });
            witness != needed.end() && entry.distances != CellLayout::Distances{}) {
            tested.insert(*witness);
            simpler[node] = graph.truth(true);
            continue;
        }
        if (const Node capped = entry.uniform ? Graph::none : cappedBy(graph, entry); capped != Graph::none) {
            tested.insert(simpler[node] = simpler[capped]);
            hasCaps = true;
            continue;
        }
        if (entry.op == Op::IsNan && !entry.uniform) {
            tested.insert(simpler[entry.operands[0]]);
            simpler[node] = graph.truth(false);
            continue;
        }
        Graph::Key key = entry;  // NOLINT(cppcoreguidelines-slicing): the key is all that makes a node.
        const std::size_t before = graph.size();
        if (!entry.uniform) {
            std::ranges::transform(key.operands, key.operands.begin(), [&](Node operand) { return simpler[operand]; });
        }
        const Node made = simpler[node] = graph.make(key);
        // The run computes only those uniform nodes that the program had from the start.
        if (made >= before && graph[made].uniform && !graph.constant(made)) {
            return std::nullopt;
        }
    }
    if (results.empty()) {
        return std::nullopt;
    }
    DefinedForm form;
    std::ranges::transform(results, std::back_inserter(form.results), [&](Node node) { return simpler[node]; });
    tested.insert(form.results.begin(), form.results.end());
    // A value need not be tested if its failure would show in another.
    const auto passes = [hasCaps](const Graph::Entry& entry) {
        return hasCaps ? passesInfinity(entry) : traitsOf(entry.op).passesNan;
    };
    std::vector<Node> operands;
    for (const Node node : tested) {
        if (passes(graph[node])) {
            operands.insert(operands.end(), graph[node].operands.begin(), graph[node].operands.end());
        }
    }
    std::ranges::for_each(graph.reachedFrom(operands, passes), [&](Node node) { tested.erase(node); });
    // The run computes no new uniform node, so a test has to start with a value that differs from cell to cell.
    std::vector<Node> terms(tested.begin(), tested.end());
    std::ranges::stable_partition(terms, [&](Node node) { return !graph[node].uniform; });
    if (graph[terms[0]].uniform) {
        return std::nullopt;
    }
    form.holds = hasCaps ? allFinite(graph, terms) : noneNan(graph, terms);
    return form;
}

void DefinedForm::write(IrWriter& ir, const IrWriter::Require& require) const {
    std::vector<Node> all = results;
    all.push_back(holds);
    ir.computeByRegisters(all);
    require(ir.all(ir.value(holds)));
}

}  // namespace tessera::rules
