#pragma once

#include <deque>
#include <filesystem>
#include <map>
#include <memory>
#include <string>
#include <vector>

#include "engine/language/functions.h"

namespace tessera::plugin {
class Atomic;
class Setup;
enum class Origin : int;
}  // namespace tessera::plugin

namespace tessera::model {

class PluginLibrary;

/// The functions and atomic models of the plugins that the user has named. No model can add to them by itself.
class Extensions {
public:
    /// A class of atomic model that a plugin offers.
    struct AtomicClass {
        /// The class's name. It is in lower case, as are the names of the ports.
        std::string name;
        std::string inputs;
        std::string outputs;
        plugin::Atomic* (*create)();
        /// `createWith` and `data` replace `create` and the ports, for a class whose components declare their own
        /// ports.
        plugin::Atomic* (*createWith)(plugin::Setup&, void*) = nullptr;
        void* data = nullptr;
        plugin::Origin origin{};
        bool sendsTuples = false;
        /// The bytes of the plugin, if each run needs a copy of its own. The functions above must then not be used.
        std::shared_ptr<const std::string> image{};

        /// True for a class written for CD++, which may do what CD++ allows, such as start a link at an input port.
        [[nodiscard]] bool isFromCdpp() const { return origin != plugin::Origin{}; }
    };

    /// The copies of plugins that belong to one run, or to one check of a model. It must outlive the components that it
    /// makes.
    class Instances {
    public:
        /// Makes one component. Throws what the plugin throws.
        plugin::Atomic* create(const AtomicClass& known, plugin::Setup& setup);

    private:
        std::map<const std::string*, std::shared_ptr<Extensions>> copies_;
    };

    /// Runs the libraries' code. Unless they hold classes of CD++, they stay loaded until the program ends. Throws
    /// FileError.
    explicit Extensions(const std::vector<std::filesystem::path>& libraries);
    Extensions(const Extensions&) = delete;
    Extensions& operator=(const Extensions&) = delete;

    [[nodiscard]] const std::vector<std::filesystem::path>& libraries() const { return libraries_; }
    [[nodiscard]] const std::vector<const language::Function*>& functions() const { return functionList_; }
    [[nodiscard]] const std::deque<AtomicClass>& atomics() const { return atomics_; }

private:
    class Registrar;

    Extensions() = default;
    void load(const std::filesystem::path& path);

    /// The private copy of a plugin, if this object belongs to an Instances.
    std::shared_ptr<PluginLibrary> copy_;
    std::vector<std::filesystem::path> libraries_;
    std::deque<std::string> texts_;
    std::deque<language::Function> functions_;
    std::vector<const language::Function*> functionList_;
    std::deque<AtomicClass> atomics_;
};

}  // namespace tessera::model
