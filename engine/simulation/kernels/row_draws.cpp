#include "engine/simulation/kernels/row_draws.h"

#include <Random123/philox.h>

#include "engine/rules/native/kernel_call.h"

namespace tessera::rules {

namespace {

/// Writes Philox's rounds on vectors of 64-bit words.
class PhiloxWriter {
public:
    /// One word for each lane. What is the same in all is computed before the kernel's loop.
    struct Words {
        KernelText::Value value;
        bool uniform = true;
    };

    explicit PhiloxWriter(KernelText& text) : text_(text) {}

    [[nodiscard]] Words constant(std::uint64_t word) const {
        return {text_.literal("i64", static_cast<std::int64_t>(word))};
    }
    Words field(std::size_t offset) { return {text_.broadcast(text_.field(offset, "i64"))}; }
    Words apply(const char* operation, const Words& a, const Words& b) {
        const auto write = [&] { return text_.apply(operation, a.value, b.value); };
        return a.uniform && b.uniform ? Words{text_.once(write)} : Words{write(), false};
    }

    Words firstWord(std::array<Words, 4> counter, std::array<Words, 2> key) {
        for (int round = 0; round < philox4x64_rounds; ++round) {
            const auto [high0, low0] = product(counter[0], PHILOX_M4x64_0);
            const auto [high1, low1] = product(counter[2], PHILOX_M4x64_1);
            counter = {apply("xor", high1, apply("xor", counter[1], key[0])), low1,
                       apply("xor", high0, apply("xor", counter[3], key[1])), low0};
            key = {apply("add", key[0], constant(PHILOX_W64_0)), apply("add", key[1], constant(PHILOX_W64_1))};
        }
        return counter[0];
    }

    /// Like firstWord, for Philox4x32. Each of its words lies in the lower half of a lane, and what the upper half
    /// holds does no harm, since a product takes only the lower.
    Words firstNarrowWords(const Words& cells, const Words& draws, const Words& ticks, const Words& key) {
        std::array<Words, 4> counter{cells, draws, ticks, upper(ticks)};
        std::array<Words, 2> keys{key, upper(key)};
        for (int round = 0; round < philox4x32_rounds; ++round) {
            const Words first = apply("mul", lower(counter[0]), constant(PHILOX_M4x32_0));
            const Words second = apply("mul", lower(counter[2]), constant(PHILOX_M4x32_1));
            counter = {apply("xor", upper(second), apply("xor", counter[1], keys[0])), second,
                       apply("xor", upper(first), apply("xor", counter[3], keys[1])), first};
            keys = {apply("add", keys[0], constant(PHILOX_W32_0)), apply("add", keys[1], constant(PHILOX_W32_1))};
        }
        return apply("or", apply("shl", counter[1], constant(half)), lower(counter[0]));
    }

private:
    static constexpr int half = 32;

    Words upper(const Words& words) { return apply("lshr", words, constant(half)); }
    Words lower(const Words& words) { return apply("and", words, constant(UINT32_MAX)); }

    /// The upper and lower 64 bits of a 128-bit product. Vector instructions multiply only 32-bit halves.
    std::pair<Words, Words> product(const Words& words, std::uint64_t factor) {
        const Words low = lower(words);
        const Words high = upper(words);
        const Words first = apply("mul", low, constant(factor & UINT32_MAX));
        const Words second = apply("add", apply("mul", high, constant(factor & UINT32_MAX)), upper(first));
        const Words third = apply("add", apply("mul", low, constant(factor >> half)), lower(second));
        const Words fourth = apply("add", apply("mul", high, constant(factor >> half)), upper(second));
        return {apply("add", fourth, upper(third)), apply("or", apply("shl", third, constant(half)), lower(first))};
    }

    KernelText& text_;
};

}  // namespace

KernelText::Value writeFirstUnits(KernelText& text, Generator generator, const KernelText::Value& cells,
                                  const KernelText::Value& draws) {
    PhiloxWriter philox(text);
    // The counter is that of RandomKey.
    constexpr int drawShift = 32;
    const auto word =
        generator == Generator::Philox4x32
            ? philox.firstNarrowWords({cells, false}, {draws, false}, philox.field(offsetof(KernelCall, ticks)),
                                      philox.field(offsetof(KernelCall, narrowKey)))
            : philox.firstWord(
                  {{{cells, false},
                    philox.field(offsetof(KernelCall, ticks)),
                    philox.field(offsetof(KernelCall, round)),
                    philox.apply("shl", {draws, false}, philox.constant(drawShift))}},
                  {philox.field(offsetof(KernelCall, seed)), philox.field(offsetof(KernelCall, component))});
    // The upper 52 bits become the fraction of a number from 1 to 2, and the subtraction is exact.
    constexpr int unusedBits = 12;
    const auto bits = philox.apply("or", philox.apply("lshr", word, philox.constant(unusedBits)),
                                   philox.constant(std::bit_cast<std::uint64_t>(1.0)));
    return text.apply("fsub", text.bitcast(bits.value, text.real), IrValue::number(1 - 0x1p-53));
}

}  // namespace tessera::rules
