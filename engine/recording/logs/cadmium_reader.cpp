#include "engine/recording/logs/cadmium_reader.h"

#include <cmath>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "engine/base/text.h"
#include "engine/formats/csv.h"
#include "engine/formats/graphs/graph_request.h"
#include "engine/recording/logs/column_matching.h"
#include "engine/recording/logs/logged_names.h"

namespace tessera::recording {
namespace {

constexpr std::string_view stateOfVersion1 = "State for model ";
constexpr std::string_view outputOfVersion1 = "::cell_out: {";

/// Calls `visit(label, value)` for each value in text such as `<1,2>` or `{a:1, b:2}`. A word that is no number is `?`.
template <typename Visit>
void forEachValue(std::string_view data, Visit visit) {
    std::string_view label;
    for (std::string_view word : splitWords(data, "<>{}[](),;|\"")) {
        if (const auto mark = word.find_first_of(":="); mark != std::string_view::npos) {
            label = word.substr(0, mark);
            word.remove_prefix(mark + 1);
        }
        if (!word.empty()) {
            visit(std::exchange(label, {}), word == "true"    ? 1
                                            : word == "false" ? 0
                                                              : formats::csvValue(word, false).value_or(undefined));
        }
    }
}

}  // namespace

bool CadmiumReader::recognises(LineReader file) {
    file.seek({});
    std::string_view line = file.nextFilled().value_or("");
    for (int skipped = 0; skipped < 2 && (line.starts_with("sep=") || parseNumber(line)); ++skipped) {
        line = file.nextFilled().value_or("");
    }
    return (line.starts_with("time") && line.substr(4).find("model_id") == 1) || line.starts_with(stateOfVersion1) ||
           line.find(outputOfVersion1) != std::string_view::npos;
}

CadmiumReader::CadmiumReader(LineReader file, const std::filesystem::path& cells,
                             const std::vector<std::string>& columns)
    : file_(std::move(file)) {
    survey();
    if (!columns.empty()) {
        if (columns.size() != labels_.size()) {
            throw FileError(fmt::format("{} has {} values in a state, and --columns names {}", file_.name(),
                                        labels_.size(), columns.size()));
        }
        std::ranges::transform(columns, labels_.begin(), [](const std::string& name) { return toLower(name); });
    }
    SpaceInfo& space = spaces.emplace_back(SpaceInfo{"cells", {}, {}});
    setNamedCells(space, names_, cells);
    std::vector<const CellGraph::Field*> states;
    for (const CellGraph::Field& field : space.lattice.graph()->fields) {
        if (field.role == CellGraph::Field::Role::State) {
            known_.ports.push_back(states.emplace_back(&field)->name);
        }
    }
    findCells();
    nameValues();
    recognisePorts([&](std::size_t port, CellIndex cell) { return states[port]->values[cell.value]; });
    rewind();
}

void CadmiumReader::survey() {
    file_.seek({});
    for (readRow(); row_; readRow()) {
        if (row_->isOutput && !std::exchange(hasOutputs_, true)) {
            names_ = {};
            labels_.clear();
            first_.clear();
            firstChanging_ = SIZE_MAX;
        }
        if (row_->isOutput != hasOutputs_) {
            continue;
        }
        names_.add(row_->name);
        const std::size_t cell = names_.find(row_->name).value_or(0);
        end = row_->time;
        std::size_t count = 0;
        forEachValue(row_->data, [&](std::string_view label, double value) {
            if (count == labels_.size()) {
                labels_.push_back(formats::plainName(label));
                first_.emplace_back();
            }
            if (std::vector<double>& began = first_[count]; began.size() == cell) {
                began.push_back(value);
            } else if (cell < began.size() && std::islessgreater(began[cell], value)) {
                firstChanging_ = std::min(firstChanging_, count);
            }
            ++count;
        });
        if (count == 0 || count > formats::mostGraphFields) {
            file_.fail(
                fmt::format("the state of a cell is 1 to {} values, such as <0.9,0.1>", formats::mostGraphFields));
        }
    }
    if (names_.size() == 0) {
        file_.fail("the log ends without a row of a cell");
    }
}

/// Values that have no labels and are not recognised take the names of the known ports, if their counts match.
void CadmiumReader::nameValues(const std::vector<std::size_t>& recognised) {
    std::vector<std::string>& ports = spaces[0].ports = known_.ports;
    const bool skipsOut = ports.size() == labels_.size() + 1 && ports[0] == "out";
    const bool matches = skipsOut || ports.size() == labels_.size();
    const bool labelled = std::ranges::none_of(labels_, &std::string::empty);
    // Without a model, nothing gives values to the ports that the log lacks.
    ports.resize(known_.name.empty() ? 0 : ports.size());
    ports_.clear();
    for (std::size_t i = 0; i < labels_.size(); ++i) {
        std::string name = labelled              ? labels_[i]
                           : !recognised.empty() ? known_.ports[recognised[i]]
                           : matches             ? known_.ports[i + (skipsOut ? 1 : 0)]
                           : i == 0              ? "out"
                                                 : fmt::format("v{}", i + 1);
        name +=
            std::ranges::count(ports_, std::ranges::find(ports, name) - ports.begin()) > 0 ? std::to_string(i + 1) : "";
        if (ports_.emplace_back(std::ranges::find(ports, name) - ports.begin()) == ports.size()) {
            ports.push_back(name);
        }
    }
    spaces[0].mainPort = !known_.name.empty() && std::ranges::count(ports_, known_.mainPort) > 0
                             ? known_.mainPort
                             : ports_[firstChanging_ < ports_.size() ? firstChanging_ : 0];
}

void CadmiumReader::recognisePorts(const InitialValue& initial) {
    const std::vector<std::string>& ports = spaces[0].ports;
    doubt_.clear();
    if (std::ranges::none_of(labels_, &std::string::empty)) {
        if (!known_.name.empty() && ports.size() > known_.ports.size()) {
            doubt_ = fmt::format("the model has no port for the log's {}",
                                 fmt::join(std::span(ports).subspan(known_.ports.size()), ", "));
        }
        return;
    }
    // A model with other ports has no use for `out`, unless the log has a value for that too.
    const std::size_t skipped =
        known_.ports.size() > labels_.size() && known_.ports[0] == "out" && !known_.name.empty() ? 1 : 0;
    const std::size_t count = known_.ports.size() - skipped;
    ColumnMatch match = matchColumns(labels_.size(), count, [&](std::size_t column, std::size_t port) {
        // Cadmium prints six digits.
        const auto agrees = [&](double logged, CellIndex cell) {
            return std::abs(logged - initial(port + skipped, cell)) <= 1e-5 * std::abs(logged);
        };
        return std::ranges::equal(first_[column], cells_, agrees);
    });
    std::ranges::for_each(match.ports, [=](std::size_t& port) { port += skipped; });
    nameValues(match.ports);
    if ((match.ports.empty() || match.isAmbiguous) && count > 0 && (count > 1 || labels_.size() > 1)) {
        std::vector<std::string> names;
        std::ranges::transform(ports_, std::back_inserter(names), [&](std::size_t port) { return ports[port]; });
        doubt_ = fmt::format(
            "the log does not name its values, and their first values {}, so they were taken as {}; name them with "
            "--columns if that is wrong",
            match.ports.empty() ? "are not those of the ports" : "do not tell them all apart", fmt::join(names, ","));
    }
}

void CadmiumReader::findCells() {
    cells_.clear();
    for (std::size_t i = 0; i < names_.size(); ++i) {
        const auto cell = findLogged(spaces[0], names_[i]);
        if (!cell) {
            throw FileError(
                fmt::format("{} is not a log of those cells: it has one called {}", file_.name(), quote(names_[i])));
        }
        cells_.push_back(*cell);
    }
}

void CadmiumReader::adopt(std::size_t space, const SpaceInfo& known) {
    spaces[space] = known_ = known;
    nameValues();
    findCells();
}

void CadmiumReader::takeTime(std::string_view text) {
    const std::optional<double> number = parseNumber(trim(text));
    if (!(number >= 0) || Time::fromMilliseconds(number.value_or(0)).isInfinite()) {
        file_.fail(quote(text) + " is not a time");
    }
    if (const Time before = std::exchange(time_, Time::fromMilliseconds(number.value_or(0))); time_ < before) {
        file_.fail("time runs backwards here; are two logs joined in this file?");
    }
}

std::optional<CadmiumReader::Row> CadmiumReader::parse(std::string_view line) {
    if (line.starts_with("sep=") || line.starts_with("time")) {
        separator_ = line.size() > 4 ? line[4] : separator_;
        return std::nullopt;
    }
    // Cadmium 1 writes a time on a line of its own, and then the states, whose cells have the space's name and _ in
    // front.
    if (const auto is = line.find(" is ");
        line.starts_with(stateOfVersion1) && is != std::string_view::npos && is > stateOfVersion1.size()) {
        const std::string_view name = line.substr(stateOfVersion1.size(), is - stateOfVersion1.size());
        return Row{time_, name.substr(name.find('_') + 1), false, line.substr(is + 4)};
    }
    // In its log of messages, a cell's output is {NAME ; STATE}. The rest is that of other ports and models.
    if (line.starts_with('[')) {
        const auto start = line.find(outputOfVersion1);
        const std::string_view rest =
            start == std::string_view::npos ? "" : line.substr(start + outputOfVersion1.size());
        const auto middle = rest.find(" ; ");
        const auto last = rest.rfind("}]");
        if (last == std::string_view::npos && !rest.empty()) {
            file_.fail("the file is cut off in this line");
        }
        return middle > 0 && middle < last
                   ? std::optional(Row{time_, rest.substr(0, middle), true, rest.substr(middle + 3, last - middle - 3)})
                   : std::nullopt;
    }
    if (parseNumber(line)) {
        takeTime(line);
        return std::nullopt;
    }
    // Nothing is quoted, so the name of a grid's cell may have the separator in it.
    std::array<std::string_view, 4> fields;
    for (std::string_view& field : fields) {
        const auto end = line.find(separator_, line.starts_with('(') ? line.find(')') : 0);
        if (end == std::string_view::npos) {
            file_.fail("this line is not a row of a Cadmium log: time, model_id, model_name, port_name and data");
        }
        field = trim(line.substr(0, end));
        line.remove_prefix(end + 1);
    }
    if (fields[0] == "inf" || fields[2].empty() || (!fields[3].empty() && fields[3] != "outputNeighborhood")) {
        return std::nullopt;
    }
    takeTime(fields[0]);
    if (!file_.lineWasEnded() && line.find_first_of("<{") == 0 && line.find_last_of(">}") != line.size() - 1) {
        file_.fail("the file is cut off in this line");
    }
    return Row{time_, fields[2], !fields[3].empty(), line};
}

void CadmiumReader::readRow() {
    row_.reset();
    for (std::optional<std::string_view> line; !row_ && (position_ = file_.position(), line = file_.nextFilled());) {
        row_ = parse(*line);
    }
}

void CadmiumReader::skipUnused() {
    do {
        readRow();
    } while (row_ && row_->isOutput != hasOutputs_);
}

void CadmiumReader::readInstant(TuplePool& /*tuples*/, const Take& take) {
    for (const Time time = nextTime(); row_ && row_->time == time; skipUnused()) {
        const auto cell = names_.find(row_->name);
        std::size_t count = 0;
        forEachValue(row_->data, [&](std::string_view, double value) {
            if (!cell || count == ports_.size()) {
                file_.fail("the log has changed since it was opened");
            }
            take({0, ports_[count++], cells_[*cell]}, value);
        });
    }
}

void CadmiumReader::rewind() {
    file_.seek({});
    time_ = {};
    skipUnused();
}

void CadmiumReader::transfer(StateArchive& archive) {
    archive.value(position_);
    archive.value(time_);
    if (archive.loading()) {
        file_.seek(position_);
        skipUnused();
    }
}

}  // namespace tessera::recording
