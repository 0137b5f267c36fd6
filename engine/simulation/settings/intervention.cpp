#include "engine/simulation/settings/intervention.h"

#include <fmt/format.h>

#include "engine/base/setting_values.h"
#include "engine/base/text.h"
#include "engine/base/value_text.h"
#include "engine/model/model.h"
#include "engine/simulation/settings/run_settings.h"

namespace tessera::simulation {

Intervention Intervention::parse(const std::string& text) {
    const auto at = text.find('@');
    if (at != std::string::npos && toLower(text.substr(at)) == "@step") {
        return {intervalValue(text.substr(0, at))};
    }
    const auto equals = text.rfind('=');
    const bool whole = at < equals && equals != std::string::npos;
    const std::optional<double> value = parseScalar(whole ? text.substr(equals + 1) : "");
    const std::string target = value ? text.substr(at + 1, equals - at - 1) : "";
    const auto open = target.find('(');
    const auto close = target.rfind(')');
    const bool bracketed = open > 0 && open < close && close != std::string::npos &&
                           (close + 1 == target.size() || target[close + 1] == '~');
    if (target.empty() || (open != std::string::npos && !bracketed)) {
        throw SettingError("expected TIME@PORT=VALUE or TIME@SPACE(i,j)=VALUE, but found " + quote(text));
    }
    const Time time = intervalValue(text.substr(0, at));
    if (!bracketed) {
        return {.time = time, .port = toLower(target), .value = *value};
    }
    const std::string cells = target.substr(open, close + 1 - open);
    const Box box = parseBox(cells).value_or(Box());
    const bool coordinates = box.first.size() > 1;
    return {time,
            toLower(target.substr(0, open)),
            coordinates ? box : Box(),
            close + 1 == target.size() ? "out" : elementName(toLower(target.substr(close + 2))),
            *value,
            coordinates ? "" : cells};
}

std::string Intervention::text() const {
    if (endsSteps()) {
        return formatTime(time) + "@step";
    }
    const std::string target = space.empty() ? port : space + place() + (port == "out" ? std::string() : '~' + port);
    return fmt::format("{}@{}={}", formatTime(time), target, std::isnan(value) ? "?" : fmt::format("{}", value));
}

std::optional<Intervention> landingOn(Time stop, const model::Model& model, const RunSettings& settings) {
    return (model.cutsSteps() || settings.increments.method == IncrementSettings::Method::Leap) && stop > Time() &&
                   !stop.isInfinite()
               ? std::optional(Intervention{stop})
               : std::nullopt;
}

InterventionTarget targetOf(const Intervention& intervention, const model::Model& model) {
    if (intervention.endsSteps()) {
        return {};
    }
    if (intervention.space.empty()) {
        const auto port = std::ranges::find_if(model.ports, [&](const model::Port& each) {
            return each.owner == model::Model::top && each.direction == model::Direction::In &&
                   each.name == intervention.port;
        });
        if (port == model.ports.end()) {
            throw SettingError("[top] has no input port " + quote(intervention.port));
        }
        return {std::nullopt, static_cast<std::size_t>(port - model.ports.begin())};
    }
    const auto component = std::ranges::find(model.components, intervention.space, &model::Component::name);
    if (component == model.components.end() || component->kind != model::Component::Kind::CellSpace) {
        throw SettingError("the model has no cell space " + quote(intervention.space));
    }
    const model::CellSpaceModel& space = model.spaces[component->index];
    const std::size_t port = std::ranges::find(space.ports, intervention.port) - space.ports.begin();
    if (port == space.ports.size()) {
        const bool attribute = std::ranges::count(space.attributes, intervention.port, &model::Attribute::name) > 0;
        const auto element = std::ranges::find(space.ports, intervention.port, arrayNameIn);
        if (element != space.ports.end()) {
            throw SettingError(fmt::format("{} is an array; set one of its elements, such as {}",
                                           quote(intervention.port), quote(*element)));
        }
        throw SettingError(fmt::format("the cells of [{}] have no port {}{}", space.name, quote(intervention.port),
                                       attribute ? "; an attribute cannot be set" : ""));
    }
    const std::string written = intervention.place();
    const std::vector<Box> cells = space.lattice.find(written);
    if (const CellGraph* graph = space.lattice.graph(); graph != nullptr && cells.empty()) {
        throw SettingError(fmt::format("in [{}], {}", space.name, graph->names.whyUnknown(written)));
    }
    if (cells.empty() || !space.shape.contains(cells[0].first) || !space.shape.contains(cells[0].last)) {
        throw SettingError(
            fmt::format("{} is not within [{}], which is {}", written, space.name, formatBox(space.shape.all())));
    }
    return {component - model.components.begin(), port};
}

}  // namespace tessera::simulation
