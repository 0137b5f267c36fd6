#pragma once

#include <filesystem>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "engine/base/time.h"
#include "engine/language/module.h"

namespace tessera::analysis {

/// What a module says of a new model that uses it, in its entries `starter`, `ask` and `place`.
struct Starter {
    /// An input that the new model gives, from a file or else from a parameter.
    struct Ask {
        language::ModuleInput input;
        /// The option that names the input's file; empty if there is none. Several inputs may share one option.
        std::string option{};
        std::string parameter{};
        /// The usual value of the input's parameter, or nothing if it has none.
        std::optional<double> usual{};
        /// If set, the file of the input's option has to hold this input. Without a usual value, that file has to be
        /// named.
        bool isNeeded = false;
        std::string help{};
        /// If set and the input has no file of its own, it is looked for among the bands of the other files.
        bool isAlongside = false;
        /// The names of earlier inputs, separated by commas. If one of them has a file, this input keeps its own
        /// default, unless it is given a file of its own.
        std::string unless{};
        /// If set, the input's option takes `X,Y=FILE`, any number of times, and gives the input that series at that
        /// place.
        bool isPlaced = false;

        [[nodiscard]] bool isRequired() const { return isNeeded && !usual; }
        [[nodiscard]] std::string label() const {
            return input.caption.label.empty() ? input.spelling : input.caption.label;
        }
    };

    /// A cell that the user points at. The module has the inputs `NAMEX` and `NAMEY` for it, unless it has `output`.
    struct Place {
        std::string name;
        /// The condition that the cell has to meet, and the value whose minimum marks the usual cell.
        std::string on{};
        std::string least{};
        /// The name of an input. If that input has a file, there is no usual cell.
        std::string unless{};
        /// The cell's port that becomes an output of the model.
        std::string output{};
        std::string help{};
        /// If the cell is the usual one, the output is the sum of this port over the cells near it.
        std::string gathered{};
    };

    /// An option with which the model uses another module: with `word` it uses `use`, and with `own` this one. If `use`
    /// is an input of this module, `word` sets that to 1.
    struct Variant {
        std::string option;
        std::string own;
        std::string word;
        std::string use;
        std::string help{};
    };

    /// The starter's name, such as "wildfire", and the word by which a model uses the module.
    std::string name;
    std::string use;
    /// The module's file; empty for a shipped module.
    std::filesystem::path file{};
    std::string title{};
    /// The comment at the head of the module.
    std::string remark{};
    std::string space = "land";
    /// `lasts` is the stop time if no data change over time. Otherwise the run goes on for `after` beyond the data's
    /// end.
    Time lasts = Time::fromSeconds(3600);
    Time after{};
    /// The file of the palette for the port `out`, or nothing. With `isochrones`, its classes are minutes of the run.
    std::string palette{};
    bool hasIsochrones = false;
    std::vector<Ask> asks{};
    std::optional<Place> place{};
    std::optional<Variant> variant{};

    /// The first input of each option.
    [[nodiscard]] std::vector<const Ask*> options() const;
    /// The entry for the input of this name, in any letter case, or null if the starter does not ask for it.
    [[nodiscard]] const Ask* findAsk(std::string_view input) const;
};

/// The starters of the shipped modules that have the entry `starter`.
std::span<const Starter> shippedStarters();

/// Finds or reads a starter. `kind` is the name of a shipped starter, or the file of a module. Throws SettingError if
/// it is neither, and DiagnosticError for a mistake in the module.
Starter starterOf(const std::string& kind);

/// The starter that a word after the option of a variant stands for. It keeps the name of `starter`, and so does its
/// model. Throws as starterOf does.
Starter variantOf(const Starter& starter, const std::string& option, const std::string& word);

}  // namespace tessera::analysis
