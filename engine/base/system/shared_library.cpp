#include "engine/base/system/shared_library.h"

#include <bit>
#include <dlfcn.h>
#include <link.h>
#include <sys/mman.h>
#include <unistd.h>

#include "engine/base/system/output_file.h"

namespace tessera {

SharedLibrary::SharedLibrary(std::string name, Binding binding)
    : name_(std::move(name)),
      handle_(dlopen(name_.c_str(), (binding == Binding::Lazy ? RTLD_LAZY : RTLD_NOW) |
                                        (binding == Binding::Global ? RTLD_GLOBAL : RTLD_LOCAL))) {
    if (handle_ == nullptr) {
        throw FileError(dlerror());
    }
}

std::unique_ptr<SharedLibrary> SharedLibrary::ofBytes(const std::string& bytes) {
    const int file = memfd_create("tessera-plugin", MFD_CLOEXEC);
    try {
        if (file < 0 || write(file, bytes.data(), bytes.size()) != std::ssize(bytes)) {
            throw FileError("cannot copy a library: " + std::generic_category().message(errno));
        }
        // The path has the process's number: a debugger opens the same path, and would take `self` for its own.
        std::error_code ignored;
        auto copy = std::make_unique<SharedLibrary>(
            std::filesystem::canonical("/proc/self/fd", ignored) / std::to_string(file), Binding::Checked);
        copy->file_ = file;
        return copy;
    } catch (const FileError&) {
        close(file);
        throw;
    }
}

SharedLibrary::~SharedLibrary() {
    if (kept_) {
        return;
    }
    dlclose(handle_);
    // The loader knows a library by its name, so the name of one that stays loaded must never be used again.
    if (file_ >= 0 && dlopen(name_.c_str(), RTLD_NOW | RTLD_NOLOAD) == nullptr) {
        close(file_);
    }
}

void* SharedLibrary::find(const char* symbol) const {
    void* found = dlsym(handle_, symbol);
    if (found == nullptr) {
        throw FileError(name_ + " has no " + symbol);
    }
    return found;
}

std::pair<std::uintptr_t, std::uintptr_t> SharedLibrary::code() const {
    // Linkers put the dynamic section after the instructions.
    link_map* map = nullptr;
    if (dlinfo(handle_, RTLD_DI_LINKMAP, static_cast<void*>(&map)) != 0) {
        throw FileError(dlerror());
    }
    return {map->l_addr, std::bit_cast<std::uintptr_t>(map->l_ld)};
}

}  // namespace tessera
