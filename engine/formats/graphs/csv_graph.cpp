#include "engine/formats/graphs/csv_graph.h"

#include <algorithm>
#include <cmath>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "engine/base/text.h"
#include "engine/base/value.h"
#include "engine/formats/csv.h"
#include "engine/formats/graphs/csv_rows.h"
#include "engine/formats/graphs/places.h"

namespace tessera::formats {
namespace {

using Headers = std::vector<std::string>;

Headers readHeaders(const CsvRows& rows, std::size_t most) {
    if (rows.fields().size() > most) {
        rows.refuse(most, fmt::format("this table may have at most {} columns", most));
    }
    Headers headers;
    for (const std::string_view field : rows.fields()) {
        const std::string name = plainName(field);
        if (!name.empty() && std::ranges::count(headers, name) > 0) {
            rows.refuse(headers.size(), "two columns are called " + quote(name));
        }
        headers.push_back(name);
    }
    return headers;
}

/// The first of some names that a column has.
std::optional<std::size_t> columnCalled(const Headers& headers, std::string_view names) {
    for (const std::string_view name : splitWords(names)) {
        if (const auto found = std::ranges::find(headers, name); found != headers.end()) {
            return found - headers.begin();
        }
    }
    return std::nullopt;
}

/// R and pandas number the rows in a first column without a header.
std::size_t firstColumn(const Headers& headers, std::size_t needed) {
    return headers.size() > needed && headers[0].empty() ? 1 : 0;
}

std::uint32_t addCell(CsvRows& rows, std::size_t field, CellGraph& graph) {
    const std::string_view name = rows.text(field);
    if (name.empty() || graph.size() == mostGraphCells) {
        rows.refuse(field, name.empty() ? "this cell has no name" : "a graph may have at most 100 million cells");
    }
    if (!graph.names.add(name)) {
        rows.refuse(field, "an earlier cell has the name " + quote(name) + " too");
    }
    return static_cast<std::uint32_t>(graph.size() - 1);
}

/// A column of a table of cells, which is left out if it has text.
struct CellColumn {
    std::vector<double> values;
    std::size_t numbers = 0;
    std::optional<language::Diagnostic> firstText;

    void take(const CsvRows& rows, std::size_t field, const std::string& header) {
        const std::optional<double> value = rows.number(field);
        numbers += value && !std::isnan(*value) ? 1 : 0;
        if (!value && !firstText) {
            firstText = rows.error(field, fmt::format("{} is not a number, so the column {} is left out",
                                                      quote(rows.fields()[field]), quote(header)));
            firstText->severity = language::Severity::Warning;
        }
        if (!firstText) {
            values.push_back(*value);
        }
    }
};

/// Without a header, as networks are often published, the first row is an edge already.
bool isEdge(const CsvRows& rows, const CellGraph& graph) {
    const auto isCell = [&](std::size_t i) {
        return graph.size() > 0 ? graph.names.find(rows.fields()[i]).has_value()
                                : parseInteger(rows.fields()[i]).has_value();
    };
    return (isCell(0) && isCell(1)) || (rows.fields().size() > 2 && parseNumber(rows.fields()[2]));
}

/// Reads the rows of a table of edges.
class EdgeTableReader {
public:
    EdgeTableReader(const GraphRequest& request, CellGraph& graph, EdgeList& edges)
        : rows_(request.table),
          graph_(graph),
          edges_(edges),
          undirected_(request.undirected),
          addsCells_(graph.size() == 0) {}

    void run() {
        if (rows_.fields().size() < 2) {
            rows_.refuse(
                0, "an edge is two cells, with a comma between them: the one that is read, and the one that reads");
        }
        const bool headed = !isEdge(rows_, graph_);
        Headers headers = headed ? readHeaders(rows_, mostEdgeColumns) : Headers(rows_.fields().size());
        const auto from = columnCalled(headers, "from source origin");
        const auto to = columnCalled(headers, "to target destination");
        from_ = from && to ? *from : headed ? firstColumn(headers, 2) : 0;
        to_ = from && to ? *to : from_ + 1;
        const std::size_t lines = rows_.countLines();
        if (headed && !rows_.next()) {
            return;
        }
        chooseColumns(headers, headed);
        edges_.reserve(static_cast<double>(lines) * (undirected_ ? 2 : 1));
        do {
            readRow();
        } while (rows_.next());
    }

private:
    /// By the first edge, in which a column of text shows.
    void chooseColumns(Headers& headers, bool headed) {
        if (!headed && headers.size() > 2) {
            headers[2] = "weight";
        }
        std::vector<std::size_t> further;
        for (std::size_t field = 0; field < headers.size(); ++field) {
            const bool weighs = headers[field] == "weight" || headers[field] == "w";
            if (field != from_ && field != to_ && !headers[field].empty() && (weighs || rows_.number(field))) {
                further.push_back(field);
                columns_.emplace_back(field, edges_.column(headers[field]));
            } else if (field != from_ && field != to_ && !headers[field].empty()) {
                graph_.notes.push_back("the column " + quote(headers[field]) +
                                       " of the edges has text, and is left out");
            }
        }
        if (further.size() == 1 && headers[further[0]] != "weight") {
            columns_.emplace_back(further[0], 0);
            graph_.notes.push_back("the weights are the column " + quote(headers[further[0]]));
        }
        values_.assign(graph_.columns.size(), 1);
    }

    std::uint32_t cellAt(std::size_t field) {
        if (const auto cell = graph_.names.find(rows_.text(field))) {
            return *cell;
        }
        if (!addsCells_) {
            rows_.refuse(field, graph_.names.whyUnknown(rows_.text(field)));
        }
        return addCell(rows_, field, graph_);
    }

    void readRow() {
        for (const auto& [field, column] : columns_) {
            const std::optional<double> value = rows_.number(field);
            if (!value || (column == 0 && !std::isfinite(*value))) {
                rows_.refuse(field, fmt::format("the {} of an edge must be a number, not {}",
                                                graph_.columns[column].name, quote(rows_.fields()[field])));
            }
            values_[column] = *value;
        }
        const std::uint32_t from = cellAt(from_);
        const std::uint32_t to = cellAt(to_);
        edges_.add(from, to, values_);
        if (undirected_) {
            edges_.add(to, from, values_);
        }
    }

    CsvRows rows_;
    CellGraph& graph_;
    EdgeList& edges_;
    bool undirected_;
    bool addsCells_;
    std::size_t from_ = 0;
    std::size_t to_ = 1;
    /// Fields of the table, and the graph's columns that they go to.
    std::vector<std::pair<std::size_t, std::size_t>> columns_;
    std::vector<double> values_;
};

}  // namespace

void readCellTable(const GraphRequest::File& file, CellGraph& graph, language::Diagnostics& diagnostics) {
    CsvRows rows(file.path);
    const Headers headers = readHeaders(rows, mostGraphFields);
    const auto asked = columnCalled(headers, plainName(file.nameField));
    if (!asked && !file.nameField.empty()) {
        rows.refuse(0,
                    fmt::format("there is no column {}; there is {}", quote(file.nameField), fmt::join(headers, ", ")));
    }
    const std::size_t named = asked.value_or(columnCalled(headers, "id name").value_or(firstColumn(headers, 1)));
    graph.nameField = rows.fields()[named].empty() ? "name" : rows.text(named);
    const language::Diagnostic empty = rows.error(0, "the table has a header, but no cells");
    std::vector<CellColumn> columns(headers.size());
    while (rows.next()) {
        addCell(rows, named, graph);
        for (std::size_t field = 0; field < headers.size(); ++field) {
            if (field != named && !headers[field].empty()) {
                columns[field].take(rows, field, headers[field]);
            }
        }
    }
    if (graph.size() == 0) {
        throw language::DiagnosticError(empty);
    }
    for (std::size_t field = 0; field < headers.size(); ++field) {
        if (CellColumn& column = columns[field]; column.firstText && 2 * column.numbers >= graph.size()) {
            diagnostics.add(*column.firstText);
        } else if (column.values.size() == graph.size()) {
            graph.fields.push_back(
                {headers[field], CellGraph::Field::Role::Any, {undefined, std::move(column.values)}});
        }
    }
    placeByFields(graph);
}

void readEdgeTable(const GraphRequest& request, CellGraph& graph, EdgeList& edges) {
    EdgeTableReader(request, graph, edges).run();
}

}  // namespace tessera::formats
