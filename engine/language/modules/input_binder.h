#pragma once

#include "engine/language/modules/give_reader.h"
#include "engine/language/modules/scope_names.h"

namespace tessera::language {

/// Gives the inputs of the modules that one scope uses their values, from its `give` entries or from their defaults.
///
/// A value becomes a let, an attribute or a table under a linked name. Its words stay in the giver's text, so its
/// names have the meanings that they have there.
class InputBinder {
public:
    using HasValue = GiveReader::HasValue;

    InputBinder(LinkedModules& linked, ScopeNames& names, const Scope& giver, HasValue hasValue,
                const Parameters& parameters, const Reporter& reporter);

    /// Binds all the inputs of a module that the giver uses. Returns the attributes and tables of their defaults.
    std::vector<Entry> bindAll(Scope& scope);
    /// The offset in the giver's text after which all that a module was given is declared.
    [[nodiscard]] std::uint32_t readyAt(const Scope& scope) const { return readyAt_.at(&scope); }
    /// Reports the `give` entries that no module has taken. Returns the attributes and tables of the others.
    std::vector<Entry> finish();

private:
    using Value = GivenValue;

    void bind(Scope& scope, const ModuleInput& input, std::vector<Entry>& defaults);
    /// Gives data that a file holds a name, and makes the value an expression that reads them by it.
    void hold(const Scope& scope, Value& value, BoundInput& bound, std::vector<Entry>& entries);
    /// Lays the shapes of the giver's `overlay` entries over the words of an expression.
    std::vector<Word> overlaid(const Scope& scope, const ModuleInput& input, std::vector<Word> words,
                               std::vector<Entry>& entries);
    /// The expression for what follows the word `with` in such an entry. `give` has that as a `give` would.
    std::vector<Word> valueUnder(const Scope& scope, const ModuleInput& input, const Entry& give,
                                 std::vector<Entry>& entries);
    /// True if the attribute `~name` is an array from outside the model's text, which gives the input of its name.
    [[nodiscard]] bool isOutsideArray(const std::string& key) const;
    /// These two return the linked name. They add an entry, unless the value names what is declared already.
    std::string attributeOf(const Scope& scope, const ModuleInput& input, const Value& value,
                            std::vector<Entry>& entries);
    std::string tableOf(const Scope& scope, const Value& value, std::vector<Entry>& entries);
    void reportMissing(const Scope& scope, const ModuleInput& input) const;
    void warnOfNamesake(const Scope& scope, const ModuleInput& input) const;
    [[nodiscard]] Fix givingFix(const Scope& scope, const std::string& words) const;

    LinkedModules& linked_;
    ScopeNames& names_;
    const Scope& giver_;
    HasValue hasValue_;
    GiveReader reader_;
    const Reporter& reporter_;
    std::map<std::string, const Entry*> gives_;
    std::vector<std::string> inputNames_;
    /// The attributes and tables that are made of `give` entries, and their linked names by their keys.
    std::vector<Entry> made_;
    Scope::Names madeNames_;
    std::map<const Scope*, std::uint32_t> readyAt_;
};

/// True if a `give` or a `replace` of the scope reads that name.
bool isPassedOn(const Scope& scope, std::string_view name);

}  // namespace tessera::language
