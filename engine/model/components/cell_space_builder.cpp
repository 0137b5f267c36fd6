#include "engine/model/components/cell_space_builder.h"

#include <algorithm>

#include <fmt/format.h>

#include "engine/base/text.h"
#include "engine/model/components/cdpp_differences.h"
#include "engine/model/components/module_linking.h"
#include "engine/model/components/timing.h"
#include "engine/model/data/array_reader.h"
#include "engine/model/data/attribute_reader.h"
#include "engine/model/data/declarations.h"
#include "engine/model/data/initial_values_reader.h"
#include "engine/model/data/measure_declarations.h"
#include "engine/model/data/roles_reader.h"
#include "engine/model/data/states_reader.h"
#include "engine/model/data/step_declarations.h"
#include "engine/model/data/table_reader.h"
#include "engine/model/data/terrain_reader.h"
#include "engine/model/expressions/rule_compiler.h"
#include "engine/model/geometry/geometry_reader.h"
#include "engine/model/geometry/graph_keys.h"
#include "engine/model/geometry/neighbourhood_reader.h"
#include "engine/model/geometry/region_reader.h"
#include "engine/model/reading/key_reader.h"
#include "engine/model/reading/keys.h"
#include "engine/model/supplies/run_dates.h"

namespace tessera::model {
namespace {

using language::Word;

/// Reads the keys of a cell model's section, in the order in which they depend on each other.
class CellSpaceBuilder {
public:
    CellSpaceBuilder(const language::Section& section, const LoadContext& context)
        : section_(section), context_(context), reporter_(context.reporter), keys_(section, context.reporter) {}

    std::optional<BuiltCellSpace> run() && {
        checkKeys();
        space_.name = section_.name.text;
        space_.span = section_.name.span;
        space_.semantics = context_.model.semantics;
        space_.writtenForCdpp = isWrittenForCdpp(section_) && context_.model.parameters.empty();
        space_.hasParameters = !context_.model.parameters.empty();
        TerrainReader terrain(section_, context_);
        const ArrayReader arrays(section_, context_);
        if (!readCells(terrain, arrays)) {
            return std::nullopt;
        }
        readNeighbourhood(section_, reporter_, space_);
        readSettings();
        checkWrapping();
        readTolerance();
        readGenerator();
        readStates(section_, context_, space_);
        context_.useStates(space_.roles.stateValues());
        declareMeasuresOf(section_, context_);
        readInitialValues(section_, context_, space_);
        readInboxes(section_, context_, space_);
        readStart(section_, context_, space_);
        readTables(section_, context_, space_);
        RuleCompiler rules(space_, context_);
        // The grid is set first, because the shapes that attributes read need the map.
        space_.grid = terrain.grid();
        arrays.setGrid(space_);
        arrays.declareAttributes(space_);
        auto expressions = readAttributes(section_, context_, space_);
        if (graph() == nullptr) {
            terrain.setInitialValues(space_);
        }
        arrays.setValues(space_, expressions);
        rules.requestAttributes(section_, expressions);
        if (graph() == nullptr) {
            terrain.setZones(space_, [&](const Word& name) { return rules.request(name, RuleCompiler::Use::Local); });
        } else {
            setClassZones(rules);
        }
        readTransitions(rules, terrain.unlistedClasses());
        // The dialect depends on whether the rules use tuples, and how they are compiled depends on the dialect.
        chooseDialect(space_.usesTuples || rules.useTuples());
        readComparedPorts();
        rules.compile();
        if (context_.modules != nullptr) {
            checkModulesIn(space_, context_);
        }
        context_.useStates({});
        readRoles(section_, context_, space_);
        readRegions(section_, context_, space_);
        if (space_.continuous) {
            readQuantum();
        }
        if (space_.dialect == Dialect::Classic && space_.arithmetic == Arithmetic::Cdpp) {
            roundToSinglePrecision(space_.initial);
        }
        return BuiltCellSpace{std::move(space_), std::move(inputFunctions_)};
    }

private:
    [[nodiscard]] const CellGraph* graph() const { return space_.lattice.graph(); }
    [[nodiscard]] bool isScenario() const { return graph() != nullptr && graph()->isScenario; }

    void checkKeys() const {
        std::vector<std::string_view> known(cellKeys.begin(), cellKeys.end());
        if (context_.modules != nullptr) {
            known.insert(known.end(), keysWithModules.begin(), keysWithModules.end());
        }
        keys_.checkKeys(known);
    }

    /// Reads the lattice and the shape of the space. Returns false if it has no usable ones.
    bool readCells(TerrainReader& terrain, const ArrayReader& arrays) {
        const bool hasSize = keys_.word("dim") || keys_.word("width") || keys_.word("height");
        const auto usual = !hasSize && !terrain.wanted() && section_.find("cells") != nullptr ? Lattice::Kind::Graph
                                                                                              : Lattice::Kind::Square;
        const auto kind =
            static_cast<Lattice::Kind>(keys_.choice("lattice", {Lattice::names.begin(), Lattice::names.end()})
                                           .value_or(static_cast<std::size_t>(usual)));
        if (kind == Lattice::Kind::Graph) {
            const auto cells = readCellGraph(section_, context_);
            if (cells) {
                space_.lattice = Lattice(cells);
                space_.shape = Shape({1, static_cast<int>(cells->size())});
                space_.mapNotes = cells->notes;
            }
            return cells != nullptr;
        }
        for (const std::string_view key : splitWords("cells edges shapes initialField")) {
            if (const language::Entry* entry = section_.find(key)) {
                reporter_.warning(entry->key.span,
                                  fmt::format("{} is ignored, since it is for 'lattice : graph'", key));
            }
        }
        space_.lattice = Lattice(kind);
        const bool sized = hasSize || !terrain.wanted();
        auto shape = sized && !hasSize ? arrays.shape() : std::nullopt;
        shape = sized && !shape ? readShape(section_, reporter_) : shape;
        terrain.load(shape && space_.lattice.isSquare() ? std::optional(RowColumn{shape->rows(), shape->columns()})
                                                        : std::nullopt);
        shape = sized ? shape : terrain.shapeFor(space_.lattice);
        space_.shape = shape.value_or(Shape());
        return shape.has_value();
    }

    /// The cells of a scenario follow the section that is named as their `model`, if that has rules.
    void setClassZones(RuleCompiler& rules) {
        const auto local = keys_.word("localTransition");
        std::vector<std::uint32_t> lists;
        for (const std::string& name : graph()->classNames) {
            const language::Section* section = context_.findSection(toLower(name));
            const bool own = section != nullptr && section->hasRules() && (!local || graph()->classNames.size() > 1);
            lists.push_back(own ? static_cast<std::uint32_t>(rules.request(section->name, RuleCompiler::Use::Local))
                                : CellSpaceModel::noZone);
        }
        if (std::ranges::count(lists, CellSpaceModel::noZone) < std::ssize(lists)) {
            for (std::size_t cell = 0; cell < graph()->size(); ++cell) {
                space_.zoneOfCell.push_back(lists[static_cast<std::size_t>(graph()->classes[cell])]);
            }
        }
    }

    void readDelay() {
        const auto word = keys_.word("delay");
        if (!word && isScenario()) {
            space_.delay = graph()->delays.values.empty()
                               ? static_cast<DelayKind>(static_cast<int>(graph()->delays.fill))
                               : DelayKind::OfEachCell;
        } else if (word && word->text == "hybrid" && space_.semantics.knowsHybridDelay()) {
            space_.delay = DelayKind::Hybrid;
            space_.writtenForCdpp = false;
        } else if (readSwitch("delay", "inertial", {"transport"})) {
            space_.delay = DelayKind::Inertial;
        }
    }

    void readComparedPorts() {
        for (const Word& word : keys_.names("compared")) {
            const auto ports = PortFinder(space_).find(word.text.substr(word.text.starts_with('~') ? 1 : 0));
            if (space_.dialect != Dialect::Cadmium) {
                reporter_.warning(word.span, "compared is ignored, since it is for 'dialect : cadmium'");
                return;
            }
            if (!ports) {
                reporter_.error(word.span, quote(word.text) + " is not a port of these cells" +
                                               suggestion(word.text, space_.ports));
            } else {
                space_.comparedPorts.insert(ports->places.begin(), ports->places.end());
            }
        }
    }

    /// True if the key's word is `yes`. As in CD++, any other word means no.
    bool readSwitch(std::string_view key, const std::string& yes, const std::vector<std::string>& no) {
        const auto word = keys_.word(key);
        if (word && word->text != yes && std::ranges::find(no, word->text) == no.end()) {
            reporter_.warning(word->span, fmt::format("{} is taken as '{}', as in CD++{}", quote(word->text),
                                                      no.front(), suggestion(word->text, {yes, no.front()})));
        }
        return word && word->text == yes;
    }

    void readSettings() {
        static_cast<void>(keys_.choice("type", {"cell", "flat", "graph"}));
        readDelay();
        space_.wrapped =
            graph() == nullptr && readSwitch("border", "wrapped", {"nowrapped", "nonwrapped", "unwrapped"});
        const bool cadmium = isScenario() || keys_.word("dialect").value_or(Word()).text == "cadmium";
        declarePorts(section_, context_, space_);
        if (graph() != nullptr) {
            addStatePorts(space_);
        }
        declareSteps(section_, context_, space_);
        const auto arithmetic = static_cast<Arithmetic>(
            keys_.choice("arithmetic", {"cdpp", "standard"}).value_or(cadmium || space_.steps ? 1 : 0));
        space_.arithmetic = context_.options.arithmetic.value_or(arithmetic);
        readDefaultDelay();
        declareVariables(section_, context_, space_);
    }

    /// In a wrapped space, the parities of cells have to keep alternating across the border.
    void checkWrapping() {
        const bool oddRows = space_.shape.rows() % 2 != 0;
        const bool oddColumns = space_.shape.columns() % 2 != 0 && space_.lattice.kind() == Lattice::Kind::Triangular;
        if (const auto border = keys_.word("border");
            border && space_.wrapped && !space_.lattice.isSquare() && (oddRows || oddColumns)) {
            reporter_.error(border->span, fmt::format("a wrapped {} lattice needs an even number of {}, not {}: across "
                                                      "the seam, neighbours would not be mutual",
                                                      space_.lattice.name(), oddRows ? "rows" : "columns",
                                                      oddRows ? space_.shape.rows() : space_.shape.columns()));
        }
    }

    void readDefaultDelay() {
        const auto word = keys_.word("defaultDelayTime");
        if (!word) {
            return;
        }
        if (const auto time = parseTime(word->text)) {
            space_.defaultDelay = *time;
        } else if (const double ms = keys_.number("defaultDelayTime").value_or(0); ms >= 0) {
            space_.defaultDelay = Time::fromMilliseconds(space_.arithmetic == Arithmetic::Cdpp ? std::trunc(ms) : ms);
        } else {
            reporter_.error(word->span, "defaultDelayTime is a number of milliseconds, 0 or more");
        }
    }

    void readTolerance() {
        const auto word = keys_.word("tolerance");
        if (word && !space_.semantics.knowsToleranceAndStates()) {
            reporter_.warning(word->span, "tolerance is ignored under the semantics of this run; -d sets it");
        } else if (word) {
            space_.tolerance = parseNumber(word->text);
            if (space_.tolerance.value_or(-1) < 0) {
                reporter_.error(word->span, "the tolerance is a number, 0 or more, and not " + quote(word->text));
            }
        }
    }

    void readGenerator() {
        const auto word = keys_.word("generator");
        if (word && !space_.semantics.knowsGenerators()) {
            reporter_.warning(word->span, "generator is ignored under the semantics of this run, which has philox4x64");
        } else if (word && word->text == "philox4x32") {
            space_.generator = Generator::Philox4x32;
        } else if (word && word->text != "philox4x64") {
            reporter_.error(word->span, "the generator is philox4x32 or philox4x64, and not " + quote(word->text));
        }
    }

    void readQuantum() {
        space_.defaultQuantum = keys_.number("quantum").value_or(space_.defaultQuantum);
        if (const auto word = keys_.word("quantum"); word && space_.defaultQuantum <= 0) {
            reporter_.error(word->span, "the quantum of an integrator must be above 0");
        }
    }

    void chooseDialect(bool hasTuples) {
        // The dialects differ in their delays, and cells that step together have none.
        if (space_.steps) {
            space_.dialect = Dialect::Version4;
            space_.writtenForCdpp = false;
            return;
        }
        const bool modern = !space_.variables.empty() || space_.ports.size() > 1 || hasTuples ||
                            hasParallelClasses(context_.model.extensions.get());
        const auto written = static_cast<Dialect>(keys_.choice("dialect", {dialectNames.begin(), dialectNames.end()})
                                                      .value_or(isScenario() ? 2
                                                                : modern     ? 1
                                                                             : 0));
        space_.dialect = context_.options.dialect.value_or(written);
        space_.dialectGuessed = !context_.options.dialect && section_.find("dialect") == nullptr;
        if (space_.dialect == Dialect::Cadmium && graph() == nullptr &&
            space_.listedNeighbours < space_.neighbourhood.size() && space_.neighbourhood.back().isOrigin()) {
            reporter_.warning(space_.span,
                              "on a grid, a cell wakes by its own output even if it is not among its neighbors; in "
                              "Cadmium it does not");
        }
    }

    void readTransitions(RuleCompiler& rules, const std::string& unlistedClasses) {
        const auto local = keys_.word("localTransition");
        if (local) {
            space_.localTransition = rules.request(*local, RuleCompiler::Use::Local);
        }
        for (const NamedZone& zone : readZoneEntries(section_, context_, space_)) {
            const std::size_t list = rules.request(zone.function, RuleCompiler::Use::Local);
            for (const Box& box : zone.boxes) {
                space_.zones.push_back({list, box});
            }
        }
        if (const auto [count, first] =
                local || (!space_.zones.empty() && !context_.claim(space_.span, space_.shape.all().cellCount()))
                    ? std::pair<std::size_t, CellIndex>()
                    : cellsOutsideZones(space_);
            count > 0) {
            reporter_.error(
                space_.span,
                fmt::format("cell {} has no rules{}: [{}] needs 'localTransition', the section that holds them{}",
                            space_.lattice.nameOf(space_.shape.coordinatesOf(first)),
                            count > 1 ? fmt::format(", like {} others that no zone covers", count - 1) : "",
                            space_.name, unlistedClasses));
        }
        const std::vector<Word> words = language::joinBracketed(section_.words("portInTransition"));
        if (words.size() % 2 != 0) {
            reporter_.error(words.back().span, "portInTransition takes a cell's port and the section of its rules");
            return;
        }
        for (std::size_t i = 0; i < words.size(); i += 2) {
            inputFunctions_.push_back({words[i], rules.request(words[i + 1], RuleCompiler::Use::Input)});
        }
    }

    const language::Section& section_;
    const LoadContext& context_;
    const language::Reporter& reporter_;
    KeyReader keys_;
    CellSpaceModel space_;
    std::vector<InputFunction> inputFunctions_;
};

}  // namespace

std::optional<BuiltCellSpace> buildCellSpace(const language::Section& section, const LoadContext& context) {
    const language::LinkedModules* modules = linkModulesOf(section, context);
    if (modules != nullptr && !modules->sound) {
        return std::nullopt;
    }
    context.modules = modules;
    context.space = section.name.text;
    auto built = CellSpaceBuilder(modules != nullptr ? modules->section : section, context).run();
    context.modules = nullptr;
    context.space.clear();
    return built;
}

}  // namespace tessera::model
