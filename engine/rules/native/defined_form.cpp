#include "engine/rules/native/defined_form.h"

#include <algorithm>

namespace tessera::rules {
namespace {

/// The roots and the nodes that they need, by way of the operations that `follows` accepts.
template <typename Follows>
std::set<Node> reachedFrom(const Graph& graph, std::vector<Node> roots, Follows follows) {
    std::set<Node> reached;
    while (!roots.empty()) {
        const Node node = roots.back();
        roots.pop_back();
        if (node != Graph::none && reached.insert(node).second && follows(graph[node])) {
            roots.insert(roots.end(), graph[node].operands.begin(), graph[node].operands.end());
        }
    }
    return reached;
}

}  // namespace

std::optional<DefinedForm> DefinedForm::of(Graph& graph, const std::vector<Node>& results) {
    if (std::ranges::any_of(results, [&](Node node) { return graph[node].calls; })) {
        return std::nullopt;
    }
    DefinedForm form;
    std::map<Node, Node> simpler{{Graph::none, Graph::none}};
    for (const Node node : reachedFrom(graph, results, [](const Graph::Entry& entry) { return !entry.uniform; })) {
        const Graph::Entry entry = graph[node];
        if (entry.op == Op::IsNan && graph[entry.operands[0]].op == Op::Load) {
            form.mustBeDefined.insert(entry.operands[0]);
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
    if (form.mustBeDefined.empty()) {
        return std::nullopt;
    }
    std::ranges::transform(results, std::back_inserter(form.results), [&](Node node) { return simpler[node]; });
    for (const Node node :
         reachedFrom(graph, form.results, [](const Graph::Entry& entry) { return traitsOf(entry.op).passesNan; })) {
        form.mustBeDefined.erase(node);
    }
    form.mustBeDefined.insert(form.results.begin(), form.results.end());
    return form;
}

}  // namespace tessera::rules
