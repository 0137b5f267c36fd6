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
        /// The option that names its file, or nothing. Several inputs may share one.
        std::string option{};
        std::string parameter{};
        /// The value of its parameter, or nothing if it has none.
        std::optional<double> usual{};
        /// The file of its option has to hold it. Without a usual value, that file has to be named.
        bool isNeeded = false;
        std::string help{};
        /// Without a file of its own, it is looked for among the bands of the other files.
        bool isAlongside = false;
        /// Earlier inputs, with commas. If one of them has a file, this one has its own default, unless it is given a
        /// file of its own.
        std::string unless{};
        /// Its option takes `X,Y=FILE`, any number of times, and gives the input that series at that place.
        bool isPlaced = false;

        [[nodiscard]] bool isRequired() const { return isNeeded && !usual; }
        [[nodiscard]] std::string label() const {
            return input.caption.label.empty() ? input.spelling : input.caption.label;
        }
    };

    /// A cell that the user points at. The module has the inputs `NAMEX` and `NAMEY` for it, unless it has `output`.
    struct Place {
        std::string name;
        /// The condition that its cell has to meet, and the value that is least at its usual cell.
        std::string on{};
        std::string least{};
        /// There is no usual cell if this input has a file.
        std::string unless{};
        /// The port of its cell that becomes an output of the model.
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

    /// Such as "wildfire", and the word by which a model uses the module.
    std::string name;
    std::string use;
    /// Empty for a shipped module.
    std::filesystem::path file{};
    std::string title{};
    /// The comment at the head of the module.
    std::string remark{};
    std::string space = "land";
    /// The stop time without data that change, and how long a run goes on after such data.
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
    /// Null if it asks for no input of that name, in any letter case.
    [[nodiscard]] const Ask* findAsk(std::string_view input) const;
};

/// Those of the shipped modules that have the entry `starter`.
std::span<const Starter> shippedStarters();

/// `kind` is the name of one of those, or the file of a module. Throws SettingError for neither, and DiagnosticError
/// for a mistake in the module.
Starter starterOf(const std::string& kind);

/// The starter that a word after the option of a variant stands for. Its model keeps the name of this one's. Throws as
/// starterOf does.
Starter variantOf(const Starter& starter, const std::string& option, const std::string& word);

}  // namespace tessera::analysis
