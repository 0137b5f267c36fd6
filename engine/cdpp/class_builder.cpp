#include "engine/cdpp/class_builder.h"

#include <atomic>
#include <cstdlib>

#include <fmt/format.h>

#include "engine/base/system/parallel.h"
#include "engine/base/system/temporary_folder.h"
#include "engine/base/text.h"
#include "engine/cdpp/compiler.h"
#include "engine/cdpp/kit_files.h"
#include "engine/cdpp/staging.h"
#include "engine/language/source_loader.h"

namespace tessera::cdpp {
namespace {

namespace fs = std::filesystem;

// These sources were written for compilers of the 1990s. They rely on what is now undefined, such as a function that
// ends without its return, so they are not optimized, and their variables start as zeros so that runs repeat. With no
// unique symbols and none exported, each loaded copy of the plugin has globals of its own, and can be unloaded.
constexpr std::string_view compileFlags =
    "-std=gnu++14 -fpermissive -Wno-narrowing -O0 -g1 -fPIC -ffp-contract=off -fno-builtin-printf -fno-gnu-unique "
    "-fvisibility=hidden -ftrivial-auto-var-init=zero -fdiagnostics-plain-output -fdiagnostics-column-unit=byte "
    "-fmax-errors=20 -iquote kit -I kit";
/// The symbols that kit/runtime.cpp replaces with its own.
constexpr std::string_view wrappedSymbols =
    "_ZSt4cout printf puts putchar rand random drand48 _ZNSt13random_device9_M_getvalEv exit abort __assert_fail";

/// One build, which works in a temporary folder that is removed with it.
class Build {
public:
    Build(const ClassFolder& classes, const std::function<bool(double)>& goOn) : classes_(classes), goOn_(goOn) {}

    BuildResult run(const fs::path& plugin) {
        OutputFile out(plugin);
        for (const EmbeddedFile& file : kitFiles()) {
            writeSource(folder_ / "kit" / file.name, file.text);
        }
        const Staging staging(classes_, folder_, result_.diagnostics);
        std::ranges::transform(staging.macros(), std::back_inserter(flags_),
                               [](const std::string& macro) { return "-D" + macro; });
        // Without this flag, GCC after 12 traps at the end of a function that has no return. GCC 12 does not know the
        // flag.
        if (const std::string flag = "-fno-unreachable-traps";
            runTool(command({flag, "-E", "-x", "c++", "/dev/null"}), folder_).succeeded) {
            flags_.push_back(flag);
        }
        std::vector<fs::path> sources = staging.sources();
        sources.insert(sources.begin(), folder_ / "kit/runtime.cpp");
        if (!passes(runTool(command({"-x", "c++-header", "kit/cdpp.h", "-o", "kit/cdpp.h.gch"}), folder_)) ||
            !compile(sources) || !mendComparisons(staging, sources) || !mendReturns(staging, sources) ||
            !link(sources)) {
            return result_;
        }
        if (staging.classes().empty()) {
            throw FileError(classes_.folder.string() + ": none of the classes that it registers is in the folder");
        }
        std::string failure;
        out.write(language::readBytes(folder_ / "classes.so", failure));
        if (!failure.empty()) {
            throw FileError("cannot read the plugin that was built: " + failure);
        }
        out.commit();
        result_.classes = staging.classes();
        return result_;
    }

private:
    [[nodiscard]] std::vector<std::string> command(const std::vector<std::string>& more) const {
        std::vector<std::string> words = compilerCommand();
        for (const std::string_view flag : splitWords(compileFlags)) {
            words.emplace_back(flag);
        }
        words.insert(words.end(), flags_.begin(), flags_.end());
        words.insert(words.end(), more.begin(), more.end());
        return words;
    }

    static std::string objectOf(const fs::path& source) { return source.stem().string() + ".o"; }

    [[nodiscard]] std::vector<language::Diagnostic> errorsOf(const ProgramOutcome& tool) const {
        return errorsIn(tool.output, classes_.registry.empty() ? classes_.folder : classes_.registry);
    }

    bool passes(const ProgramOutcome& tool) {
        if (!tool.succeeded) {
            report(errorsOf(tool));
        }
        return tool.succeeded;
    }

    /// An error in a header comes once for each file that includes it.
    void report(const std::vector<language::Diagnostic>& diagnostics) {
        for (const language::Diagnostic& diagnostic : diagnostics) {
            if (reported_.insert(language::formatDiagnostic(diagnostic)).second) {
                result_.diagnostics.push_back(diagnostic);
            }
        }
    }

    /// Compiles the sources that are not compiled yet. Returns false if the build was cancelled.
    bool compile(const std::vector<fs::path>& sources) {
        compiled_.resize(sources.size());
        std::atomic<std::size_t> done = 0;
        std::atomic<bool> cancelled = false;
        parallelFor(sources.size(), [&](std::size_t i) {
            try {
                if (!cancelled && !compiled_[i].succeeded) {
                    compiled_[i] =
                        runTool(command({"-include", "cdpp.h", "-c", sources[i].string(), "-o", objectOf(sources[i])}),
                                folder_);
                }
            } catch (const FileError& error) {
                compiled_[i].output = error.what();
            }
            cancelled = !goOn_(static_cast<double>(++done) / static_cast<double>(sources.size() + 1)) || cancelled;
        });
        return !cancelled;
    }

    bool mendComparisons(const Staging& staging, const std::vector<fs::path>& sources) {
        // Places are mended from the right, since a change moves the rest of its line. An error in a header comes once
        // for each source.
        std::map<std::tuple<std::string, int, int>, language::Location, std::greater<>> places;
        for (const ProgramOutcome& tool : compiled_) {
            for (const language::Location& place : orderedPointersIn(tool.output)) {
                places.try_emplace({place.file, place.line, place.column}, place);
            }
        }
        for (const auto& [order, place] : places) {
            staging.compareWithNullAt(place);
        }
        return places.empty() || compile(sources);
    }

    /// Old compilers let a function return a reference to its own variable. Today's return null instead.
    bool mendReturns(const Staging& staging, const std::vector<fs::path>& sources) {
        bool any = false;
        for (ProgramOutcome& tool : compiled_) {
            for (const language::Location& place : returnsOfLocalsIn(tool.output)) {
                staging.returnCopyAt(place);
                report({{language::Severity::Warning,
                         place,
                         "this variable ends with its function, so a copy of it is returned",
                         {}}});
                tool.succeeded = false;
                any = true;
            }
        }
        return !any || compile(sources);
    }

    /// The user's objects go through an archive, so that a leftover file in the folder does no harm unless it is
    /// needed.
    bool link(const std::vector<fs::path>& sources) {
        constexpr std::size_t firstOptional = 2;
        std::vector<std::string> archive{"ar", "rcs", "classes.a"};
        for (std::size_t i = firstOptional; i < sources.size(); ++i) {
            if (compiled_[i].succeeded) {
                archive.push_back(objectOf(sources[i]));
            }
        }
        std::vector<std::string> words{"-shared",    "-Wl,-z,defs", "-Wl,-Bsymbolic", "-o",
                                       "classes.so", "runtime.o",   "register.o",     "classes.a"};
        for (const std::string_view symbol : splitWords(wrappedSymbols)) {
            words.push_back(fmt::format("-Wl,--wrap={}", symbol));
        }
        const ProgramOutcome linked =
            passes(runTool(archive, folder_)) ? runTool(command(words), folder_) : ProgramOutcome();
        bool anyFailed = false;
        for (const ProgramOutcome& tool : compiled_) {
            std::vector<language::Diagnostic> errors =
                tool.succeeded ? std::vector<language::Diagnostic>() : errorsOf(tool);
            if (linked.succeeded && !errors.empty()) {
                errors.resize(1);
                errors[0].severity = language::Severity::Warning;
                errors[0].message += "; no registered class needs this file, so it is left out";
            }
            report(errors);
            anyFailed = anyFailed || !tool.succeeded;
        }
        return anyFailed ? linked.succeeded : passes(linked);
    }

    const ClassFolder& classes_;
    const std::function<bool(double)>& goOn_;
    TemporaryFolder temporary_;
    fs::path folder_ = temporary_.path();
    std::vector<std::string> flags_;
    std::vector<ProgramOutcome> compiled_;
    std::set<std::string> reported_;
    BuildResult result_;
};

}  // namespace

BuildResult buildClasses(const ClassFolder& classes, const fs::path& plugin, const std::function<bool(double)>& goOn) {
    // The compiler works in another folder, and its messages have to lead back here.
    return Build(findClasses(fs::absolute(classes.folder).lexically_normal()), goOn).run(plugin);
}

}  // namespace tessera::cdpp
