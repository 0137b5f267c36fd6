#include "engine/analysis/translation/translation.h"

#include <algorithm>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "engine/analysis/translation/rule_printer.h"
#include "engine/analysis/translation/starting_values.h"
#include "engine/base/text.h"
#include "engine/base/value_text.h"

namespace tessera::analysis {
namespace {

using model::CellSpaceModel;
using Form = language::Function::Form;

/// A square neighbourhood is the union of the neighbourhoods of both parities, so it wakes cells that the lattice would
/// not. That does no harm if evaluating again with the same neighbours schedules nothing new.
bool spareWakeUpsAreHarmless(const CellSpaceModel& space, bool hasInputs) {
    std::set<double> delays;
    for (const model::RuleList& list : space.ruleLists) {
        for (const model::Rule& rule : list.rules) {
            const auto timed = [](const model::Expression& expression) {
                return expression.random || expression.calls(Form::Time);
            };
            if (list.hasEffects || !rule.variables.empty() || timed(rule.condition) ||
                std::ranges::any_of(rule.outputs, timed, &model::Assignment::value)) {
                return false;
            }
            if (const std::optional<double> delay = rule.delay.term().literal(); !rule.outputs.empty()) {
                delays.insert({delay.value_or(-1), delay.value_or(-2)});
            }
        }
    }
    return !hasInputs && !space.continuous && (space.delay == model::DelayKind::Inertial || delays.size() <= 1);
}

/// Writes a model out again, component by component, for square cells in plain CD++.
class Translator {
public:
    Translator(const std::shared_ptr<const model::Model>& model, std::string stem)
        : shared_(model),
          model_(*model),
          stem_(std::move(stem)),
          sections_(language::parseSections(model->text->modelText())) {
        language::substituteParameters(model->parameters, sections_);
    }

    Translation run() && {
        out("% {}, translated to square cells.\n",
            std::filesystem::path(model_.text->modelFile().path()).filename().string());
        for (model::ComponentId id = 0; id < model_.components.size(); ++id) {
            const model::Component& component = model_.components[id];
            out("\n[{}]\n", component.name);
            if (component.kind == model::Component::Kind::CellSpace) {
                writeSpace(id, model_.spaces[component.index]);
            } else {
                copySection(component);
            }
        }
        return std::move(result_);
    }

private:
    template <typename... Arguments>
    void out(fmt::format_string<Arguments...> format, Arguments&&... arguments) {
        result_.model += fmt::format(format, std::forward<Arguments>(arguments)...);
    }

    void warn(language::Span span, const std::string& message) {
        result_.warnings.push_back(model_.text->diagnostic(language::Severity::Warning, span, message));
    }

    void copySection(const model::Component& component) {
        const auto section = sections_.find(component.name);
        if (section == sections_.end()) {
            return;
        }
        if (section->second.find("state") != nullptr || section->second.find("plugin") != nullptr) {
            warn(component.span, "CD++ has no state graphs or plugins, so only Tessera runs the translation");
        }
        const auto* graph = component.kind == model::Component::Kind::Atomic
                                ? std::get_if<model::GraphModel>(&model_.atomics[component.index])
                                : nullptr;
        // A DEVS graph stays in its own file.
        graph = graph != nullptr && graph->translation.empty() ? graph : nullptr;
        if (graph != nullptr) {
            result_.model += printGraph(*graph);
        }
        for (const language::Entry& entry : section->second.entries) {
            if (graph != nullptr &&
                std::ranges::count(splitWords("state internal external let table series"), entry.key.text) > 0) {
                continue;
            }
            out("{} :", entry.key.text);
            for (const language::Word& word : entry.words) {
                // Only Tessera reads a time with a unit, so it is written in CD++'s form.
                const auto time = entry.key.text != "link" && isLetter(word.text.back()) && isDigit(word.text.front())
                                      ? parseTime(word.text)
                                      : std::nullopt;
                out(" {}", time ? formatTime(*time) : word.text);
            }
            out("\n");
        }
    }

    [[nodiscard]] static std::string listName(const CellSpaceModel& space, std::size_t list) {
        const bool twice = std::ranges::count(space.ruleLists, space.ruleLists[list].name, &model::RuleList::name) > 1;
        return fmt::format("{}-{}{}", space.name, space.ruleLists[list].name, twice ? fmt::format("-{}", list) : "");
    }

    void writeSpace(model::ComponentId id, const CellSpaceModel& space) {
        if (space.hasArrays()) {
            throw Untranslatable{space.span, "CD++ has no arrays of ports, attributes or variables"};
        }
        if (!std::ranges::all_of(space.attributes, &std::vector<const model::Table*>::empty,
                                 &model::Attribute::series)) {
            throw Untranslatable{space.span, "CD++ has no attributes that change with time"};
        }
        out("type : cell\ndim : {}\ndelay : {}\ndefaultDelayTime : {}\nborder : {}\n",
            formatCoordinates(space.shape.sizes()),
            space.delay == model::DelayKind::Inertial ? "inertial" : "transport",
            plainNumber(space.defaultDelay.milliseconds()), space.wrapped ? "wrapped" : "nowrapped");
        out("% CD++ ignores these two keys.\ndialect : {}\narithmetic : {}\n",
            space.dialect == model::Dialect::Classic ? "classic" : "4",
            space.arithmetic == model::Arithmetic::Cdpp ? "cdpp" : "standard");
        if (space.tolerance) {
            warn(space.span, fmt::format("CD++ ignores the key tolerance; give it -d{}", *space.tolerance));
            out("tolerance : {}\n", *space.tolerance);
        }
        std::set<Offset> offsets;
        for (const model::Neighbour& neighbour : space.neighbourhood) {
            offsets.insert({neighbour.even, neighbour.odd});
        }
        constexpr int neighboursPerLine = 8;
        for (int count = 0; const Offset& offset : offsets) {
            out("{}{}", count++ % neighboursPerLine == 0 ? "\nneighbors : " : " ", formatCoordinates(offset.steps));
        }
        out("\n");
        if (space.ports.size() > 1) {
            out("neighborPorts : {}\n", fmt::join(std::span(space.ports).subspan(1), " "));
        }
        const StartingValues start(shared_, model_.components[id].index);
        writeInitialValues(space, start);
        writeZones(space);
        const bool hasInputs = writeLinks(id, space);
        for (std::size_t list = 0; list < space.ruleLists.size(); ++list) {
            out("\n[{}]\n", listName(space, list));
            result_.model += printRules(space.ruleLists[list], space, start.withStandIn);
        }
        warnOfDraws(space);
        if (space.continuous || space.usesPolynomials) {
            warn(space.span, "CD++ has no derivatives or polynomials, so only Tessera runs the translation");
            out("\n[{}]\nquantum : {}\n", space.name, space.defaultQuantum);
        }
        if (!space.lattice.isSquare() && !spareWakeUpsAreHarmless(space, hasInputs)) {
            warn(space.span,
                 "on square cells, a cell is also woken by the neighbours that the other parity has. These rules could "
                 "notice that, "
                 "through the time, draws, variables, inputs or unequal transport delays, so compare the two runs with "
                 "'tessera error'");
        }
    }

    /// Warns if the translation may draw other random numbers. Draws are numbered in the order in which they are
    /// written, and expanding definitions changes that order.
    void warnOfDraws(const CellSpaceModel& space) {
        bool draws = false;
        bool defines = false;
        for (const model::RuleList& list : space.ruleLists) {
            forEachTerm(list, [&](const model::Term& term) {
                draws = draws || term.calls(Form::Random);
                defines = defines || term.kind == model::Term::Kind::Named;
            });
        }
        if (std::ranges::any_of(space.attributes, &model::Attribute::dependsOnSeed)) {
            warn(space.span,
                 "the translation has the attributes that the default seed gives, whatever seed it is run with");
        } else if (std::ranges::any_of(space.initialExpressions, model::dependsOnSeed,
                                       &model::InitialExpression::value)) {
            warn(space.span,
                 "the translation has the initial values that the default seed gives, whatever seed it is run with");
        } else if (draws && defines) {
            warn(space.span, "with the same seed, the translation may draw other numbers, from the same distributions");
        }
    }

    [[nodiscard]] std::string valueText(double value) const {
        return isTuple(value) ? describeValue(value, model_.tuples, 17) : plainNumber(value);
    }

    void writeInitialValues(const CellSpaceModel& space, const StartingValues& start) {
        const rules::CellLayout& layout = start.layout;
        const rules::CellPlanes& planes = start.planes;
        const auto bits = [](double value) { return std::bit_cast<std::uint64_t>(value); };
        const double fill = isTuple(space.initial.fill) ? planes.emitted[0][layout.first()] : space.initial.fill;
        std::string values;
        std::string variables;
        forEachCell(space.shape.all(), [&](const Coordinates& cell) {
            const rules::Slot slot = layout.slotOf(cell);
            if (bits(planes.emitted[0][slot]) != bits(fill)) {
                values += fmt::format("{} = {}\n", formatCoordinates(cell), valueText(planes.emitted[0][slot]));
            }
            std::string line;
            bool differs = false;
            for (std::size_t i = 0; i < start.variables.size(); ++i) {
                line += ' ' + plainNumber(planes.variables[i][slot]);
                differs = differs || bits(planes.variables[i][slot]) != bits(start.variables[i].second);
            }
            variables += differs ? fmt::format("{} ={}\n", formatCoordinates(cell), line) : "";
        });
        std::string fillText = valueText(fill);
        std::erase(fillText, ' ');
        out("initialValue : {}\n", fillText);
        for (const auto& [port, initial] : space.initialOfPort) {
            if (!initial.rasters.empty()) {
                throw language::DiagnosticError(model_.text->diagnostic(
                    language::Severity::Error, space.span,
                    "CD++ cannot give a port a raster of its own, so this model has no translation"));
            }
            warn(space.span, "CD++ starts all ports of a cell with one value, and ignores initialPortValue");
            out("initialPortValue : {} {}\n", space.ports[port], plainNumber(initial.fill));
            forEachCell(space.shape.all(), [&, index = port, usual = initial.fill](const Coordinates& cell) {
                if (const double value = planes.emitted[index][layout.slotOf(cell)]; !identicalNumbers(value, usual)) {
                    out("initialRange : ~{} {} {}\n", space.ports[index], formatCoordinates(cell), plainNumber(value));
                }
            });
        }
        for (const auto& [name, usual] : start.variables) {
            out("stateVariables : {}\nstateValues : {}\n", name, plainNumber(usual));
        }
        if (variables.find('?') != std::string::npos) {
            warn(space.span, "in CD++'s file of variables, '?' is read as 0");
        }
        addSideFile("initialCellsValue", space.name + ".val", values);
        addSideFile("initialVariablesValue", space.name + ".var", variables);
    }

    void addSideFile(std::string_view key, const std::string& suffix, const std::string& text) {
        if (!text.empty()) {
            result_.sideFiles[stem_ + '-' + suffix] = text;
            out("{} : {}-{}\n", key, stem_, suffix);
        }
    }

    void writeZones(const CellSpaceModel& space) {
        if (space.localTransition) {
            out("localTransition : {}\n", listName(space, *space.localTransition));
        }
        const auto zone = [&](std::size_t list, const Coordinates& first, const Coordinates& last) {
            out("zone : {} {{ {}..{} }}\n", listName(space, list), formatCoordinates(first), formatCoordinates(last));
        };
        const auto run = static_cast<std::size_t>(space.shape.sizes().back());
        for (std::size_t first = 0, end = 1; first < space.zoneOfCell.size(); first = end++) {
            while (end % run != 0 && space.zoneOfCell[end] == space.zoneOfCell[first]) {
                ++end;
            }
            if (space.zoneOfCell[first] != CellSpaceModel::noZone) {
                zone(space.zoneOfCell[first], space.shape.coordinatesOf({first}), space.shape.coordinatesOf({end - 1}));
            }
        }
        for (const model::Zone& listed : space.zones) {
            zone(listed.ruleList, listed.box.first, listed.box.last);
        }
    }

    /// Writes the space's ports and links. Returns true if a cell has an input.
    bool writeLinks(model::ComponentId id, const CellSpaceModel& space) {
        const auto nameOf = [&](const model::Port& port) {
            return port.cell ? port.name + '@' + space.cellName(*port.cell) : port.name;
        };
        bool hasInputs = false;
        for (const model::Port& port : model_.ports) {
            const bool input = port.direction == model::Direction::In;
            if (port.owner != id) {
                continue;
            }
            if (!port.cell) {
                out("{} : {}\n", input ? "in" : "out", port.name);
            }
            for (std::size_t i = 0; (input || port.cell) && i < port.targets.size(); ++i) {
                out("link : {} {}\n", nameOf(port), nameOf(model_.ports[port.targets[i]]));
            }
            if (port.transition) {
                out("portInTransition : {} {}\n", nameOf(port), listName(space, *port.transition));
            }
            hasInputs = hasInputs || (input && port.cell);
        }
        return hasInputs;
    }

    std::shared_ptr<const model::Model> shared_;
    const model::Model& model_;
    std::string stem_;
    language::Sections sections_;
    Translation result_;
};

}  // namespace

Translation translateToSquare(const std::shared_ptr<const model::Model>& model, const std::string& stem) {
    try {
        for (const model::CellSpaceModel& space : model->spaces) {
            if (space.lattice.graph() != nullptr || space.delay == model::DelayKind::Hybrid ||
                space.dialect == model::Dialect::Cadmium) {
                throw Untranslatable{space.span, "CD++ has no graphs, no hybrid delay and no dialect of Cadmium"};
            }
            if (space.steps || !space.inboxes.empty()) {
                throw Untranslatable{space.span, "CD++ has no cells that step together, and no inboxes"};
            }
        }
        if (!model->measures.stops.empty()) {
            throw Untranslatable{model->measures.quantities[model->measures.stops[0]].span,
                                 "CD++ has no condition to stop"};
        }
        return Translator(model, stem).run();
    } catch (const Untranslatable& part) {
        throw language::DiagnosticError(model->text->diagnostic(language::Severity::Error, part.span,
                                                                "the model has no translation: " + part.reason));
    }
}

}  // namespace tessera::analysis
