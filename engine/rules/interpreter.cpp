#include "engine/rules/interpreter.h"

#include <array>

#include <fmt/format.h>

#include "engine/base/random_stream.h"
#include "engine/base/system/stop_check.h"
#include "engine/base/text.h"
#include "engine/base/value_text.h"
#include "engine/model/terms/array_builder.h"
#include "engine/rules/cell_numbers.h"

namespace tessera::rules {
namespace {

using language::Operator;
using language::truth;
using model::Instruction;
using Code = Instruction::Code;
using Form = language::Function::Form;

template <typename Function>
void combine(double* __restrict a, const double* __restrict b, std::size_t lanes, Function function) {
    for (std::size_t i = 0; i < lanes; ++i) {
        a[i] = function(a[i], b[i]);
    }
}

template <typename Function>
void apply(double* a, std::size_t lanes, Function function) {
    std::transform(a, a + lanes, a, function);
}

template <std::size_t Row, bool Cdpp>
void applyOperation(double* __restrict a, const double* __restrict b, std::size_t lanes, double tolerance) {
    constexpr language::Operation operation = language::operations[Row];
    for (std::size_t i = 0; i < lanes; ++i) {
        a[i] = operation.apply(a[i], operation.operands > 1 ? b[i] : 0, {Cdpp, tolerance});
    }
}

/// A loop for each row of the table of operations, which the compiler can vectorize.
template <bool Cdpp>
constexpr auto operationLoops = []<std::size_t... Rows>(std::index_sequence<Rows...>) {
    return std::array{&applyOperation<Rows, Cdpp>...};
}(std::make_index_sequence<language::operations.size()>());

}  // namespace

const double* Interpreter::evaluate(const model::Expression& expression, Cells cells, std::vector<double>* trace,
                                    std::vector<Instruction>* steps) {
    const CellGraph* graph = env_.layout.graph();
    if (graph == nullptr || cells.size() < 2 ||
        std::ranges::count(expression.code, Code::Loop, &Instruction::code) == 0) {
        run(expression, cells, trace, steps);
        return stack_.data();
    }
    order_.clear();
    for (const Slot cell : cells) {
        order_.push_back((UINT32_MAX - graph->sources[cell].size()) * batchSize + order_.size());
    }
    if (!std::ranges::is_sorted(order_)) {
        std::ranges::sort(order_);
    }
    sorted_.resize(cells.size());
    std::ranges::transform(order_, sorted_.begin(), [&](std::uint64_t key) { return cells[key % batchSize]; });
    run(expression, sorted_, trace, steps);
    unsorted_.resize((1 + expression.furtherRoots.size()) * batchSize);
    for (std::size_t row = 0; row < unsorted_.size(); row += batchSize) {
        for (std::size_t lane = 0; lane < cells.size(); ++lane) {
            unsorted_[row + order_[lane] % batchSize] = stack_[row + lane];
        }
    }
    return unsorted_.data();
}

double Interpreter::read(Slot cell, std::size_t neighbour, std::size_t port) {
    double value = 0;
    cells_ = {&cell, 1};
    loadNeighbour(neighbour, port, &value);
    cells_ = {};
    return value;
}

void Interpreter::countWork(std::size_t instructions) {
    constexpr std::size_t workBetweenPolls = 200'000;
    workSincePoll_ += instructions * cells_.size();
    if (workSincePoll_ > workBetweenPolls) {
        workSincePoll_ = 0;
        StopCheck::poll();
    }
}

const Instruction* Interpreter::turn(const Instruction* instruction) {
    Turn& loop = turns_[instruction->index];
    loop =
        instruction->code == Code::Loop ? Turn{0, instruction, cells_} : Turn{loop.edge + 1, loop.start, loop.outside};
    while (!cells_.empty() && env_.layout.graph()->sources[cells_.back()].size() <= loop.edge) {
        cells_ = cells_.first(cells_.size() - 1);
    }
    if (!cells_.empty()) {
        countWork(instruction - loop.start);
        return loop.start;
    }
    cells_ = loop.outside;
    while (instruction->code != Code::Repeat || instruction->index != loop.start->index) {
        ++instruction;
    }
    return instruction;
}

Instruction Interpreter::asTaken(Instruction instruction) const {
    if (instruction.code == Code::Neighbour || instruction.code == Code::Edge) {
        instruction.index = static_cast<std::uint32_t>(neighbourAt(instruction.index));
    } else if (instruction.code == Code::Named) {
        instruction.port = static_cast<std::uint32_t>(neighbourAt(instruction.port));
    }
    return instruction;
}

Interpreter::EvaluationTrace Interpreter::follow(const model::Expression& expression, Slot cell) {
    using Kind = model::Term::Kind;
    EvaluationTrace course;
    std::vector<double> values;
    std::vector<Instruction> steps;
    try {
        evaluate(expression, {&cell, 1}, &values, &steps);
    } catch (const RuleFault& fault) {
        course.fault = fault;
    }
    const model::Formula& formula = *expression.formula;
    course.copyOf.assign(formula.size(), model::noTerm);
    for (std::size_t i = 0; i < steps.size(); ++i) {
        const model::TermId id = steps[i].term;
        if (id == model::noTerm) {
            continue;
        }
        model::Term term = formula[id];
        std::vector<model::TermId> operands;
        for (const model::TermId operand : formula.operandsOf(id)) {
            // A loop that runs zero times gives its initial value.
            operands.push_back(
                course.copyOf[formula[operand].kind == Kind::Fold ? formula.operandsOf(operand)[0] : operand]);
        }
        if (term.kind == Kind::Carried || term.kind == Kind::Fold) {
            course.copyOf[term.kind == Kind::Fold ? formula.operandsOf(id)[0] : id] = operands.back();
            continue;
        }
        term.neighbour = term.level == 0 ? term.neighbour : term.kind == Kind::Named ? steps[i].port : steps[i].index;
        term.level = 0;
        std::erase(operands, model::noTerm);
        course.copyOf[id] = course.terms.add(term, operands);
        course.values.push_back(values[i]);
    }
    return course;
}

void Interpreter::run(const model::Expression& expression, Cells cells, std::vector<double>* trace,
                      std::vector<Instruction>* steps) {
    cells_ = cells;
    countWork(expression.code.size());
    guards_.clear();
    if (stack_.size() < expression.depth * batchSize) {
        stack_.resize(expression.depth * batchSize);
    }
    if (registers_.size() < expression.registers * batchSize) {
        registers_.resize(expression.registers * batchSize);
    }
    double* top = stack_.data();
    for (const Instruction *next = expression.code.data(), *end = next + expression.code.size(); next != end; ++next) {
        const Instruction& instruction = *next;
        if (instruction.code == Code::Guard) {
            pushGuard(instruction.operation, top - (1 + instruction.index) * batchSize);
        } else if (instruction.code == Code::EndGuard) {
            guards_.pop_back();
        } else if (instruction.code == Code::Loop || instruction.code == Code::Repeat) {
            next = turn(next);
        } else {
            top -= instruction.operands * batchSize;
            execute(instruction, top);
            top += batchSize;
        }
        if (trace != nullptr) {
            trace->push_back(*(top - batchSize));
        }
        if (steps != nullptr) {
            steps->push_back(asTaken(instruction));
        }
    }
}

void Interpreter::execute(const Instruction& instruction, double* result) {
    switch (instruction.code) {
        case Code::Constant: std::fill_n(result, cells_.size(), instruction.number); break;
        case Code::Neighbour:
            loadNeighbour(neighbourAt(instruction.index), instruction.port, result, instruction.order);
            break;
        case Code::Edge: loadEdge(instruction, result); break;
        case Code::Variable:
            std::ranges::transform(
                cells_, result, [&plane = env_.planes.variables[instruction.index]](Slot cell) { return plane[cell]; });
            followTrend(env_.space.ports.size() + instruction.index, std::nullopt, result, instruction.order);
            break;
        case Code::Operation: operate(instruction, result); break;
        case Code::Call: call(instruction, result); break;
        case Code::Tuple: makeTuples(instruction, result); break;
        case Code::Element: takeElements(instruction, result); break;
        case Code::Index: checkIndices(instruction, result); break;
        case Code::Named: name(instruction, result); break;
        case Code::Recall: std::copy_n(&registers_[instruction.index * batchSize], cells_.size(), result); break;
        case Code::Inside: loadInside(instruction.index, result); break;
        case Code::Odd:
            std::ranges::transform(cells_, result,
                                   [&parities = env_.layout.parities()](Slot cell) { return parities[cell]; });
            break;
        case Code::Column: lookUp(instruction, result); break;
        case Code::Loop:
        case Code::Repeat:
        case Code::Guard:
        case Code::EndGuard: break;  // These are control flow, which run() handles.
        case Code::Fault:
            for (std::size_t i = 0; i < cells_.size(); ++i) {
                if (live(i)) {
                    throw RuleFault{instruction.span, env_.space.texts[instruction.index], cells_[i]};
                }
                result[i] = undefined;
            }
    }
}

void Interpreter::name(const Instruction& instruction, double* operands) {
    if (instruction.operands > 1) {
        std::copy_n(operands + (instruction.operands - 1) * batchSize, cells_.size(), operands);
    }
    if (instruction.index != Instruction::noRegister) {
        std::copy_n(operands, cells_.size(), &registers_[instruction.index * batchSize]);
    }
}

void Interpreter::loadInside(std::size_t neighbour, double* result) const {
    const bool reached = env_.layout.distances(neighbour).has_value();
    std::ranges::transform(cells_, result, [&, inside = env_.layout.inside()](Slot cell) {
        return reached ? inside[env_.layout.neighbourOf(cell, neighbour)] : 0;
    });
}

void Interpreter::loadEdge(const Instruction& instruction, double* result) const {
    const std::uint32_t edge = turns_[instruction.index].edge;
    std::ranges::transform(cells_, result, [&, &starts = env_.layout.graph()->sources.starts](Slot cell) -> double {
        return instruction.edges == nullptr ? edge
               : instruction.index == 0     ? instruction.edges->ofCells[cell]
                                            : instruction.edges->ofEdges[starts[cell] + edge];
    });
}

void Interpreter::lookUp(const Instruction& instruction, double* key) const {
    requireNumbers(instruction, key);
    if (instruction.operands == 0) {
        std::fill_n(key, cells_.size(), instruction.column->at(env_.now.time));
    } else {
        apply(key, cells_.size(), [&](double value) { return instruction.column->find(value); });
    }
}

void Interpreter::loadNeighbour(std::size_t neighbour, std::size_t port, double* result, int order) const {
    if (const double* plane = env_.view(neighbour, port)) {
        const CellLayout::Distances distances = env_.layout.distances(neighbour).value_or(CellLayout::Distances{});
        if (const CellGraph* graph = neighbour > 0 ? env_.layout.graph() : nullptr) {
            std::ranges::transform(cells_, result,
                                   [=](Slot cell) { return plane[graph->sources[cell][neighbour - 1]]; });
        } else if (distances[0] == distances[1]) {
            std::ranges::transform(cells_, result,
                                   [plane, distance = distances[0]](Slot cell) { return plane[cell + distance]; });
        } else {
            const std::uint8_t* parities = env_.layout.parities().data();
            std::ranges::transform(cells_, result, [&](Slot cell) { return plane[cell + distances[parities[cell]]]; });
        }
        if (port < env_.space.ports.size()) {
            followTrend(port, neighbour, result, order);
        }
        if (env_.space.usesPolynomials) {
            apply(result, cells_.size(), [this](double value) { return env_.tuples.at(value, env_.now.time); });
        }
    } else {
        std::fill_n(result, cells_.size(), undefined);
    }
}

void Interpreter::followTrend(std::size_t trend, std::optional<std::size_t> neighbour, double* values,
                              int order) const {
    if (env_.planes.trends.empty()) {
        return;
    }
    const Trend& followed = env_.planes.trends[trend];
    const double now = env_.now.time.seconds();
    for (std::size_t i = 0; i < cells_.size(); ++i) {
        const double ahead = env_.ahead != nullptr ? (*env_.ahead)[cells_[i]] : 0;
        const Slot source = neighbour ? env_.layout.neighbourOf(cells_[i], *neighbour) : cells_[i];
        values[i] = followed.after(now - followed.since[source] + ahead, source, values[i], order);
    }
}

void Interpreter::operate(const Instruction& instruction, double* a) const {
    const double* b = a + batchSize;
    const std::size_t row = rowOf(instruction.operation);
    if (env_.tuplesPossible && language::operations[row].trait == language::Operation::Trait::ComparesTuples) {
        combine(a, b, cells_.size(), [&, wanted = instruction.operation == Operator::Equal](double x, double y) {
            return truth(env_.tuples.equal(x, y, env_.tolerance) == wanted);
        });
        return;
    }
    if (env_.tuplesPossible) {
        requireNumbers(instruction, a);
    }
    (env_.numerics().cdpp ? operationLoops<true> : operationLoops<false>)[row](a, b, cells_.size(), env_.tolerance);
}

void Interpreter::call(const Instruction& instruction, double* a) const {
    const std::size_t n = cells_.size();
    const Form form = instruction.function->form;
    switch (form) {
        case Form::Pure:
        case Form::Predicate: applyPure(instruction, a); break;
        case Form::Native: applyNative(instruction, a); break;
        case Form::Random: draw(instruction, a); break;
        case Form::SeedDraw:
            requireNumbers(instruction, a);
            apply(a, n, [this](double key) { return drawOfSeed(env_.seed, key); });
            break;
        case Form::If:
        case Form::IfUndefined:
            for (std::size_t i = 0; i < n; ++i) {
                const std::size_t otherwise = a[i] == 0 || form == Form::If ? 2 : 3;
                a[i] = a[(a[i] == 1 ? 1 : otherwise) * batchSize + i];
            }
            break;
        case Form::TrueCount:
        case Form::FalseCount:
        case Form::UndefinedCount:
            std::fill_n(a, n, form == Form::UndefinedCount ? undefined : truth(form == Form::TrueCount));
            count(0, a);
            break;
        case Form::StateCount: count(instruction.port, a); break;
        case Form::CellPosition: position(instruction, a); break;
        case Form::Time:
            std::ranges::transform(cells_, a, [this, now = env_.now.time.milliseconds()](Slot cell) {
                return env_.ahead != nullptr ? now + 1000 * (*env_.ahead)[cell] : now;
            });
            break;
        case Form::PortValue:
            std::ranges::transform(cells_, a, [&](Slot cell) {
                return env_.ports.received(
                    cell, instruction.index == Instruction::thisPort ? "" : env_.space.texts[instruction.index]);
            });
            break;
        case Form::Send: send(instruction, a); break;
        case Form::SetArgument:
        case Form::GetArgument: useArguments(instruction, a); break;
        case Form::Measure:
        case Form::StepLength:
        case Form::LimitingPass: std::fill_n(a, n, *env_.given(form, instruction.index)); break;
        case Form::Post: post(instruction, a); break;
        case Form::CellNumber:
            requireNumbers(instruction, a);
            findCellNumbers(*instruction.function, env_, cells_, a);
            break;
        case Form::Polynomial: makeTuples(instruction, a); break;
        default: assert(false);  // Loading the model has replaced calls of all other forms.
    }
}

void Interpreter::applyPure(const Instruction& instruction, double* a) const {
    const language::Function& function = *instruction.function;
    const bool cdpp = env_.numerics().cdpp;
    if (env_.tuplesPossible && function.form == Form::Pure) {
        requireNumbers(instruction, a);
    }
    if (const auto many =
            cells_.size() > 1 ? language::evaluatorOfMany(cdpp ? function.cdpp : function.standard) : nullptr) {
        many(a, instruction.operands > 1 ? a + batchSize : a, cells_.size());
        if (cdpp) {
            apply(a, cells_.size(), language::saturate);
        }
        return;
    }
    for (std::size_t i = 0; i < cells_.size(); ++i) {
        a[i] = function.apply(a[i], instruction.operands > 1 ? a[batchSize + i] : 0, cdpp);
    }
}

void Interpreter::applyNative(const Instruction& instruction, double* a) const {
    requireNumbers(instruction, a);
    std::vector<double> arguments(instruction.operands);
    for (std::size_t i = 0; i < cells_.size(); ++i) {
        for (std::size_t argument = 0; argument < arguments.size(); ++argument) {
            arguments[argument] = a[argument * batchSize + i];
        }
        try {
            const double value = instruction.function->native(arguments.data(), arguments.size());
            a[i] = std::isnan(value) ? undefined : value;
        } catch (const std::exception& error) {
            throw RuleFault{instruction.span, fmt::format("{} failed: {}", instruction.function->name, error.what()),
                            cells_[i]};
        }
    }
}

void Interpreter::draw(const Instruction& instruction, double* a) const {
    if (env_.tuplesPossible) {
        requireNumbers(instruction, a);
    }
    for (std::size_t i = 0; i < cells_.size(); ++i) {
        const std::size_t arguments = instruction.operands - (instruction.salted ? 1 : 0);
        RandomStream stream =
            env_.randomStream(cells_[i], instruction.index, instruction.salted ? a[arguments * batchSize + i] : 0);
        a[i] = instruction.function->draw(stream, arguments > 0 ? a[i] : 0, arguments > 1 ? a[batchSize + i] : 0);
    }
}

void Interpreter::countOverEdges(std::size_t port, double* wanted) const {
    const bool moves = !env_.planes.trends.empty() && port < env_.space.ports.size();
    for (std::size_t i = 0; i < cells_.size(); ++i) {
        const Slot cell = cells_[i];
        const double ahead = env_.ahead != nullptr ? (*env_.ahead)[cell] : 0;
        double total = 0;
        for (std::size_t index = env_.layout.graph()->readsItself.ofCells[cell] == 1 ? 0 : 1;
             index < env_.layout.neighbours(cell); ++index) {
            const Slot source = env_.layout.neighbourOf(cell, index);
            double value = env_.tuples.first(env_.tuples.at(env_.view(index, port)[source], env_.now.time));
            if (const Trend* trend = moves ? &env_.planes.trends[port] : nullptr) {
                value = trend->after(env_.now.time.seconds() - trend->since[source] + ahead, source, value);
            }
            total += truth(equalNumbers(value, env_.tuples.first(wanted[i]), env_.tolerance));
        }
        wanted[i] = total;
    }
}

void Interpreter::count(std::size_t port, double* wanted) const {
    if (env_.layout.graph() != nullptr) {
        countOverEdges(port, wanted);
        return;
    }
    const std::size_t n = cells_.size();
    const auto firstElements = [&](double* values) {
        if (env_.tuplesPossible) {
            apply(values, n, [&](double value) { return env_.tuples.first(value); });
        }
    };
    std::array<double, batchSize> seen;
    std::array<double, batchSize> total;
    std::fill_n(total.begin(), n, 0);
    firstElements(wanted);
    for (std::size_t neighbour = 0; neighbour < env_.space.listedNeighbours; ++neighbour) {
        loadNeighbour(neighbour, port, seen.data());
        firstElements(seen.data());
        combine(seen.data(), wanted, n,
                [e = env_.tolerance](double x, double y) { return truth(equalNumbers(x, y, e)); });
        combine(total.data(), seen.data(), n, std::plus<>());
    }
    std::copy_n(total.begin(), n, wanted);
}

void Interpreter::position(const Instruction& instruction, double* axis) const {
    const std::size_t axes = env_.space.shape.axes();
    for (std::size_t i = 0; i < cells_.size(); ++i) {
        const bool valid = axis[i] >= 0 && axis[i] < static_cast<double>(axes);
        if (!valid && !std::isnan(axis[i]) && live(i)) {
            throw RuleFault{instruction.span,
                            fmt::format("cellPos({}) is not an axis; they are 0 to {}", axis[i], axes - 1), cells_[i]};
        }
        axis[i] = valid ? env_.layout.coordinate(cells_[i], static_cast<std::size_t>(axis[i])) : undefined;
    }
}

void Interpreter::send(const Instruction& instruction, double* value) const {
    const std::string& port = env_.space.texts[instruction.index];
    for (std::size_t i = 0; i < cells_.size(); ++i) {
        if (sending_ && live(i) && !env_.ports.send(cells_[i], port, env_.tuples.at(value[i], env_.now.time))) {
            throw RuleFault{instruction.span, fmt::format("no link leads from this cell's port {}", quote(port)),
                            cells_[i]};
        }
        value[i] = 0;
    }
}

void Interpreter::post(const Instruction& instruction, double* operands) const {
    requireNumbers(instruction, operands);
    const std::size_t count = env_.space.shape.cellCount();
    for (std::size_t i = 0; i < cells_.size(); ++i) {
        const double cell = std::exchange(operands[i], 0);
        const double delay = operands[2 * batchSize + i];
        if (!live(i) || std::isnan(cell)) {
            continue;
        }
        if (!model::isIndex(cell, count)) {
            throw RuleFault{instruction.span,
                            fmt::format("the cells have the numbers 0 to {}, and none has {}", count - 1, cell),
                            cells_[i]};
        }
        if (!(delay >= 0)) {
            throw RuleFault{instruction.span,
                            fmt::format("the delay is {}, but must be 0 or more", describeValue(delay, env_.tuples)),
                            cells_[i]};
        }
        if (sending_ && env_.postbox != nullptr) {
            env_.postbox->post(instruction.index, {static_cast<std::size_t>(cell)}, operands[batchSize + i],
                               Time::fromMilliseconds(delay));
        }
    }
}

void Interpreter::useArguments(const Instruction& instruction, double* key) const {
    requireNumbers(instruction, key);
    const bool setting = instruction.function->form == Form::SetArgument;
    for (std::size_t i = 0; i < cells_.size(); ++i) {
        if (std::isnan(key[i])) {
            continue;
        }
        const CellIndex cell = env_.layout.cellOf(cells_[i]);
        if (setting && sending_ && live(i)) {
            env_.arguments.set(cell, key[i], key[batchSize + i]);
        }
        key[i] = setting ? 0 : env_.arguments.get(cell, key[i]);
    }
}

void Interpreter::makeTuples(const Instruction& instruction, double* elements) const {
    requireNumbers(instruction, elements);
    std::vector<double> tuple(instruction.operands);
    for (std::size_t i = 0; i < cells_.size(); ++i) {
        for (std::size_t element = 0; element < tuple.size(); ++element) {
            tuple[element] = elements[element * batchSize + i];
        }
        // A polynomial gets its true origin when it is scheduled.
        elements[i] =
            instruction.code == Code::Tuple ? env_.tuples.add(tuple) : env_.tuples.addPolynomial(env_.now.time, tuple);
    }
}

void Interpreter::takeElements(const Instruction& instruction, double* tuples) const {
    for (std::size_t i = 0; i < cells_.size(); ++i) {
        const auto elements = isTuple(tuples[i]) ? env_.tuples.elements(tuples[i]) : std::span<const double>();
        if (!elements.empty() && instruction.index >= elements.size() && live(i)) {
            throw RuleFault{instruction.span,
                            fmt::format("this tuple has elements 0 to {}, and no element {}", elements.size() - 1,
                                        instruction.index),
                            cells_[i]};
        }
        tuples[i] = instruction.index < elements.size() ? elements[instruction.index] : undefined;
    }
}

void Interpreter::checkIndices(const Instruction& instruction, const double* indices) const {
    requireNumbers(instruction, indices);
    for (std::size_t i = 0; i < cells_.size(); ++i) {
        if (!std::isnan(indices[i]) && !model::isIndex(indices[i], instruction.index) && live(i)) {
            throw RuleFault{instruction.span, model::whyNoIndex(indices[i], instruction.index), cells_[i]};
        }
    }
}

void Interpreter::pushGuard(Operator operation, const double* left) {
    std::vector<bool> open(cells_.size());
    for (std::size_t i = 0; i < open.size(); ++i) {
        bool settled = left[i] == truth(operation == Operator::Or || operation == Operator::NotEqual);
        if (operation == Operator::Xor || operation == Operator::Equal) {
            settled = std::isnan(left[i]) || (operation == Operator::Equal && settled);
        }
        open[i] = live(i) && !settled;
    }
    guards_.push_back(std::move(open));
}

void Interpreter::requireNumbers(const Instruction& instruction, const double* operands) const {
    for (std::size_t operand = 0; operand < instruction.operands; ++operand) {
        for (std::size_t i = 0; i < cells_.size(); ++i) {
            if (isTuple(operands[operand * batchSize + i]) && live(i)) {
                throw RuleFault{instruction.span,
                                isPolynomial(operands[operand * batchSize + i])
                                    ? "poly(...) can be a result, but not part of a calculation"
                                    : "this needs a number but gets a tuple; take one element, as in (0,0)!0",
                                cells_[i]};
            }
        }
    }
}

}  // namespace tessera::rules
