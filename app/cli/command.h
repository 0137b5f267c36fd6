#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "engine/base/setting_values.h"

// How the subcommands of `tessera` are declared and dispatched. Commands describe their options here, so that only the
// parser's one file pays for compiling CLI11.
namespace tessera::cli {

/// The program's exit status.
enum class Status : std::uint8_t { Done = 0, BadInput = 1, BadCommandLine = 2, Interrupted = 130 };

/// One option or positional argument of a command, and what to do with its value.
struct Option {
    /// The option's names, such as `-t,--until`. A name without a dash is positional.
    std::string names;
    /// The value's name in the help. It is empty for a flag, and in square brackets if the value may be left out.
    std::string value;
    /// The option's line in the help. An option with an empty one is hidden.
    std::string help;
    /// Called for each occurrence. Throws SettingError.
    std::function<void(const std::string&)> take;
    bool repeatable = false;
};

/// Options that the help lists under one title.
struct OptionGroup {
    std::string title;
    std::vector<Option> options;
};

/// A subcommand, such as `tessera run`: its name, its options and its work.
struct Command {
    std::string name;
    std::string summary;
    std::vector<OptionGroup> groups;
    /// Called once the options are taken. Throws SettingError or FileError.
    std::function<Status()> run;
};

/// Parses the arguments, and runs the command that they name.
Status dispatch(const std::vector<Command>& commands, std::vector<std::string> arguments);

/// True for --help and --version, which stand in place of a command.
bool isGeneralFlag(std::string_view word);

}  // namespace tessera::cli
