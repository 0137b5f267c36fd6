#pragma once

#include <filesystem>
#include <memory>
#include <string>

namespace tessera::plugin {
class Registry;
}

namespace tessera::model {

/// A plugin's native code in memory. Every member throws FileError.
class PluginLibrary {
public:
    explicit PluginLibrary(const std::filesystem::path& path);
    /// Loads the bytes of a plugin as a library of its own, which shares no global variable with any other.
    static std::shared_ptr<PluginLibrary> copyOf(const std::string& bytes);
    ~PluginLibrary();
    PluginLibrary(const PluginLibrary&) = delete;
    PluginLibrary& operator=(const PluginLibrary&) = delete;

    /// Has the plugin say what it offers.
    void announce(plugin::Registry& registry) const;
    /// Leaves it loaded until the program ends.
    void keep() { kept_ = true; }

private:
    std::string path_;
    void* handle_;
    /// The file in memory that a copy was loaded from.
    int file_ = -1;
    bool kept_ = false;
};

}  // namespace tessera::model
