#pragma once

#include <map>
#include <random>
#include <string>

namespace tessera::test {

/// Makes up models and flags that between them use most of the language.
class RandomModels {
public:
    /// With `extended`, the models also have functions, lets, sums, attributes, tables and a series.
    explicit RandomModels(unsigned seed, bool extended = false) : random_(seed), extended_(extended) {}

    /// Makes up the text of a model `m.ma`. Call it once.
    std::string model();
    /// A model's text, together with the files that it names.
    static std::map<std::string, std::string> filesOf(const std::string& model);
    /// Makes up flags that suit the model.
    std::string flags();

private:
    int below(int limit) { return static_cast<int>(random_() % limit); }
    bool chance(int percent) { return below(100) < percent; }
    /// Picks one of the words at random.
    std::string pick(const std::string& words);
    std::string leaf();
    std::string value(int depth);
    std::string condition(int depth);
    std::string rules();
    std::string extendedValue(int depth);
    std::string definitions();

    std::mt19937 random_;
    bool extended_;
    /// The names that can be used as values in the next expression.
    std::string names_;
    int loops_ = 0;
    bool hasFunction_ = false;
    std::string neighbours_;
    std::string delays_;
    int axes_ = 2;
    bool ports_ = false;
    bool variables_ = false;
    bool continuous_ = false;
};

}  // namespace tessera::test
