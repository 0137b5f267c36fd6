#pragma once

#include <set>

#include "engine/language/source_file.h"

// Translates the expressions of DEVS graphs into those of rules.
namespace tessera::formats {

/// Reads the expressions on a line of a DEVS graph, such as `Add(count,1)`, and writes them as rules do. Members throw
/// DiagnosticError.
class DevsGraphExpressions {
public:
    using Names = std::set<std::string, std::less<>>;

    /// `text` is a view into the file. The names are in lower case.
    DevsGraphExpressions(const language::SourceFile& file, std::string_view text, const Names& inputs,
                         const Names& variables)
        : file_(file), rest_(text), inputs_(inputs), variables_(variables) {}

    /// The next expression, as a number.
    std::string number() { return asNumber(expression(0)); }
    /// Reads the next two expressions, which have a `?` between them, as the condition that they are equal.
    std::string condition();
    /// The next name, in lower case.
    std::string name();
    /// Takes a character if it comes next.
    bool takes(char mark);
    void expect(char mark);
    [[nodiscard]] bool isAtEnd() const;
    [[noreturn]] void refuse(const std::string& message) const;

    /// The inputs and the variables that the expressions so far have read.
    Names inputsRead;
    Names variablesRead;

private:
    /// An expression in the rule language, which can be used as an operand without further brackets.
    struct Written {
        std::string text;
        bool isTruth = false;
    };

    Written expression(int depth);
    Written call(const std::string& function, int depth);
    static std::string asNumber(const Written& written);
    static std::string asTruth(const Written& written);

    const language::SourceFile& file_;
    std::string_view rest_;
    const Names& inputs_;
    const Names& variables_;
};

}  // namespace tessera::formats
