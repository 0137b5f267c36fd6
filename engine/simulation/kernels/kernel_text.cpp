#include "engine/simulation/kernels/kernel_text.h"

#include "engine/rules/native/kernel_call.h"

namespace tessera::rules {

KernelText::KernelText(int lanes, bool wideMasks) : lanes(lanes), wide_(wideMasks) {
    setLanes(lanes, wideMasks);
    startBlock("loop");
    append(fmt::format("{} = phi i64 [{}, %entry], [%following, %next]", counter,
                       field(offsetof(KernelCall, begin), "i64")));
    following_ = variable("i64");
    store(apply("add", counter, 1), following_);
}

std::pair<int, bool> KernelText::setLanes(int count, bool wideMasks) {
    const std::pair before{std::exchange(lanes, count), std::exchange(wide_, wideMasks)};
    real = typeOf("double");
    mask = typeOf(wideMasks ? "i64" : "i1");
    laneBits = fmt::format("i{}", lanes);
    return before;
}

std::string KernelText::finish(const std::function<void()>& after) {
    jumpTo("next");
    append("%following = load i64, ptr " + following_);
    goTo(test("icmp ult", "%following", field(offsetof(KernelCall, end), "i64")), "loop", "exit");
    startBlock("exit");
    for (const auto& [rule, variables] : tallies_) {
        store(read(variables.first), tallyOf(rule, offsetof(Tally, firings), "i64"));
        store(read(variables.second), tallyOf(rule, offsetof(Tally, cell), "i32"));
    }
    if (after) {
        after();
    }
    return moduleText();
}

IrValue KernelText::truth(bool holds) const {
    return Value(!holds ? "zeroinitializer" : wide_ ? "-1" : "true").as(mask);
}

IrValue KernelText::field(std::size_t offset, const char* type) {
    return once([&] { return read(type, element("i8", "%call", offset)); });
}

IrValue KernelText::entry(std::size_t offset, std::size_t index) {
    return once([&] { return read(element("ptr", field(offset), index)); });
}

IrValue KernelText::broadcast(const Value& scalar) {
    return once([&] { return spread(scalar, lanes); });
}

IrValue KernelText::uniform(std::size_t node, bool isTruth) {
    return once([&] {
        const Value number = read(element("double", field(offsetof(KernelCall, uniforms)), node));
        return spread(isTruth ? where("fcmp one", number, "0.0") : number, lanes);
    });
}

IrValue KernelText::addressFor(std::size_t node) {
    return entry(offsetof(KernelCall, uniforms), node);
}

IrValue KernelText::bitsOf(const Value& cells) {
    if (cells == truth(true) && lanes > 1) {
        return {laneBits, "-1"};
    }
    if (const auto known = bitsOfMasks_.find(cells); known != bitsOfMasks_.end()) {
        return known->second;
    }
    if (!wide_) {
        return bitcast(cells.as(mask), laneBits);
    }
    // Taking the signs of each register by itself is quicker than packing the two first.
    const auto half = [&](int first) {
        return convert("zext", bitcast(test("icmp slt", part(cells.as(mask), first, 4), 0), "i4"), "i8");
    };
    const Value low = half(0);
    return apply("or", low, apply("shl", half(4), 4));
}

IrValue KernelText::maskOf(const Value& bits) {
    constexpr int signBit = 63;
    const Value given = bits.as(laneBits);
    // LLVM would make wide lanes of a bitcast one by one.
    Value cells = wide_ ? apply("shl", spread(convert("zext", given, "i64"), lanes), sequence(mask, signBit, -1))
                        : bitcast(given, mask);
    bitsOfMasks_[cells] = given;
    return cells;
}

IrValue KernelText::load(const char* type, const Value& array, CellLayout::Distances distances) {
    const Value here = element(type, array, slot);
    const auto at = [&](const Value& distance) { return read(typeOf(type), element(type, here, distance), 1); };
    const auto [even, odd] = distances;
    if (even == odd) {
        return at(even);
    }
    const Value isOdd = flag(offsetof(KernelCall, parities));
    if (lanes == 1) {
        return at(select(isOdd, odd, even));
    }
    const Value ofOdd = at(odd);
    return select(isOdd, ofOdd, at(even));
}

IrValue KernelText::flag(std::size_t offset, CellLayout::Distances distances) {
    return where("icmp ne", load("i8", field(offset), distances), 0);
}

IrValue KernelText::tallyOf(std::size_t rule, std::size_t offset, const char* type) {
    Value address = element("i8", field(offsetof(KernelCall, tallies)), rule * sizeof(Tally) + offset);
    address.pointee = type;
    return address;
}

void KernelText::tally(const Program& program, std::size_t rule, const Value& bits) {
    if (program.firstRuleTakesAll()) {
        return;
    }
    constexpr std::size_t fewRules = 3;
    const bool inRegisters = program.rules.size() <= fewRules;
    if (inRegisters && !tallies_.contains(rule)) {
        tallies_[rule] = {variable("i64", 0), variable("i32", 0)};
    }
    const auto [firings, cell] = inRegisters ? tallies_[rule]
                                             : std::pair{tallyOf(rule, offsetof(Tally, firings), "i64"),
                                                         tallyOf(rule, offsetof(Tally, cell), "i32")};
    constexpr int wordLanes = 64;
    const Value word = lanes < wordLanes ? convert("zext", bits.as(laneBits), "i64") : bits.typed();
    const Value count = callBuiltIn("ctpop", {word});
    store(apply("add", count, read(firings)), firings);
    const Value first = convert("trunc", apply("add", slot, lowestBit(word)), "i32");
    const Value earlier = read(cell);
    store(choose(isSet(word), first, earlier), cell);
}

IrValue KernelText::skipZeros(const Value& array) {
    constexpr int wordBytes = 8;
    Value byte = read(element("i8", array, counter));
    const Value place = variable("i64");
    const std::string found = newLabel();
    const std::string again = newLabel();
    store(counter, place);
    goTo(test("icmp eq", byte, 0), again, found);
    startBlock(again);
    const Value first = read(place);
    const Value bytes = read("i64", element("i8", array, first), 1);
    store(apply("add", first, wordBytes), place);
    const Value ended = test("icmp uge", first, field(offsetof(KernelCall, end), "i64"));
    branch(apply("or", isSet(bytes), ended), again);
    store(apply("add", first, apply("lshr", lowestBit(bytes), 3)), following_);
    goTo("next");
    startBlock(found);
    return byte;
}

}  // namespace tessera::rules
