#include "engine/model/data/measure_declarations.h"

#include <fmt/format.h>

#include "engine/base/text.h"
#include "engine/language/expression_parser.h"
#include "engine/language/modules/module_reader.h"
#include "engine/model/reading/key_reader.h"
#include "engine/model/reading/keys.h"

namespace tessera::model {
namespace {

using language::Entry;
using language::Type;
using language::Word;

std::size_t declareQuantity(Entry expression, Type type, const std::string& space, const LoadContext& context) {
    std::vector<Quantity>& quantities = context.model.measures.quantities;
    const language::Span key = expression.key.span;
    quantities.push_back(
        {.span = expression.words.empty() ? key : expression.words.front().span.to(expression.words.back().span)});
    context.quantities.push_back({std::move(expression), type, quantities.size() - 1, space});
    return quantities.size() - 1;
}

/// Reads a `measure` entry. Returns nothing after an error.
std::optional<Measure> readMeasure(const Entry& entry, const std::string& space, const LoadContext& context) {
    constexpr std::size_t mostMeasures = 1000;
    const Word name = entry.words.empty() ? Word{"", entry.key.span} : language::leadingName(entry.words[0]);
    if (!language::isPlainName(name.text)) {
        context.reporter.error(entry.key.span, R"(write 'measure : NAME { expression } "label" "unit"')");
        return std::nullopt;
    }
    const language::Function* function = language::findFunction(name.text);
    if (language::ExpressionParser::knows(name.text) && (function == nullptr || function->parameters.empty())) {
        context.reporter.error(name.span, quote(name.text) + " is built in; give the measure another name");
        return std::nullopt;
    }
    if (context.model.measures.named.size() == mostMeasures) {
        context.reporter.error(name.span, "a model may have at most 1,000 measures");
        return std::nullopt;
    }
    Entry expression{entry.key, entry.words};
    expression.words[0] = {entry.words[0].text.substr(name.text.size()), {name.span.end, entry.words[0].span.end}};
    std::erase_if(expression.words, [](const Word& word) { return word.text.empty(); });
    return Measure{name.text, name.span, entry.caption(),
                   declareQuantity(std::move(expression), Type::Value, space, context)};
}

/// Makes the measure's name known in the whole model.
void publish(const Measure& measure, const LoadContext& context) {
    if (context.measureNames[""].emplace(measure.name, language::MeasureName{measure.quantity}).second) {
        context.model.measures.named.push_back(measure);
    } else {
        context.reporter.error(measure.span, quote(measure.name) + " is a measure already");
    }
}

void declareWarnings(const language::Section& section, const std::string& space, const LoadContext& context) {
    for (const Entry* entry : section.findAll("warning")) {
        if (entry->quoted.size() == 1) {
            context.model.measures.warnings.emplace(declareQuantity(*entry, Type::Condition, space, context),
                                                    entry->quoted[0].second.text);
        } else {
            context.reporter.error(entry->key.span, R"(write 'warning : { condition } "text"')");
        }
    }
}

void publishAll(const language::Section& section, const LoadContext& context) {
    for (const Entry* entry : section.findAll("measure")) {
        if (const auto measure = readMeasure(*entry, "", context)) {
            publish(*measure, context);
        }
    }
}

}  // namespace

const language::Section* findMeasuresSection(const LoadContext& context) {
    const auto found = context.sections.find("measures");
    const bool counts = found != context.sections.end() && context.model.semantics.knowsMeasuresAndSteps() &&
                        std::ranges::any_of(splitWords("measure stop warning output"),
                                            [&](std::string_view key) { return found->second.find(key) != nullptr; });
    return counts ? context.findSection("measures") : nullptr;
}

void declareMeasures(const LoadContext& context) {
    if (const language::Section* section = findMeasuresSection(context)) {
        KeyReader(*section, context.reporter).checkKeys(measureKeys);
        publishAll(*section, context);
        declareWarnings(*section, "", context);
        for (const Entry* stop : section->findAll("stop")) {
            context.model.measures.stops.push_back(declareQuantity(*stop, Type::Condition, "", context));
        }
    }
}

void declareMeasuresOf(const language::Section& section, const LoadContext& context) {
    if (!context.model.semantics.knowsMeasuresAndSteps() ||
        (section.find("measure") == nullptr && section.find("warning") == nullptr)) {
        return;
    }
    const std::string& space = section.name.text;
    declareWarnings(section, space, context);
    const auto isOfModule = [&](const Entry* entry) {
        return context.modules != nullptr && context.modules->scopeOf(entry->key.span).user != nullptr;
    };
    std::vector<const Entry*> entries = section.findAll("measure");
    std::ranges::stable_partition(entries, std::not_fn(isOfModule));
    const language::MeasureNames& all = context.measureNames[""];
    language::MeasureNames& own = context.measureNames[space] = all;
    for (const Entry* entry : entries) {
        auto measure = readMeasure(*entry, space, context);
        if (!measure) {
            continue;
        }
        const std::string name = measure->name;
        const auto holder = std::ranges::find_if(context.quantities, [&](const DeclaredQuantity& each) {
            return all.contains(name) && each.quantity == all.at(name).quantity;
        });
        // Two spaces may have measures of one name, and the model's own measure takes the place of a module's.
        const bool isOfOtherSpace =
            holder != context.quantities.end() && !holder->space.empty() && holder->space != space;
        if (isOfOtherSpace) {
            measure->name = fmt::format("{}_{}", space, name);
        }
        if (isOfOtherSpace || !all.contains(name) || !isOfModule(entry)) {
            publish(*measure, context);
            own[name].quantity = measure->quantity;
        }
        if (isOfModule(entry)) {
            own[name].inModules = measure->quantity;
        }
    }
}

void declareAddedMeasures(const LoadContext& context) {
    for (const std::string& added : context.options.measures) {
        const auto file = std::make_shared<language::SourceFile>("the added measure", added);
        const auto begin = static_cast<std::uint32_t>(context.text->text().size());
        const std::string_view text = file->text().substr(0, commentStart(file->text()));
        context.text->append("\n[measures]\nmeasure : ", *file, text.substr(0, 0), language::ExpandedText::noMacro);
        context.text->append(text, *file, text, language::ExpandedText::noMacro);
        context.text->keep(file);
        publishAll(language::parseAppendedSections(context.text->text(), begin).at("measures"), context);
    }
}

std::size_t declareStepLength(const Entry& every, const std::string& space, const LoadContext& context) {
    Entry expression = every;
    if (!every.words.empty() && !every.words[0].text.starts_with('{')) {
        const Word& first = every.words[0];
        if (const auto time = first.text.find(':') != std::string::npos ? parseTime(first.text) : std::nullopt) {
            expression.words[0].text = fmt::format("{}", time->milliseconds());
        }
        expression.words.insert(expression.words.begin(), {"{", first.span});
        expression.words.push_back({"}", every.words.back().span});
    }
    return declareQuantity(std::move(expression), Type::Value, space, context);
}

}  // namespace tessera::model
