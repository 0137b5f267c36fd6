#pragma once

#include <functional>

#include "engine/language/linked_modules.h"
#include "engine/language/parameters.h"

namespace tessera::language {

/// What a `give` entry or a default says.
struct GivenValue {
    /// A File is a raster, shapes or a table, which an entry with its words can read. A Series is a column over time.
    enum class Form : std::uint8_t { Expression, Attribute, Table, File, Series };

    Form form = Form::Expression;
    /// The input's name, where the value is written.
    Word name;
    std::vector<Word> words;
    Caption caption{};
    std::optional<DataSource> source{};
    /// It is known in which unit the value is, and the words give the input's.
    bool hasUnit = false;
};

/// Finds out what the `give` entries of one scope name, and converts the values whose units the model states.
class GiveReader {
public:
    /// Says whether the giver has a parameter, a let or a function of that name.
    using HasValue = std::function<bool(const std::string&)>;

    GiveReader(const Scope& giver, HasValue hasValue, const Parameters& parameters, const Reporter& reporter)
        : giver_(giver), hasValue_(std::move(hasValue)), parameters_(parameters), reporter_(reporter) {}

    /// Nothing after an error.
    [[nodiscard]] std::optional<GivenValue> read(const Entry& give, const ModuleInput& input) const;

private:
    [[nodiscard]] std::optional<GivenValue> readTable(GivenValue value, const ModuleInput& input) const;
    [[nodiscard]] std::optional<GivenValue> readFile(GivenValue value, const ModuleInput& input) const;
    [[nodiscard]] std::optional<GivenValue> readColumn(GivenValue value, const Entry& series) const;
    [[nodiscard]] std::optional<GivenValue> readExpression(GivenValue value, const ModuleInput& input) const;
    /// Adds the options among these words. False, with an error, if they have anything else.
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
