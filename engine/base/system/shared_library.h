#pragma once

#include <cstdint>
#include <memory>
#include <string>
#include <utility>

namespace tessera {

/// Native code that is loaded while the program runs. Every member throws FileError, with the loader's message.
class SharedLibrary {
public:
    enum class Binding : std::uint8_t {
        /// The symbols that the library needs are looked up at their first use, so a large library loads quickly.
        Lazy,
        /// Loading fails if anything that the library needs is missing.
        Checked,
        /// Like Checked, and libraries that are loaded later can use this one's symbols.
        Global,
    };

    /// A name without a folder is looked for among the system's libraries.
    SharedLibrary(std::string name, Binding binding);
    /// Loads these bytes as a library of its own, which shares no global variable with any other.
    static std::unique_ptr<SharedLibrary> ofBytes(const std::string& bytes);
    ~SharedLibrary();
    SharedLibrary(const SharedLibrary&) = delete;
    SharedLibrary& operator=(const SharedLibrary&) = delete;

    /// Leaves the library loaded until the program ends, even when this object goes.
    void keep() { kept_ = true; }
    /// The address of a function or a variable.
    [[nodiscard]] void* find(const char* symbol) const;
    template <typename Pointer>
    void find(const char* symbol, Pointer& pointer) const {
        pointer = reinterpret_cast<Pointer>(find(symbol));
    }
    /// The addresses between which the library's instructions lie.
    [[nodiscard]] std::pair<std::uintptr_t, std::uintptr_t> code() const;

private:
    std::string name_;
    void* handle_;
    /// The file in memory that ofBytes() has loaded.
    int file_ = -1;
    bool kept_ = false;
};

}  // namespace tessera
