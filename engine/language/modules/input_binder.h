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
    /// Reports the `give` entries that no module has taken. Returns the attributes and tables made for the other
    /// entries.
    std::vector<Entry> finish();

private:
    using Value = GivenValue;

    void bind(Scope& scope, const ModuleInput& input, std::vector<Entry>& defaults);
    /// Declares a name for the data in a file, and turns `value` into an expression that reads the data by that name.
    void hold(const Scope& scope, Value& value, BoundInput& bound, std::vector<Entry>& entries);
    /// Returns the expression `words`, changed so that the giver's `overlay` entries override it within their shapes.
    std::vector<Word> overlaid(const Scope& scope, const ModuleInput& input, std::vector<Word> words,
                               std::vector<Entry>& entries);
    /// The expression for the value after `with` in an `overlay` entry. `give` holds that value as a `give` entry.
    std::vector<Word> valueUnder(const Scope& scope, const ModuleInput& input, const Entry& give,
                                 std::vector<Entry>& entries);
    /// True if the attribute `~name` is an array supplied from outside the model's text, for the input of the same
    /// name.
    [[nodiscard]] bool isOutsideArray(const std::string& key) const;
    /// attributeOf() and tableOf() return the linked name. They add an entry unless the value names one that is
    /// declared.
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
    /// The attributes and tables that are made from `give` entries, and a map from their keys to their linked names.
    std::vector<Entry> made_;
    Scope::Names madeNames_;
    std::map<const Scope*, std::uint32_t> readyAt_;
};

/// True if a `give` or a `replace` of the scope reads that name.
bool isPassedOn(const Scope& scope, std::string_view name);

}  // namespace tessera::language
