#include "engine/model/geometry/graph_keys.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "engine/base/packet.h"
#include "engine/base/text.h"
#include "engine/formats/csv.h"
#include "engine/formats/graphs/graph_reader.h"

namespace tessera::model {
namespace {

using formats::GraphRequest;
using language::Word;
using Edges = GraphRequest::Edges;

/// The steps of readCellGraph.
class GraphKeys {
public:
    GraphKeys(const language::Section& section, const LoadContext& context)
        : section_(section), context_(context), reporter_(context.reporter) {}

    std::shared_ptr<const CellGraph> run() && {
        checkKeys();
        readFile("cells", request_.cells);
        readFile("shapes", request_.shapes);
        readEdges();
        if (files_.empty() && sound_) {
            fail(section_.name.span,
                 fmt::format("[{}] needs 'cells : FILE', with polygons, points, a CSV table or a Cadmium scenario",
                             section_.name.text));
        }
        try {
            return sound_ ? load() : nullptr;
        } catch (const language::DiagnosticError& error) {
            reporter_.diagnostics().add(error.diagnostic());
        } catch (const FileError& error) {
            reporter_.error(blamed(error.what()), error.what());
        }
        return nullptr;
    }

private:
    void fail(language::Span span, const std::string& message) {
        reporter_.error(span, message);
        sound_ = false;
    }

    [[nodiscard]] std::string spelling(const Word& word) const {
        return std::string(formats::unquoted(reporter_.text().text(word.span)));
    }

    void checkKeys() {
        for (const std::string_view key : splitWords("dim width height border neighbors")) {
            if (const language::Entry* entry = section_.find(key)) {
                reporter_.warning(
                    entry->key.span,
                    fmt::format("a graph ignores {}: its files give the cells and their neighbours", key));
            }
        }
        for (const std::string_view key : splitWords("initialRaster zoneRaster initialRow initialRowValue")) {
            if (const language::Entry* entry = section_.find(key)) {
                fail(entry->key.span, fmt::format("a graph has no rows or pixels for {}; give its cells a field, or "
                                                  "name them in initialRange or zone",
                                                  key));
            }
        }
    }

    std::filesystem::path takeFile(const std::vector<Word>& words, std::size_t& next) {
        const Word word = words[next].text.starts_with('"') ? words[next++] : context_.takeFileName(words, next);

        const std::filesystem::path path = context_.loader.isSealed() ? std::filesystem::path(spelling(word))
                                                                      : context_.loader.findSideFile(spelling(word));
        if (path.empty()) {
            fail(word.span,
                 fmt::format("cannot read {}: there is no such file beside the model or in the working directory",
                             quote(spelling(word))));
        }
        files_.emplace_back(path, word.span);
        return path;
    }

    void readFile(const std::string& key, GraphRequest::File& file) {
        const std::vector<Word> words = section_.words(key);
        std::size_t next = 0;
        file.path = words.empty() ? "" : takeFile(words, next);
        for (; next + 1 < words.size() && (words[next].text == "name" || words[next].text == "layer"); next += 2) {
            (words[next].text == "name" ? file.nameField : file.layer) = spelling(words[next + 1]);
        }
        if (next < words.size()) {
            fail(words[next].span, fmt::format("write '{} : FILE [name FIELD] [layer NAME]', once", key));
        }
    }

    void readEdges() {
        const std::vector<Word> words = section_.words("edges");
        if (words.empty()) {
            return;
        }
        const std::string& way = words[0].text;
        request_.edges = way == "borders"   ? Edges::Borders
                         : way == "corners" ? Edges::Corners
                         : way == "within"  ? Edges::Within
                                            : Edges::Table;
        std::size_t next = request_.edges == Edges::Table ? 0 : 1;
        if (request_.edges == Edges::Table) {
            request_.table = takeFile(words, next);
            request_.undirected = next < words.size() && words[next].text == "undirected";
            next += request_.undirected ? 1 : 0;
        } else if (const auto distance = words.size() > 1 ? parseNumber(words[1].text) : std::nullopt; distance >= 0) {
            request_.distance = distance.value_or(0);
            ++next;
        }
        if (next < words.size() || (request_.edges == Edges::Within && next < 2)) {
            fail(words[std::min(next, words.size() - 1)].span,
                 "the edges are one of 'FILE [undirected]', 'borders [GAP]', 'corners [GAP]' and 'within DISTANCE', "
                 "with a number of 0 or more");
        }
    }

    /// The span of the file that a message names, or else of the first file.
    [[nodiscard]] language::Span blamed(const std::string& message) const {
        const auto file = std::ranges::find_if(files_, [&](const auto& each) {
            return message.find(each.first.filename().string()) != std::string::npos;
        });
        return (file != files_.end() ? *file : files_[0]).second;
    }

    /// A run records the graph and not its files, since another GDAL might read those differently. The distance may be
    /// a parameter, so a graph that has one is recorded under it.
    [[nodiscard]] std::shared_ptr<const CellGraph> load() const {
        const std::string key = fmt::format("graph 1 {} {}", section_.name.text, request_.distance);
        if (const auto recorded = context_.loader.recall(key)) {
            const auto graph = std::make_shared<CellGraph>();
            try {
                PacketReader reader(recorded->text());
                graph->transfer(reader);
            } catch (const FileError&) {
                throw FileError("the recorded cells are damaged");
            }
            for (const CellGraph::Field& field : graph->fields) {
                if (const auto palette = context_.loader.recall(key + " colours " + field.name)) {
                    graph->palettes.emplace(field.name, palette->text());
                }
            }
            return graph;
        }
        if (context_.loader.isSealed()) {
            throw FileError(
                "the edges were found for another distance, and the runs of one sweep, comparison or recording share "
                "their graph");
        }
        const std::shared_ptr<CellGraph> graph = formats::readGraph(request_, reporter_.diagnostics());
        context_.loader.keep(key, files_[0].first.string(), [graph] {
            PacketWriter writer;
            graph->transfer(writer);
            return std::move(writer.packet);
        });
        for (const auto& palette : graph->palettes) {
            context_.loader.keep(key + " colours " + palette.first, files_[0].first.string(),
                                 [palette] { return palette.second; });
        }
        // The other files are recorded as inputs too, so that no command writes over them.
        for (std::size_t i = 1; i < files_.size(); ++i) {
            context_.loader.keep(fmt::format("{} file {}", key, i), files_[i].first.string(), [] { return "-"; });
        }
        warnOfIslands(*graph);
        warnOfOwnMeasures(*graph);
        return graph;
    }

    void warnOfOwnMeasures(const CellGraph& graph) const {
        const std::string text = toLower(reporter_.text().text());
        for (const std::string name : {"area", "perimeter"}) {
            const bool isRead = text.find('~' + name) != std::string::npos ||
                                (name == "area" && text.find("cellarea") != std::string::npos);
            if (isRead && std::ranges::count(graph.fields, "measured_" + name, &CellGraph::Field::name) > 0) {
                reporter_.warning(files_[0].second,
                                  fmt::format("~{0} is the file's own field, in whatever unit that has; ~measured_{0} "
                                              "is that of the polygons, in the units of the weights",
                                              name));
            }
        }
    }

    void warnOfIslands(const CellGraph& graph) const {
        constexpr std::size_t mostNamed = 5;
        std::vector<bool> read(graph.size());
        for (const std::uint32_t source : graph.sources.cells) {
            read[source] = true;
        }
        std::vector<std::string> named;
        std::size_t islands = 0;
        for (std::size_t cell = 0; cell < graph.size(); ++cell) {
            if (!read[cell] && graph.sources[cell].empty() && islands++ < mostNamed) {
                named.push_back(quote(graph.names[cell]));
            }
        }
        if (islands > 0) {
            const bool touches = !graph.isScenario && request_.edges != Edges::Table && request_.edges != Edges::Within;
            reporter_.warning(
                files_[0].second,
                fmt::format("{}, with no edge to or from any other: {}{}{}",
                            islands == 1 ? "a cell is an island" : fmt::format("{} cells are islands", islands),
                            fmt::join(named, ", "), islands > mostNamed ? " and more" : "",
                            touches ? "; 'edges : borders GAP' joins polygons across a gap" : ""));
        }
    }

    const language::Section& section_;
    const LoadContext& context_;
    const language::Reporter& reporter_;
    GraphRequest request_;
    std::vector<std::pair<std::filesystem::path, language::Span>> files_;

    bool sound_ = true;
};

/// Finds the initial values of ports and variables, by the names that the fields of a graph have.
class FieldTargets {
public:
    explicit FieldTargets(CellSpaceModel& space) : space_(space) {
        for (std::size_t port = 0; port < space.ports.size(); ++port) {
            places_.emplace('~' + fieldNameOf(space.ports[port]), port);
        }
        for (std::size_t variable = 0; variable < space.variables.size(); ++variable) {
            places_.emplace('$' + fieldNameOf(space.variables[variable].name), variable);
        }
    }

    /// `target` is `~port` or `$variable`.
    [[nodiscard]] bool has(const std::string& target) const { return places_.contains(fieldNameOf(target)); }
    /// The initial values of a port or a variable, or null if the space has none of that name.
    [[nodiscard]] InitialValues* find(const std::string& target) const {
        if (!has(target)) {
            return nullptr;
        }
        const std::size_t place = places_.at(fieldNameOf(target));
        return target[0] == '$' ? &space_.variables[place].initial
               : place == 0     ? &space_.initial
                                : &space_.initialOfPort[place];
    }

private:
    CellSpaceModel& space_;
    std::map<std::string, std::size_t> places_;
};

void give(InitialValues& initial, const SparseNumbers& numbers) {
    initial.fill = numbers.fill;
    initial.expression.reset();
    initial.rasters.assign(numbers.values.empty() ? 0 : 1, {std::nullopt, numbers.values});
}

void readInitialFields(const language::Section& section, const LoadContext& context, CellSpaceModel& space) {
    const std::vector<CellGraph::Field>& fields = space.lattice.graph()->fields;
    const FieldTargets targets(space);
    for (const language::Entry* entry : section.findAll("initialField")) {
        const std::vector<Word>& words = entry->words;
        const std::string target = words.size() == 1 ? "~out" : words.size() == 2 ? words[0].text : " ";
        InitialValues* initial = targets.find(target);
        if (initial == nullptr) {
            context.reporter.error(
                entry->key.span,
                "write 'initialField : [~port or $variable] FIELD', with one of the neighborPorts or stateVariables");
        } else if (const auto field =
                       std::ranges::find(fields, formats::plainName(words.back().text), &CellGraph::Field::name);
                   field != fields.end()) {
            give(*initial, field->values);
        } else {
            std::vector<std::string> names;
            std::ranges::transform(fields, std::back_inserter(names), &CellGraph::Field::name);
            context.reporter.error(words.back().span, "the cells have no field of numbers " + quote(words.back().text) +
                                                          suggestion(words.back().text, names));
        }
    }
}

}  // namespace

std::shared_ptr<const CellGraph> readCellGraph(const language::Section& section, const LoadContext& context) {
    return GraphKeys(section, context).run();
}

void addStatePorts(CellSpaceModel& space) {
    const FieldTargets declared(space);
    for (const CellGraph::Field& field : space.lattice.graph()->fields) {
        if (field.role == CellGraph::Field::Role::State && !declared.has('~' + field.name)) {
            space.ports.push_back(field.name);
        }
    }
}

void useFields(const language::Section& section, const LoadContext& context, CellSpaceModel& space) {
    std::set<std::string> hidden;
    for (const language::Entry* entry : section.findAll("attribute")) {
        hidden.insert(entry->words.empty() ? ""
                                           : entry->words[0].text.substr(0, entry->words[0].text.find_first_of("[{")));
    }
    const FieldTargets targets(space);
    for (const CellGraph::Field& field : space.lattice.graph()->fields) {
        InitialValues* port = targets.find('~' + field.name);
        InitialValues* variable = targets.find('$' + field.name);
        for (InitialValues* initial : {port, variable}) {
            if (initial != nullptr) {
                give(*initial, field.values);
            }
        }
        if (port == nullptr && !hidden.contains(field.name)) {
            give(space.attributes.emplace_back(Attribute{field.name, space.span}).store->given, field.values);
        }
    }
    readInitialFields(section, context, space);
}

}  // namespace tessera::model
