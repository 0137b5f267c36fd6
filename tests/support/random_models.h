#pragma once

#include <random>
#include <string>

namespace tessera::test {

/// Makes up models and flags that between them use most of the language.
class RandomModels {
public:
    explicit RandomModels(unsigned seed) : random_(seed) {}

    /// For the text of a model `m.ma`. Call it once.
    std::string model();
    /// That suit the model.
    std::string flags();

private:
    int below(int limit) { return static_cast<int>(random_() % limit); }
    bool chance(int percent) { return below(100) < percent; }
    /// One of the words.
    std::string pick(const std::string& words);
    std::string leaf();
    std::string value(int depth);
    std::string condition(int depth);
    std::string rules();

    std::mt19937 random_;
    std::string neighbours_;
    std::string delays_;
    int axes_ = 2;
    bool ports_ = false;
    bool variables_ = false;
    bool continuous_ = false;
};

}  // namespace tessera::test
