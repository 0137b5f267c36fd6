#include "engine/model/components/plugin_builder.h"

#include <fmt/format.h>

#include "engine/base/system/crash_guard.h"
#include "engine/base/text.h"
#include "engine/model/plugin_setup.h"

namespace tessera::model {
namespace {

/// Collects the text of every key for plugins. A parameter's name is replaced by its value; a later `#` starts a
/// comment.
void collectKeyTexts(const LoadContext& context) {
    for (const auto& [name, section] : context.sections) {
        auto& keys = context.model.keyTexts[name];
        for (const language::Entry& entry : section.entries) {
            std::string& text = keys[entry.key.text];
            for (const language::Word& word : entry.words) {
                if (word.text.starts_with('#') && &word != &entry.words.front()) {
                    break;
                }
                const auto parameter = context.model.parameters.find(word.text);
                const std::string_view written = context.reporter.text().text(word.span);
                text += text.empty() ? "" : " ";
                text += parameter != context.model.parameters.end() ? fmt::format("{}", parameter->second.value)
                        : toLower(written) == word.text             ? std::string(written)
                                                                    : word.text;
            }
        }
    }
}

std::map<std::string, double> numbersOf(const std::map<std::string, std::string>& keys) {
    std::map<std::string, double> numbers;
    for (const auto& [key, text] : keys) {
        const std::string first = text.substr(0, text.find(' '));
        if (const auto time = parseTime(first); time || parseNumber(first)) {
            numbers[key] = parseNumber(first).value_or(time.value_or(Time()).milliseconds());
        }
    }
    return numbers;
}

}  // namespace

std::optional<BuiltAtomic> buildFromPlugin(const language::Word& name, const Extensions::AtomicClass& known,
                                           const LoadContext& context) {
    Model& model = context.model;
    if (model.keyTexts.empty()) {
        collectKeyTexts(context);
    }
    const PluginModel atomic{known.create, numbersOf(model.keyTexts[name.text]), &known};
    if (known.createWith == nullptr) {
        const auto inputs = splitWords(known.inputs);
        const auto outputs = splitWords(known.outputs);
        return BuiltAtomic{atomic, {inputs.begin(), inputs.end()}, {outputs.begin(), outputs.end()}};
    }
    PluginSetup setup(model, atomic, name.text, logNumberOf(model, model.components.size()),
                      model.components[context.parent].name);
    try {
        plugin::Atomic* trial = nullptr;
        guardAgainstCrash([&] { trial = context.instances.create(known, setup); });
        discard(trial);
        return BuiltAtomic{atomic, setup.inputs, setup.outputs};
    } catch (const std::exception& error) {
        context.reporter.error(name.span, fmt::format("{} {}", name.text, error.what()));
    } catch (...) {
        context.reporter.error(name.span, name.text + " throws an exception of an unknown type");
    }
    return std::nullopt;
}

}  // namespace tessera::model
