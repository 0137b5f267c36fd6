#pragma once

#include <functional>

#include "engine/cdpp/class_folder.h"
#include "engine/language/diagnostic.h"

// Compiles a CD++ user's atomic models into a plugin, with the system's C++ compiler.
namespace tessera::cdpp {

/// The result of a build.
struct BuildResult {
    /// The names of the classes that were built. It is empty if the build failed or was cancelled.
    std::vector<std::string> classes{};
    /// The errors and warnings, located in the user's own files.
    std::vector<language::Diagnostic> diagnostics{};
};

/// Builds the plugin. An earlier plugin is replaced only by a complete new one. `goOn` is called, from any thread, with
/// the fraction that is done, and returns false to cancel. The compiler is $CXX, or else c++. Throws FileError.
BuildResult buildClasses(const ClassFolder& classes, const std::filesystem::path& plugin,
                         const std::function<bool(double)>& goOn);

}  // namespace tessera::cdpp
