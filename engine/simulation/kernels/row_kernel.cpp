#include "engine/simulation/kernels/row_kernel.h"

#include <set>

#include "engine/rules/native/kernel_call.h"
#include "engine/simulation/kernels/defined_form.h"
#include "engine/simulation/kernels/row_arrays.h"
#include "engine/simulation/kernels/row_quantizer.h"
#include "engine/simulation/kernels/sum_writer.h"
#include "engine/simulation/quantizers/step_rule.h"

namespace tessera::simulation {

namespace {

using rules::KernelCall;
using rules::Node;
using rules::Op;
using Require = rules::IrWriter::Require;
using Value = rules::IrWriter::Value;

/// Compares nodes as a TuplePool compares numbers.
struct NodeComparer {
    rules::IrWriter& ir;
    /// True if the first operand of a comparison is known not to be `?`.
    bool isDefined;
    rules::Graph& graph = ir.program.graph;

    rules::TruthNode equal(Node a, Node b, double tolerance) { return orBothNan(graph.within(a, b, tolerance), a, b); }
    rules::TruthNode identical(Node a, Node b) {
        const Value first = ir.bitcast(ir.value(a), ir.typeOf("i64"));
        return orBothNan(ir.adopt(ir.where("icmp eq", first, ir.bitcast(ir.value(b), first.type)), true), a, b);
    }
    rules::TruthNode orBothNan(Node same, Node a, Node b) {
        return {&graph, isDefined ? same : graph.either(same, graph.bothNan(a, b))};
    }
};

/// Writes the code that evaluates eight adjacent cells at once, quantizes their values and notes which have changed.
///
/// The usual rule is written once more for groups whose cells are all awake and meet no `?`. What follows the rules is
/// written twice too. The short cut is for the usual group: all its cells have set everything,
/// and their values have clearly moved or, under a quantum, are clear of its boundaries. It needs no masks.
class RowKernelWriter {
public:
    RowKernelWriter(const rules::Program& program, const rules::Environment& environment, const RunSettings& settings,
                    const std::vector<bool>& restfulLists, std::span<const std::size_t> sums)
        : ir_(program, environment.layout, rules::IrWriter::rowLanes),
          graph_(ir_.program.graph),
          env_(environment),
          settings_(settings),
          quantum_(settings.quantum),
          stepRule_(quantum_, environment.tolerance, restfulLists),
          table_(environment.space),
          sums_(ir_, sums) {}

    std::string write() {
        ir_.slot = ir_.apply("shl", ir_.counter, 3);
        activeBits_ = ir_.skipZeros(array(RowArrays::awake));
        activity_ = ir_.variable(ir_.real, "zeroinitializer");
        for (const std::size_t port : sums_.ports()) {
            const Value present = ir_.value(graph_.load(port));
            sums_.add(port, present, ir_.maskOf(activeBits_));
        }
        startGathering();
        const auto writeShortStore = [this] {
            ir_.writeShortCut([this](const Require& require) { storeResults(require); });
        };
        const auto writeAllRules = [this] {
            begun_.clear();
            ir_.writeRules(ir_.maskOf(activeBits_), [this](std::size_t rule, const Value& cells) {
                gather(rule, ir_.program.rules[rule], cells);
            });
            skipIdle();
        };
        if (const auto usual = findUsualRule()) {
            ir_.writeEither(
                [&](const Require& require) {
                    writeUsualRule(*usual, require);
                    writeShortStore();
                },
                writeAllRules);
        } else {
            writeAllRules();
            writeShortStore();
        }
        storeResults({});
        return ir_.finish([this] {
            sums_.finish();
            ir_.store(ir_.read(activity_), ir_.field(offsetof(KernelCall, activity)), alignof(double));
        });
    }

private:
    /// Variables of the kernel that gather what the rules give for one plane.
    struct Target {
        Value value;
        Value assigned;
    };

    /// What the rules give for one port, and whether that is to be emitted.
    struct Output {
        std::size_t port;
        /// The value for each of the port's planes.
        std::vector<Node> values{};
        Node assigned = rules::Graph::none;
        Node changes = rules::Graph::none;
        std::optional<RowQuantizer> quantizer{};
    };

    /// A rule that holds in all the cells of its list and sets all targets, in its DefinedForm.
    struct UsualRule {
        std::size_t index;
        rules::Program::Rule rule;
        rules::DefinedForm form;
    };

    std::optional<UsualRule> findUsualRule() {
        constexpr std::size_t mostNodes = 600;
        const std::vector<rules::Program::Rule>& all = ir_.program.rules;
        for (std::size_t index = 0; index < all.size() && graph_.size() <= mostNodes; ++index) {
            rules::Program::Rule rule = all[index];
            if ((index > 0 && all[index - 1].list == rule.list) || graph_.constant(rule.condition) != 1 ||
                !rule.hasResults || rule.outputs.empty() || !graph_[rule.delay].uniform ||
                rule.variables.size() + rule.outputs.size() != targets_.size()) {
                continue;
            }
            std::vector<Node*> places;
            std::vector<Node> results;
            for (auto* assignments : {&rule.variables, &rule.outputs}) {
                for (auto& [target, node] : *assignments) {
                    results.push_back(*places.emplace_back(&node));
                }
            }
            if (const auto form = rules::DefinedForm::of(graph_, results)) {
                for (std::size_t i = 0; i < places.size(); ++i) {
                    *places[i] = form->results[i];
                }
                return UsualRule{index, std::move(rule), *form};
            }
        }
        return std::nullopt;
    }

    void writeUsualRule(const UsualRule& usual, const Require& require) {
        require(ir_.isFull(activeBits_));
        if (ir_.program.zoned) {
            const Value zones = ir_.load("i16", ir_.field(offsetof(KernelCall, zones)));
            require(ir_.test("icmp eq", ir_.bitcast(ir_.test("icmp ne", zones, usual.rule.list), ir_.laneBits), 0));
        }
        usual.form.write(ir_, require);
        gather(usual.index, usual.rule, ir_.truth(true));
    }

    Value array(std::size_t index) { return ir_.entry(offsetof(KernelCall, arrays), index); }
    Value byteOf(std::size_t set) { return ir_.element("i8", array(set), ir_.counter); }
    Value loadSet(std::size_t set) { return ir_.read(byteOf(set)); }
    Value bitsOf(Node cells) { return ir_.bitsOf(ir_.value(cells)); }
    Value with(const Value& bits, const Value& others) { return ir_.apply("or", bits, others); }
    void storeSet(std::size_t set, const Value& bits) { ir_.store(bits, byteOf(set)); }
    Node read(const Value& address, bool isTruth) { return ir_.adopt(ir_.read(address), isTruth); }
    /// A variable that is 0 at the start of each turn of the loop.
    Value cleared(const rules::IrType& type) {
        Value address = ir_.variable(type);
        ir_.store("zeroinitializer", address);
        return address;
    }
    void addTo(const Value& set, const Value& cells) { ir_.store(with(ir_.read(set), cells), set); }
    [[nodiscard]] bool isVariable(std::size_t plane) const { return plane >= table_.ports && plane < table_.states; }

    void startGathering() {
        for (Value* bits : {&fired_, &complete_, &restless_}) {
            *bits = cleared(ir_.laneBits);
        }
        otherDelay_ = cleared(ir_.mask);
        const auto declare = [this](std::size_t plane) {
            if (!targets_.contains(plane)) {
                targets_[plane] = {cleared(ir_.real), cleared(ir_.mask)};
            }
        };
        for (const rules::Program::Rule& rule : ir_.program.rules) {
            for (std::size_t i = 0; rule.hasResults && i < rule.outputs.size() + rule.variables.size(); ++i) {
                declare(i < rule.outputs.size() ? rule.outputs[i].first
                                                : table_.ports + rule.variables[i - rule.outputs.size()].first);
            }
        }
    }

    void gather(std::size_t index, const rules::Program::Rule& rule, const Value& cells) {
        const auto assign = [&](std::size_t plane, Node node) {
            const Target& target = targets_[plane];
            const Value value = ir_.value(node);
            // The first rule to set a plane has no earlier value to merge with.
            const Value merged = begun_.insert(plane).second ? value : ir_.select(cells, value, ir_.read(target.value));
            ir_.store(merged, target.value);
            addTo(target.assigned, cells);
        };
        for (const auto& [variable, node] : rule.variables) {
            assign(table_.ports + variable, node);
        }
        for (const auto& [plane, node] : rule.outputs) {
            assign(plane, node);
        }
        const Value bits = ir_.bitsOf(cells);
        addTo(fired_, bits);
        if (rule.variables.size() + rule.outputs.size() == targets_.size()) {
            addTo(complete_, bits);
        }
        if (stepRule_.alwaysSteps(rule.list)) {
            addTo(restless_, bits);
        }
        if (!rule.outputs.empty() && !delayIsKnown()) {
            const Value delay = ir_.value(rule.delay);
            addTo(otherDelay_,
                  ir_.both(cells, ir_.where("fcmp une", delay,
                                            ir_.broadcast(ir_.field(offsetof(KernelCall, delay), "double")))));
        }
        ir_.tally(ir_.program, index, bits);
    }

    [[nodiscard]] bool delayIsKnown() const { return ir_.program.onlyDelay.has_value(); }

    /// Cells whose rule sets nothing, such as those of a plane that never changes, need not touch the planes, unless
    /// `next` still has an old value of theirs.
    void skipIdle() {
        if (std::ranges::none_of(ir_.program.rules, [](const rules::Program::Rule& rule) {
                return rule.outputs.empty() && rule.variables.empty();
            })) {
            return;
        }
        Node busy = graph_.truth(false);
        for (const auto& [plane, gathered] : targets_) {
            busy = graph_.either(busy, read(gathered.assigned, true));
        }
        Value bits = ir_.without(activeBits_, ir_.read(fired_));
        bits = with(bits, ir_.read(restless_));
        bits = with(bits, bitsOf(busy));
        for (std::size_t port = 0; port < table_.ports; ++port) {
            bits = with(bits, loadSet(RowArrays::sent(port)));
        }
        ir_.continueUnless(ir_.isSet(bits));
    }

    // The cells in which a rule has set the plane. Here and below, `require` is empty outside the short cut.

    Node assignedTo(std::size_t plane, const Require& require) {
        return require ? graph_.truth(true) : read(targets_[plane].assigned, true);
    }

    Output outputOf(std::size_t port, Node selected, const Require& require) {
        Output output{port};
        output.assigned = assignedTo(port, require);
        const double tolerance = env_.space.changeTolerance(env_.tolerance);
        Node same = graph_.truth(true);
        // Adding the tolerance to a number, with rounding, moves it by at most twice that.
        Node far = graph_.truth(false);
        for (const std::uint32_t plane : ir_.program.ports[port].planes) {
            const Node value = output.values.emplace_back(read(targets_[plane].value, false));
            same = graph_.both(same, graph_.equal(value, graph_.load(plane), tolerance));
            const Node distance = graph_.make(Op::Abs, graph_.make(Op::Subtract, value, graph_.load(plane)));
            far = graph_.either(far, graph_.make(Op::Less, graph_.number(2 * tolerance), distance));
        }
        if (require && quantum_.size == 0) {
            require(ir_.all(ir_.value(far)));
            same = graph_.truth(false);
        }
        Node changes = graph_.both(graph_.negation(selected), graph_.negation(same));
        if (quantum_.size > 0) {
            const Node crossed =
                output.quantizer.emplace(ir_, quantum_, env_.tolerance, port, output.values[0], require).crossed();
            changes = graph_.either(changes, graph_.both(selected, crossed));
        }
        output.changes = graph_.both(output.assigned, changes);
        return output;
    }

    /// The cells that need a next step if they emit nothing, besides those that always step.
    Node stepping(const std::vector<Output>& outputs, Node selected, const Require& require) {
        Node cells = graph_.truth(false);
        const auto changes = [&](std::size_t plane, Node value, bool isDefined) {
            NodeComparer comparer{ir_, isDefined};
            return stepRule_.callsForStep(comparer, graph_.load(plane), value).node;
        };
        for (const Output& output : outputs) {
            if (output.quantizer && (stepRule_.watchesMoves() || stepRule_.watchesState())) {
                Node changed = changes(table_.own(output.port), output.values[0], static_cast<bool>(require));
                if (stepRule_.watchesState()) {
                    changed = graph_.both(selected, graph_.either(changed, output.quantizer->rescaled()));
                }
                cells = graph_.either(cells, graph_.both(output.assigned, changed));
            }
        }
        for (const auto& [plane, gathered] : targets_) {
            if (stepRule_.watchesState() && isVariable(plane)) {
                const Node assigned = assignedTo(plane, require);
                cells = graph_.either(cells, graph_.both(assigned, changes(plane, read(gathered.value, false), false)));
            }
        }
        return cells;
    }

    void storeResults(const Require& require) {
        const bool selects = quantum_.size > 0 && !quantum_.planes.selectsAll();
        Node selected = graph_.truth(quantum_.size > 0);
        Node otherDelay = delayIsKnown() ? graph_.truth(false) : read(otherDelay_, true);
        if (require) {
            require(ir_.once([&] { return ir_.isSet(ir_.field(offsetof(KernelCall, triesShortCut), "i64")); }));
            Value usual = ir_.read(complete_);
            usual = ir_.without(usual, bitsOf(std::exchange(otherDelay, graph_.truth(false))));
            usual = selects ? ir_.apply("and", usual, loadSet(RowArrays::quantized)) : usual;
            require(ir_.isFull(usual));
        } else if (selects) {
            selected = ir_.adopt(ir_.maskOf(loadSet(RowArrays::quantized)), true);
        }
        std::vector<Output> outputs;
        Node anyChange = graph_.truth(false);
        for (std::size_t port = 0; port < table_.ports; ++port) {
            if (targets_.contains(port)) {
                anyChange = graph_.either(anyChange, outputs.emplace_back(outputOf(port, selected, require)).changes);
            }
        }
        const Node steps = stepping(outputs, selected, require);
        // Among quantized cells, an unquantized one sees its own new value only once that is emitted, which is the
        // scheduler's job.
        const Node apart = quantum_.size > 0 ? graph_.negation(selected) : graph_.truth(false);
        const Node counted =
            graph_.either(graph_.both(anyChange, graph_.either(otherDelay, apart)),
                          stepRule_.watchesMoves() ? graph_.both(steps, otherDelay) : graph_.truth(false));

        const auto ifDone = [&](Node assigned) { return graph_.both(assigned, graph_.negation(counted)); };
        const Value countedBits = bitsOf(counted);
        const Value left =
            require ? Value(ir_.laneBits, "0") : with(ir_.without(activeBits_, ir_.read(fired_)), countedBits);
        const Value changeBits = bitsOf(ifDone(anyChange));
        Value steppingBits = bitsOf(steps);
        steppingBits = with(steppingBits, ir_.read(restless_));
        steppingBits = ir_.without(steppingBits, with(changeBits, countedBits));
        if (quantum_.steps()) {
            storeSet(RowArrays::stepping, steppingBits);
        }
        // When an inertial timer fires, all ports emit.
        const bool together = env_.space.emitsWholeStates();
        for (std::size_t port = 0; together && port < table_.ports; ++port) {
            storeSet(RowArrays::sent(port), changeBits);
        }
        for (Output& output : outputs) {
            if (!together) {
                storeSet(RowArrays::sent(output.port), bitsOf(ifDone(output.changes)));
            }
            storePort(output, ifDone(output.changes));
        }
        // No other thread has these cells, and a masked store is slow on many processors. So the lanes are chosen here,
        // before the branch, across which LLVM would have to pack their masks.
        std::vector<RowQuantizer::Store> stores;
        const auto storeWhere = [&](Node cells, Node values, std::size_t plane) {
            const Value chosen = ir_.value(graph_.select(cells, values, graph_.load(plane)));
            stores.push_back({chosen, ir_.plane(plane)});
        };
        for (Output& output : outputs) {
            if (output.quantizer) {
                const Node seen = graph_.both(ifDone(output.assigned), selected);
                storeWhere(seen, output.values[0], table_.own(output.port));
                output.quantizer->addStores(seen, ifDone(output.changes), stores);
            }
        }
        for (const auto& [plane, gathered] : targets_) {
            if (isVariable(plane)) {
                const Node assigned = assignedTo(plane, require);
                storeWhere(ifDone(assigned), read(gathered.value, false), plane);
            }
        }
        if (quantum_.keepAlive && !require) {
            // Most cells go to sleep in the first round, and memory that is never written is never taken.
            ir_.continueUnless(ir_.isSet(with(left, with(changeBits, steppingBits))));
        }
        for (const auto& [value, address] : stores) {
            ir_.store(value, address, 1);
        }
        ir_.continueUnless(ir_.isSet(left));
        storeSet(RowArrays::left, left);
        storeSet(RowArrays::counted, countedBits);
    }

    void storePort(const Output& output, Node sends) {
        for (std::size_t i = 0; const std::uint32_t plane : ir_.program.ports[output.port].planes) {
            const Node after = graph_.select(sends, output.values[i], graph_.load(plane));
            const Value stored = ir_.value(after);
            ir_.store(stored, ir_.element("double", array(RowArrays::next(plane)), ir_.slot),
                      rules::IrWriter::rowBytes);
            if (i++ == 0 && settings_.measureActivity) {
                addActivity(graph_.make(Op::Abs, graph_.make(Op::Subtract, after, graph_.load(plane))));
            }
        }
    }

    void addActivity(Node distance) {
        const Node finite =
            graph_.select(graph_.make(Op::Less, distance, graph_.number(nearlyInfinite)), distance, graph_.number(0));
        const Value sum = ir_.value(graph_.make(Op::Add, read(activity_, false), finite));
        ir_.store(sum, activity_);
    }

    rules::IrWriter ir_;
    rules::Graph& graph_;
    const rules::Environment& env_;
    const RunSettings& settings_;
    const QuantumSettings& quantum_;
    StepRule stepRule_;
    rules::PlaneTable table_;
    SumWriter sums_;

    Value activeBits_;
    // Variables of the kernel.
    Value fired_;
    /// The cells whose rule has set all the targets.
    Value complete_;
    Value restless_;
    Value otherDelay_;
    Value activity_;
    std::map<std::size_t, Target> targets_;
    std::set<std::size_t> begun_;
};

}  // namespace

std::string writeRowKernel(const rules::Program& program, const rules::Environment& environment,
                           const RunSettings& settings, const std::vector<bool>& restfulLists,
                           std::span<const std::size_t> sums) {
    return RowKernelWriter(program, environment, settings, restfulLists, sums).write();
}

}  // namespace tessera::simulation
