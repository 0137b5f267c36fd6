#pragma once

#include <filesystem>

#include "engine/base/system/child_process.h"
#include "engine/language/diagnostic.h"

// Runs the system's C++ compiler, and reads what it says.
namespace tessera::cdpp {

/// The command that runs the compiler: $CXX, or else c++.
std::vector<std::string> compilerCommand();
/// Runs the compiler or the archiver, as runProgram does.
ProgramOutcome runTool(std::vector<std::string> arguments, const std::filesystem::path& folder);
/// The errors in the output of the compiler or the linker. An error outside the user's files is placed at `fallback`.
std::vector<language::Diagnostic> errorsIn(const std::string& output, const std::filesystem::path& fallback);

/// The places where, by the compiler's warnings, a function returns the address of one of its own variables.
std::vector<language::Location> returnsOfLocalsIn(const std::string& output);
/// The places where a pointer is compared with 0 by `<` or `>`, which compilers accepted until GCC 10.
std::vector<language::Location> orderedPointersIn(const std::string& output);

}  // namespace tessera::cdpp
