#include "engine/analysis/landscapes/starter.h"

#include <algorithm>
#include <map>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "engine/base/setting_values.h"
#include "engine/base/text.h"
#include "engine/language/modules/module_reader.h"
#include "engine/language/shipped_files.h"

namespace tessera::analysis {
namespace {

using language::Entry;
using InputKind = language::ModuleInput::Kind;

/// Reads the entries of a module that are about new models.
class StarterReader {
public:
    StarterReader(const std::shared_ptr<const language::SourceFile>& file, const std::string& use)
        : lone_(language::readModuleAlone(file, use)) {
        starter_ = {.name = std::filesystem::path(use).stem().string(), .use = use, .title = lone_.module.title};
        for (const std::string_view line : split(file->text(), '\n')) {
            if (!line.starts_with('%')) {
                break;
            }
            starter_.remark += fmt::format("{}\n", trim(line));
        }
    }

    [[nodiscard]] bool hasStarter() const { return section().find("starter") != nullptr; }

    Starter read() {
        for (const Entry& entry : section().entries) {
            if (entry.key.text == "starter") {
                readStarter(entry);
            } else if (entry.key.text == "ask") {
                readAsk(entry);
            } else if (entry.key.text == "place") {
                readPlace(entry);
            } else if (entry.key.text == "variant") {
                readVariant(entry);
            } else if (entry.key.text == "palette" && entry.words.size() == 2 && entry.words[0].text == "out") {
                starter_.palette = spelling(entry.words[1]);
            }
        }
        if (starter_.asks.empty()) {
            std::ranges::for_each(lone_.module.inputs, [this](const auto& input) { askPlainly(input); });
        }
        return starter_;
    }

private:
    [[nodiscard]] const language::Section& section() const { return lone_.module.section; }
    [[nodiscard]] std::string spelling(const language::Word& word) const {
        return std::string(lone_.text->text(word.span));
    }

    [[noreturn]] void refuse(const Entry& entry, std::string_view form) const {
        language::Diagnostics problems;
        language::Reporter(*lone_.text, problems)
            .error(entry.key.span, fmt::format("write '{} : {}'", entry.key.text, form));
        throw language::DiagnosticError(problems.sorted().front());
    }

    /// The words that follow each keyword after the entry's first word. `counts` says how many each keyword has.
    [[nodiscard]] std::map<std::string, std::vector<std::string>> factsOf(
        const Entry& entry, const std::map<std::string, std::size_t>& counts, std::string_view form) const {
        std::map<std::string, std::vector<std::string>> facts;
        std::size_t next = 1;
        while (next < entry.words.size() && counts.contains(entry.words[next].text)) {
            const std::string& keyword = entry.words[next++].text;
            std::vector<std::string>& words = facts[keyword];
            for (std::size_t i = 0; i < counts.at(keyword); ++i, ++next) {
                words.push_back(next < entry.words.size() ? spelling(entry.words[next]) : "");
            }
        }
        if (next != entry.words.size()) {
            refuse(entry, form);
        }
        return facts;
    }

    void readStarter(const Entry& entry) {
        constexpr std::string_view form = "SPACE [lasts TIME] [after TIME] [isochrones]";
        auto facts = factsOf(entry, {{"lasts", 1}, {"after", 1}, {"isochrones", 0}}, form);
        starter_.space = spelling(entry.words[0]);
        starter_.hasIsochrones = facts.contains("isochrones");
        for (const auto& [keyword, time] : {std::pair{"lasts", &starter_.lasts}, {"after", &starter_.after}}) {
            const auto given = facts.contains(keyword) ? parseTime(facts[keyword][0]) : *time;
            if (!given) {
                refuse(entry, form);
            }
            *time = *given;
        }
    }

    [[nodiscard]] static Starter::Ask askOf(const language::ModuleInput& input) {
        const bool isNumber = input.fallback && input.kind != InputKind::Condition && input.shape.empty();
        return {.input = input,
                .parameter = input.spelling,
                .usual = isNumber ? parseNumber(input.fallback.value().text) : std::nullopt};
    }

    void askPlainly(const language::ModuleInput& input) {
        Starter::Ask& ask = starter_.asks.emplace_back(askOf(input));
        ask.option = input.kind != InputKind::Space ? input.name.text : "";
        ask.isNeeded = !input.fallback;
    }

    void readAsk(const Entry& entry) {
        constexpr std::string_view form =
            "INPUT [option NAME] [parameter NAME] [usual VALUE] [within LEAST GREATEST] [needed] [alongside] "
            "[unless INPUT] [placed] [\"help\"]";
        auto facts = factsOf(entry,
                             {{"option", 1},
                              {"parameter", 1},
                              {"usual", 1},
                              {"within", 2},
                              {"needed", 0},
                              {"alongside", 0},
                              {"unless", 1},
                              {"placed", 0}},
                             form);
        const language::ModuleInput* input = lone_.module.findInput(entry.words[0].text);
        if (input == nullptr) {
            refuse(entry, form);
        }
        const auto number = [&](const char* keyword, std::size_t place) {
            const auto value = parseNumber(facts[keyword][place]);
            if (!value) {
                refuse(entry, form);
            }
            return *value;
        };
        Starter::Ask& ask = starter_.asks.emplace_back(askOf(*input));
        ask.option = facts.contains("option") ? toLower(facts["option"][0]) : "";
        ask.parameter = facts.contains("parameter") ? facts["parameter"][0] : ask.parameter;
        ask.isNeeded = facts.contains("needed");
        ask.usual = facts.contains("usual")                       ? number("usual", 0)
                    : ask.isNeeded || facts.contains("alongside") ? std::nullopt
                                                                  : ask.usual;
        ask.isNeeded = ask.isNeeded || (!ask.usual && !input->fallback);
        ask.isAlongside = facts.contains("alongside");
        ask.unless = facts.contains("unless") ? toLower(facts["unless"][0]) : "";
        ask.isPlaced = facts.contains("placed");
        ask.usual = ask.isPlaced ? std::nullopt : ask.usual;
        ask.help = entry.caption().label;
        if (facts.contains("within")) {
            ask.input.least = number("within", 0);
            ask.input.greatest = number("within", 1);
        }
    }

    void readPlace(const Entry& entry) {
        auto facts = factsOf(entry, {{"on", 1}, {"least", 1}, {"unless", 1}, {"output", 1}, {"gathers", 1}},
                             "NAME [on CONDITION] [least LET] [unless INPUT] [output PORT [gathers PORT]] [\"help\"]");
        const auto word = [&](const char* keyword) { return facts.contains(keyword) ? facts[keyword][0] : ""; };
        starter_.place = {spelling(entry.words[0]), word("on"),     word("least"), word("unless"), word("output"),
                          entry.caption().label,    word("gathers")};
    }

    void readVariant(const Entry& entry) {
        const std::vector<language::Word>& words = entry.words;
        if (words.size() != 4) {
            refuse(entry, "OPTION OWN WORD MODULE [\"help\"]");
        }
        starter_.variant = {words[0].text, words[1].text, words[2].text, spelling(words[3]), entry.caption().label};
    }

    language::LoneModule lone_;
    Starter starter_;
};

StarterReader shippedReader(const std::string& use) {
    const EmbeddedFile& shipped = *language::findShippedFile(language::fileOfModule(use));
    return {std::make_shared<language::SourceFile>(std::string(shipped.name), shipped.text), use};
}

}  // namespace

std::vector<const Starter::Ask*> Starter::options() const {
    std::vector<const Ask*> firsts;
    for (const Ask& ask : asks) {
        if (!ask.option.empty() && std::ranges::count(firsts, ask.option, &Ask::option) == 0) {
            firsts.push_back(&ask);
        }
    }
    return firsts;
}

const Starter::Ask* Starter::findAsk(std::string_view input) const {
    const auto found = std::ranges::find(asks, toLower(input), [](const Ask& ask) { return ask.input.name.text; });
    return found != asks.end() ? &*found : nullptr;
}

std::span<const Starter> shippedStarters() {
    static const std::vector<Starter> starters = [] {
        std::vector<Starter> found;
        for (const std::string& use : language::shippedModules()) {
            if (StarterReader reader = shippedReader(use); reader.hasStarter()) {
                found.push_back(reader.read());
            }
        }
        // The starter that asks for the most inputs comes first.
        std::ranges::stable_sort(found, std::greater(), [](const Starter& starter) { return starter.asks.size(); });
        return found;
    }();
    return starters;
}

Starter starterOf(const std::string& kind) {
    std::vector<std::string> names;
    std::ranges::transform(shippedStarters(), std::back_inserter(names), &Starter::name);
    if (kind.starts_with("tessera/") && language::findShippedFile(language::fileOfModule(kind)) != nullptr) {
        return shippedReader(kind).read();
    }
    if (!toLower(kind).ends_with(language::moduleEnding)) {
        const auto found = std::ranges::find(names, toLower(kind));
        if (found == names.end()) {
            throw SettingError(
                fmt::format("expected {} or the file of a module, but found {}", fmt::join(names, ", "), quote(kind)));
        }
        return shippedStarters()[static_cast<std::size_t>(found - names.begin())];
    }
    language::Diagnostics problems;
    const auto file = language::SourceLoader({}).openOrReport(kind, problems);
    if (!file) {
        throw language::DiagnosticError(problems.sorted().front());
    }
    Starter starter = StarterReader(file, std::filesystem::path(kind).filename().string()).read();
    starter.file = file->path();
    return starter;
}

Starter variantOf(const Starter& starter, const std::string& option, const std::string& word) {
    if (!starter.variant || starter.variant->option != option) {
        throw SettingError(fmt::format("a {} takes no --{}", starter.name, option));
    }
    const Starter::Variant& variant = *starter.variant;
    if (toLower(word) == variant.own) {
        return starter;
    }
    if (toLower(word) != variant.word) {
        throw SettingError(fmt::format("--{} is {} or {}, and not {}", option, variant.own, variant.word, quote(word)));
    }
    if (const Starter::Ask* ask = starter.findAsk(variant.use)) {
        Starter chosen = starter;
        chosen.asks[static_cast<std::size_t>(ask - starter.asks.data())].usual = 1;
        return chosen;
    }
    Starter other = starterOf(variant.use.starts_with("tessera/")
                                  ? variant.use
                                  : (starter.file.parent_path() / language::fileOfModule(variant.use)).string());
    other.name = starter.name;
    return other;
}

}  // namespace tessera::analysis
