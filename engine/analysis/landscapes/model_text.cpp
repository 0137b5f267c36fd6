#include "engine/analysis/landscapes/model_text.h"

#include <algorithm>
#include <cmath>

#include <fmt/format.h>

#include "engine/base/text.h"

namespace tessera::analysis {
namespace {

std::string parameterLine(const Starter::Ask& ask, double value) {
    const language::ModuleInput& input = ask.input;
    const bool hasRange = std::isfinite(input.least) && std::isfinite(input.greatest);
    return fmt::format("{} : {:.12g}{} \"{}\"{}\n", ask.parameter, value,
                       hasRange ? fmt::format(" {:.12g} {:.12g}", input.least, input.greatest) : "", ask.label(),
                       input.caption.unit.empty() ? "" : fmt::format(" \"{}\"", input.caption.unit));
}

}  // namespace

std::string modelText(const Starter& starter, std::span<const InputChoice> choices, const std::string& start,
                      const std::optional<PlacedCell>& placed) {
    std::string parameters;
    std::string top = fmt::format("components : {}\n", starter.space);
    std::string space = fmt::format("use : {}\n", starter.use);
    for (const auto& [ask, source, value, place] : choices) {
        const std::string& input = ask->input.spelling;
        if (!place.empty()) {
            space += fmt::format("overlay : {} point ({}) with {}\n", input, place,
                                 source ? source->file + source->optionsText() : fmt::format("{}", value.value_or(0)));
        } else if (source) {
            space += fmt::format("give : {} {}{}\n", input, source->file, source->optionsText());
        } else if (value) {
            parameters += parameterLine(*ask, *value);
            space += fmt::format("give : {}{}\n", input, ask->parameter == input ? "" : ' ' + ask->parameter);
        }
    }
    std::string measures;
    if (placed && starter.place && placed->around) {
        const std::string& name = starter.place->name;
        top += fmt::format("out : {}\n", name);
        space += fmt::format(
            "region : near_{0} {{ {1} }}\nmeasure : {0} {{ sum(c~{2} for c in near_{0} where c != ?) }} {3}\n", name,
            formatBox(placed->around->first), starter.place->gathered, placed->around->second);
        measures = fmt::format("\n[measures]\noutput : {0} {0}\n", name);
    } else if (placed && starter.place && !starter.place->output.empty()) {
        top += fmt::format("out : {0}\nlink : {0}@{1} {0}\n", starter.place->name, starter.space);
        space += fmt::format("out : {0}\nlink : out_{1}@{2}{3} {0}\n", starter.place->name, starter.place->output,
                             starter.space, formatCoordinates(placed->cell));
    } else if (placed && starter.place) {
        for (const auto& [axis, along] : {std::pair{'X', &Point::x}, {'Y', &Point::y}}) {
            parameters +=
                fmt::format("{}{} : {:.12g} {:.12g} {:.12g}\n", starter.place->name, axis, placed->position.*along,
                            placed->bounds.first.*along, placed->bounds.second.*along);
            space += fmt::format("give : {}{}\n", starter.place->name, axis);
        }
    }
    return fmt::format("{}{}{}[top]\n{}{}\n[{}]\n{}{}", starter.remark, starter.remark.empty() ? "" : "\n",
                       parameters.empty() ? "" : fmt::format("[parameters]\n{}\n", parameters), top, measures,
                       starter.space, start.empty() ? "" : fmt::format("start : {}\n", start), space);
}

std::string stretchedIsochrones(std::string_view palette, Time until) {
    std::string text;
    std::vector<std::string_view> colours;
    for (const std::string_view line : split(palette, '\n')) {
        if (const std::size_t end = line.find(']'); line.starts_with("[-")) {
            text += fmt::format("{}\n", line);
        } else if (end != std::string_view::npos) {
            colours.push_back(trim(line.substr(end + 1, line.find('%') - end - 1)));
        }
    }
    // The last colour is for all that comes later.
    const double share = until.seconds() / 3600 / std::max(1.0, static_cast<double>(colours.size()) - 1);
    const double hours = share > 1 ? std::ceil(share) : std::ceil(4 * share) / 4;
    for (std::size_t place = 0; place < colours.size(); ++place) {
        const double from = hours * static_cast<double>(place);
        text += place + 1 < colours.size() ? fmt::format("[{};{}] {}  % {} to {} h\n", 60 * from, 60 * (from + hours),
                                                         colours[place], from, from + hours)
                                           : fmt::format("[{};1e9] {}  % Later\n", 60 * from, colours[place]);
    }
    return text;
}

}  // namespace tessera::analysis
