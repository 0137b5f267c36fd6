#include "engine/model/components/timing.h"

#include <algorithm>

#include "engine/plugin/tessera/plugin.h"

namespace tessera::model {
namespace {

bool usesClassFrom(const Model& model, plugin::Origin origin) {
    return std::ranges::any_of(model.atomics, [=](const AtomicModel& atomic) {
        const auto* fromPlugin = std::get_if<PluginModel>(&atomic);
        return fromPlugin != nullptr && fromPlugin->atomicClass->origin == origin;
    });
}

bool offersClassFrom(const Extensions* extensions, plugin::Origin origin) {
    return extensions != nullptr &&
           std::ranges::count(extensions->atomics(), origin, &Extensions::AtomicClass::origin) > 0;
}

/// True if the model has only components and features that classic CD++ has.
bool couldBeClassic(const Model& model) {
    const auto later = [](const AtomicModel& atomic) {
        return std::holds_alternative<QssModel>(atomic) || std::holds_alternative<GraphModel>(atomic) ||
               std::holds_alternative<PluginModel>(atomic);
    };
    const auto tesserasOwn = [](const CellSpaceModel& space) {
        return space.continuous || (space.arithmetic == Arithmetic::Standard && space.dialectGuessed);
    };
    return !model.version4 && std::ranges::none_of(model.atomics, later) &&
           std::ranges::none_of(model.spaces, tesserasOwn);
}

std::vector<language::Word> selectOf(const LoadContext& context, const Component& component) {
    const language::Section* section = context.findSection(component.name);
    return section != nullptr && component.kind == Component::Kind::Coupled ? section->words("select")
                                                                            : std::vector<language::Word>();
}

/// Adds components to Model::turns. Within each coupled model, the components that `select` names come first, and then
/// the others as they are listed.
void addTurns(const LoadContext& context, std::vector<std::vector<ComponentId>>& children, ComponentId id) {
    Model& model = context.model;
    if (model.components[id].kind != Component::Kind::Coupled) {
        model.turns.push_back(id);
        return;
    }
    const std::vector<language::Word> select = selectOf(context, model.components[id]);
    std::ranges::stable_sort(children[id], {}, [&](ComponentId child) {
        return std::ranges::find(select, model.components[child].name, &language::Word::text) - select.begin();
    });
    for (const ComponentId child : children[id]) {
        addTurns(context, children, child);
    }
}

}  // namespace

bool hasParallelClasses(const Extensions* extensions) {
    return offersClassFrom(extensions, plugin::Origin::ParallelCdpp);
}

bool hasClassicClasses(const Model& model) {
    return usesClassFrom(model, plugin::Origin::ClassicCdpp) ||
           std::ranges::any_of(model.atomics, [](const AtomicModel& atomic) {
               const auto* graph = std::get_if<GraphModel>(&atomic);
               return graph != nullptr && graph->isDevsGraph;
           });
}

void chooseTiming(const LoadContext& context) {
    Model& model = context.model;
    model.version4 =
        std::ranges::count(model.spaces, Dialect::Classic, &CellSpaceModel::dialect) < std::ssize(model.spaces) ||
        usesClassFrom(model, plugin::Origin::ParallelCdpp);
    const bool selects = std::ranges::any_of(
        model.components, [&](const Component& component) { return !selectOf(context, component).empty(); });
    // Built-in atomic models alone do not show which generation of CD++ the model is for.
    const bool besideClassicClasses =
        model.semantics.followsPublishedRuns() && offersClassFrom(model.extensions.get(), plugin::Origin::ClassicCdpp);
    const bool meantAsClassic =
        !model.spaces.empty() || selects || besideClassicClasses || context.options.dialect == Dialect::Classic;
    const bool classic = hasClassicClasses(model) || (meantAsClassic && couldBeClassic(model));
    if (!classic || context.options.dialect > Dialect::Classic || !model.semantics.takesClassicTurns()) {
        return;
    }
    std::vector<std::vector<ComponentId>> children(model.components.size());
    for (ComponentId id = 1; id < model.components.size(); ++id) {
        children[*model.components[id].parent].push_back(id);
    }
    addTurns(context, children, Model::top);
}

}  // namespace tessera::model
