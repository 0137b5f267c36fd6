#include "engine/simulation/grid/native_rules.h"

#include <atomic>

#include "engine/base/system/parallel.h"
#include "engine/base/system/stop_check.h"
#include "engine/rules/native/jit.h"

namespace tessera::rules {

namespace {

/// The work after which compiling starts, in the interpreter's instructions. It is about ten milliseconds, a part of
/// what loading LLVM takes.
constexpr std::size_t workWorthCompiling = 10'000'000;
/// Looking up an earlier run's kernel means writing its text, which costs about `workWorthAsking`, plus `workOfWriting`
/// for each instruction of the rules.
constexpr std::size_t workWorthAsking = 100'000;
constexpr std::size_t workOfWriting = 2000;
/// A round of this many cells takes the interpreter so much memory that it first waits a while for the compiler.
constexpr std::size_t cellsWorthWaiting = 400'000;
/// The wait is about what the round would take the interpreter: `timeOfCell` for each cell, which has to be scheduled
/// in fresh memory, and `timeOfInstruction` for each of its instructions.
constexpr std::chrono::nanoseconds timeOfCell{60};
constexpr std::chrono::duration<double, std::nano> timeOfInstruction{0.5};
/// Native code cannot be stopped within a cell, so a cell with more terms than this is left to the interpreter.
constexpr double mostNativeTerms = 1e7;

constexpr std::size_t overheadOfInterpreting = 10;

/// About how many instructions the interpreter has for these terms of a rule.
std::size_t costOf(const model::Rule& rule, const std::vector<model::TermId>& roots) {
    return rule.formula().termsOf(roots).size();
}

/// Estimates the interpreter's instructions for one cell, which seldom gets far down a long list, and takes the results
/// of only one rule.
std::size_t costOfInterpreting(const model::RuleList& list) {
    constexpr std::size_t mostInConditions = 500;
    std::size_t conditions = 0;
    std::size_t longest = 0;
    for (const model::Rule& rule : list.rules) {
        conditions += costOf(rule, {rule.condition.root});
        longest = std::max(longest, costOf(rule, rule.results()));
    }
    return overheadOfInterpreting + std::min(conditions, mostInConditions) + longest;
}

/// The instructions that the interpreter has for a cell that takes the shortest way through the rules.
std::size_t leastCostOfInterpreting(const model::CellSpaceModel& space) {
    std::size_t least = SIZE_MAX;
    for (const model::RuleList& list : space.ruleLists) {
        for (std::size_t conditions = 0; const model::Rule& rule : list.rules) {
            conditions += costOf(rule, {rule.condition.root});
            least = std::min(least, conditions + costOf(rule, rule.results()));
        }
    }
    return least == SIZE_MAX ? 0 : least;
}

/// LLVM's time grows faster than the text of a kernel. A text of megabytes takes it many seconds, which only a run that
/// has kept the interpreter busy for a part of that time is likely to get back.
double workWorthCompilingText(std::size_t bytes) {
    constexpr double bytesPerRootOfWork = 200;
    return std::pow(static_cast<double>(bytes) / bytesPerRootOfWork, 2);
}

double nestedTermsOf(const model::CellSpaceModel& space) {
    std::uint32_t levels = 0;
    for (const model::RuleList& list : space.ruleLists) {
        forEachTerm(list, [&](const model::Term& term) { levels = std::max(levels, term.level); });
    }
    return levels > 1 ? space.lattice.graph()->termsOfSums(levels) : 1;
}

/// What KernelCall::uniforms holds for a node, unless that depends on the time.
double givenFor(const Graph& graph, Node node) {
    const Graph::Entry& entry = graph[node];
    if (entry.op == Op::Column) {
        return std::bit_cast<double>(graph.valuesOf(entry).data());
    }
    return entry.op == Op::Row || entry.op == Op::Edge ? std::bit_cast<double>(entry.bits)
                                                       : graph.constant(node).value_or(0);
}

/// Returns false on the first call in this process, and true afterwards.
bool hasRunBefore() {
    static std::atomic<bool> has = false;
    return has.exchange(true);
}

const char* whyNoProgram(const Environment& env) {
    if (env.space.usesPolynomials) {
        return "it has polynomials";
    }
    if (!env.tuplesPossible) {
        return "its rules have too many operations";
    }
    return env.layout.graph() != nullptr
               ? "it has tuples in a graph"
               : "its tuples are quantized, or its rules do more with them than native code can";
}

}  // namespace

NativeRules::NativeRules(const Environment& environment, const std::uint16_t* zones, Engine engine,
                         std::function<void(const std::string&)> lacking)
    : env_(environment),
      engine_(engine),
      followsOthers_(hasRunBefore()),
      lacking_(std::move(lacking)),
      nestedTerms_(nestedTermsOf(environment.space)),
      call_{.environment = &environment,
            .parities = environment.layout.parities().data(),
            .zones = zones,
            .seed = environment.seed,
            .component = environment.component},
      lists_{[&environment](const Program& program) { return writeListKernel(program, environment); }} {
    whyInterpreted_ = engine == Engine::Interpreter ? "--engine or -r asks for it"
                      : environment.tuplesPossible
                          ? "it has tuples or polynomials, and too few rounds in which many cells evaluate"
                          : "the run was too short to gain from compiling";
    for (const model::RuleList& list : environment.space.ruleLists) {
        interpreterCost_ = std::max(interpreterCost_, costOfInterpreting(list));
    }
}

bool NativeRules::isPlain() const {
    return !env_.tuplesPossible && env_.planes.own.empty() && env_.planes.trends.empty() && env_.derived.empty() &&
           env_.layout.graph() == nullptr && env_.layout.owned().cellCount() == env_.space.shape.all().cellCount();
}

std::shared_ptr<const NativeRules::Shared> NativeRules::findShared() const {
    const std::scoped_lock lock(env_.space.translation->mutex);
    const auto shared = std::static_pointer_cast<const Shared>(env_.space.translation->kept);
    return shared && shared->space == &env_.space && shared->tolerance == env_.tolerance && isPlain() ? shared
                                                                                                      : nullptr;
}

void NativeRules::share() const {
    if (!shared_ && lists_.kernel && program_ && !program_->isOfOneRun && isPlain()) {
        const std::scoped_lock lock(env_.space.translation->mutex);
        env_.space.translation->kept =
            std::make_shared<Shared>(Shared{&env_.space, env_.tolerance, *program_, lists_.kernel});
    }
}

Kernel NativeRules::consider(Job& job, std::size_t cells) {
    if (engine_ == Engine::Interpreter) {
        return nullptr;
    }
    // A batch costs the interpreter as much as several cells do.
    constexpr std::size_t batchCostInCells = 8;
    shared_ = job.work == 0 && !program_ ? findShared() : shared_;
    job.work += (cells + batchCostInCells) * interpreterCost_;
    const double work = engine_ == Engine::Native ? HUGE_VAL : static_cast<double>(job.work) * nestedTerms_;
    const bool pays = cells >= cellsWorthWaiting || work >= workWorthCompiling;
    if (!job.started && (pays || (shared_ && &job == &lists_) ||
                         (followsOthers_ && job.work >= workWorthAsking + workOfWriting * interpreterCost_))) {
        start(job);
    }
    if (pays && !job.module.empty() && work >= workWorthCompilingText(job.module.size())) {
        auto [kernel, interest] = compileInBackground(std::exchange(job.module, {}));
        job.compiling = std::move(kernel);
        job.interest = std::move(interest);
    }
    if (job.compiling.valid() && awaitCompiler(job, cells)) {
        job.kernel = job.compiling.get();
        if (!job.kernel) {
            engine_ = Engine::Interpreter;
            whyInterpreted_ = "there is no LLVM: " + whyNoNativeCode();
            lacking_(whyNoNativeCode());
        }
    }
    if (job.kernel) {
        whyInterpreted_.clear();
        share();
    }
    return job.kernel ? *job.kernel : nullptr;
}

bool NativeRules::awaitCompiler(Job& job, std::size_t cells) const {
    using Clock = std::chrono::steady_clock;
    constexpr std::chrono::milliseconds pause{10};
    const auto isReady = [&](Clock::duration patience) {
        return job.compiling.wait_for(patience) == std::future_status::ready;
    };
    if (engine_ != Engine::Native && (cells < cellsWorthWaiting || std::exchange(job.waited, true))) {
        return isReady({});
    }
    const auto interpreting =
        static_cast<double>(cells) *
        (timeOfCell + static_cast<double>(leastCostOfInterpreting(env_.space)) * timeOfInstruction);
    for (const auto start = Clock::now(); engine_ == Engine::Native || Clock::now() + pause < start + interpreting;) {
        StopCheck::poll();
        if (isReady(pause)) {
            return true;
        }
    }
    return false;
}

void NativeRules::start(Job& job) {
    job.started = true;
    if (!program_) {
        program_ = shared_ ? shared_->program : nestedTerms_ <= mostNativeTerms ? Program::of(env_) : std::nullopt;
        if (!program_) {
            engine_ = Engine::Interpreter;
            whyInterpreted_ = whyNoProgram(env_);
            return;
        }
        for (Node node = 0; node < program_->graph.size(); ++node) {
            const Graph::Entry& entry = program_->graph[node];
            uniforms_.push_back(givenFor(program_->graph, node));
            constexpr std::size_t callCost = 100;
            const std::size_t cost = isCall(entry.op) ? callCost : 1;
            call_.inside = entry.op == Op::Inside ? env_.layout.inside() : call_.inside;
            nativeCost_ += entry.uniform ? 0 : cost;
        }
        call_.uniforms = uniforms_.data();
        program_->givenNodes = uniforms_.size();
        if (const CellGraph* graph = env_.layout.graph()) {
            call_.edgeStarts = graph->sources.starts.data();
            call_.edgeSources = graph->sources.cells.data();
        }
        findPlanes();
    }
    if (shared_ && &job == &lists_) {
        job.kernel = shared_->lists;
        return;
    }
    std::string module = job.write(*program_);
    // Many short runs make compiling pay, as one long one does.
    const KeptKernel kept = askForKernel(module);
    job.kernel = kept.kernel;
    job.work *= kept.timesAsked;
    job.module = kept.kernel ? "" : std::move(module);
}

void NativeRules::findPlanes() {
    const PlaneTable table(env_.space);
    CellPlanes& planes = env_.planes;
    planes_.resize(table.ahead() + 1);
    for (std::size_t target = 0; target < table.states; ++target) {
        planes_[target] =
            (target < table.ports ? planes.emitted[target] : planes.variables[target - table.ports]).data();
        if (target < planes.own.size()) {
            planes_[table.own(target)] = planes.own[target].data();
        }
        if (!planes.trends.empty()) {
            planes_[table.slope(target)] = planes.trends[target].slope.data();
            planes_[table.since(target)] = planes.trends[target].since.data();
            planes_[table.curve(target)] = planes.trends[target].curve.data();
        }
    }
    planes_[table.ahead()] = ahead != nullptr ? ahead->data() : nullptr;
    for (const auto& attribute : planes.attributes) {
        planes_.push_back(const_cast<double*>(attribute->data()));  // No kernel writes to it.
    }
    planes_.resize(program_ ? std::max(planes_.size(), program_->planeCount) : planes_.size());
    for (const auto& [index, plane] : standIns_) {
        planes_[index] = plane;
    }
    call_.planes = planes_.data();
}

void NativeRules::computeUniforms() {
    uniformsAt_ = env_.now.time;
    for (const Node node : program_->uniforms) {
        const Graph::Entry& entry = program_->graph[node];
        const auto operand = [&](std::size_t i) {
            return entry.operands[i] != Graph::none ? uniforms_[entry.operands[i]] : 0;
        };
        if (entry.op == Op::Seconds || entry.op == Op::Milliseconds) {
            uniforms_[node] = entry.op == Op::Seconds ? uniformsAt_.seconds() : uniformsAt_.milliseconds();
        } else if (entry.op == Op::Given) {
            uniforms_[node] = *std::bit_cast<const double*>(entry.bits);
            readsGiven_ = true;
        } else if (entry.op == Op::Series) {
            uniforms_[node] = std::bit_cast<const model::Table::Column*>(entry.bits)->at(uniformsAt_);
        } else {
            uniforms_[node] = program_->graph.compute(entry, operand(0), operand(1), operand(2));
        }
    }
}

std::size_t NativeRules::partsFor(std::size_t cells) const {
    // A part takes some tens of microseconds, against the few that handing it to a thread takes.
    constexpr std::size_t workOfPart = 1'500'000;
    constexpr std::size_t overheadPerCell = 20;
    constexpr std::size_t mostCounted = 2000;
    constexpr std::size_t mostParts = 1024;
    const auto work = static_cast<double>(cells * (overheadPerCell + std::min(nativeCost_, mostCounted)));
    return static_cast<std::size_t>(std::min<double>(1 + work * nestedTerms_ / workOfPart, mostParts));
}

NativeRules::Results NativeRules::evaluate(Cells cells) {
    if (fired_.size() < cells.size()) {
        fired_.resize(cells.size());
        results_.resize(cells.size() * program_->resultSize);
        call_.rules = fired_.data();
        call_.results = results_.data();
    }
    call_.cells = cells.data();
    call_.end = cells.size();
    call();
    // One cell at a time costs several times what a lane does.
    constexpr std::size_t listCostInLanes = 4;
    if (const std::size_t parts =
            cells.size() > batchSize ? std::min(partsFor(listCostInLanes * cells.size()), cells.size()) : 1;
        parts > 1) {
        parallelFor(parts, [&](std::size_t part) {
            KernelCall share = call_;
            share.begin = cells.size() * part / parts;
            share.end = cells.size() * (part + 1) / parts;
            (*lists_.kernel)(&share);
        });
    } else if (!cells.empty()) {
        (*lists_.kernel)(&call_);
    }
    return {cells, fired_.data(), results_.data(), *program_};
}

}  // namespace tessera::rules
