#include "engine/model/extensions/plugin_library.h"

#include <fmt/format.h>

#include "engine/base/system/output_file.h"
#include "engine/plugin/tessera/plugin.h"

namespace tessera::model {

// The path is made absolute, since a bare name would be looked for among the system's libraries.
PluginLibrary::PluginLibrary(const std::filesystem::path& path)
    : library_(
          std::make_unique<SharedLibrary>(std::filesystem::absolute(path).string(), SharedLibrary::Binding::Checked)) {}

void PluginLibrary::announce(plugin::Registry& registry) const {
    int (*version)() = nullptr;
    void (*offer)(plugin::Registry&) = nullptr;
    try {
        library_->find("tesseraPluginVersion", version);
        library_->find("tesseraPluginRegister", offer);
    } catch (const FileError&) {
        throw FileError("it has no TESSERA_PLUGIN function");
    }
    if (version() < 1 || version() > plugin::interfaceVersion) {
        throw FileError(fmt::format("it is for version {} of the plugin interface, and this Tessera knows 1 to {}",
                                    version(), plugin::interfaceVersion));
    }
    offer(registry);
}

}  // namespace tessera::model
