#include "engine/model/data/declarations.h"

#include <fmt/format.h>

#include "engine/base/text.h"

namespace tessera::model {
namespace {

using language::Word;

std::optional<ArraySizes> readSizes(std::string_view text, const language::Parameters& parameters) {
    ArraySizes sizes;
    for (const std::string_view field : split(text, ',')) {
        const auto parameter = parameters.find(field);
        const double size = parameter != parameters.end() ? parameter->second.value : parseNumber(field).value_or(0);
        if (size < 1 || size != std::floor(size)) {
            return std::nullopt;
        }
        sizes.push_back(static_cast<int>(std::min<double>(size, INT32_MAX)));
    }
    return sizes.empty() || sizes.size() > mostArrayAxes ? std::nullopt : std::optional(sizes);
}

}  // namespace

Declaration takeDeclaration(const std::vector<Word>& words, std::size_t& next, const LoadContext& context,
                            const CellSpaceModel& space) {
    const Word& first = words[next++];
    const std::size_t open = first.text.find_first_of("[{");
    if (open == std::string::npos || open == 0) {
        return {first};
    }
    const auto partOf = [](const Word& word, std::size_t from, std::size_t to) {
        const auto place = [&](std::size_t at) {
            return std::min(word.span.begin + static_cast<std::uint32_t>(at), word.span.end);
        };
        return Word{word.text.substr(from, to - from), {place(from), place(to)}};
    };
    Declaration declared{partOf(first, 0, open)};
    if (first.text[open] == '{') {
        declared.rest = partOf(first, open, first.text.size());
        return declared;
    }
    std::string shape = first.text.substr(open + 1);
    while (shape.find(']') == std::string::npos && next < words.size()) {
        shape += words[next++].text;
    }
    const Word& last = words[next - 1];
    const std::size_t close = last.text.find(']');
    const auto sizes = close != std::string::npos
                           ? readSizes(shape.substr(0, shape.find(']')), context.model.parameters)
                           : std::nullopt;
    declared.rest = partOf(last, std::min(close, last.text.size() - 1) + 1, last.text.size());
    if (!sizes || declared.rest.text.starts_with('[')) {
        context.reporter.error(
            first.span.to(last.span),
            fmt::format("a shape is 1 to {} whole numbers or parameters above 0, as in s[3] or h[5,12]",
                        mostArrayAxes));
    } else if (const double all =
                   elementCount(*sizes) + static_cast<double>(space.layerCount() + space.variables.size());
               all > mostNumbersInCell) {
        context.reporter.error(first.span.to(last.span),
                               fmt::format("with this array, a cell has {:.0f} numbers; the limit is 10,000", all));
    } else {
        declared.sizes = *sizes;
    }
    return declared;
}

void declarePorts(const language::Section& section, const LoadContext& context, CellSpaceModel& space) {
    space.ports = {"out"};
    // The first port of each name, and its shape. Modules that declare the same port share it.
    std::map<std::string, std::pair<std::size_t, ArraySizes>> known{{"out", {}}};
    for (const language::Entry* entry : section.findAll("neighborPorts")) {
        for (std::size_t next = 0; next < entry->words.size();) {
            const Declaration port = takeDeclaration(entry->words, next, context, space);
            const auto [found, added] = known.try_emplace(port.name.text, space.ports.size(), port.sizes);
            const auto& [first, sizes] = found->second;
            if (added) {
                std::ranges::move(elementNames(port.name.text, sizes), std::back_inserter(space.ports));
            } else if (sizes != port.sizes) {
                context.reporter.error(
                    port.name.span,
                    fmt::format("{} is a port already, {}", quote(port.name.text),
                                sizes.empty() ? "and one number" : "with the shape " + formatSizes(sizes)));
            }
            const Caption caption = entry->caption(next - 1);
            for (std::size_t i = 0; !caption.empty() && i < static_cast<std::size_t>(elementCount(sizes)); ++i) {
                space.captions[first + i] = caption;
            }
        }
    }
}

void declareVariables(const language::Section& section, const LoadContext& context, CellSpaceModel& space) {
    const std::vector<Word> words = section.words("stateVariables");
    std::map<std::string, bool> isArray;
    for (std::size_t next = 0; next < words.size();) {
        const Declaration variable = takeDeclaration(words, next, context, space);
        // CD++ lets a single variable be listed twice.
        if (const auto [known, added] = isArray.emplace(variable.name.text, !variable.sizes.empty());
            !added && (known->second || !variable.sizes.empty())) {
            context.reporter.error(variable.name.span, quote(variable.name.text) + " is a variable already");
        }
        for (std::string& name : elementNames(variable.name.text, variable.sizes)) {
            space.variables.push_back({std::move(name), {}});
        }
    }
}

PortFinder::PortFinder(const CellSpaceModel& space) : inGraph_(space.lattice.graph() != nullptr) {
    for (std::size_t port = 0; port < space.ports.size(); ++port) {
        places_.emplace(space.ports[port], port);
    }
}

std::optional<PortFinder::Found> PortFinder::find(const std::string& name) const {
    const auto exists = [this](const std::string& each) { return places_.contains(each); };
    auto array = findArray(elementName(name), exists);
    array = !array && inGraph_ ? findArray(elementName(name), exists, '_') : array;
    if (!array) {
        return std::nullopt;
    }
    Found found{array->sizes, {}};
    std::ranges::transform(array->elements, std::back_inserter(found.places),
                           [this](const std::string& each) { return places_.at(each); });
    return found;
}

}  // namespace tessera::model
