#pragma once

#include <functional>

#include "engine/language/linked_modules.h"
#include "engine/language/parameters.h"

namespace tessera::language {

/// The value that a `give` entry or a default gives to an input.
struct GivenValue {
    /// A File is a raster, shapes or a table, which an entry with the same words can read. A Series is a column over
    /// time.
    enum class Form : std::uint8_t { Expression, Attribute, Table, File, Series };

    Form form = Form::Expression;
    /// The input's name, with its span in the entry that gives the value.
    Word name;
    std::vector<Word> words;
    Caption caption{};
    std::optional<DataSource> source{};
    /// Whether the value's unit is known. If so, `words` give the value in the input's unit.
    bool hasUnit = false;
};

/// Finds out what the `give` entries of one scope name, and converts the values whose units the model states.
class GiveReader {
public:
    /// Says whether the giver, the scope with the `give` entries, has a parameter, a let or a function of that name.
    using HasValue = std::function<bool(const std::string&)>;

    GiveReader(const Scope& giver, HasValue hasValue, const Parameters& parameters, const Reporter& reporter)
        : giver_(giver), hasValue_(std::move(hasValue)), parameters_(parameters), reporter_(reporter) {}

    /// Reads the value that a `give` entry gives to `input`. Returns nothing after an error.
    [[nodiscard]] std::optional<GivenValue> read(const Entry& give, const ModuleInput& input) const;

private:
    [[nodiscard]] std::optional<GivenValue> readTable(GivenValue value, const ModuleInput& input) const;
    [[nodiscard]] std::optional<GivenValue> readFile(GivenValue value, const ModuleInput& input) const;
    [[nodiscard]] std::optional<GivenValue> readColumn(GivenValue value, const Entry& series) const;
    [[nodiscard]] std::optional<GivenValue> readExpression(GivenValue value, const ModuleInput& input) const;
    /// Adds the options in `words` to `source`. Reports an error and returns false if any word is not part of an
    /// option.
    bool takeOptions(DataSource& source, std::span<const Word> words) const;
    [[nodiscard]] DataSource sourceOf(std::span<const Word> words, std::size_t& next) const;
    [[nodiscard]] bool meansAttribute(const std::string& name, const ModuleInput& input) const;
    /// The unit that the giver declares for a name, or for an attribute with its `~`.
    [[nodiscard]] std::string unitOf(const std::string& key) const;

    const Scope& giver_;
    HasValue hasValue_;
    const Parameters& parameters_;
    const Reporter& reporter_;
};

/// The entry of the scope that declares a key, or null.
const Entry* declarationOf(const Scope& scope, const std::string& key);
/// The words of an expression without the braces around it, if it has any.
std::vector<Word> unbraced(std::vector<Word> words);
Span spanOf(std::span<const Word> words);

}  // namespace tessera::language
