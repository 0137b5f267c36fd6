#include "engine/formats/graphs/csv_graph.h"

#include <algorithm>
#include <cmath>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "engine/base/text.h"
#include "engine/base/value.h"
#include "engine/formats/csv.h"
#include "engine/formats/graphs/places.h"
#include "engine/formats/tables/csv_rows.h"

namespace tessera::formats {

namespace {

using Headers = std::vector<std::string>;

/// The names by which rules know the columns. Unlike the names of a table's columns, these keep their units.
Headers readHeaders(const CsvRows& rows, std::size_t most) {
    if (rows.headings().size() > most) {
        rows.text().refuse(rows.headings()[most].header, fmt::format("this table may have at most {} columns", most));
    }
    Headers headers;
    for (const CsvRows::Heading& heading : rows.headings()) {
        const std::string name = plainName(heading.header);
        if (!name.empty() && std::ranges::count(headers, name) > 0) {
            rows.text().refuse(heading.header, "two columns are called " + quote(name));
        }
        headers.push_back(name);
    }
    return headers;
}

/// The column that has the first of some names, with or without a unit.
std::optional<std::size_t> columnCalled(const CsvRows& rows, std::string_view names) {
    const std::vector<CsvRows::Heading>& headings = rows.headings();
    for (const std::string_view name : splitWords(names)) {
        const auto found = std::ranges::find_if(headings, [&](const CsvRows::Heading& heading) {
            return heading.name == name || plainName(heading.header) == name;
        });
        if (found != headings.end()) {
            return found - headings.begin();
        }
    }
    return std::nullopt;
}

/// The index of the first column of data. R and pandas number the rows in a first column without a header.
std::size_t firstColumn(const CsvRows& rows, std::size_t needed) {
    return rows.hasHeader() && rows.headings().size() > needed && rows.headings()[0].header.empty() ? 1 : 0;
}

/// Finds and adds cells by the fields that name them.
class CellNamer {
public:
    CellNamer(const CsvText& text, CellGraph& graph) : text_(text), graph_(graph), addsCells_(graph.size() == 0) {}

    /// The name in a field, with doubled quotes made single. It is valid until the next call.
    std::string_view nameIn(std::string_view field) {
        if (field.find('"') == std::string_view::npos) {
            return field;
        }
        name_ = field;
        for (std::size_t at = 0; (at = name_.find("\"\"", at)) != std::string::npos; ++at) {
            name_.erase(at, 1);
        }
        return name_;
    }

    std::uint32_t add(std::string_view field) {
        const std::string_view name = nameIn(field);
        if (name.empty() || graph_.size() == mostGraphCells) {
            text_.refuse(field, name.empty() ? "this cell has no name" : "a graph may have at most 100 million cells");
        }
        if (!graph_.names.add(name)) {
            text_.refuse(field, "an earlier cell has the name " + quote(name) + " too");
        }
        return static_cast<std::uint32_t>(graph_.size() - 1);
    }

    /// Finds the cell that a field names. If the graph had no cells to begin with, an unknown name adds one.
    std::uint32_t find(std::string_view field) {
        if (const auto cell = graph_.names.find(nameIn(field))) {
            return *cell;
        }
        if (!addsCells_) {
            text_.refuse(field, graph_.names.whyUnknown(nameIn(field)));
        }
        return add(field);
    }

private:
    const CsvText& text_;
    CellGraph& graph_;
    bool addsCells_;
    std::string name_;
};

/// A column of a table of cells, which is left out if it has text.
struct CellColumn {
    std::vector<double> values;
    std::size_t numbers = 0;
    std::optional<std::string_view> firstText;

    void take(const CsvText& text, std::string_view field) {
        const std::optional<double> value = text.value(field);
        numbers += value && !std::isnan(*value) ? 1 : 0;
        firstText = !value && !firstText ? field : firstText;
        if (!firstText) {
            values.push_back(*value);
        }
    }
};

/// True if the present row is the last, and is the one in which a spreadsheet adds up the others.
bool isTotal(const CsvRows& rows, std::string_view name) {
    const auto isLast = [&] {
        CsvRows ahead = rows;
        return !ahead.next();
    };
    const std::string plain = name.size() < sizeof("grand totals") ? plainName(name) : "";
    return (plain == "total" || plain == "totals" || plain == "grand_total" || plain == "sum") && isLast();
}

/// Reads the rows of a table of edges.
class EdgeTableReader {
public:
    EdgeTableReader(const GraphRequest& request, CellGraph& graph, EdgeList& edges, language::Diagnostics& diagnostics)
        : file_(readLargeText(request.table)),
          rows_(*file_, diagnostics, {.hasNames = true}),
          cells_(text_, graph),
          graph_(graph),
          edges_(edges),
          undirected_(request.undirected) {}

    void run() {
        if (rows_.headings().size() < 2) {
            text_.refuse(
                rows_.firstRecord(),
                "an edge is two cells, with a comma between them: the one that is read, and the one that reads");
        }
        if (isMatrix()) {
            readMatrix();
            return;
        }
        findEnds();
        if (!rows_.next()) {
            return;
        }
        chooseColumns();
        edges_.reserve(static_cast<double>(std::ranges::count(text_.text(), '\n') + 1) * (undirected_ ? 2 : 1));
        do {
            readRow();
        } while (rows_.next());
    }

private:
    /// An adjacency matrix names the same cells along its first row and down its first column.
    [[nodiscard]] bool isMatrix() const {
        const std::vector<std::string_view> names = text_.fieldsOf(rows_.firstRecord());
        CsvRows below = rows_;
        if (!below.hasHeader()) {
            below.next();
        }
        std::size_t matched = 1;
        while (matched < names.size() && below.next() && below.fields()[0] == names[matched]) {
            ++matched;
        }
        return names.size() > 2 && matched == names.size() && !below.next() && (rows_.hasHeader() || names[0].empty());
    }

    void readMatrix() {
        std::vector<std::uint32_t> readers;
        const std::vector<std::string_view> names = text_.fieldsOf(rows_.firstRecord());
        std::ranges::transform(std::span(names).subspan(1), std::back_inserter(readers),
                               [this](std::string_view name) { return cells_.find(name); });
        if (!rows_.hasHeader()) {
            rows_.next();
        }
        for (std::size_t row = 0; rows_.next(); ++row) {
            for (std::size_t column = 0; column < readers.size(); ++column) {
                if (const std::array weight{numberAt(column + 1, "weight", rows_.fields()[column + 1].empty())};
                    std::abs(weight[0]) > 0) {
                    add(readers[row], readers[column], weight, undirected_);
                }
            }
        }
        graph_.notes.emplace_back("the edges are an adjacency matrix: each leads from its row to its column");
    }

    /// True if what was taken for a header is really the first edge. Networks are often published without a header.
    [[nodiscard]] bool startsWithEdge() const {
        const std::vector<std::string_view> first = text_.fieldsOf(rows_.firstRecord());
        if (first.size() > 2 && parseNumber(first[2])) {
            return true;
        }
        if (graph_.size() > 0) {
            return graph_.names.find(first[0]) && graph_.names.find(first[1]);
        }
        const auto isFirst = [&](std::string_view name) { return name == first[0] || name == first[1]; };
        bool hasNumbers = false;
        for (CsvRows below = rows_; !hasNumbers && below.next();) {
            hasNumbers = std::ranges::all_of(below.fields(),
                                             [](std::string_view field) { return parseInteger(field).has_value(); }) ||
                         (first.size() > 2 && parseNumber(below.fields()[2]));
            if (isFirst(below.fields()[0]) || isFirst(below.fields()[1])) {
                return true;
            }
        }
        if (!hasNumbers) {
            text_.warn(rows_.firstRecord(),
                       "this line is taken for a header; if it is an edge, put 'from,to' above it");
        }
        return false;
    }

    void findEnds() {
        const auto from =
            columnCalled(rows_, "from source origin from_node from_id source_id origin_id src node1 fnode");
        const auto to =
            columnCalled(rows_, "to target destination to_node to_id target_id destination_id dest dst node2 tnode");
        if (from && to) {
            from_ = *from;
            to_ = *to;
            return;
        }
        if (rows_.hasHeader() && startsWithEdge()) {
            rows_.dropHeader();
        }
        from_ = firstColumn(rows_, 2);
        to_ = from_ + 1;
        const std::vector<CsvRows::Heading>& headings = rows_.headings();
        const std::size_t others = headings.size() - to_ - 1;
        if (rows_.hasHeader() && others > (columnCalled(rows_, "weight w") ? 1 : 0)) {
            text_.warn(rows_.firstRecord(),
                       fmt::format("no columns are called 'from' and 'to', so the edges lead from {} to {}",
                                   quote(headings[from_].header), quote(headings[to_].header)));
        }
        constexpr std::size_t mostWithoutHeader = 4;
        if (!rows_.hasHeader() && headings.size() > mostWithoutHeader) {
            text_.warn(rows_.firstRecord(),
                       "without a header, only the first three columns count: two cells and a "
                       "weight. An adjacency matrix needs the cells' names on both sides");
        }
    }

    /// Chooses the columns from the first edge's row, which shows which columns hold text.
    void chooseColumns() {
        Headers headers = readHeaders(rows_, mostEdgeColumns);
        if (!rows_.hasHeader() && headers.size() > 2) {
            headers[2] = "weight";
        }
        const auto weight = rows_.hasHeader() ? columnCalled(rows_, "weight") : std::optional<std::size_t>(2);
        // Gephi says for each edge whether it is directed.
        kind_ = columnCalled(rows_, "type");
        kind_ = kind_ && toLower(rows_.fields()[*kind_]).ends_with("directed") ? kind_ : std::nullopt;
        std::vector<std::size_t> further;
        for (std::size_t field = 0; field < headers.size(); ++field) {
            if (field == from_ || field == to_ || field == kind_ || headers[field].empty()) {
                continue;
            }
            if (field == weight || headers[field] == "w" || text_.value(rows_.fields()[field])) {
                further.push_back(field);
                columns_.emplace_back(field, edges_.column(headers[field]));
            } else {
                graph_.notes.push_back("the column " + quote(headers[field]) +
                                       " of the edges has text, and is left out");
            }
        }
        const auto weighing = weight ? weight : further.size() == 1 ? std::optional(further[0]) : std::nullopt;
        if (weighing && *weighing < headers.size() && headers[*weighing] != "weight") {
            columns_.emplace_back(*weighing, 0);
            graph_.notes.push_back("the weights are the column " + quote(headers[*weighing]));
        }
        values_.assign(graph_.columns.size(), 1);
    }

    [[nodiscard]] double numberAt(std::size_t field, const std::string& name, bool mayLack) const {
        const std::optional<double> value = text_.value(rows_.fields()[field]);
        if (!value || (!mayLack && !std::isfinite(*value))) {
            text_.refuse(rows_.fields()[field],
                         fmt::format("the {} of an edge must be a number, not {}", name, quote(rows_.fields()[field])));
        }
        return *value;
    }

    void add(std::uint32_t from, std::uint32_t to, std::span<const double> values, bool bothWays) {
        edges_.add(from, to, values);
        if (bothWays) {
            edges_.add(to, from, values);
        }
    }

    void readRow() {
        const std::vector<std::string_view>& fields = rows_.fields();
        if ((fields[from_].empty() || fields[to_].empty()) &&
            isTotal(rows_, fields[fields[from_].empty() ? to_ : from_])) {
            text_.warn(fields[0], "this last row is taken for a total, and is left out");
            return;
        }
        for (const auto& [field, column] : columns_) {
            values_[column] = numberAt(field, graph_.columns[column].name, column != 0);
        }
        const std::uint32_t from = cells_.find(fields[from_]);
        const std::uint32_t to = cells_.find(fields[to_]);
        add(from, to, values_, undirected_ || (kind_ && startsWithIgnoringCase(fields[*kind_], "undirected")));
    }

    std::shared_ptr<const language::SourceFile> file_;
    CsvRows rows_;
    const CsvText& text_ = rows_.text();
    CellNamer cells_;
    CellGraph& graph_;
    EdgeList& edges_;
    bool undirected_;
    std::size_t from_ = 0;
    std::size_t to_ = 1;
    /// The column that says whether an edge is directed.
    std::optional<std::size_t> kind_;
    /// Fields of the table, and the graph's columns that they go to.
    std::vector<std::pair<std::size_t, std::size_t>> columns_;
    std::vector<double> values_;
};

}  // namespace

void readCellTable(const GraphRequest::File& file, CellGraph& graph, language::Diagnostics& diagnostics) {
    const auto source = readLargeText(file.path);
    CsvRows rows(*source, diagnostics, {.hasNames = true});
    const CsvText& text = rows.text();
    if (!rows.hasHeader()) {
        text.refuse(rows.firstRecord(), "a table needs a header: a first line that names its columns");
    }
    const Headers headers = readHeaders(rows, mostGraphFields);
    const auto asked = columnCalled(rows, plainName(file.nameField));
    if (!asked && !file.nameField.empty()) {
        text.refuse(rows.firstRecord(),
                    fmt::format("there is no column {}; there is {}", quote(file.nameField), fmt::join(headers, ", ")));
    }
    const std::size_t named = asked.value_or(columnCalled(rows, "id name").value_or(firstColumn(rows, 1)));
    CellNamer cells(text, graph);
    graph.nameField = headers[named].empty() ? "name" : cells.nameIn(rows.headings()[named].header);
    std::vector<CellColumn> columns(headers.size());
    while (rows.next()) {
        if (isTotal(rows, rows.fields()[named])) {
            text.warn(rows.fields()[named], "this last row is taken for a total, and is no cell");
            break;
        }
        cells.add(rows.fields()[named]);
        for (std::size_t field = 0; field < headers.size(); ++field) {
            if (field != named && !headers[field].empty()) {
                columns[field].take(text, rows.fields()[field]);
            }
        }
    }
    if (graph.size() == 0) {
        text.refuse(rows.firstRecord(), "the table has a header, but no cells");
    }
    for (std::size_t field = 0; field < headers.size(); ++field) {
        if (CellColumn& column = columns[field]; column.firstText && 2 * column.numbers >= graph.size()) {
            text.warn(*column.firstText, fmt::format("{} is not a number, so the column {} is left out",
                                                     quote(*column.firstText), quote(headers[field])));
        } else if (column.values.size() == graph.size()) {
            graph.fields.push_back(
                {headers[field], CellGraph::Field::Role::Any, {undefined, std::move(column.values)}});
        }
    }
    placeByFields(graph);
}

void readEdgeTable(const GraphRequest& request, CellGraph& graph, EdgeList& edges, language::Diagnostics& diagnostics) {
    EdgeTableReader(request, graph, edges, diagnostics).run();
}

}  // namespace tessera::formats
