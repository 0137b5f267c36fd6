#pragma once

#include "engine/model/reading/load_context.h"

// Reads the names and shapes of ports, variables and attributes, such as `heat`, `s[3]` or `h[5,12]`.
namespace tessera::model {

/// The limit on the total number of ports, attributes and variables in a space with arrays.
inline constexpr double mostNumbersInCell = 10'000;

/// One name that a key declares.
struct Declaration {
    language::Word name;
    ArraySizes sizes{};
    /// What follows the shape without a space, such as the start of an attribute's expression.
    language::Word rest{};
};

/// Reads the declaration that starts at the word `next`, and moves past it. A size may be a parameter.
/// A wrong shape is reported, and so is one that takes the space past the limit. The result is then a single number.
Declaration takeDeclaration(const std::vector<language::Word>& words, std::size_t& next, const LoadContext& context,
                            const CellSpaceModel& space);

/// Gives a space `out` and its `neighborPorts`, with their captions.
void declarePorts(const language::Section& section, const LoadContext& context, CellSpaceModel& space);
void declareVariables(const language::Section& section, const LoadContext& context, CellSpaceModel& space);

/// Finds the ports that a name in a key stands for: one, or the elements of an array or of its row.
class PortFinder {
public:
    /// The ports, and the shape that they have together.
    struct Found {
        ArraySizes sizes;
        std::vector<std::uint32_t> places;
    };

    explicit PortFinder(const CellSpaceModel& space);

    [[nodiscard]] std::optional<Found> find(const std::string& name) const;

private:
    std::map<std::string, std::uint32_t> places_;
    bool inGraph_;
};

}  // namespace tessera::model
