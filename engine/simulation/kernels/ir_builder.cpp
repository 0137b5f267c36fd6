#include "engine/simulation/kernels/ir_builder.h"

#include <algorithm>

#include <fmt/format.h>
#include <fmt/ranges.h>

namespace tessera::rules {

namespace {

/// Gives two operands one type.
std::pair<IrValue, IrValue> matched(const IrValue& a, const IrValue& b) {
    const IrType type = (a.type.empty() ? b.typed() : a).type;
    return {a.as(type), b.as(type)};
}

std::vector<int> evenSteps(int first, int count, int step) {
    std::vector<int> all(count);
    std::ranges::generate(all, [&] { return std::exchange(first, first + step); });
    return all;
}

IrValue constantVector(const std::string& scalar, std::span<const int> numbers) {
    return {IrType(scalar, static_cast<int>(numbers.size())),
            fmt::format("<{} {}>", scalar, fmt::join(numbers, ", " + scalar + ' '))};
}

std::string alignmentText(int alignment) {
    return alignment > 0 ? fmt::format(", align {}", alignment) : "";
}

/// How a type appears in the names of LLVM's own functions, such as `v8f64`.
std::string suffixOf(const IrType& type) {
    return (type.lanes > 1 ? fmt::format("v{}", type.lanes) : "") + (type.scalar == "double" ? "f64" : type.scalar);
}

}  // namespace

IrValue IrBuilder::defineIn(std::string& text, const IrType& type, const std::string& instruction) {
    IrValue value(type, fmt::format("%v{}", names_++));
    text += value + " = " + instruction + '\n';
    return value;
}

IrValue IrBuilder::emit(const IrType& type, const std::string& instruction) {
    if (!inHead_) {
        return defineIn(body_, type, instruction);
    }
    IrValue& value = hoisted_[instruction];
    value = value.empty() ? defineIn(head_, type, instruction) : value;
    return {type, value};
}

std::string IrBuilder::moduleText() const {
    std::string text = "define void @kernel(ptr %call) nounwind \"min-legal-vector-width\"=\"512\" {\nentry:\n" +
                       head_ + "br label %loop\n" + body_ + "ret void\n}\n";
    for (const auto& [name, definition] : globals_) {
        text += definition + '\n';
    }
    return text;
}

IrValue IrBuilder::apply(const std::string& operation, const IrValue& a, const IrValue& b) {
    const auto [first, second] = matched(a, b);
    return emit(first.type, fmt::format("{} {}, {}", operation, first.operand(), second));
}

IrValue IrBuilder::negative(const IrValue& number) {
    return emit(number.type, "fneg " + number.operand());
}

IrValue IrBuilder::test(const std::string& relation, const IrValue& a, const IrValue& b) {
    const auto [first, second] = matched(a, b);
    return emit(first.type.of("i1"), fmt::format("{} {}, {}", relation, first.operand(), second));
}

IrValue IrBuilder::choose(const IrValue& condition, const IrValue& a, const IrValue& b) {
    const auto [first, second] = matched(a, b);
    return emit(first.type, fmt::format("select {}, {}, {}", condition.as(first.type.of("i1")).operand(),
                                        first.operand(), second.operand()));
}

IrValue IrBuilder::convert(const std::string& operation, const IrValue& value, const std::string& scalar) {
    const IrType type = value.type.of(scalar);
    return emit(type, fmt::format("{} {} to {}", operation, value.operand(), type));
}

IrValue IrBuilder::bitcast(const IrValue& value, const IrType& type) {
    return emit(type, fmt::format("bitcast {} to {}", value.operand(), type));
}

IrValue IrBuilder::element(const IrType& type, const IrValue& array, const IrValue& index) {
    IrValue address =
        emit("ptr", fmt::format("getelementptr {}, {}, {}", type, array.as("ptr").operand(), index.operand()));
    address.pointee = type;
    return address;
}

IrValue IrBuilder::variable(const IrType& type, const IrValue& first) {
    IrValue address = defineIn(head_, "ptr", "alloca " + type);
    address.pointee = type;
    if (!first.empty()) {
        head_ += fmt::format("store {}, {}\n", first.as(type).operand(), address.operand());
    }
    return address;
}

IrValue IrBuilder::scratch(const IrType& type, int count) {
    return once([&] { return emit("ptr", fmt::format("alloca {}, i32 {}, align 64", type, count)); });
}

IrValue IrBuilder::read(const IrType& type, const IrValue& address, int alignment) {
    return emit(type, fmt::format("load {}, {}{}", type, address.as("ptr").operand(), alignmentText(alignment)));
}

void IrBuilder::store(const IrValue& value, const IrValue& address, int alignment) {
    append(fmt::format("store {}, {}{}", (value.type.empty() ? value.as(address.pointee) : value).operand(),
                       address.as("ptr").operand(), alignmentText(alignment)));
}

IrValue IrBuilder::sequence(const IrType& type, int first, int step) {
    return constantVector(type.scalar, evenSteps(first, type.lanes, step));
}

IrValue IrBuilder::shuffle(const IrValue& a, const IrValue& b, std::span<const int> places) {
    const auto [first, second] = matched(a, b);
    return emit(IrType(first.type.scalar, static_cast<int>(places.size())),
                fmt::format("shufflevector {}, {}, {}", first.operand(), second.operand(),
                            constantVector("i32", places).operand()));
}

IrValue IrBuilder::part(const IrValue& vector, int first, int count, int step) {
    return shuffle(vector, "poison", evenSteps(first, count, step));
}

IrValue IrBuilder::join(const IrValue& low, const IrValue& high) {
    return shuffle(low, high, evenSteps(0, 2 * low.type.lanes, 1));
}

IrValue IrBuilder::spread(const IrValue& scalar, int lanes) {
    return lanes == 1 ? scalar : part(insert({IrType(scalar.type, lanes), "poison"}, scalar, 0), 0, lanes, 0);
}

IrValue IrBuilder::extract(const IrValue& vector, int lane) {
    return emit(vector.type.scalar, fmt::format("extractelement {}, i32 {}", vector.operand(), lane));
}

IrValue IrBuilder::insert(const IrValue& vector, const IrValue& scalar, int lane) {
    return emit(vector.type, fmt::format("insertelement {}, {}, i32 {}", vector.operand(),
                                         scalar.as(vector.type.scalar).operand(), lane));
}

IrValue IrBuilder::pointer(std::uint64_t address) {
    return {"ptr", fmt::format("inttoptr (i64 {} to ptr)", address)};
}

IrValue IrBuilder::call(const IrType& result, const IrValue& function, const std::vector<IrValue>& arguments) {
    std::vector<std::string> operands;
    std::ranges::transform(arguments, std::back_inserter(operands), &IrValue::operand);
    const std::string instruction = fmt::format("call {} {}({})", result, function, fmt::join(operands, ", "));
    if (result == "void") {
        append(instruction);
        return {};
    }
    return emit(result, instruction);
}

IrValue IrBuilder::callDeclared(const IrType& result, const std::string& name, const std::vector<IrValue>& arguments) {
    global(name, [&] {
        std::vector<std::string> types;
        std::ranges::transform(arguments, std::back_inserter(types), &IrValue::type);
        return fmt::format("declare {} @llvm.{}({})", result, name, fmt::join(types, ", "));
    });
    return call(result, "@llvm." + name, arguments);
}

IrValue IrBuilder::callBuiltIn(const std::string& name, const std::vector<IrValue>& arguments, const IrType& result) {
    const IrType& type = arguments.front().type;
    return callDeclared(result.empty() ? type : result, name + '.' + suffixOf(type), arguments);
}

IrValue IrBuilder::readLanes(const IrType& type, const IrValue& address, const IrValue& lanes) {
    return callDeclared(type, "masked.load." + suffixOf(type) + ".p0",
                        {address, {"i32", "8"}, lanes, {type, "zeroinitializer"}});
}

IrValue IrBuilder::table(const std::string& name, std::span<const double> values) {
    global(name, [&] {
        std::string text = fmt::format("@{} = private constant [{} x double] [", name, values.size());
        for (const double value : values) {
            text += "double " + IrValue::number(value) + ',';
        }
        text.back() = ']';
        return text;
    });
    return {"ptr", '@' + name};
}

void IrBuilder::global(const std::string& name, const std::function<std::string()>& definition) {
    if (!globals_.contains(name)) {
        globals_[name] = definition();
    }
}

void IrBuilder::writeIf(const IrValue& condition, const std::function<void()>& write) {
    const std::string after = newLabel();
    branch(condition, after);
    write();
    jumpTo(after);
}

void IrBuilder::startBlock(const std::string& label) {
    append(label + ':');
    block_ = label;
}

void IrBuilder::goTo(const IrValue& condition, const std::string& ifSo, const std::string& otherwise) {
    append(fmt::format("br {}, label %{}, label %{}", condition.as("i1").operand(), ifSo, otherwise));
}

void IrBuilder::jumpTo(const std::string& label) {
    goTo(label);
    startBlock(label);
}

void IrBuilder::branch(const IrValue& condition, const std::string& otherwise) {
    const std::string label = newLabel();
    goTo(condition, label, otherwise);
    startBlock(label);
}

IrValue IrBuilder::merge(const IrValue& a, const std::string& fromA, const IrValue& b, const std::string& fromB) {
    const auto [first, second] = matched(a, b);
    return emit(first.type, fmt::format("phi {} [{}, %{}], [{}, %{}]", first.type, first, fromA, second, fromB));
}

}  // namespace tessera::rules
