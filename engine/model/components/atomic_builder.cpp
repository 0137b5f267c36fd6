#include "engine/model/components/atomic_builder.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "engine/base/text.h"
#include "engine/model/components/graph_builder.h"
#include "engine/model/components/plugin_builder.h"
#include "engine/model/reading/key_reader.h"

namespace tessera::model {
namespace {

using language::Reporter;

Distribution readDistribution(const KeyReader& keys, const Reporter& reporter) {
    keys.require("distribution", "constant, normal, exponential, poisson or chi");
    const auto kind = keys.choice("distribution", {"constant", "normal", "exponential", "poisson", "chi"});
    if (!kind) {
        return {};
    }
    Distribution distribution;
    distribution.kind = static_cast<Distribution::Kind>(*kind);
    const auto parameter = [&](std::string_view key, bool mayBeNegative) {
        keys.require(key, "a parameter of its distribution");
        const double value = singlePrecision(keys.number(key).value_or(1));
        if (const auto word = keys.word(key);
            word && !mayBeNegative && (value < 0 || (value == 0 && key == "degreesFreedom"))) {
            reporter.error(word->span, fmt::format("{} must be positive", key));
        }
        return value;
    };
    switch (distribution.kind) {
        case Distribution::Kind::Constant: distribution.parameter = parameter("value", true); break;
        case Distribution::Kind::ChiSquare: distribution.parameter = parameter("degreesFreedom", false); break;
        case Distribution::Kind::Normal:
            distribution.parameter = parameter("mean", true);
            distribution.deviation = parameter("deviation", false);
            break;
        default: distribution.parameter = parameter("mean", false);
    }
    return distribution;
}

/// Reads a time above zero, under CD++'s spelling of the key or the English one.
Time readPeriod(const KeyReader& keys, const Reporter& reporter, std::string_view key, std::string_view english) {
    key = keys.word(key) ? key : english;
    constexpr double defaultSeconds = 60;
    const Time period = keys.time(key).value_or(Time::fromSeconds(defaultSeconds));
    if (const auto word = keys.word(key); word && period == Time()) {
        reporter.error(word->span, fmt::format("{} must be longer than 0", key));
    }
    return period;
}

AtomicModel readGenerator(const KeyReader& keys, const Reporter& reporter) {
    return GeneratorModel{readDistribution(keys, reporter), std::trunc(keys.number("initial").value_or(0)),
                          std::trunc(keys.number("increment").value_or(1))};
}

AtomicModel readConstGenerator(const KeyReader& keys, const Reporter& reporter) {
    if (!keys.word("frequency")) {
        keys.require("frecuency", "the time between outputs");
    }
    return ConstGeneratorModel{readPeriod(keys, reporter, "frecuency", "frequency")};
}

AtomicModel readQueue(const KeyReader& keys, const Reporter& /*reporter*/) {
    keys.require("preparation", "the time before the head of the queue is sent");
    return QueueModel{keys.time("preparation").value_or(Time())};
}

AtomicModel readCpu(const KeyReader& keys, const Reporter& reporter) {
    return CpuModel{readDistribution(keys, reporter)};
}

AtomicModel readTransducer(const KeyReader& keys, const Reporter& reporter) {
    return TransducerModel{readPeriod(keys, reporter, "frecuence", "frequency"),
                           readPeriod(keys, reporter, "timeUnit", "timeUnit")};
}

template <std::size_t order>
AtomicModel readQss(const KeyReader& keys, const Reporter& reporter) {
    keys.require("x0", "the initial value");
    keys.require("dQRel", "the quantum as a fraction of the value");
    keys.require("dQMin", "the least quantum");
    const QssModel model{order, keys.number("x0").value_or(0), keys.number("dQRel").value_or(0),
                         keys.number("dQMin").value_or(1), keys.number("gain").value_or(1)};
    if (const auto word = keys.word("dQMin"); word && model.leastQuantum <= 0) {
        reporter.error(word->span, "dQMin must be above 0, or time would stop wherever the value is 0");
    }
    return model;
}

/// Describes one built-in class of atomic model, and how to read its parameters. Ports and keys are lists of words.
struct AtomicClass {
    std::string_view name;
    std::string_view inputs;
    std::string_view outputs;
    std::string_view keys;
    AtomicModel (*read)(const KeyReader&, const Reporter&);
};

constexpr auto classes = std::to_array<AtomicClass>({
    {"Generator", "stop", "out", "distribution value mean deviation degreesFreedom initial increment", readGenerator},
    {"ConstGenerator", "", "out", "frecuency frequency", readConstGenerator},
    {"Queue", "in done", "out", "preparation", readQueue},
    {"CPU", "in", "out", "distribution value mean deviation degreesFreedom", readCpu},
    {"Transducer", "arrived solved", "throughput cpuusage", "frecuence frequency timeUnit", readTransducer},
    {"QSS1", "in", "out", "x0 dQRel dQMin gain debug", readQss<1>},
    {"QSS2", "in", "out", "x0 dQRel dQMin gain debug", readQss<2>},
    {"QSS3", "in", "out", "x0 dQRel dQMin gain debug", readQss<3>},
});

bool isBuiltIn(const std::string& name) {
    return std::ranges::any_of(classes, [&](const AtomicClass& known) { return toLower(known.name) == name; });
}

std::vector<std::string> portNames(std::string_view list) {
    const auto words = splitWords(list);
    return {words.begin(), words.end()};
}

}  // namespace

std::optional<BuiltAtomic> buildAtomic(const language::Word& name, const language::Word& className,
                                       const LoadContext& context) {
    std::vector<std::string> names;
    for (std::size_t i = 0; context.model.extensions && i < context.model.extensions->atomics().size(); ++i) {
        const Extensions::AtomicClass& known = context.model.extensions->atomics()[i];
        if (known.name == className.text &&
            (context.model.semantics.prefersPluginClasses() || !isBuiltIn(known.name))) {
            return buildFromPlugin(name, known, context);
        }
        names.push_back(known.name);
    }
    for (const AtomicClass& known : classes) {
        if (toLower(known.name) == className.text) {
            const language::Section* section = context.findSection(name.text);
            const language::Section empty{name, {}};
            const KeyReader keys(section != nullptr ? *section : empty, context.reporter);
            keys.checkKeys(splitWords(known.keys));
            return BuiltAtomic{known.read(keys, context.reporter), portNames(known.inputs), portNames(known.outputs)};
        }
        names.emplace_back(known.name);
    }
    if (className.text == names.emplace_back("ggad")) {
        return buildDevsGraph(name, context);
    }
    context.lacksClasses = true;
    context.reporter.error(className.span,
                           fmt::format("unknown atomic class {}; the classes are {}. {}", quote(className.text),
                                       fmt::join(names, ", "), howToBringAClass));
    return std::nullopt;
}

}  // namespace tessera::model
