#pragma once

#include <optional>
#include <string>
#include <vector>

#include "engine/base/geometry/shape.h"
#include "engine/base/time.h"
#include "engine/language/diagnostic.h"

namespace tessera::analysis {

/// Asks why a cell is as it is at some time of a run.
struct Question {
    std::size_t space = 0;
    CellIndex cell;
    Time time;
    /// Looks at no more than this many rounds of the run, to stop within an instant.
    std::uint64_t rounds = UINT64_MAX;
    /// Asks for the evaluation that scheduled what the cell emitted at `time`, and not for the cell's last evaluation.
    bool ofOutput = false;
    /// Asks about this atomic model in place of a cell.
    std::optional<std::size_t> component{};

    friend bool operator==(const Question&, const Question&) = default;
};

/// The answer to a Question: the cell's state and the rules that it tried, as a tree of lines to show.
struct Explanation {
    /// One row of a tree, which is listed parents first.
    struct Line {
        enum class Tone : std::uint8_t { Plain, Heading, True, False };

        int depth = 0;
        std::string label;
        std::string value{};
        Tone tone = Tone::Plain;
        std::optional<language::Location> location{};
        /// Asks how a neighbour came to emit what woke this cell.
        std::optional<Question> cause{};
    };

    /// When the cell evaluated its rules, which one held, and with what result.
    struct Evaluation {
        Time time;
        /// The number of rounds of the run, up to and including this one.
        std::uint64_t rounds = 0;
        std::size_t list = 0;
        /// The index of the rule that held; none if no rule did.
        std::optional<std::size_t> rule{};
        std::optional<language::Location> location{};
        /// The delay that the rule computed, in milliseconds.
        double delay = 0;
        /// The outputs, each as a port and a value. A tuple gives its first element.
        std::vector<std::pair<std::size_t, double>> outputs{};
    };

    Question question;
    std::optional<Evaluation> evaluation{};
    std::vector<Line> lines{};

    /// The lines as indented text. Lines deeper than `mostDepth` are left out.
    [[nodiscard]] std::string text(int mostDepth = INT32_MAX) const;
};

}  // namespace tessera::analysis
