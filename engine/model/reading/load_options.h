#pragma once

#include <filesystem>
#include <map>
#include <memory>
#include <optional>
#include <string>

#include "engine/language/edits/file_swaps.h"
#include "engine/language/source_loader.h"
#include "engine/model/model.h"
#include "engine/model/reading/given_arrays.h"

namespace tessera::model {

/// What, besides the model file, decides the model that is loaded.
struct LoadOptions {
    /// `dialect` and `arithmetic` override the keys of the same name in every cell model.
    std::optional<Dialect> dialect;
    std::optional<Arithmetic> arithmetic;
    /// An .ev file, or empty.
    std::filesystem::path events;
    /// Values for the model's parameters, by name in lower case.
    std::map<std::string, double> parameters;
    /// The plugins that the user has named or approved.
    std::shared_ptr<const Extensions> extensions;
    language::UnsavedTexts unsaved;
    /// If given, the files come from here and not from the disk.
    std::shared_ptr<const language::FileBundle> bundle;
    Semantics semantics{};
    /// Leaves out the atomic models and their links, for a caller that wants the cell spaces and will not run them.
    bool cellsOnly = false;
    /// The arrays given beside the model's text. If this is null, the arrays recorded in the bundle are used.
    std::shared_ptr<const GivenArrays> arrays{};
    /// Further measures, each written as after `measure :`. They do not change the course of the run.
    std::vector<std::string> measures{};
    std::vector<language::FileSwap> swaps{};
};

}  // namespace tessera::model
