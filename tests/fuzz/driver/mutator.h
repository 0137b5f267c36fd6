#pragma once

#include <random>
#include <string>
#include <vector>

namespace tessera::test {

/// Makes inputs that differ a little from good ones. The same seeds and words always give the same inputs.
class Mutator {
public:
    /// There must be at least one seed and one word.
    Mutator(std::vector<std::string> seeds, std::vector<std::string> words);

    std::string next();

private:
    std::size_t below(std::size_t limit) { return random_() % limit; }
    const auto& anyOf(const auto& items) { return items[below(items.size())]; }
    void change(std::string& input);
    void replaceNumber(std::string& input, std::size_t from);

    std::vector<std::string> seeds_;
    std::vector<std::string> words_;
    /// The standard fixes this engine's numbers, but not those of its distributions, so none of them is used.
    std::mt19937_64 random_{1};
};

}  // namespace tessera::test
