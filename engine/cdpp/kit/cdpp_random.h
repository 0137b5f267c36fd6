#pragma once

#include <vector>

#include "cdpp_text.h"

// CD++'s distributions, and the functions of RANLIB that models call. All draw from the run's seed or, in a classic
// model that has none, from RANLIB's own stream.

namespace cdpp {

/// One of the rules' functions of numbers.
double call(const char* function, double first = 0, double second = 0);
/// True if the component whose code is running has this parameter.
bool hasParameter(const char* key);

}  // namespace cdpp

/// A distribution by its name in the model, with parameters that the model sets one by one.
class Distribution {
public:
    static Distribution* create(const std::string& name) {
        const std::string kind = lowerCase(name);
        if (kind == "normal") {
            return new Distribution(kind, {"mean", "deviation"});
        }
        if (kind == "exponential" || kind == "poisson") {
            // Early versions of CD++ had another name for it.
            return new Distribution(kind,
                                    {cdpp::hasParameter("lambda") && !cdpp::hasParameter("mean") ? "lambda" : "mean"});
        }
        if (kind == "chi" || kind == "constant") {
            return new Distribution(kind, {kind == "chi" ? "degreesfreedom" : "value"});
        }
        throw InvalidDistribution("'" + name + "' is not constant, normal, exponential, poisson or chi");
    }
    virtual ~Distribution() = default;

    int varCount() const { return static_cast<int>(names_.size()); }
    std::string getVar(unsigned index) const { return names_.at(index); }
    Distribution& setVar(unsigned index, Value value) {
        values_.at(index) = static_cast<float>(value);
        return *this;
    }
    Value get() const {
        return kind_ == "constant" ? values_[0] : static_cast<float>(cdpp::call(kind_.c_str(), values_[0], values_[1]));
    }

private:
    Distribution(std::string kind, std::vector<std::string> names) : kind_(std::move(kind)), names_(std::move(names)) {}

    std::string kind_;
    std::vector<std::string> names_;
    std::vector<float> values_{0, 0};
};

inline float ranf() {
    return static_cast<float>(cdpp::call("random"));
}
inline float genunf(float low, float high) {
    return static_cast<float>(cdpp::call("uniform", low, high));
}
inline float gennor(float mean, float deviation) {
    return static_cast<float>(cdpp::call("normal", mean, deviation));
}
inline float genexp(float mean) {
    return static_cast<float>(cdpp::call("exponential", mean));
}
inline float genchi(float degrees) {
    return static_cast<float>(cdpp::call("chi", degrees));
}
inline float gengam(float rate, float shape) {
    return static_cast<float>(cdpp::call("gamma", rate, shape));
}
inline float genbet(float a, float b) {
    return static_cast<float>(cdpp::call("beta", a, b));
}
inline float genf(float above, float below) {
    return static_cast<float>(cdpp::call("f", above, below));
}
inline float snorm() {
    return gennor(0, 1);
}
inline float sexpo() {
    return genexp(1);
}
inline long ignpoi(float mean) {
    return static_cast<long>(cdpp::call("poisson", mean));
}
inline long ignbin(long trials, float chance) {
    return static_cast<long>(cdpp::call("binomial", static_cast<double>(trials), chance));
}
long ignuin(long low, long high);
/// Starts RANLIB's stream anew, if the run draws from that. Otherwise the run's seed takes the place of these.
void setall(long first, long second);
