#include "tests/fuzz/driver/mutator.h"

#include <algorithm>
#include <array>

namespace tessera::test {

Mutator::Mutator(std::vector<std::string> seeds, std::vector<std::string> words)
    : seeds_(std::move(seeds)), words_(std::move(words)) {}

std::string Mutator::next() {
    std::string input = anyOf(seeds_);
    // Few changes leave most inputs good enough to get past a reader's first checks.
    for (std::size_t changes = 1 + below(1 + below(4)); changes > 0; --changes) {
        change(input);
    }
    return input;
}

void Mutator::change(std::string& input) {
    constexpr std::array edgeBytes{'\0', '\1', '\x7f', '\x80', '\xff', '\n', '"', ','};
    const std::size_t at = below(input.size() + 1);
    const std::size_t length = 1 + below(1 + below(32));
    const std::string& other = anyOf(seeds_);
    switch (below(10)) {
        case 0: input.replace(at, 1, 1, static_cast<char>(input[at] ^ (1 << below(8)))); break;
        case 1: input.replace(at, 1, 1, anyOf(edgeBytes)); break;
        case 2: input.erase(at, length); break;
        case 3: input.insert(at, input.substr(at, length)); break;
        case 4: input.replace(at, length, other, below(other.size() + 1), length); break;
        case 5: input.insert(at, anyOf(words_)); break;
        case 6: input.resize(at); break;
        default: replaceNumber(input, at);
    }
}

/// A text keeps its syntax under this change, so the value reaches the code that uses it.
void Mutator::replaceNumber(std::string& input, std::size_t from) {
    constexpr std::array edgeNumbers{"0",          "1",           "-1",         "2",
                                     "0.5",        "13",          "255",        "65536",
                                     "2147483647", "-2147483648", "4294967296", "9223372036854775807",
                                     "1e-300",     "1e308"};
    const std::size_t first = std::min(input.find_first_of("0123456789", from), input.size());
    input.replace(first, input.find_first_not_of("0123456789.", first) - first, anyOf(edgeNumbers));
}

}  // namespace tessera::test
