#pragma once

#include <string>
#include <string_view>
#include <vector>

// Changes which files the text of a model names.
namespace tessera::language {

/// One file that a run reads in place of another, which the model names.
struct FileSwap {
    std::string named;
    /// The file to read instead. If this is noFile, the entries that name the original are left out, so that a module's
    /// input takes its default.
    std::string other;
};

inline constexpr std::string_view noFile = "none";

/// True if an entry in the text of a model file names that file, in any letter case.
bool namesFile(std::string_view text, const std::string& name);

/// The words in a model's text that end in a file extension, without duplicates.
std::vector<std::string> filesNamedIn(std::string_view text);

/// Returns the text with `swap.other` wherever it names the file `swap.named`. All lines keep their numbers.
std::string withSwap(std::string text, const FileSwap& swap);

}  // namespace tessera::language
