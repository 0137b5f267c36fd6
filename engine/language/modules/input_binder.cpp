#include "engine/language/modules/input_binder.h"

#include <algorithm>

#include <fmt/format.h>

#include "engine/base/text.h"
#include "engine/language/modules/module_reader.h"

namespace tessera::language {
namespace {

using InputKind = ModuleInput::Kind;

std::vector<Word> braced(std::vector<Word> words) {
    if (!words.front().text.starts_with('{')) {
        const Span span = spanOf(words);
        words.insert(words.begin(), {"{", span});
        words.push_back({"}", span});
    }
    return words;
}

Entry entryOf(const std::string& key, const Word& name, const std::vector<Word>& words) {
    Entry entry{{key, name.span}, {name}};
    entry.words.insert(entry.words.end(), words.begin(), words.end());
    return entry;
}

/// The input that a `give` or an `overlay` is for.
Word nameIn(const Entry& entry) {
    return entry.words.empty() ? Word{"", entry.key.span} : leadingName(entry.words[0]);
}

bool mentions(const Entry& entry, std::string_view name) {
    return std::ranges::count(tokenize({&entry}), name, &Token::text) > 0;
}

}  // namespace

bool isPassedOn(const Scope& scope, std::string_view name) {
    return std::ranges::any_of(scope.module.section.entries, [&](const Entry& entry) {
        if (entry.key.text != "give" && entry.key.text != "replace") {
            return false;
        }
        // The first token names the input or the part, unless it stands alone and so is the value too.
        const std::vector<Token> tokens = tokenize({&entry});
        return std::ranges::any_of(std::span(tokens).subspan(tokens.size() > 2 ? 1 : 0),
                                   [&](const Token& token) { return withoutMark(token.text) == name; });
    });
}

InputBinder::InputBinder(LinkedModules& linked, ScopeNames& names, const Scope& giver, HasValue hasValue,
                         const Parameters& parameters, const Reporter& reporter)
    : linked_(linked),
      names_(names),
      giver_(giver),
      hasValue_(std::move(hasValue)),
      reader_(giver, hasValue_, parameters, reporter),
      reporter_(reporter) {
    for (const Entry* give : giver.module.section.findAll("give")) {
        const Word name = nameIn(*give);
        if (!isPlainName(name.text)) {
            reporter.error(name.span, "write 'give : INPUT VALUE', with a number, a name, a file or { expression }");
        } else if (const auto [first, added] = gives_.emplace(name.text, give); !added) {
            reporter.error(name.span, fmt::format("{} is given already, on line {}", quote(name.text),
                                                  reporter.text().locate(first->second->key.span).line));
        }
    }
}

std::vector<Entry> InputBinder::bindAll(Scope& scope) {
    readyAt_[&scope] = scope.module.use.begin;
    std::vector<Entry> defaults;
    for (const ModuleInput& input : scope.module.inputs) {
        inputNames_.push_back(input.spelling);
        bind(scope, input, defaults);
    }
    return defaults;
}

void InputBinder::bind(Scope& scope, const ModuleInput& input, std::vector<Entry>& defaults) {
    const std::string& name = input.name.text;
    const auto give = gives_.find(name);
    const bool given = give != gives_.end();
    std::optional<Value> value;
    if (given) {
        value = reader_.read(*give->second, input);
        readyAt_[&scope] = std::max(readyAt_[&scope], give->second->words.back().span.begin);
    } else if (input.kind == InputKind::Cell && isOutsideArray('~' + name)) {
        value = {Value::Form::Attribute, input.name, {{'~' + name, scope.module.use}}};
    } else if (input.fallback) {
        value = {input.kind == InputKind::Table ? Value::Form::File : Value::Form::Expression,
                 input.name,
                 {*input.fallback}};
        warnOfNamesake(scope, input);
    } else {
        reportMissing(scope, input);
    }
    // After an error the name is still declared, so that its uses cause no further errors.
    value = value ? value : Value{Value::Form::Expression, input.name, {{"?", input.name.span}}};
    std::vector<Entry>& entries = given ? made_ : defaults;
    BoundInput bound{.module = &scope.module,
                     .input = &input,
                     .given = given ? std::optional(spanOf(value->words)) : std::nullopt,
                     .source = value->source,
                     .statesUnit = value->hasUnit};
    const bool isFile = value->form == Value::Form::File;
    // An attribute without a unit of its own takes that of the input.
    const bool takesUnit = value->form == Value::Form::Attribute && !value->hasUnit;
    if (value->form == Value::Form::Series ||
        (isFile && input.kind != InputKind::Table && input.kind != InputKind::Cell)) {
        hold(scope, *value, bound, entries);
    }
    std::string linked;
    if (input.kind == InputKind::Table) {
        linked = tableOf(scope, *value, entries);
        names_.bind(scope, name + '.', linked, input.name.span);
        bound.holder = isFile && given ? withoutMark(linked) : "";
    } else if (input.kind == InputKind::Cell) {
        linked = attributeOf(scope, input, *value, entries);
        bound.holder = isFile || takesUnit ? withoutMark(linked) : bound.holder;
        // With overlays, the module reads a second attribute, and the one named after the input keeps the given values.
        const std::vector<Word> words = overlaid(scope, input, {{linked, scope.module.use}}, entries);
        const std::string read = words.size() > 1 ? names_.newName(scope, '~' + name, false) : linked;
        if (words.size() > 1) {
            entries.push_back(entryOf("attribute", {withoutMark(read), {readyAt_[&scope], readyAt_[&scope]}}, words));
        }
        names_.bind(scope, '~' + name, read, input.name.span);
    } else {
        const std::vector<Word> words = overlaid(scope, input, value->words, entries);
        linked = names_.define(scope, input.name,
                               {Definition::Kind::Let, entryOf("let", value->name, braced(words)), &input});
        bound.holder = takesUnit ? withoutMark(value->words[0].text) : bound.holder;
    }
    bound.name = withoutMark(linked);
    linked_.inputs.push_back(std::move(bound));
}

std::vector<Word> InputBinder::overlaid(const Scope& scope, const ModuleInput& input, std::vector<Word> words,
                                        std::vector<Entry>& entries) {
    for (const Entry* overlay : giver_.module.section.findAll("overlay")) {
        if (nameIn(*overlay).text != input.name.text) {
            continue;
        }
        const auto with = std::ranges::find(overlay->words, "with", &Word::text);
        const auto shapes = reader_.read({overlay->key, {overlay->words.begin(), with}}, input);
        if (!shapes) {
            continue;
        }
        const Span span = spanOf(shapes->words);
        if (!input.canBeOverlaid() || !shapes->source ||
            !(shapes->source->holdsShapes() || startsWithShape(shapes->words))) {
            reporter_.error(span,
                            "an overlay takes points, lines or polygons, for an input that has one value in each cell");
            continue;
        }
        const std::string over = names_.newName(scope, "~over_" + input.name.text, false);
        entries.push_back(entryOf("attribute", {withoutMark(over), shapes->name.span}, shapes->words));
        readyAt_[&scope] = std::max(readyAt_[&scope], span.end);
        linked_.inputs.push_back({.module = &scope.module,
                                  .input = &input,
                                  .given = span,
                                  .source = shapes->source,
                                  .holder = withoutMark(over),
                                  .isOverlay = true});
        const auto written = [&](std::initializer_list<std::string> texts) {
            std::vector<Word> all;
            std::ranges::transform(texts, std::back_inserter(all),
                                   [&](const std::string& text) { return Word{text, span}; });
            return all;
        };
        std::vector<Word> whole;
        const auto add = [&](std::vector<Word> more) {
            std::ranges::move(unbraced(std::move(more)), std::back_inserter(whole));
        };
        std::vector<Word> value = written({over});
        if (with != overlay->words.end()) {
            Entry give{overlay->key, {with, overlay->words.end()}};
            give.words[0] = overlay->words[0];
            value = valueUnder(scope, input, give, entries);
        }
        if (input.kind == InputKind::Condition) {
            add(written({over, "!=", "?", "or", "("}));
        } else if (input.data.isShared) {
            // The shares that several shapes give to one cell are added up.
            add(written(
                {"if", "(", over, "=", "?", ",", "0", ",", with != overlay->words.end() ? over : "1", "*", "("}));
            add(std::move(value));
            add(written({")", ")", "+", "("}));
        } else {
            add(written({"if", "(", over, "!=", "?", ","}));
            add(std::move(value));
            add(written({","}));
        }
        add(std::move(words));
        add(written({")"}));
        whole = braced(std::move(whole));
        words = std::move(whole);
    }
    return words;
}

std::vector<Word> InputBinder::valueUnder(const Scope& scope, const ModuleInput& input, const Entry& give,
                                          std::vector<Entry>& entries) {
    std::optional<Value> value =
        give.words.size() > 1 && input.kind != InputKind::Condition ? reader_.read(give, input) : std::nullopt;
    if (!value || value->form == Value::Form::File) {
        reporter_.error(spanOf(give.words),
                        "after 'with', write a number, an expression or a series, for an input that is no condition");
        return {{"?", give.key.span}};
    }
    readyAt_[&scope] = std::max(readyAt_[&scope], give.words.back().span.end);
    if (value->form == Value::Form::Series) {
        BoundInput bound{.module = &scope.module,
                         .input = &input,
                         .given = spanOf(value->words),
                         .source = value->source,
                         .isOverlay = true};
        hold(scope, *value, bound, entries);
        linked_.inputs.push_back(std::move(bound));
    }
    return value->words;
}

void InputBinder::hold(const Scope& scope, Value& value, BoundInput& bound, std::vector<Entry>& entries) {
    const ModuleInput& input = *bound.input;
    const Span span = spanOf(value.words);
    if (value.form == Value::Form::Series) {
        bound.holder = withoutMark(names_.newName(scope, input.name.text + '.', false));
        bound.isSeries = true;
        value.words = {{bound.holder + ".value", span}};
    } else {
        const std::string attribute = attributeOf(scope, input, value, entries);
        bound.holder = withoutMark(attribute);
        value.words = {{attribute, span}};
        if (input.kind == InputKind::Condition) {
            value.words.insert(value.words.end(),
                               {{"!=", span}, {"?", span}, {"and", span}, {attribute, span}, {">", span}, {"0", span}});
        }
    }
    value.form = Value::Form::Expression;
}

bool InputBinder::isOutsideArray(const std::string& key) const {
    return giver_.user == nullptr && giver_.own.contains(key) && declarationOf(giver_, key) == nullptr &&
           !madeNames_.contains(key);
}

std::string InputBinder::attributeOf(const Scope& scope, const ModuleInput& input, const Value& value,
                                     std::vector<Entry>& entries) {
    if (value.form == Value::Form::Attribute) {
        const std::string& key = value.words[0].text;
        if (const Entry* declaration = declarationOf(giver_, key)) {
            readyAt_[&scope] = std::max(readyAt_[&scope], declaration->words.back().span.begin);
        }
        const std::string* linked = giver_.find(key);
        return linked != nullptr && !linked->empty() ? *linked : key;
    }
    const std::string key = '~' + input.name.text;
    const bool given = &entries == &made_;
    if (given && madeNames_.contains(key)) {
        return madeNames_[key];
    }
    Entry entry = entryOf("attribute", value.name, value.form == Value::Form::File ? value.words : braced(value.words));
    const bool isPublic = giver_.user == nullptr && !mentions(entry, key);
    // An array from outside overrides the attribute of the same name, so this attribute has to have that name.
    std::string linked = isPublic && isOutsideArray(key) ? key : names_.newName(scope, key, isPublic);
    entry.words[0].text = withoutMark(linked) + input.shape;
    const Caption& caption = value.caption.empty() ? input.caption : value.caption;
    for (const std::string& text : {caption.label, caption.unit}) {
        entry.quoted.emplace_back(entry.words.size(), Word{text, value.name.span});
    }
    entries.push_back(std::move(entry));
    if (given) {
        madeNames_[key] = linked;
    }
    return linked;
}

std::string InputBinder::tableOf(const Scope& scope, const Value& value, std::vector<Entry>& entries) {
    if (value.form == Value::Form::Table) {
        return *giver_.find(value.words[0].text + '.');
    }
    std::string linked = names_.newName(scope, value.name.text + '.', giver_.user == nullptr);
    entries.push_back(entryOf("table", {withoutMark(linked), value.name.span}, value.words));
    return linked;
}

Fix InputBinder::givingFix(const Scope& scope, const std::string& words) const {
    // A fix adds its lines to the model's own file.
    return scope.user->user == nullptr ? Fix::adding(giver_.module.section.name.text, "give : " + words) : Fix();
}

void InputBinder::reportMissing(const Scope& scope, const ModuleInput& input) const {
    const std::string& name = input.name.text;
    std::vector<std::string> names;
    std::ranges::transform(scope.module.inputs, std::back_inserter(names), &ModuleInput::spelling);
    const bool misspelt = std::ranges::any_of(gives_, [&](const auto& give) {
        return scope.module.findInput(give.first) == nullptr &&
               suggestion(give.first, names).ends_with(quote(input.spelling) + '?');
    });
    std::string words = input.spelling;
    if (input.kind == InputKind::Table) {
        words += giver_.own.contains(name + '.') ? "" : fmt::format(" {}.csv", name);
    } else if (!hasValue_(name) && !giver_.own.contains('~' + name)) {
        words += input.kind == InputKind::Cell ? fmt::format(" {}.tif", name)
                 : input.kind == InputKind::Condition
                     ? " { f }"
                     : fmt::format(" {}", std::clamp(0.0, input.least, input.greatest));
    }
    Diagnostic missing = reporter_.text().diagnostic(
        Severity::Error, scope.module.use,
        fmt::format("{} needs the input {}; add 'give : {}'", scope.module.name, input.description(), words));
    // If the name was misspelt, the fix of its spelling is better than adding an entry.
    missing.fix = misspelt ? Fix() : givingFix(scope, words);
    reporter_.diagnostics().add(std::move(missing));
}

void InputBinder::warnOfNamesake(const Scope& scope, const ModuleInput& input) const {
    const std::string& name = input.name.text;
    const bool hasNamesake = input.kind == InputKind::Table ? giver_.own.contains(name + '.')
                                                            : hasValue_(name) || giver_.own.contains('~' + name);
    if (hasNamesake && giver_.user == nullptr && !isPassedOn(giver_, name)) {
        reporter_.warning(
            scope.module.use,
            fmt::format("{} does not see the model's {}, and takes its default, {}; add 'give : {}'", scope.module.name,
                        quote(input.spelling), input.fallback.value_or(Word()).text, input.spelling),
            givingFix(scope, input.spelling));
    }
}

std::vector<Entry> InputBinder::finish() {
    for (const Entry& give : giver_.module.section.entries) {
        const std::string name = nameIn(give).text;
        const bool namesInput = give.key.text == "overlay" || (gives_.contains(name) && gives_.at(name) == &give);
        if (namesInput && std::ranges::count(inputNames_, name, toLower) == 0) {
            const bool isPart = giver_.offered.contains(name) && !giver_.offered.at(name).empty() &&
                                linked_.definitions.at(giver_.offered.at(name)).isPart;
            reporter_.error(nameIn(give).span, fmt::format("no module that is used here has an input {}{}", quote(name),
                                                           isPart ? "; it is a part, which 'replace' changes"
                                                                  : suggestion(name, inputNames_)));
        }
    }
    return std::move(made_);
}

}  // namespace tessera::language
