#include "engine/language/modules/give_reader.h"

#include <algorithm>

#include <fmt/format.h>

#include "engine/base/text.h"
#include "engine/language/expression_parser.h"
#include "engine/language/modules/input_units.h"
#include "engine/language/modules/module_reader.h"
#include "engine/language/modules/scope_names.h"

namespace tessera::language {

namespace {

using GivenForm = GivenValue::Form;

bool hasFileEnding(const Word& word) {
    const std::size_t dot = word.text.rfind('.');
    return dot != std::string::npos && dot + 1 < word.text.size() && isLetter(word.text[dot + 1]);
}

bool isOperator(const Word& word) {
    return word.text.find_first_not_of("+*/^<>=") == std::string::npos;
}

/// Wraps an expression, which may have braces, in an expression in braces that converts its unit.
std::vector<Word> converted(std::vector<Word> words, const InputConversion& conversion) {
    const Span span = spanOf(words);
    words = unbraced(std::move(words));
    const Conversion& linear = conversion.linear;
    const std::string before = conversion.ofTangent ? fmt::format("{}*tan", conversion.ofTangent->factor) : "";
    words.insert(words.begin(), {{"{", span}, {fmt::format("{}({}*(", before, linear.factor), span}});
    words.insert(words.end(), {{fmt::format(")+({}))", linear.offset), span}, {"}", span}});
    return words;
}

}  // namespace

std::vector<Word> unbraced(std::vector<Word> words) {
    if (words.front().text.starts_with('{') && words.back().text.ends_with('}')) {
        words.front() = {words.front().text.substr(1), {words.front().span.begin + 1, words.front().span.end}};
        words.back().text.pop_back();
        std::erase_if(words, [](const Word& word) { return word.text.empty(); });
    }
    return words;
}

Span spanOf(std::span<const Word> words) {
    return words.front().span.to(words.back().span);
}

const Entry* declarationOf(const Scope& scope, const std::string& key) {
    const std::vector<Entry>& entries = scope.module.section.entries;
    const auto found = std::ranges::find_if(
        entries, [&](const Entry& entry) { return std::ranges::count(keysDeclaredBy(entry), key, &Word::text) > 0; });
    return found != entries.end() ? &*found : nullptr;
}

std::optional<GivenValue> GiveReader::read(const Entry& give, const ModuleInput& input) const {
    GivenValue value{GivenForm::Expression, leadingName(give.words[0]), give.words, give.caption()};
    Word& first = value.words[0];
    first = {first.text.substr(value.name.text.size()), {value.name.span.end, first.span.end}};
    if (first.text.empty()) {
        value.words.erase(value.words.begin());
    }
    if (value.words.empty()) {
        value.words = {value.name};
    }
    if (input.kind == ModuleInput::Kind::Table) {
        return readTable(std::move(value), input);
    }
    const Token token = firstToken(value.words[0].text);
    const bool isColumn = token.kind == TokenKind::Column && giver_.find(keyOf(token)) != nullptr;
    if (const Entry* series =
            isColumn && token.text == value.words[0].text ? declarationOf(giver_, keyOf(token)) : nullptr;
        series != nullptr && series->key.text == "series" && series->words.size() > 1 &&
        !series->words[1].text.starts_with('{') && input.kind != ModuleInput::Kind::Condition &&
        std::ranges::none_of(value.words, isOperator)) {
        return readColumn(std::move(value), *series);
    }
    const auto name = std::ranges::find_if(value.words, hasFileEnding);
    const bool isFile = token.text != "{" && !isColumn && name != value.words.end() &&
                        std::ranges::none_of(value.words, isOperator) &&
                        std::none_of(value.words.begin(), name, [](const Word& word) { return word.text == "unit"; });
    return isFile || startsWithShape(value.words) ? readFile(std::move(value), input)
                                                  : readExpression(std::move(value), input);
}

DataSource GiveReader::sourceOf(std::span<const Word> words, std::size_t& next) const {
    return {std::string(reporter_.text().text(takeFileName(words, next, reporter_.text()).span))};
}

bool GiveReader::takeOptions(DataSource& source, std::span<const Word> words) const {
    const std::size_t taken = source.takeOptions(spellingsOf(words, reporter_.text()));
    if (taken < words.size()) {
        reporter_.error(words[taken].span, fmt::format("after a file, write {}", dataSyntax));
    }
    return taken == words.size();
}

std::optional<GivenValue> GiveReader::readTable(GivenValue value, const ModuleInput& input) const {
    const std::string key = value.words[0].text + '.';
    const bool isDeclared = value.words.size() == 1 && giver_.find(key) != nullptr;
    if (!isDeclared && std::ranges::none_of(value.words, hasFileEnding)) {
        reporter_.error(spanOf(value.words),
                        fmt::format("the input {} takes a CSV file, or the name of a table", input.description()));
        return std::nullopt;
    }
    value.form = isDeclared ? GivenForm::Table : GivenForm::File;
    // The module gets a copy of the model's table, in its own units.
    if (const Entry* table = isDeclared && input.fallback ? declarationOf(giver_, key) : nullptr;
        table != nullptr && table->key.text == "table" && table->words.size() > 1) {
        value.form = GivenForm::File;
        value.words.assign(table->words.begin() + 1, table->words.end());
    }
    return value;
}

std::optional<GivenValue> GiveReader::readFile(GivenValue value, const ModuleInput& input) const {
    using Kind = ModuleInput::Kind;
    const bool isDrawn = startsWithShape(value.words);
    std::size_t next = 0;
    DataSource& source = value.source.emplace(isDrawn ? DataSource() : sourceOf(value.words, next));
    if (!isDrawn && !takeOptions(source, std::span(value.words).subspan(next))) {
        return std::nullopt;
    }
    source.isPoints = source.isPoints || (input.kind == Kind::Condition && source.mayBeTable() && !source.isList);
    // For a `cell` input, a CSV file is a grid unless its options say otherwise.
    const bool isSeries = source.mayBeTable() && !source.isList && !source.isPoints &&
                          (input.kind != Kind::Cell || !source.part.empty() || source.isChanging || source.every);
    if (input.kind == Kind::Space || (input.kind == Kind::Time && !isSeries)) {
        reporter_.error(
            spanOf(value.words),
            fmt::format("the input {} takes one number for the whole space{}, so it cannot be {}; and no "
                        "series here has this name",
                        input.description(), isSeries ? " and run" : "", isSeries ? "a series" : "a raster"));
        return std::nullopt;
    }
    value.form = isSeries ? GivenForm::Series : GivenForm::File;
    return value;
}

std::optional<GivenValue> GiveReader::readColumn(GivenValue value, const Entry& series) const {
    std::size_t next = 1;
    DataSource& source = value.source.emplace(sourceOf(series.words, next));
    source.takeOptions(spellingsOf(std::span(series.words).subspan(next), reporter_.text()));
    source.part = value.words[0].text.substr(value.words[0].text.find('.') + 1);
    value.form = GivenForm::Series;
    return takeOptions(source, std::span(value.words).subspan(1)) ? std::optional(value) : std::nullopt;
}

std::optional<GivenValue> GiveReader::readExpression(GivenValue value, const ModuleInput& input) const {
    std::vector<Word>& words = value.words;
    const bool isBraced = words[0].text.starts_with('{');
    const auto isClosing = [](const Word& word) { return word.text.ends_with('}'); };
    const auto closing = std::find_if(words.rbegin(), words.rend(), isClosing).base();
    const auto end = !isBraced ? words.begin() + 1 : closing == words.begin() ? words.end() : closing;
    DataSource stated;
    if (const std::span options(end, words.end());
        stated.takeOptions(spellingsOf(options, reporter_.text())) == options.size()) {
        words.erase(end, words.end());
    } else if (!isBraced) {
        reporter_.error(spanOf(words),
                        fmt::format("an expression needs braces; write 'give : {} {{ ... }}'", input.spelling));
        return std::nullopt;
    }
    if (const Token token = firstToken(words[0].text);
        !isBraced && token.text == words[0].text &&
        (token.kind == TokenKind::Port || (token.kind == TokenKind::Name && meansAttribute(words[0].text, input)))) {
        words[0].text = '~' + withoutMark(words[0].text);
        value.form = GivenForm::Attribute;
    }
    const std::string unit = stated.unit.value_or(isBraced ? "" : unitOf(words[0].text));
    const auto conversion = conversionFor(input, unit, stated.height);
    if (!conversion || conversion->isAmount) {
        reporter_.error(spanOf(words), conversion ? fmt::format("this is an amount in {}, and the input {} is a rate",
                                                                quote(unit), input.description())
                                                  : whyNoConversion(input, unit, "this"));
        return std::nullopt;
    }
    value.hasUnit = !unit.empty();
    if (!conversion->isIdentity() && isBraced == isClosing(words.back())) {
        words = converted(std::move(words), *conversion);
        value.form = GivenForm::Expression;
    }
    return value;
}

bool GiveReader::meansAttribute(const std::string& name, const ModuleInput& input) const {
    const bool isValue = hasValue_(name) || giver_.find(name) != nullptr;
    if (giver_.find('~' + name) != nullptr) {
        return input.kind == ModuleInput::Kind::Cell || !isValue;
    }
    // The fields of a graph's cells are attributes, but their file is read later.
    return !isValue && giver_.module.section.find("cells") != nullptr && !ExpressionParser::knows(name);
}

std::string GiveReader::unitOf(const std::string& key) const {
    if (const ModuleInput* own = giver_.module.findInput(withoutMark(key))) {
        return own->caption.unit;
    }
    if (const Entry* declaration = declarationOf(giver_, key)) {
        return declaration->key.text == "attribute" ? declaration->caption().unit : "";
    }
    const auto parameter = giver_.user == nullptr ? parameters_.find(key) : parameters_.end();
    return parameter != parameters_.end() ? parameter->second.caption.unit : "";
}

}  // namespace tessera::language
