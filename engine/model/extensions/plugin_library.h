#pragma once

#include <filesystem>
#include <memory>

#include "engine/base/system/shared_library.h"

namespace tessera::plugin {
class Registry;
}

namespace tessera::model {

/// A plugin's native code in memory. Every member throws FileError.
class PluginLibrary {
public:
    explicit PluginLibrary(const std::filesystem::path& path);
    explicit PluginLibrary(std::unique_ptr<SharedLibrary> library) : library_(std::move(library)) {}

    /// Asks the plugin to register its functions and atomic models.
    void announce(plugin::Registry& registry) const;
    /// Leaves the plugin loaded until the program ends.
    void keep() { library_->keep(); }

private:
    std::unique_ptr<SharedLibrary> library_;
};

}  // namespace tessera::model
