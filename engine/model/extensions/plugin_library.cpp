#include "engine/model/extensions/plugin_library.h"

#include <dlfcn.h>
#include <sys/mman.h>
#include <unistd.h>

#include <fmt/format.h>

#include "engine/base/system/output_file.h"
#include "engine/plugin/tessera/plugin.h"

namespace tessera::model {

// With a bare name, dlopen would search the system's folders.
PluginLibrary::PluginLibrary(const std::filesystem::path& path)
    : path_(std::filesystem::absolute(path)), handle_(dlopen(path_.c_str(), RTLD_NOW | RTLD_LOCAL)) {
    if (handle_ == nullptr) {
        throw FileError(dlerror());
    }
}

std::shared_ptr<PluginLibrary> PluginLibrary::copyOf(const std::string& bytes) {
    const int file = memfd_create("tessera-plugin", MFD_CLOEXEC);
    try {
        if (file < 0 || write(file, bytes.data(), bytes.size()) != std::ssize(bytes)) {
            throw FileError("cannot copy a plugin: " + std::generic_category().message(errno));
        }
        // By the process's number: a debugger opens the same path, and would take `self` for its own.
        std::error_code ignored;
        auto copy = std::make_shared<PluginLibrary>(std::filesystem::canonical("/proc/self/fd", ignored) /
                                                    std::to_string(file));
        copy->file_ = file;
        return copy;
    } catch (const FileError&) {
        close(file);
        throw;
    }
}

PluginLibrary::~PluginLibrary() {
    if (kept_) {
        return;
    }
    dlclose(handle_);
    // The loader knows a library by its name, so that of one which refuses to go must never be used again.
    if (file_ >= 0 && dlopen(path_.c_str(), RTLD_NOW | RTLD_NOLOAD) == nullptr) {
        close(file_);
    }
}

void PluginLibrary::announce(plugin::Registry& registry) const {
    const auto version = reinterpret_cast<int (*)()>(dlsym(handle_, "tesseraPluginVersion"));
    const auto offer = reinterpret_cast<void (*)(plugin::Registry&)>(dlsym(handle_, "tesseraPluginRegister"));
    if (version == nullptr || offer == nullptr) {
        throw FileError("it has no TESSERA_PLUGIN function");
    }
    if (version() < 1 || version() > plugin::interfaceVersion) {
        throw FileError(fmt::format("it is for version {} of the plugin interface, and this Tessera knows 1 to {}",
                                    version(), plugin::interfaceVersion));
    }
    offer(registry);
}

}  // namespace tessera::model
