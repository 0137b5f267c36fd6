#include "engine/analysis/studies/factor.h"

#include <numeric>
#include <ranges>

#include <fmt/ranges.h>

#include "engine/analysis/studies/study_plan.h"
#include "engine/base/setting_values.h"
#include "engine/base/text.h"
#include "engine/formats/tables/csv_rows.h"
#include "engine/language/edits/file_swaps.h"

namespace tessera::analysis {

namespace {

namespace fs = std::filesystem;
namespace setting = simulation::setting;
using simulation::RunFlags;

Variable parameterCalled(const std::string& name, const model::Model& model) {
    const auto found = model.parameters.find(toLower(name));
    if (found == model.parameters.end()) {
        throw SettingError(fmt::format("the model has no parameter {}{}; it has {}", quote(name),
                                       name.find('.') != std::string::npos ? ", and names no such file" : "",
                                       model.parameters.empty()
                                           ? "none"
                                           : fmt::format("{}", fmt::join(std::views::keys(model.parameters), ", "))));
    }
    return {name, found->second.caption, setting::parameter.flag};
}

double numberOrDuration(std::string_view text) {
    const std::string plain(trim(text));
    const std::optional<double> duration = parseNumberOrDuration(plain);
    return duration ? *duration : numberValue(plain);
}

Variable::Choice swapOf(const std::string& named, const std::string& other, const fs::path& folder,
                        const StudyFiles& files) {
    const bool isNone = toLower(other) == language::noFile;
    return {other, RunFlags().set(setting::swap, {named, isNone ? other : files.nameFor(folder / other)})};
}

/// A factor whose choices are files: those in a folder that have the extension of the model's file `named`, or those in
/// a list.
Factor filesFor(const std::string& named, const std::string& text, const fs::path& folder, const StudyFiles& files) {
    std::vector<std::string> names;
    const bool isFolder = is_directory(folder / text);
    if (const std::string ending = toLower(fs::path(named).extension().string()); isFolder) {
        for (const fs::path& file : fs::directory_iterator(folder / text)) {
            if (toLower(file.extension().string()) == ending && !file.filename().string().starts_with('.')) {
                names.push_back((fs::path(text) / file.filename()).string());
            }
        }
        if (names.empty()) {
            throw SettingError(fmt::format("the folder {} has no file that ends in {}", quote(text), ending));
        }
        std::ranges::sort(names);
    } else {
        std::ranges::transform(split(text, ','), std::back_inserter(names),
                               [](std::string_view name) { return std::string(trim(name)); });
    }
    std::vector<Variable::Choice> choices;
    std::ranges::transform(names, std::back_inserter(choices),
                           [&](const std::string& name) { return swapOf(named, name, folder, files); });
    Factor factor = Factor::ofChoices(named, std::move(choices));
    factor.grouping = isFolder ? Factor::Grouping::Never : Factor::Grouping::IfFew;
    return factor;
}

/// A factor whose levels are the centres of the cells, each weighted by the map's value there.
Factor placesBy(std::vector<Variable> coordinates, const std::string& map, const model::Model& model,
                const RunFlags& flags, StudyFiles& files) {
    if (coordinates.size() != 2 || model.spaces.empty()) {
        throw SettingError("a map of density gives two parameters of a model with cells, as in x,y=density.tif");
    }
    const auto planes = files.onCells(flags, model.spaces[0].name, {map, "{ mapX }", "{ mapY }"});
    Factor factor{std::move(coordinates)};
    for (std::size_t cell = 0; cell < planes[0].size(); ++cell) {
        if (planes[0][cell] > 0) {
            factor.levels.insert(factor.levels.end(), {planes[1][cell], planes[2][cell]});
            factor.weights.push_back(planes[0][cell]);
        }
    }
    if (factor.weights.empty()) {
        throw SettingError(quote(map) + " is above 0 in no cell");
    }
    std::partial_sum(factor.weights.begin(), factor.weights.end(), factor.weights.begin());
    return factor;
}

Variable variableOfColumn(const std::string& header, const model::Model& model, const StudyFiles& files) {
    const std::string name = toLower(header);
    if (!model.parameters.contains(name) && (name == "seed" || name == "quantum")) {
        return {name, {}, name == "seed" ? setting::seed.flag : setting::quantum.flag};
    }
    return !model.parameters.contains(name) && (name == "flags" || language::namesFile(files.modelText(), header))
               ? Variable{header}
               : parameterCalled(header, model);
}

}  // namespace

void Variable::apply(double value, RunFlags& flags) const {
    if (flag.empty()) {
        flags = flags.with(choices[static_cast<std::size_t>(value)].flags);
    } else {
        flags.set(flag, fmt::format("{}{}", flag == setting::parameter.flag ? name + '=' : "", value));
    }
}

Factor Factor::ofNumbers(Variable variable, const std::string& list) {
    const Grouping grouping = variable.isSeed() ? Grouping::Never : Grouping::IfFew;
    Factor factor{.variables = {std::move(variable)}, .grouping = grouping};
    if (const std::size_t dots = list.find(".."); dots != std::string::npos) {
        factor.levels = {numberOrDuration(list.substr(0, dots)), numberOrDuration(list.substr(dots + 2))};
        factor.isRange = true;
        if (factor.variables[0].flag != setting::parameter.flag || !(factor.levels[0] < factor.levels[1])) {
            throw SettingError("only a parameter takes a range, LOW..HIGH, whose first end is the lower");
        }
        return factor;
    }
    for (const std::string_view item : split(list, ',')) {
        const auto duration = parseNumber(trim(item)) ? std::nullopt : parseNumberOrDuration(trim(item));
        std::ranges::copy(duration ? std::vector{*duration} : listValue(std::string(item)),
                          std::back_inserter(factor.levels));
    }
    for (RunFlags flags; const double level : factor.levels) {
        factor.variables[0].apply(level, flags);
    }
    return factor;
}

Factor Factor::ofChoices(const std::string& name, std::vector<Variable::Choice> choices) {
    Factor factor{.variables = {{.name = name, .choices = std::move(choices)}}, .grouping = Grouping::IfFew};
    factor.levels.resize(factor.variables[0].choices.size());
    std::iota(factor.levels.begin(), factor.levels.end(), 0);
    return factor;
}

Factor Factor::read(const std::string& text, const model::Model& model, const RunFlags& flags, const fs::path& folder,
                    StudyFiles& files) {
    const auto [name, values] = splitAtEquals(text);
    if (values.empty()) {
        throw SettingError("expected NAME=LIST, but found " + quote(text));
    }
    if (name.find('.') != std::string::npos && language::namesFile(files.modelText(), name)) {
        return filesFor(name, values, folder, files);
    }
    std::vector<Variable> parameters;
    std::ranges::transform(split(name, ','), std::back_inserter(parameters),
                           [&](std::string_view each) { return parameterCalled(std::string(trim(each)), model); });
    return parameters.size() > 1 ? placesBy(parameters, files.sourceFor(values, folder), model, flags, files)
                                 : ofNumbers(parameters[0], values);
}

Factor Factor::ofTable(const fs::path& path, const model::Model& model, StudyFiles& files) {
    const language::OpenedFile opened = language::SourceLoader({}).open(path);
    if (!opened.file) {
        throw SettingError(fmt::format("cannot read {}: {}", quote(path.string()), opened.failure));
    }
    formats::CsvRows rows(*opened.file, files.warnings(), {.hasNames = true});
    Factor factor;
    std::string_view at = rows.firstRecord();
    try {
        if (!rows.hasHeader()) {
            throw SettingError("the table needs a header, with the names of parameters");
        }
        // A spreadsheet may leave empty columns at the right.
        std::span headings(rows.headings());
        while (headings.size() > 1 && headings.back().header.empty()) {
            headings = headings.first(headings.size() - 1);
        }
        for (const formats::CsvRows::Heading& heading : headings) {
            at = heading.header;
            factor.variables.push_back(variableOfColumn(std::string(heading.header), model, files));
        }
        for (RunFlags flags; rows.next(); flags = {}) {
            for (const std::string_view field : rows.fields() | std::views::drop(headings.size())) {
                at = field;
                if (!field.empty()) {
                    throw SettingError("this column has no name in the header");
                }
            }
            for (std::size_t column = 0; Variable & variable : factor.variables) {
                const std::string field(at = rows.fields()[column++]);
                if (!variable.flag.empty()) {
                    const std::optional<double> value = rows.text().value(at);
                    variable.apply(
                        factor.levels.emplace_back(value && !std::isnan(*value) ? *value : numberOrDuration(field)),
                        flags);
                    continue;
                }
                const auto known = std::ranges::find(variable.choices, field, &Variable::Choice::label);
                factor.levels.push_back(static_cast<double>(known - variable.choices.begin()));
                if (known == variable.choices.end()) {
                    variable.choices.push_back(toLower(variable.name) == "flags"
                                                   ? Variable::Choice{field, RunFlags::parse(field)}
                                                   : swapOf(variable.name, field, path.parent_path(), files));
                }
            }
        }
        if (factor.levels.empty()) {
            throw SettingError("the table has no rows");
        }
    } catch (const SettingError& error) {
        rows.text().refuse(at, error.what());
    }
    return factor;
}

std::string Factor::name() const {
    return fmt::format("{}", fmt::join(variables | std::views::transform(&Variable::name), " and "));
}

void Factor::addLevel(std::size_t level, std::vector<double>& values) const {
    std::ranges::copy(std::span(levels).subspan(level * variables.size(), variables.size()),
                      std::back_inserter(values));
}

void Factor::addAt(double share, std::vector<double>& values) const {
    if (isRange) {
        // Digits beyond a millionth of the range would only make the value hard to read.
        constexpr int digitsOfRange = 6;
        const double value = std::lerp(levels[0], levels[1], share);
        const int digits =
            digitsOfRange +
            static_cast<int>(std::ceil(std::log10(std::max(1.0, std::abs(value) / (levels[1] - levels[0])))));
        values.push_back(std::clamp(withDigits(value, digits), levels[0], levels[1]));
        return;
    }
    const std::size_t level = weights.empty()
                                  ? static_cast<std::size_t>(share * static_cast<double>(levelCount()))
                                  : std::ranges::upper_bound(weights, share * weights.back()) - weights.begin();
    addLevel(std::min(level, levelCount() - 1), values);
}

}  // namespace tessera::analysis
