#include "engine/model/loading/model_symbols.h"

#include "engine/base/text.h"
#include "engine/language/rule_lexer.h"

namespace tessera::model {
namespace {

using language::Symbol;

/// Adds the ports, attributes and edge columns that no text declares. They have no location for the editor to jump to.
void addFields(const CellSpaceModel& space, std::vector<Symbol>& symbols) {
    std::set<std::string> declared{"out"};
    for (const Symbol& symbol : symbols) {
        if (symbol.kind == Symbol::Kind::Port || symbol.kind == Symbol::Kind::Attribute) {
            declared.insert(toLower(symbol.name));
        }
    }
    const auto add = [&](Symbol::Kind kind, const std::vector<std::string>& elements, const char* detail) {
        for (const auto& [name, sizes] : gatherArrays(elements)) {
            if (declared.insert(name).second && language::isPlainName(name)) {
                symbols.push_back({.kind = kind,
                                   .name = name,
                                   .location = {},
                                   .detail = detail,
                                   .shape = sizes.empty() ? "" : formatSizes(sizes)});
            }
        }
    };
    std::vector<std::string> attributes;
    std::vector<std::string> columns;
    std::ranges::transform(space.attributes, std::back_inserter(attributes), &Attribute::name);
    std::ranges::transform(space.lattice.graph()->columns, std::back_inserter(columns), &EdgeColumn::name);
    add(Symbol::Kind::Port, space.ports, "A part of the state in the scenario");
    add(Symbol::Kind::Attribute, attributes, "A field of the cells");
    add(Symbol::Kind::Attribute, columns, "A number on the edges");
}

}  // namespace

std::vector<Symbol> symbolsOf(const LoadResult& loaded) {
    if (!loaded.text) {
        return {};
    }
    std::vector<Symbol> symbols = language::symbolsOf(*loaded.text, loaded.shapes);
    for (const auto& [space, modules] : loaded.modules) {
        std::ranges::move(language::symbolsOf(*modules, *loaded.text, loaded.shapes), std::back_inserter(symbols));
    }
    symbols.insert(symbols.end(), loaded.columns.begin(), loaded.columns.end());
    for (const CellSpaceModel& space :
         loaded.model ? std::span(loaded.model->spaces) : std::span<const CellSpaceModel>()) {
        if (space.lattice.graph() != nullptr) {
            addFields(space, symbols);
        }
    }
    return symbols;
}

}  // namespace tessera::model
