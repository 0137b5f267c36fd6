#pragma once

#include <map>
#include <set>
#include <tuple>

#include "engine/model/components/cell_space_builder.h"
#include "engine/model/reading/load_context.h"

namespace tessera::model {

/// Builds a model's ports and the links between them.
class Wiring {
public:
    explicit Wiring(const LoadContext& context) : context_(context), model_(context.model) {}

    /// Finds a port, or creates it.
    PortId port(ComponentId owner, std::optional<CellIndex> cell, const std::string& name, Direction direction);
    /// Creates the ports of the keys `in` and `out`.
    void declarePorts(ComponentId owner, const language::Section& section);
    /// Adds the section's links. The children of `owner` are built by now.
    void addLinks(ComponentId owner, const language::Section& section);
    void attachInputFunctions(ComponentId space, const std::vector<InputFunction>& functions);
    /// Warns of `send` and `portValue` on ports that no cell of the space has.
    void checkPortsOfRules(ComponentId space) const;
    /// Reports links along which a message would circle without reaching a model that handles it.
    void checkForLoops() const;

    /// Drops the links to a model that could not be built, without a message: the model's own error says enough.
    void ignoreModel(const std::string& name) { ignored_.insert(name); }

private:
    using Key = std::tuple<ComponentId, Direction, std::optional<CellIndex>, std::string>;

    /// The ports that one end of a link names. `direction` is the direction of a child's port at this end; the owner's
    /// own port has the opposite one.
    std::vector<PortId> endpoints(ComponentId owner, const language::Word& word, Direction direction);
    std::vector<PortId> declaredPort(ComponentId component, const language::Word& word, Direction direction);
    /// The cells of `port@space(i,j)` or `port@space(i,j)..(k,l)`.
    [[nodiscard]] std::vector<CellIndex> cellsOf(ComponentId space, const language::Word& word) const;
    [[nodiscard]] std::vector<std::string> portNames(ComponentId component, Direction direction, bool ofCells) const;

    const LoadContext& context_;
    Model& model_;
    std::map<Key, PortId> ids_;
    /// The components, keyed by parent and name.
    std::map<std::pair<std::optional<ComponentId>, std::string>, ComponentId> components_;
    std::map<std::pair<PortId, PortId>, language::Span> links_;
    std::set<std::string> ignored_;
};

}  // namespace tessera::model
