#include "engine/model/data/initial_values_reader.h"

#include <ranges>

#include <fmt/format.h>

#include "engine/base/element_names.h"
#include "engine/base/text.h"
#include "engine/base/value_text.h"
#include "engine/formats/lenient_numbers.h"
#include "engine/model/data/braced_values.h"
#include "engine/model/data/declarations.h"
#include "engine/model/geometry/geometry_reader.h"
#include "engine/model/geometry/graph_keys.h"
#include "engine/model/reading/key_reader.h"

namespace tessera::model {
namespace {

using language::Word;

/// Gathers a space's initial values from the keys and the files that can give them.
class InitialValuesReader {
public:
    InitialValuesReader(const language::Section& section, const LoadContext& context, CellSpaceModel& space)
        : section_(section),
          context_(context),
          reporter_(context.reporter),
          keys_(section, context.reporter),
          space_(space) {}

    /// Reads the forms of initial values in order, so that later forms override earlier ones.
    void run() {
        const std::size_t tuplesBefore = context_.model.tuples.size();
        space_.initialExpressions.resize(expressions_.size());
        readFill();
        readRows();
        readDigitRows();
        readRanges(false);
        readFiles();
        readPorts();
        readVariables();
        if (space_.lattice.graph() != nullptr) {
            useFields(section_, context_, space_);
        }
        readRanges(true);
        adopt(space_.initial);
        for (auto& [port, initial] : space_.initialOfPort) {
            adopt(initial);
        }
        for (StateVariable& variable : space_.variables) {
            adopt(variable.initial);
        }
        space_.usesTuples = context_.model.tuples.size() > tuplesBefore;
    }

private:
    [[nodiscard]] double asRead(double value) const {
        return space_.arithmetic == Arithmetic::Cdpp ? singlePrecision(value) : value;
    }

    void adopt(InitialValues& initial) const {
        initial.fill = space_.adopted(initial.fill);
        for (formats::CellValue& cell : initial.cells) {
            cell.value = space_.adopted(cell.value);
        }
        for (double& value : initial.map) {
            value = space_.adopted(value);
        }
    }

    [[nodiscard]] double scalar(const Word& word) const { return asRead(numberOrState(word).value_or(0)); }

    /// A number for each element of the target, from an array of its shape or from one number for all.
    [[nodiscard]] std::vector<double> numbersFor(const std::string& target, const ArraySizes& sizes,
                                                 const std::vector<Word>& words) const {
        const bool isArray = words[0].text.starts_with('[');
        std::vector<double> numbers(static_cast<std::size_t>(elementCount(sizes)), isArray ? 0 : scalar(words[0]));
        if (const auto items = isArray ? itemsOf(words, sizes) : std::nullopt) {
            std::ranges::transform(*items, numbers.begin(), [this](const Word& item) { return scalar(item); });
        } else if (isArray) {
            std::size_t given = 0;
            std::ranges::for_each(words, [&](const Word& word) { given += splitWords(word.text, "[],").size(); });
            reporter_.error(words.front().span.to(words.back().span),
                            fmt::format("{} {}, but this is another array, of {} number{}", target,
                                        sizes.empty() ? "is one number" : "has the shape " + formatSizes(sizes), given,
                                        given == 1 ? "" : "s"));
        }
        return numbers;
    }

    [[nodiscard]] std::optional<double> numberOrState(const Word& word) const {
        if (const auto duration = isLetter(word.text.back()) && space_.semantics.readsDurations()
                                      ? parseNumberOrDuration(word.text)
                                      : std::nullopt) {
            return duration;
        }
        if (const auto state = states_.find(word.text); state != states_.end()) {
            return state->second;
        }
        if (!states_.empty() && isLetter(word.text[0]) && !leadingScalar(word.text).value) {
            const auto names = std::views::keys(states_);
            reporter_.error(word.span,
                            fmt::format("{} is neither a number nor one of the states of [{}]{}", quote(word.text),
                                        space_.name, suggestion(word.text, {names.begin(), names.end()})));
            return std::nullopt;
        }
        return readScalar(word, reporter_);
    }

    /// The index of an `{ expression }` among the space's initial expressions.
    [[nodiscard]] std::size_t placeOf(const language::Entry& value) const {
        const auto start = [](const language::Entry& entry) { return entry.words[0].span.begin; };
        return std::ranges::find(expressions_, start(value), start) - expressions_.begin();
    }

    void readFill() {
        if (const auto values = valuesOfKey(section_, "initialValue"); !values.empty() && isBraced(values[0])) {
            space_.initial.expression = placeOf(values[0]);
            if (values.size() > 1) {
                reporter_.warning(values[1].words[0].span,
                                  fmt::format("[{}] already has an initialValue, so this is ignored", space_.name));
            }
        } else if (const auto word = keys_.word("initialValue")) {
            const bool tuple = word->text.starts_with('[');
            const auto value = tuple ? parseValue(word->text, context_.model.tuples) : numberOrState(*word);
            if (tuple && !value) {
                reporter_.error(word->span, "expected a tuple of numbers, such as [1,2.5]");
            }
            space_.initial.fill = value.value_or(0);
        }
    }

    /// The index of the first cell of the row that `word` numbers.
    [[nodiscard]] std::optional<std::size_t> rowStart(const Word& word) const {
        const auto row = parseInteger(word.text);
        if (space_.shape.axes() != 2) {
            reporter_.error(word.span, "rows of initial values need a space of two dimensions; use initialCellsValue");
        } else if (!row || *row < 0 || *row >= space_.shape.rows()) {
            reporter_.error(word.span, fmt::format("expected a row from 0 to {}, but found {}", space_.shape.rows() - 1,
                                                   quote(word.text)));
        } else {
            return *row * space_.shape.columns();
        }
        return std::nullopt;
    }

    void readRows() {
        const std::vector<Word> words = section_.words("initialRow");
        const auto columns = static_cast<std::size_t>(space_.shape.columns());
        if (words.size() % (columns + 1) != 0) {
            for (const language::Entry* entry : section_.findAll("initialRow")) {
                if (entry->words.size() % (columns + 1) != 0) {
                    reporter_.error(entry->key.span,
                                    fmt::format("expected a row's number and {} values, but found {} values", columns,
                                                entry->words.size() - 1));
                }
            }
            return;
        }
        for (std::size_t i = 0; i < words.size(); i += columns + 1) {
            const auto start = rowStart(words[i]);
            for (std::size_t column = 0; start && column < columns; ++column) {
                space_.initial.cells.push_back({{*start + column}, scalar(words[i + 1 + column])});
            }
        }
    }

    void readDigitRows() {
        const std::vector<Word> words = section_.words("initialRowValue");
        const auto columns = static_cast<std::size_t>(space_.shape.columns());
        for (std::size_t i = 0; i < words.size(); i += 2) {
            const auto start = rowStart(words[i]);
            if (!start) {
                return;
            }
            const Word& row = words[std::min(i + 1, words.size() - 1)];
            if (i + 1 == words.size() || row.text.size() != columns) {
                reporter_.error(row.span, fmt::format("expected {} digits, one for each cell of the row, but found {}",
                                                      columns, i + 1 == words.size() ? 0 : row.text.size()));
                continue;
            }
            for (std::size_t column = 0; column < columns; ++column) {
                const char digit = row.text[column];
                space_.initial.cells.push_back({{*start + column}, isDigit(digit) ? digit - '0' : undefined});
            }
        }
    }

    /// Reads the `initialRange` entries that start with a port if `ofPorts` is true, and otherwise the rest.
    void readRanges(bool ofPorts) {
        std::vector<Word> plain;
        for (const language::Entry* entry : section_.findAll("initialRange")) {
            const std::vector<Word>& words = entry->words;
            if (words.empty() || !words[0].text.starts_with('~')) {
                plain.insert(plain.end(), words.begin(), words.end());
                continue;
            }
            const auto ports = ofPorts ? ports_.find(words[0].text.substr(1)) : std::nullopt;
            if (ofPorts && !ports) {
                reporter_.error(words[0].span, "expected one of the neighborPorts" +
                                                   suggestion(words[0].text.substr(1), space_.ports));
            } else if (ports) {
                std::vector<InitialValues*> elements;
                for (const std::size_t port : ports->places) {
                    elements.push_back(&space_.initialOfPort.try_emplace(port, space_.initial).first->second);
                }
                readRanges({words.begin() + 1, words.end()}, words[0].text, ports->sizes, elements);
            }
        }
        if (!ofPorts) {
            readRanges(plain, "a cell's value", {}, {&space_.initial});
        }
    }

    void readRanges(const std::vector<Word>& given, const std::string& target, const ArraySizes& sizes,
                    const std::vector<InitialValues*>& elements) {
        const std::vector<Word> words = language::joinBracketed(given);
        const bool named = space_.lattice.graph() != nullptr;
        for (std::size_t i = 0; i < words.size(); i += 2) {
            const std::vector<Box> boxes =
                named ? namedCells(words[i].span, space_.lattice, reporter_) : space_.lattice.find(words[i].text);
            if (named && boxes.empty()) {
                continue;
            }
            if (boxes.empty() || !space_.shape.contains(boxes[0].first) || !space_.shape.contains(boxes[0].last) ||
                i + 1 == words.size()) {
                reporter_.error(words[i].span,
                                "expected a cell or a range within the space, then a value, such as '(0,0)..(4,9) 1'");
                return;
            }
            if (!context_.claim(words[i].span,
                                boxes[0].cellCount() * elementCount(sizes) * 2 * sizeof(formats::CellValue))) {
                return;
            }
            const std::vector<double> values = numbersFor(target, sizes, {words[i + 1]});
            for (const Box& box : boxes) {
                forEachCell(box, [&](const Coordinates& cell) {
                    for (std::size_t element = 0; element < values.size(); ++element) {
                        elements[element]->cells.push_back({space_.shape.indexOf(cell), values[element]});
                    }
                });
            }
        }
    }

    [[nodiscard]] std::shared_ptr<const language::SourceFile> fileOf(std::string_view key) const {
        const std::vector<Word> words = section_.words(key);
        return words.empty() ? nullptr : context_.openFile(words);
    }

    void readFiles() {
        InitialValues& initial = space_.initial;
        if (const auto file = fileOf("initialCellsValue")) {
            const auto cells = formats::readValFile(*file, space_.shape, context_.model.tuples, reporter_.diagnostics(),
                                                    space_.lattice, states_);
            initial.cells.insert(initial.cells.end(), cells.begin(), cells.end());
        }
        if (const auto file = fileOf("initialMapValue")) {
            initial.map = formats::readMapFile(*file, space_.shape, reporter_.diagnostics(), states_);
            for (double& value : initial.map) {
                value = asRead(value);
            }
        }
    }

    void readPorts() {
        const std::vector<language::Entry> values = valuesOfKey(section_, "initialPortValue");
        for (std::size_t i = 0; i < values.size(); i += 2) {
            const Word& name = values[i].words[0];
            const auto ports = ports_.find(name.text);
            if (!ports || i + 1 == values.size()) {
                reporter_.error(
                    name.span, "expected one of the neighborPorts and its value" + suggestion(name.text, space_.ports));
                return;
            }
            const auto expression = isBraced(values[i + 1]) ? std::optional(placeOf(values[i + 1])) : std::nullopt;
            std::vector<double> fills(ports->places.size());
            if (expression) {
                space_.initialExpressions[*expression].target = elementName(name.text);
            } else {
                fills = numbersFor('~' + name.text, ports->sizes, values[i + 1].words);
            }
            for (std::size_t element = 0; element < fills.size(); ++element) {
                space_.initialOfPort[ports->places[element]] = {fills[element], {}, {}, {}, expression, element};
            }
        }
    }

    /// `stateValues` has one value for each variable as it is declared, and so one for a whole array.
    void readStateValues() {
        std::vector<StateVariable>& variables = space_.variables;
        const std::vector<language::Entry> values = valuesOfKey(section_, "stateValues");
        std::size_t declared = 0;
        for (std::size_t first = 0, end = 1; first < variables.size(); first = end++, ++declared) {
            const std::string name(arrayNameIn(variables[first].name));
            while (name != variables[first].name && end < variables.size() &&
                   arrayNameIn(variables[end].name) == name) {
                ++end;
            }
            std::vector fills = declared < values.size()
                                    ? numbersFor('$' + name, sizesUpTo(variables[end - 1].name), values[declared].words)
                                    : std::vector<double>();
            fills.resize(end - first, undefined);
            for (std::size_t i = first; i < end; ++i) {
                variables[i].initial.fill = fills[i - first];
            }
        }
        if (!values.empty() && values.size() != declared) {
            reporter_.error(
                values.front().words.front().span.to(values.back().words.back().span),
                fmt::format("expected {} values, one for each state variable, but found {}", declared, values.size()));
        }
    }

    void readVariables() {
        std::vector<StateVariable>& variables = space_.variables;
        readStateValues();
        if (const auto file = fileOf("initialVariablesValue")) {
            // The file is for the model's own variables, which come before those of its modules.
            std::size_t own = variables.size();
            for (const Word& word :
                 context_.modules != nullptr ? section_.words("stateVariables") : std::vector<Word>()) {
                if (context_.modules->scopeOf(word.span).user != nullptr) {
                    const std::string name = word.text.substr(0, word.text.find('['));
                    own -= std::ranges::count_if(variables,
                                                 [&](const auto& each) { return arrayNameIn(each.name) == name; });
                }
            }
            auto lists = formats::readVariablesFile(*file, space_.shape, own, reporter_.diagnostics(), space_.lattice);
            for (std::size_t i = 0; i < own; ++i) {
                variables[i].initial.cells = std::move(lists[i]);
            }
        }
    }

    const language::Section& section_;
    const LoadContext& context_;
    const language::Reporter& reporter_;
    KeyReader keys_;
    CellSpaceModel& space_;
    PortFinder ports_{space_};
    std::map<std::string, double> states_ = space_.roles.stateValues();
    std::vector<language::Entry> expressions_ = initialExpressionsOf(section_);
};

}  // namespace

void readInitialValues(const language::Section& section, const LoadContext& context, CellSpaceModel& space) {
    InitialValuesReader(section, context, space).run();
}

void roundToSinglePrecision(InitialValues& values) {
    values.fill = singlePrecision(values.fill);
    for (formats::CellValue& cell : values.cells) {
        cell.value = singlePrecision(cell.value);
    }
}

}  // namespace tessera::model
