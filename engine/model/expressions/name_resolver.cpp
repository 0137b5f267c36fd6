#include "engine/model/expressions/name_resolver.h"

#include <algorithm>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "engine/base/text.h"
#include "engine/formats/tables/dates.h"
#include "engine/language/whole_numbers.h"
#include "engine/model/geometry/ground.h"
#include "engine/model/geometry/neighbourhood_reader.h"

namespace tessera::model {
namespace {

using language::SyntaxNode;
using Kind = Term::Kind;
using Form = language::Function::Form;

}  // namespace

language::Fix standardArithmetic(const CellSpaceModel& space) {
    return language::Fix::adding(space.name, "arithmetic : standard", true);
}

std::string whyNoColumn(const std::string& name, const std::vector<std::string>& columns) {
    constexpr std::size_t mostListed = 12;
    const std::size_t dot = name.find('.');
    const std::string guess = suggestion(name.substr(dot + 1), columns);
    return fmt::format(
        "{} has no column {}{}", quote(name.substr(0, dot)), quote(name.substr(dot + 1)),
        !guess.empty() ? guess
                       : fmt::format("; it has {}{}",
                                     fmt::join(std::span(columns).first(std::min(mostListed, columns.size())), ", "),
                                     columns.size() > mostListed ? " and more" : ""));
}

NameResolver::NameResolver(CellSpaceModel& space, const language::Reporter& reporter)
    : space_(space), reporter_(reporter) {
    for (const Neighbour& neighbour : space.neighbourhood) {
        origin_ = neighbour.isOrigin() ? static_cast<std::uint32_t>(neighbours_.size()) : origin_;
        neighbours_.emplace(neighbour, neighbours_.size());
    }
    for (std::size_t layer = 0; layer < space.layerCount(); ++layer) {
        layers_.emplace(space.layerName(layer), layer);
    }
    for (std::size_t variable = 0; variable < space.variables.size(); ++variable) {
        variables_.emplace(space.variables[variable].name, variable);
    }
}

Term NameResolver::term(const SyntaxNode& node, std::optional<double> literal) {
    Term result{.operands = node.operands, .number = node.number, .span = node.span};
    const bool cdpp = space_.arithmetic == Arithmetic::Cdpp;
    switch (node.kind) {
        case SyntaxNode::Kind::Literal:
            result.number = cdpp && !keepsLiterals ? singlePrecision(node.number) : node.number;
            break;
        case SyntaxNode::Kind::Constant:
            if (!cdpp && node.number == std::numeric_limits<double>::max()) {
                result.number = std::numeric_limits<double>::infinity();
            }
            break;
        case SyntaxNode::Kind::Cell:
        case SyntaxNode::Kind::NumberedCell: return neighbour(node);
        case SyntaxNode::Kind::Self: return read(origin_, node);
        case SyntaxNode::Kind::Column: return column(node);
        case SyntaxNode::Kind::Variable:
            if (const auto variable = find(node.name, false)) {
                return {.kind = Kind::Variable, .variable = *variable, .span = node.span};
            }
            return undeclared(node.span, 0, node.name, false);
        case SyntaxNode::Kind::Operation:
            result.kind = Kind::Operation;
            result.operation = node.operation;
            break;
        case SyntaxNode::Kind::Call: return call(node, literal);
        case SyntaxNode::Kind::Tuple: result.kind = Kind::Tuple; break;
        case SyntaxNode::Kind::Element:
            result.kind = Kind::Element;
            result.element = static_cast<std::uint32_t>(node.number);
            break;
        default: assert(false);
    }
    return result;
}

std::uint32_t NameResolver::reach(const Neighbour& neighbour) {
    const auto [found, added] = neighbours_.emplace(neighbour, space_.neighbourhood.size());
    if (added) {
        space_.neighbourhood.push_back(neighbour);
    }
    return found->second;
}

std::optional<std::uint32_t> NameResolver::placeOf(const SyntaxNode& node) const {
    if (node.kind == SyntaxNode::Kind::Self || space_.lattice.graph() != nullptr) {
        return node.offset.isOrigin() ? std::optional(origin_) : std::nullopt;
    }
    const Coordinates layers = node.offset.steps.empty() ? Coordinates(space_.shape.axes() - 2, 0) : node.offset.steps;
    const auto wanted = node.kind == SyntaxNode::Kind::NumberedCell
                            ? numberedNeighbour(space_, static_cast<int>(node.number), layers)
                            : Neighbour{node.offset, node.offset};
    const auto found = wanted ? neighbours_.find(*wanted) : neighbours_.end();
    return found != neighbours_.end() ? std::optional(found->second) : std::nullopt;
}

Term NameResolver::neighbour(const SyntaxNode& node) {
    if (const auto place = placeOf(node)) {
        return read(*place, node);
    }
    if (space_.lattice.graph() != nullptr) {
        return refuse(node.span, 0,
                      "the neighbours of a graph have no offsets, unless it is a scenario's grid of two axes; go over "
                      "them, as in sum(n for n)");
    }
    if (node.kind == SyntaxNode::Kind::NumberedCell) {
        return fault(node.span, 0,
                     fmt::format("{} is not among the neighbors of [{}]; a {} cell has [0] to [{}]",
                                 reporter_.text().text(node.span), space_.name, space_.lattice.name(),
                                 space_.lattice.edgeSteps(0).size()));
    }
    const std::string text = formatCoordinates(node.offset.steps);
    if (node.offset.steps.size() != space_.shape.axes()) {
        return fault(node.span, 0,
                     fmt::format("{} needs {} coordinates, as [{}] has", text, space_.shape.axes(), space_.name));
    }
    return fault(node.span, 0, fmt::format("{} is not among the neighbors of [{}]", text, space_.name),
                 language::Fix::adding(space_.name, "neighbors : " + text));
}

const NamedArray* NameResolver::arrayNamed(const std::string& name, bool port) {
    const auto [known, added] = arrays_.try_emplace({name, port});
    if (added) {
        const auto exists = [&](const std::string& each) {
            return port ? layers_.contains(each) || edgeColumn(each) != nullptr : variables_.contains(each);
        };
        known->second = findArray(name, exists);
        if (!known->second && space_.lattice.graph() != nullptr) {
            known->second = findArray(name, exists, '_');
        }
    }
    return known->second && known->second->elements[0] != name ? &*known->second : nullptr;
}

void NameResolver::checkRows(const Table& table, const SyntaxNode& node) const {
    if (std::ranges::any_of(table.keys, [](double key) { return key != std::floor(key); })) {
        reporter_.warning(node.span,
                          fmt::format("the first column of {}, {}, is taken as its keys and puts the rows in order, "
                                      "but has fractions; start the file with a column 0, 1, 2, ...",
                                      table.name, quote(table.columns[0].name)));
    }
    for (const Table::Column& column : table.columns) {
        const auto missing = std::ranges::find_if(column.values, [](double value) { return std::isnan(value); });
        if (missing != column.values.end() &&
            (node.name == table.name || node.name == table.name + '.' + column.name)) {
            reporter_.warning(
                node.span,
                fmt::format("the array has a ?, because {}.{} has no value for the key {}", table.name, column.name,
                            table.keys[static_cast<std::size_t>(missing - column.values.begin())]));
            return;
        }
    }
}

const Table* NameResolver::tableOf(const SyntaxNode& node) const {
    const auto found = std::ranges::find(space_.tables, node.name.substr(0, node.name.find('.')), &Table::name);
    return found != space_.tables.end() ? found->get() : nullptr;
}

Term NameResolver::read(std::uint32_t index, const SyntaxNode& node) {
    if (space_.neighbourhood.empty()) {
        return refuse(node.span, 0,
                      "a state graph has no cells; it reads its $variables, and its inputs with portValue");
    }
    return withPort(space_.about(index, {.kind = Kind::Read, .span = node.span}), node);
}

Term NameResolver::withPort(Term term, const SyntaxNode& node) {
    const auto found = layers_.find(node.name);
    if (const EdgeColumn* edges = found == layers_.end() && term.kind == Kind::Read ? edgeColumn(node.name) : nullptr) {
        return space_.about(term.neighbour, {.kind = Kind::Edge, .edges = edges, .span = node.span});
    }
    if (found == layers_.end()) {
        // CD++ calls `out` neighborChange where it arrives.
        return node.name.empty() || node.name == "neighborchange"
                   ? term
                   : undeclared(node.span, node.operands, node.name, true);
    }
    const std::uint32_t layer = found->second;
    if (layer >= space_.ports.size() && layer - space_.ports.size() >= attributesSet) {
        return refuse(node.span, node.operands,
                      fmt::format("the attribute {} is not set yet; an attribute can read only those written before it",
                                  quote(node.name)));
    }
    term.layer = layer;
    return term;
}

const EdgeColumn* NameResolver::edgeColumn(const std::string& name) const {
    if (const CellGraph* graph = space_.lattice.graph()) {
        for (const EdgeColumn& column : graph->columns) {
            if (name == column.name || name == "edge_" + column.name) {
                return &column;
            }
        }
    }
    return nullptr;
}

Term NameResolver::measure(std::uint32_t level, const SyntaxNode& node) {
    using Measure = CellGraph::Measure;
    static const std::map<Form, Measure> measures{{Form::East, Measure::East},
                                                  {Form::North, Measure::North},
                                                  {Form::Distance, Measure::Distance},
                                                  {Form::MapX, Measure::X},
                                                  {Form::MapY, Measure::Y}};
    const CellGraph& graph = *space_.lattice.graph();
    const Form form = node.function->form;
    const bool isWeight = form == Form::Weight || form == Form::EdgeLength;
    if (!isWeight && graph.places.centres.empty()) {
        return refuse(
            node.span, 0,
            fmt::format("{} needs cells with places: shapes, or fields x and y, or lon and lat", node.function->name));
    }
    return space_.about(level, {.kind = Kind::Edge,
                                .edges = isWeight ? graph.columns.data() : &graph.measure(measures.at(form)),
                                .span = node.span});
}

Term NameResolver::coordinate(std::optional<double> axis, const SyntaxNode& node) {
    const std::vector<EdgeColumn>& axes = space_.lattice.graph()->axes;
    if (axis >= 0 && axis < static_cast<double>(axes.size())) {
        return {.kind = Kind::Edge, .edges = &axes[static_cast<std::size_t>(axis.value_or(0))], .span = node.span};
    }
    return refuse(node.span, axis ? 0 : 1,
                  axes.empty()
                      ? "the cells of this graph have names, and no axes; a field, mapX or mapY can tell them apart"
                      : fmt::format("in a graph, cellPos takes a plain number from 0 to {}", axes.size() - 1));
}

Term NameResolver::column(const SyntaxNode& node) {
    const std::size_t dot = node.name.find('.');
    const std::string name = node.name.substr(0, dot);
    const Table* found = tableOf(node);
    std::vector<std::string> names;
    if (found == nullptr) {
        std::ranges::transform(space_.tables, std::back_inserter(names), &Table::name);
        return refuse(
            node.span, node.operands,
            fmt::format("[{}] has no table or series {}{}", space_.name, quote(name), suggestion(name, names)));
    }
    const Table& table = *found;
    const auto column = std::ranges::find(table.columns, node.name.substr(dot + 1), &Table::Column::name);
    if (table.columns.empty()) {
        // Its file could not be read, which has been reported.
        return {.kind = Kind::Fault, .operands = node.operands, .text = intern(name), .span = node.span};
    }
    if (column == table.columns.end()) {
        std::ranges::transform(table.columns, std::back_inserter(names), &Table::Column::name);
        return refuse(node.span, node.operands, whyNoColumn(node.name, names));
    }
    if (table.isSeries() && node.operands > 0) {
        return refuse(
            node.span, node.operands,
            fmt::format("{} is a series, which gives its present value; write {} with no key", quote(name), node.name));
    }
    if (const auto& flaw = column->flaw; flaw && reported_.emplace(node.span.begin, node.span.end).second) {
        language::Diagnostic problem = *flaw;
        problem.notes.push_back({reporter_.text().locate(node.span), "in the column that is read here"});
        reporter_.diagnostics().add(std::move(problem));
    }
    return {.kind = Kind::Column, .operands = node.operands, .column = &*column, .span = node.span};
}

std::array<double, 2> NameResolver::geometry(std::uint32_t index, const SyntaxNode& node) {
    const Form form = node.function->form;
    if (form == Form::Weight) {
        return {1, 1};
    }
    const Ground ground(space_);
    if (space_.grid && space_.grid->transform) {
        doubt(node, ground.metresWarning());
    }
    const auto ofParity = [&](int parity) {
        if (form == Form::EdgeLength) {
            return ground.edgeLength(space_.neighbourhood[index], parity);
        }
        const auto [east, north, distance] = ground.displacement(space_.neighbourhood[index], parity);
        return form == Form::Distance ? distance : form == Form::East ? east : north;
    };
    return {ofParity(0), ofParity(1)};
}

Term NameResolver::call(const SyntaxNode& node, std::optional<double> literal) {
    Term result{.kind = Kind::Call,
                .operands = node.operands,
                .function = node.function,
                .span = node.span,
                .implied = node.implied};
    if (&space_.semantics.maths() == &systemMaths) {
        result.function = language::withSystemMaths(node.function);
    }
    switch (node.function->form) {
        case Form::CellSpacing: return length(node);
        case Form::StateCount: return withPort(result, node);
        case Form::Measure: result.text = static_cast<std::uint32_t>(node.number); break;
        case Form::Post: return post(result, node);
        case Form::CellNumber: return cellNumber(result, node);
        case Form::StepLength:
            if (!space_.steps && !isInSeries) {
                return refuse(node.span, 0,
                              fmt::format("dt is the step of cells that step together, and [{}] has no key 'every'",
                                          space_.name));
            }
            break;
        case Form::WalkingDistance:
            return refuse(node.span, 2, "walkingDistance has to be all of an attribute's expression");
        case Form::CellPosition:
            if (literal && (*literal < 0 || *literal >= static_cast<double>(space_.shape.axes()))) {
                return fault(node.span, 1,
                             fmt::format("the axes of [{}] are 0 to {}", space_.name, space_.shape.axes() - 1));
            }
            break;
        case Form::PortValue:
            if (node.name == "thisport" && !inputFunction) {
                return fault(node.span, 0, "thisPort has a meaning only in the rules of a portInTransition");
            }
            result.text = node.name == "thisport" ? Term::thisPort : intern(node.name);
            break;
        case Form::Send:
            if (node.name == "out") {
                return fault(node.span, 1, "send cannot use 'out', which carries the cell's own value");
            }
            result.text = intern(node.name);
            break;
        default:
            if (node.function->name == "power" && literal && !language::isWhole(*literal) &&
                space_.arithmetic == Arithmetic::Cdpp && reported_.emplace(node.span.begin, node.span.end).second) {
                reporter_.warning(node.span,
                                  "power gives ? for an exponent that is not whole, as in CD++; use root, or "
                                  "'arithmetic : standard'",
                                  standardArithmetic(space_));
            }
    }
    return result;
}

Term NameResolver::post(Term call, const SyntaxNode& node) {
    const auto inbox = std::ranges::find(space_.inboxes, find(node.name, false).value_or(UINT32_MAX), &Inbox::variable);
    if (inbox == space_.inboxes.end()) {
        return refuse(node.span, node.operands,
                      fmt::format("{} is no inbox of [{}]; declare one as in 'inbox : ${} sum'", quote(node.name),
                                  space_.name, node.name));
    }
    call.text = static_cast<std::uint32_t>(inbox - space_.inboxes.begin());
    return call;
}

Term NameResolver::cellNumber(const Term& call, const SyntaxNode& node) {
    const CellGraph* graph = space_.lattice.graph();
    if (node.name.empty() && (graph == nullptr || node.operands == 0) && !space_.neighbourhood.empty()) {
        return call;
    }
    if (graph == nullptr || node.name.empty()) {
        return refuse(
            node.span, node.operands,
            "the cells of a graph are found by cellNamed, and those of a lattice by cellOffset, cellAway or cellAt");
    }
    const auto cell = graph->names.find(node.name);
    return cell ? Term{.number = static_cast<double>(*cell), .span = node.span}
                : refuse(node.span, 0, graph->names.whyUnknown(node.name));
}

Term NameResolver::length(const SyntaxNode& node) {
    const std::string_view name = node.function->name;
    if (name == "trueNorth") {
        return {.number = Ground(space_).trueNorth(), .span = node.span};
    }
    if (name == "startDay") {
        return {.number = space_.start ? formats::dayOfYear(*space_.start) : undefined, .span = node.span};
    }
    if (name.starts_with("map")) {
        const Bounds bounds = Ground(space_).bounds();
        return {.number = name == "mapWest"    ? bounds.least.x
                          : name == "mapEast"  ? bounds.greatest.x
                          : name == "mapSouth" ? bounds.least.y
                                               : bounds.greatest.y,
                .span = node.span};
    }
    if (const CellGraph* graph = space_.lattice.graph()) {
        if (name == "cellArea" && !graph->places.squares) {
            SyntaxNode area = node;
            area.name = "area";
            return layers_.contains(area.name)
                       ? read(origin_, area)
                       : refuse(node.span, 0,
                                "the cells of a graph have an area only if they have polygons or a field 'area'");
        }
        return graph->places.squares
                   ? Term{.number = 1, .span = node.span}
                   : refuse(node.span, 0, "the cells of a graph have no one spacing; use distance(n)");
    }
    const Ground ground(space_);
    doubt(node, name == "cellSpacing" ? ground.spacingWarning() : ground.metresWarning());
    return {.number = name == "cellSpacing" ? ground.spacing()
                      : name == "cellArea"  ? ground.cellArea()
                      : name == "cellWidth" ? ground.pitch().x
                                            : ground.pitch().y,
            .span = node.span};
}

void NameResolver::doubt(const SyntaxNode& node, const std::string& reason) {
    if (!reason.empty() && doubts_.insert(reason).second) {
        reporter_.warning(node.span,
                          fmt::format("{} is not one true length in metres here: {}", node.function->name, reason));
    }
}

Term NameResolver::refuse(language::Span span, std::uint32_t operands, const std::string& message) {
    if (reported_.emplace(span.begin, span.end).second) {
        reporter_.error(span, message);
    }
    return fault(span, operands, message);
}

Term NameResolver::fault(language::Span span, std::uint32_t operands, const std::string& message, language::Fix fix) {
    if (reported_.emplace(span.begin, span.end).second) {
        isStrict ? reporter_.error(span, message, std::move(fix)) : reporter_.warning(span, message, std::move(fix));
    }
    return {.kind = Kind::Fault, .operands = operands, .text = intern(message), .span = span};
}

Term NameResolver::undeclared(language::Span span, std::uint32_t operands, const std::string& name, bool port) {
    const std::string whole(arrayNameIn(name));
    const NamedArray* array = arrayNamed(whole, port);
    if (const auto layer = layers_.find(array != nullptr ? array->elements[0] : whole);
        layer != layers_.end() && layer->second >= space_.ports.size()) {
        return refuse(span, operands,
                      fmt::format("{} is an attribute, which rules read as ~{} and cannot set", quote(whole), whole));
    }
    if (array != nullptr || (whole != name && find(whole, port))) {
        return refuse(span, operands,
                      array == nullptr ? fmt::format("{} is one number, and has no elements", quote(whole))
                      : whole != name  ? fmt::format("{} has the shape {}, and no element {}", quote(whole),
                                                     formatSizes(array->sizes), name.substr(whole.size()))
                                       : fmt::format("{} is an array, but this takes one port", quote(whole)));
    }
    std::set<std::string> known;
    for (const auto& [each, place] : port ? layers_ : variables_) {
        known.emplace(arrayNameIn(each));
    }
    // A space gives first values to all its variables or to none.
    const bool valued =
        space_.variables.empty() || !std::ranges::all_of(space_.variables, [](const StateVariable& variable) {
            return std::isnan(variable.initial.fill);
        });
    const std::string declaration =
        port ? "neighborPorts : " + name : "stateVariables : " + name + (valued ? "\nstateValues : 0" : "");
    return fault(span, operands,
                 fmt::format("{} is not among the {} of [{}]{}", quote(name), port ? "neighborPorts" : "stateVariables",
                             space_.name, suggestion(whole, {known.begin(), known.end()})),
                 language::Fix::adding(space_.name, declaration));
}

std::optional<std::uint32_t> NameResolver::find(const std::string& name, bool port) const {
    const std::map<std::string, std::uint32_t>& names = port ? layers_ : variables_;
    const auto found = names.find(name);
    return found != names.end() && (!port || found->second < space_.ports.size()) ? std::optional(found->second)
                                                                                  : std::nullopt;
}

std::uint32_t NameResolver::intern(const std::string& text) {
    const auto [entry, added] = texts_.try_emplace(text, space_.texts.size());
    if (added) {
        space_.texts.push_back(text);
    }
    return entry->second;
}

}  // namespace tessera::model
