#pragma once

#include <functional>
#include <future>

#include "engine/rules/native/engine_choice.h"
#include "engine/rules/native/kernel_call.h"
#include "engine/rules/native/program.h"
#include "engine/simulation/kernels/list_kernel.h"

namespace tessera::rules {

/// Runs a space's rules as machine code, which is faster than interpreting them.
/// It decides when compiling is worth it, does so on another thread, and keeps the arguments that all kernels share.
class NativeRules {
public:
    /// The compilation of one kernel, from before it is wanted until it is ready.
    struct Job {
        /// Writes the kernel's LLVM module as text.
        std::function<std::string(const Program&)> write;
        std::size_t work = 0;
        bool started = false;
        /// The module's text, kept from when it is written until compiling pays.
        std::string module{};
        std::future<std::shared_ptr<const Kernel>> compiling{};
        std::shared_ptr<const Kernel> kernel{};
        /// Keeps the compilation wanted; see Compilation.
        std::shared_ptr<const void> interest{};
        /// True once a round has waited for the compiler in vain.
        bool waited = false;
    };

    /// What the list kernel gave for some cells.
    struct Results {
        Cells cells;
        /// For each cell, the index of the program's rule that fired, or firedUnchanged() of that index. It is -1 for a
        /// cell that is left to the interpreter.
        const std::int32_t* rules;
        const double* numbers;
        const Program& program;

        /// The name that release 0.2 had for firedUnchanged().
        static constexpr std::int32_t withoutNews(std::int32_t rule) { return firedUnchanged(rule); }
        /// The results of cell number `i`: the delay, then the outputs.
        [[nodiscard]] const double* of(std::size_t i) const { return numbers + i * program.resultSize; }
    };

    /// `zones` gives each slot's rule list, if there are zones. `lacking` is told, once, if LLVM is wanted and missing.
    NativeRules(const Environment& environment, const std::uint16_t* zones, Engine engine,
                std::function<void(const std::string&)> lacking);

    /// The job's kernel for a round of this many cells, or null if that round is for the interpreter.
    Kernel kernelFor(Job& job, std::size_t cells) { return job.kernel ? *job.kernel : consider(job, cells); }
    bool listsReady(std::size_t cells) { return !env_.tuplesPossible && kernelFor(lists_, cells) != nullptr; }
    /// Evaluates the local rules of any number of cells and sets their variables. Valid until the next call.
    Results evaluate(Cells cells);

    // The compiled program. This and the next members may be used only once some kernel is ready.
    [[nodiscard]] const Program& program() const { return *program_; }
    /// The shared arguments, as of the environment's time.
    const KernelCall& call() {
        if (uniformsAt_ != env_.now.time || readsGiven_) {
            computeUniforms();
        }
        const RandomKey key{env_.seed, env_.component, 0, env_.now.time, env_.now.round};
        call_.ticks = key.counter()[1];
        call_.round = key.counter()[2];
        call_.narrowKey = env_.space.generator == Generator::Philox4x32 ? key.narrowKey() : 0;
        return call_;
    }
    void setJudge(const NewsJudge* judge) { call_.judge = judge; }
    /// What KernelCall::planes points to.
    [[nodiscard]] const std::vector<double*>& planes() const { return planes_; }
    /// Looks up the addresses of the planes again. Call it when a plane has moved in memory.
    void findPlanes();
    /// Makes kernels read this array in place of the plane at `index`, from the next findPlanes() on.
    void standIn(std::size_t index, double* plane) { standIns_[index] = plane; }
    /// The reason why the rules are interpreted; empty once a kernel has run.
    [[nodiscard]] const std::string& whyInterpreted() const { return whyInterpreted_; }
    /// The number of parallel parts into which it is worth splitting the evaluation of `cells` cells.
    [[nodiscard]] std::size_t partsFor(std::size_t cells) const;

    /// How far ahead of now trends are followed for the later outputs. Set it before the first round.
    Plane* ahead = nullptr;

private:
    /// The program of a space and its list kernel, which serve all the plain runs of its model that have one tolerance.
    struct Shared {
        const model::CellSpaceModel* space;
        double tolerance;
        Program program;
        std::shared_ptr<const Kernel> lists;
    };

    /// True if the run has all the cells of a grid and only plain values: no tuples, `own` planes, trends or
    /// derivatives.
    [[nodiscard]] bool isPlain() const;
    /// The program and kernel that an earlier run has left, or null if there are none that fit this run.
    [[nodiscard]] std::shared_ptr<const Shared> findShared() const;
    void share() const;
    Kernel consider(Job& job, std::size_t cells);
    /// True if the job's kernel is there, after any wait that is worth it for a round of this many cells.
    bool awaitCompiler(Job& job, std::size_t cells) const;
    void start(Job& job);
    void computeUniforms();

    const Environment& env_;
    Engine engine_;
    /// True if this process has run rules before. They may have been the same, and so have a kernel already.
    bool followsOthers_;
    std::function<void(const std::string&)> lacking_;
    /// Roughly how many instructions the interpreter executes for one cell.
    std::size_t interpreterCost_ = 0;
    std::size_t nativeCost_ = 0;
    /// The number of terms of the nested sums in the best connected cell of a graph; 1 without nested sums.
    double nestedTerms_;
    std::shared_ptr<const Shared> shared_;
    std::optional<Program> program_;
    std::vector<double*> planes_;
    std::map<std::size_t, double*> standIns_;
    std::string whyInterpreted_;
    std::vector<double> uniforms_;
    Time uniformsAt_ = Time::infinity();
    /// True if some uniform nodes may change while the time stands still.
    bool readsGiven_ = false;
    KernelCall call_;
    std::vector<std::int32_t> fired_;
    std::vector<double> results_;
    Job lists_;
};

}  // namespace tessera::rules
