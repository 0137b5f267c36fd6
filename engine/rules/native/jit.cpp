#include "engine/rules/native/jit.h"

#include <atomic>
#include <list>
#include <mutex>
#include <optional>
#include <stdexcept>

#include "engine/base/maths.h"
#include "engine/base/system/background_thread.h"
#include "engine/base/system/output_file.h"

#ifdef TESSERA_LLVM_SONAME
#include <llvm-c/Core.h>
#include <llvm-c/IRReader.h>
#include <llvm-c/LLJIT.h>
#include <llvm-c/Transforms/PassBuilder.h>
#include <llvm/Config/llvm-config.h>
#include <map>
#endif

namespace tessera::rules {

#ifdef TESSERA_LLVM_SONAME
namespace {

// LLVM takes longer to load than a small model takes to run, so it is not linked: it is loaded for the first kernel.
// clang-format off
#if LLVM_VERSION_MAJOR >= 21
#define TESSERA_LLVM_CONTEXT(DO) DO(LLVMContextCreate) DO(LLVMOrcCreateNewThreadSafeContextFromLLVMContext)
#else
#define TESSERA_LLVM_CONTEXT(DO) DO(LLVMOrcCreateNewThreadSafeContext) DO(LLVMOrcThreadSafeContextGetContext)
#endif
#define TESSERA_LLVM_FUNCTIONS(DO) \
    DO(LLVMCreateMemoryBufferWithMemoryRangeCopy) DO(LLVMCreatePassBuilderOptions) DO(LLVMCreateTargetMachine) \
    DO(LLVMDisposeMessage) DO(LLVMDisposePassBuilderOptions) DO(LLVMGetDefaultTargetTriple) \
    DO(LLVMGetErrorMessage) DO(LLVMGetHostCPUFeatures) DO(LLVMGetHostCPUName) DO(LLVMGetTargetFromTriple) \
    DO(LLVMOrcCreateDynamicLibrarySearchGeneratorForProcess) DO(LLVMOrcCreateLLJIT) DO(LLVMOrcCreateLLJITBuilder) \
    DO(LLVMOrcCreateNewThreadSafeModule) DO(LLVMOrcDisposeLLJIT) \
    DO(LLVMOrcDisposeThreadSafeContext) DO(LLVMOrcJITDylibAddGenerator) \
    DO(LLVMOrcJITTargetMachineBuilderCreateFromTargetMachine) DO(LLVMOrcLLJITAddLLVMIRModule) \
    DO(LLVMOrcLLJITBuilderSetJITTargetMachineBuilder) DO(LLVMOrcLLJITGetMainJITDylib) DO(LLVMOrcLLJITLookup) \
    TESSERA_LLVM_CONTEXT(DO) DO(LLVMParseIRInContext) DO(LLVMRunPasses)
// clang-format on
#define TESSERA_QUOTE(name) #name
#define TESSERA_NAME_OF(name) TESSERA_QUOTE(name)

/// The functions of LLVM, looked up at run time because the library is not linked; or why that failed.
struct Llvm {
#define TESSERA_DECLARE(name) decltype(&::name) name = nullptr;  // NOLINT(bugprone-macro-parentheses)
    TESSERA_LLVM_FUNCTIONS(TESSERA_DECLARE)
#undef TESSERA_DECLARE
    std::optional<SharedLibrary> library;
    std::string failure;

    /// The one instance. It is never destroyed, since a compilation may be under way when the program ends.
    static const Llvm& get() {
        static const auto& llvm = *new Llvm;
        return llvm;
    }

    void check(LLVMErrorRef error) const {
        if (error != nullptr) {
            throw std::logic_error(std::string("LLVM: ") + LLVMGetErrorMessage(error));
        }
    }

    std::string take(char* message) const {
        std::string text = message;
        LLVMDisposeMessage(message);
        return text;
    }

private:
    Llvm() {
        // LLVM may not be on the loader's path, and may not be where it was on the build machine, so both are tried.
        for (const char* name : {TESSERA_LLVM_FOLDER "/" TESSERA_LLVM_SONAME, TESSERA_LLVM_SONAME}) {
            try {
                load(name);
                failure.clear();
                return;
            } catch (const FileError& error) {
                library.reset();
                failure = error.what();
            }
        }
    }

    void load(const char* name) {
        SharedLibrary& loaded = library.emplace(name, SharedLibrary::Binding::Lazy);
#define TESSERA_FIND(name) loaded.find(#name, name);
        TESSERA_LLVM_FUNCTIONS(TESSERA_FIND)
#undef TESSERA_FIND
        for (const char* part : {TESSERA_NAME_OF(LLVM_NATIVE_TARGETINFO), TESSERA_NAME_OF(LLVM_NATIVE_TARGET),
                                 TESSERA_NAME_OF(LLVM_NATIVE_TARGETMC), TESSERA_NAME_OF(LLVM_NATIVE_ASMPRINTER)}) {
            reinterpret_cast<void (*)()>(loaded.find(part))();
        }
        background::haltAtExit(loaded);
    }
};

/// The latest kernels, by their text, since replays and sweeps run one model many times.
class KeptKernels {
public:
    /// The one instance. It is never destroyed, since LLVM may be gone by the time the program ends.
    static KeptKernels& get() {
        static auto& kept = *new KeptKernels;
        return kept;
    }

    KeptKernel ask(const std::string& module) {
        constexpr std::size_t mostCounted = 4096;
        const std::scoped_lock lock(mutex_);
        if (const auto found = std::ranges::find(kernels_, module, &Entry::first); found != kernels_.end()) {
            kernels_.splice(kernels_.begin(), kernels_, found);
            return {found->second};
        }
        if (misses_.size() == mostCounted) {
            misses_.clear();
        }
        return {nullptr, ++misses_[std::hash<std::string>()(module)]};
    }

    void keep(const std::string& module, std::shared_ptr<const Kernel> kernel) {
        constexpr std::size_t mostKept = 32;
        const std::scoped_lock lock(mutex_);
        kernels_.emplace_front(module, std::move(kernel));
        kernels_.resize(std::min(kernels_.size(), mostKept));
    }

private:
    using Entry = std::pair<std::string, std::shared_ptr<const Kernel>>;

    std::mutex mutex_;
    std::list<Entry> kernels_;
    /// How often each text without a kernel has been asked for, keyed by the text's hash.
    std::map<std::size_t, std::size_t> misses_;
};

LLVMTargetMachineRef hostMachine(const Llvm& llvm) {
    const std::string triple = llvm.take(llvm.LLVMGetDefaultTargetTriple());
    LLVMTargetRef target = nullptr;
    if (char* message = nullptr; llvm.LLVMGetTargetFromTriple(triple.c_str(), &target, &message) != 0) {
        throw std::logic_error("LLVM: " + llvm.take(message));
    }
    std::string features = llvm.take(llvm.LLVMGetHostCPUFeatures());
#ifdef __x86_64__
    // Disabling a processor feature also disables the features that build on it.
    features += widestVector() == 2 ? ",-sse3" : widestVector() == 4 ? ",-avx512f" : "";
#endif
    return llvm.LLVMCreateTargetMachine(target, triple.c_str(), llvm.take(llvm.LLVMGetHostCPUName()).c_str(),
                                        features.c_str(), LLVMCodeGenLevelDefault, LLVMRelocDefault,
                                        LLVMCodeModelJITDefault);
}

std::shared_ptr<const Kernel> compile(const Llvm& llvm, const std::string& text) {
#if LLVM_VERSION_MAJOR >= 21
    LLVMContextRef plain = llvm.LLVMContextCreate();
    LLVMOrcThreadSafeContextRef context = llvm.LLVMOrcCreateNewThreadSafeContextFromLLVMContext(plain);
#else
    LLVMOrcThreadSafeContextRef context = llvm.LLVMOrcCreateNewThreadSafeContext();
    LLVMContextRef plain = llvm.LLVMOrcThreadSafeContextGetContext(context);
#endif
    LLVMModuleRef module = nullptr;
    if (char* message = nullptr;
        llvm.LLVMParseIRInContext(plain,
                                  llvm.LLVMCreateMemoryBufferWithMemoryRangeCopy(text.data(), text.size(), "kernel"),
                                  &module, &message) != 0) {
        throw std::logic_error("LLVM: " + llvm.take(message));
    }
    // The graph has done the costly optimizations. No pass changes a result: the text has no fast-math flags.
    LLVMTargetMachineRef machine = hostMachine(llvm);
    LLVMPassBuilderOptionsRef options = llvm.LLVMCreatePassBuilderOptions();
    // instcombine is left out, since it would narrow the masks that were made wide.
    constexpr const char* passes = "function(verify,mem2reg,early-cse,simplifycfg,early-cse,adce)";
    llvm.check(llvm.LLVMRunPasses(module, passes, machine, options));
    llvm.LLVMDisposePassBuilderOptions(options);

    LLVMOrcLLJITBuilderRef builder = llvm.LLVMOrcCreateLLJITBuilder();
    llvm.LLVMOrcLLJITBuilderSetJITTargetMachineBuilder(
        builder, llvm.LLVMOrcJITTargetMachineBuilderCreateFromTargetMachine(machine));
    LLVMOrcLLJITRef jit = nullptr;
    llvm.check(llvm.LLVMOrcCreateLLJIT(&jit, builder));
    // An old processor rounds by calling the maths library.
    LLVMOrcDefinitionGeneratorRef process = nullptr;
    llvm.check(llvm.LLVMOrcCreateDynamicLibrarySearchGeneratorForProcess(&process, 0, nullptr, nullptr));
    llvm.LLVMOrcJITDylibAddGenerator(llvm.LLVMOrcLLJITGetMainJITDylib(jit), process);
    llvm.check(llvm.LLVMOrcLLJITAddLLVMIRModule(jit, llvm.LLVMOrcLLJITGetMainJITDylib(jit),
                                                llvm.LLVMOrcCreateNewThreadSafeModule(module, context)));
    llvm.LLVMOrcDisposeThreadSafeContext(context);
    LLVMOrcExecutorAddress address = 0;
    llvm.check(llvm.LLVMOrcLLJITLookup(jit, &address, "kernel"));
    return {new Kernel(std::bit_cast<Kernel>(address)), [&llvm, jit](const Kernel* kernel) {
                delete kernel;
                llvm.LLVMOrcDisposeLLJIT(jit);
            }};
}

}  // namespace

const std::string& whyNoNativeCode() {
    return Llvm::get().failure;
}

namespace {

/// Makes it safe for the program to exit while a compilation goes on. This waits until LLVM is loaded.
void leaveCompiling() {
    if (const auto& library = Llvm::get().library) {
        background::haltAtExit(*library);
    }
}

}  // namespace

KeptKernel askForKernel(const std::string& module) {
    return KeptKernels::get().ask(module);
}

std::shared_ptr<const Kernel> compileKernel(const std::string& module) {
    static std::mutex mutex;
    const std::scoped_lock lock(mutex);  // Held while compiling, so that runs of one model share one compilation.
    std::shared_ptr<const Kernel> kernel = askForKernel(module).kernel;
    if (!kernel && whyNoNativeCode().empty()) {
        kernel = compile(Llvm::get(), module);
        KeptKernels::get().keep(module, kernel);
    }
    return kernel;
}

#else

namespace {

void leaveCompiling() {}

}  // namespace

const std::string& whyNoNativeCode() {
    static const std::string reason = "this Tessera was built without LLVM";
    return reason;
}

KeptKernel askForKernel(const std::string& /*module*/) {
    return {};
}

std::shared_ptr<const Kernel> compileKernel(const std::string& /*module*/) {
    return nullptr;
}

#endif

Compilation compileInBackground(std::string module) {
    const auto done = std::make_shared<std::atomic<bool>>(false);
    const auto task =
        std::make_shared<std::packaged_task<std::shared_ptr<const Kernel>()>>([done, module = std::move(module)] {
            auto kernel = compileKernel(module);
            *done = true;
            return kernel;
        });
    Compilation compilation{task->get_future(),
                            {done.get(), [done](const void*) { *done ? void() : leaveCompiling(); }}};
    background::post(compilation.interest, [task] { (*task)(); });
    return compilation;
}

}  // namespace tessera::rules
