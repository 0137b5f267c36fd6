#pragma once

#include "engine/language/edits/symbols.h"
#include "engine/language/vocabulary.h"
#include "engine/model/reading/load_options.h"

namespace tessera::model {

/// A quantity that has its index in the model, but whose expression is compiled only when all cell spaces are built.
struct DeclaredQuantity {
    /// An entry whose words are the expression in braces.
    language::Entry expression;
    language::Type type = language::Type::Value;
    std::size_t quantity = 0;
    /// The cell model in whose section the quantity is written, or empty for [measures].
    std::string space{};
};

/// What the steps of loading a model share: the options, the files, the error reporter and the model so far.
struct LoadContext {
    const LoadOptions& options;
    const language::SourceLoader& loader;
    const language::Sections& sections;
    const language::Reporter& reporter;
    Model& model;

    /// A vocabulary that includes the model's functions, and the modules of the cell model that is being built.
    [[nodiscard]] language::Vocabulary vocabulary(bool numberedNeighbours = false) const;
    /// Makes these named states constants that rules can use beside the parameters, replacing any earlier states.
    void useStates(const std::map<std::string, double>& values) const;
    /// Finds a section, or returns null. A cell model's section has the keys and rules of its modules too.
    [[nodiscard]] const language::Section* findSection(std::string_view name) const;
    /// Like findSection, but reports a missing one at `name`.
    [[nodiscard]] const language::Section* requireSection(const language::Word& name) const;
    /// Opens the file that a word of the model names, or reports why it cannot and returns null.
    [[nodiscard]] std::shared_ptr<const language::SourceFile> openFile(const std::vector<language::Word>& words) const;
    /// Takes the file name that starts at `next`. Names may have spaces, so it is either that one word or all the words
    /// up to one with an extension such as `.val`.
    language::Word takeFileName(const std::vector<language::Word>& words, std::size_t& next) const;
    /// Claims memory before making something large from a few words. Reports an error and returns false if there is no
    /// room.
    [[nodiscard]] bool claim(language::Span span, double bytes) const;

    mutable double claimedBytes = 0;
    mutable Extensions::Instances instances{};
    /// Whether some component's class is neither built in nor in a plugin.
    mutable bool lacksClasses = false;
    /// The columns of all the tables and series read so far.
    mutable std::vector<language::Symbol> columns{};
    /// The model's functions, without and with numbered neighbours. Each is made when it is first wanted.
    mutable std::array<std::shared_ptr<language::Definitions>, 2> functions{};
    /// The parameters and the states that useStates has given. Empty without states.
    mutable language::Parameters constants{};
    /// The names of the sections that have been looked for. Nothing uses the others.
    mutable std::set<std::string, std::less<>> sought{};
    /// The model's text, to which the texts of its modules are appended.
    language::ExpandedText* text = nullptr;
    /// The names of the lets of all sections, and the names that the modules linked so far offer.
    mutable std::set<std::string, std::less<>> namesOfSections{};
    /// The modules of the cell model that is being built, or null.
    mutable const language::LinkedModules* modules = nullptr;
    /// The tables and series of all sections.
    mutable std::set<std::string, std::less<>> namesOfTables{};
    /// The shapes of the lets and local names that are arrays, keyed by the offset of each name.
    mutable std::map<std::uint32_t, ArraySizes> shapes{};
    /// The measures that the rules of each cell model can read. The whole model's measures are under the empty name.
    mutable std::map<std::string, language::MeasureNames, std::less<>> measureNames{};
    /// The name of the cell model that is being built, or empty.
    mutable std::string space{};
    mutable std::vector<DeclaredQuantity> quantities{};
    /// Whether some cell model has errors that kept it from being built.
    mutable bool lacksSpaces = false;
    /// The coupled model whose component is being built.
    mutable ComponentId parent = Model::top;
};

}  // namespace tessera::model
