#include "engine/model/components/structure_builder.h"

#include <fmt/format.h>

#include "engine/base/text.h"
#include "engine/model/components/atomic_builder.h"
#include "engine/model/components/cell_space_builder.h"
#include "engine/model/components/graph_builder.h"
#include "engine/model/components/timing.h"
#include "engine/model/components/wiring.h"
#include "engine/model/reading/key_reader.h"
#include "engine/model/reading/keys.h"

namespace tessera::model {
namespace {

using language::Section;
using language::Word;

constexpr int deepestNesting = 200;
/// Without a limit, a few nested sections could stand for more components than any memory holds.
constexpr int mostRepeats = 100'000;

/// Walks down from `[top]`, and builds each component and its links.
class StructureBuilder {
public:
    explicit StructureBuilder(const LoadContext& context)
        : context_(context), model_(context.model), wiring_(context) {}

    void run() {
        const Section* top = context_.findSection("top");
        if (top == nullptr) {
            context_.reporter.error({},
                                    "the model has no [top] section; start it with '[top]' and 'components : NAME'");
            return;
        }
        if (const auto choice = model_.semantics.followsPublishedRuns()
                                    ? KeyReader(*top, context_.reporter).choice("cdppBugs", {"off", "on"})
                                    : std::nullopt) {
            model_.cdppBugs = *choice == 1;
        }
        addCoupled(*top, std::nullopt, 0);
        wiring_.checkForLoops();
        chooseTiming(context_);
    }

private:
    ComponentId addComponent(const Word& name, Component::Kind kind, std::optional<ComponentId> parent,
                             std::size_t index) {
        model_.components.push_back({name.text, name.span, kind, parent, index});
        return model_.components.size() - 1;
    }

    void addCoupled(const Section& section, std::optional<ComponentId> parent, int depth) {
        const ComponentId id = addComponent(section.name, Component::Kind::Coupled, parent, 0);
        const KeyReader keys(section, context_.reporter);
        keys.checkKeys(coupledKeys);
        keys.require("components", "the models that it is made of");
        wiring_.declarePorts(id, section);
        for (const Word& component : keys.names("components")) {
            if (!addChild(component, id, depth + 1)) {
                wiring_.ignoreModel(component.text.substr(0, component.text.find('@')));
            }
        }
        wiring_.addLinks(id, section);
    }

    /// Why a component cannot have this name. Two coupled models may each have a component of the same name; those are
    /// two components that share a section.
    std::string whyTaken(const std::string& name, ComponentId parent) {
        for (std::optional<ComponentId> outer = parent; outer; outer = model_.components[*outer].parent) {
            if (model_.components[*outer].name == name) {
                return " is already a component, and cannot be a part of itself";
            }
        }
        std::set<ComponentId>& parents = parentsOf_[name];
        if (!parents.insert(parent).second) {
            return fmt::format(" is already a component of [{}]", model_.components[parent].name);
        }
        if (parents.size() > 1 && std::ranges::count(model_.spaces, name, &CellSpaceModel::name) > 0) {
            return " is already a component; a cell model can be used only once, so copy its section under another "
                   "name";
        }
        return parents.size() > 1 && ++repeats_ > mostRepeats
                   ? fmt::format(" is already a component; a model may repeat at most {} components", mostRepeats)
                   : "";
    }

    bool addChild(const Word& word, ComponentId parent, int depth) {
        const auto at = static_cast<std::uint32_t>(std::min(word.text.find('@'), word.text.size()));
        const Word name{word.text.substr(0, at), {word.span.begin, word.span.begin + at}};
        if (const std::string why = whyTaken(name.text, parent); !why.empty()) {
            context_.reporter.error(name.span, quote(name.text) + why);
            return false;
        }
        context_.parent = parent;
        if (at < word.text.size()) {
            return !context_.options.cellsOnly &&
                   addAtomic(
                       name,
                       buildAtomic(name, {word.text.substr(at + 1), {name.span.end + 1, word.span.end}}, context_),
                       parent);
        }
        const Section* section = context_.requireSection(name);
        if (section == nullptr) {
            return false;
        }
        if (const auto type = KeyReader(*section, context_.reporter).word("type"); type && type->text == "graph") {
            return addAtomic(section->name, buildGraph(*section, context_), parent);
        }
        if (section->find("type") != nullptr ||
            (section->find("components") == nullptr &&
             (section->find("dim") != nullptr || section->find("width") != nullptr ||
              section->find("use") != nullptr))) {
            return addCellSpace(*section, parent);
        }
        if (depth > deepestNesting) {
            context_.reporter.error(name.span,
                                    fmt::format("coupled models may nest at most {} levels deep", deepestNesting));
            return false;
        }
        addCoupled(*section, parent, depth);
        return true;
    }

    bool addAtomic(const Word& name, const std::optional<BuiltAtomic>& built, ComponentId parent) {
        if (!built) {
            return false;
        }
        const ComponentId id = addComponent(name, Component::Kind::Atomic, parent, model_.atomics.size());
        model_.atomics.push_back(built->model);
        for (const std::string& port : built->inputs) {
            wiring_.port(id, std::nullopt, port, Direction::In);
        }
        for (const std::string& port : built->outputs) {
            wiring_.port(id, std::nullopt, port, Direction::Out);
        }
        return true;
    }

    bool addCellSpace(const Section& written, ComponentId parent) {
        auto built = buildCellSpace(written, context_);
        if (!built) {
            context_.lacksSpaces = true;
            return false;
        }
        // The section is looked up again, because the space's modules may have added ports and links.
        const Section& section = *context_.findSection(written.name.text);
        const ComponentId id = addComponent(section.name, Component::Kind::CellSpace, parent, model_.spaces.size());
        model_.spaces.push_back(std::move(built->space));
        wiring_.declarePorts(id, section);
        wiring_.addLinks(id, section);
        wiring_.attachInputFunctions(id, built->inputFunctions);
        wiring_.checkPortsOfRules(id);
        return true;
    }

    const LoadContext& context_;
    Model& model_;
    Wiring wiring_;
    std::map<std::string, std::set<ComponentId>> parentsOf_;
    int repeats_ = 0;
};

}  // namespace

void buildStructure(const LoadContext& context) {
    StructureBuilder(context).run();
}

}  // namespace tessera::model
