#include "engine/model/extensions/extensions.h"

#include <algorithm>

#include <fmt/format.h>

#include "engine/base/text.h"
#include "engine/language/expression_parser.h"
#include "engine/language/source_loader.h"
#include "engine/model/extensions/plugin_library.h"
#include "engine/plugin/tessera/plugin.h"

namespace tessera::model {

/// Takes in the functions and atomic models that a plugin offers while it is loaded, and checks their names.
class Extensions::Registrar final : public plugin::Registry {
public:
    explicit Registrar(Extensions& extensions) : extensions_(extensions) {}

    void addFunction(const char* name, int arguments, const char* help, Function function) override {
        const std::string& lower = keep(toLower(name));
        if (lower.empty() || !isLetter(lower[0]) || language::firstToken(lower).text != lower ||
            language::ExpressionParser::knows(lower) ||
            std::ranges::count(extensions_.functions_, lower, &language::Function::name) > 0) {
            throw FileError("its function " + quote(name) +
                            " needs another name: that one is taken, or not a plain word");
        }
        std::string parameters = arguments < 0 ? "..." : "";
        for (int i = 1; i <= arguments; ++i) {
            parameters += fmt::format("{}x{}", i > 1 ? ", " : "", i);
        }
        extensions_.functionList_.push_back(
            &extensions_.functions_.emplace_back(language::Function{.name = lower,
                                                                    .parameters = keep(parameters),
                                                                    .help = keep(help),
                                                                    .form = language::Function::Form::Native,
                                                                    .native = function}));
    }

    void addAtomic(const char* name, const char* inputs, const char* outputs, plugin::Atomic* (*create)()) override {
        add({toLower(name), toLower(inputs), toLower(outputs), create});
    }

    void addClass(const char* name, plugin::Atomic* (*create)(plugin::Setup&, void*), void* data,
                  plugin::Origin origin) override {
        add({toLower(name), {}, {}, nullptr, create, data, origin, origin != plugin::Origin::ClassicCdpp});
    }

private:
    void add(AtomicClass known) {
        const auto same = std::ranges::find(extensions_.atomics_, known.name, &AtomicClass::name);
        if (same == extensions_.atomics_.end()) {
            extensions_.atomics_.push_back(std::move(known));
        } else if (known.data == nullptr || same->data != known.data || same->image) {
            // Register files often list a class twice, which is harmless.
            throw FileError("another plugin has the atomic model " + quote(known.name) + " too");
        }
    }

    const std::string& keep(std::string text) { return extensions_.texts_.emplace_back(std::move(text)); }

    Extensions& extensions_;
};

Extensions::Extensions(const std::vector<std::filesystem::path>& libraries) : libraries_(libraries) {
    for (const std::filesystem::path& path : libraries) {
        try {
            load(path);
        } catch (const std::exception& error) {
            throw FileError(fmt::format("cannot load the plugin {}: {}", path.string(), error.what()));
        }
    }
}

void Extensions::load(const std::filesystem::path& path) {
    PluginLibrary library(path);
    const auto before = std::ssize(atomics_);
    const std::size_t functionsBefore = functions_.size();
    Registrar registrar(*this);
    try {
        library.announce(registrar);
    } catch (const std::exception& error) {
        throw FileError(error.what());  // The exception may belong to the library, which is about to be unloaded.
    }
    const auto added = std::ranges::subrange(atomics_.begin() + before, atomics_.end());
    const auto native = std::ranges::count(added, plugin::Origin::Tessera, &AtomicClass::origin);
    if (native > 0 || added.empty() || functions_.size() > functionsBefore) {
        library.keep();
    }
    if (native == std::ssize(added)) {
        return;
    }
    std::string failure;
    const auto image = std::make_shared<std::string>(language::readBytes(path, failure));
    if (!failure.empty()) {
        throw FileError(failure);
    }
    for (AtomicClass& known : added) {
        known.image = image;
    }
}

plugin::Atomic* Extensions::Instances::create(const AtomicClass& known, plugin::Setup& setup) {
    if (!known.image) {
        return known.createWith != nullptr ? known.createWith(setup, known.data) : known.create();
    }
    if (!copies_.contains(known.image.get())) {
        const std::shared_ptr<Extensions> copy(new Extensions);
        copy->copy_ = std::make_shared<PluginLibrary>(SharedLibrary::ofBytes(*known.image));
        Registrar registrar(*copy);
        copy->copy_->announce(registrar);
        copies_[known.image.get()] = copy;
    }
    const std::deque<AtomicClass>& classes = copies_[known.image.get()]->atomics_;
    const auto same = std::ranges::find(classes, known.name, &AtomicClass::name);
    if (same == classes.end()) {
        throw FileError("its plugin has changed while it was loaded");
    }
    return create(*same, setup);
}

}  // namespace tessera::model
