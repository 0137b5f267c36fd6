#pragma once

#include <cmath>
#include <functional>
#include <iomanip>
#include <memory>
#include <vector>

#include "cdpp_text.h"

// What CD++'s messages carry: numbers, which may be undefined, and in version 4 tuples of them.

/// A Real or a Tuple.
class AbstractValue {
public:
    virtual ~AbstractValue() = default;
    virtual std::vector<double> numbers() const = 0;
    virtual bool isTuple() const = 0;
    virtual std::string asString() const = 0;
};

using value_ptr = std::shared_ptr<AbstractValue>;

inline std::ostream& operator<<(std::ostream& stream, const AbstractValue& value) {
    return stream << value.asString();
}

/// A number or `?`, which it is at first.
class Real : public AbstractValue {
public:
    static const Real tundef;

    Real(double value = NAN) : value_(value) {}
    /// The number, or the first element of a tuple.
    static Real from_value(const value_ptr& value) { return value->numbers().front(); }

    double value() const { return value_; }
    Real& value(double value) { return *this = value; }
    operator double() const { return value_; }
    bool IsUndefined() const { return std::isnan(value_); }
    bool isUndefined() const { return IsUndefined(); }

    Real operator-() const { return -value_; }
    Real& operator+=(double other) { return *this = value_ + other; }
    Real& operator-=(double other) { return *this = value_ - other; }
    Real& operator*=(double other) { return *this = value_ * other; }
    Real& operator/=(double other) { return *this = value_ / other; }

    std::vector<double> numbers() const override { return {value_}; }
    bool isTuple() const override { return false; }
    /// With five decimals, as logs have it.
    std::string asString() const override {
        std::ostringstream text;
        text << std::fixed << std::setw(12) << std::setprecision(5) << value_;
        return IsUndefined() || !cdpp::followsPublishedRuns() ? briefly() : text.str();
    }
    /// With six digits, as streams and tuples have it.
    std::string briefly() const { return IsUndefined() ? "?" : std::string() + value_; }

private:
    double value_;
};

inline std::ostream& operator<<(std::ostream& stream, const Real& value) {
    return stream << value.briefly();
}
inline Real str2Real(const std::string& text) {
    return text == "?" ? Real() : Real(str2Value(text));
}

namespace cdpp {

/// `Result`, if one operand is a Real and the other a Real or a number.
template <typename A, typename B, typename Result = Real>
using OfReals = std::enable_if_t<(std::is_same<A, Real>::value || std::is_same<B, Real>::value) &&
                                     std::is_convertible<A, double>::value && std::is_convertible<B, double>::value,
                                 Result>;

}  // namespace cdpp

template <typename A, typename B>
cdpp::OfReals<A, B> operator+(const A& a, const B& b) {
    return double(a) + double(b);
}
template <typename A, typename B>
cdpp::OfReals<A, B> operator-(const A& a, const B& b) {
    return double(a) - double(b);
}
template <typename A, typename B>
cdpp::OfReals<A, B> operator*(const A& a, const B& b) {
    return double(a) * double(b);
}
template <typename A, typename B>
cdpp::OfReals<A, B> operator/(const A& a, const B& b) {
    return double(b) == 0 ? Real() : Real(double(a) / double(b));
}
/// As in rules: within the usual tolerance, and `?` equals itself.
template <typename A, typename B>
cdpp::OfReals<A, B, bool> operator==(const A& a, const B& b) {
    return double(a) == double(b) || std::abs(double(a) - double(b)) <= 1e-8 ||
           (std::isnan(double(a)) && std::isnan(double(b)));
}
template <typename A, typename B>
cdpp::OfReals<A, B, bool> operator!=(const A& a, const B& b) {
    return !(a == b);
}

#if CDPP_VERSION == 4

/// A list of numbers as one value.
template <typename Element>
class Tuple : public AbstractValue {
public:
    Tuple() = default;
    Tuple(std::initializer_list<Element> elements) : elements_(elements) {}
    Tuple(const std::vector<Element>* elements) : elements_(*elements) {}
    Tuple(std::vector<Element> elements) : elements_(std::move(elements)) {}
    /// A number gives a tuple of one.
    static Tuple from_value(const value_ptr& value) {
        const std::vector<double> numbers = value->numbers();
        return std::vector<Element>(numbers.begin(), numbers.end());
    }

    std::size_t size() const { return elements_.size(); }
    Element& operator[](std::size_t index) { return elements_[checked(index)]; }
    const Element& operator[](std::size_t index) const { return elements_[checked(index)]; }
    bool operator==(const Tuple& other) const { return elements_ == other.elements_; }
    bool operator!=(const Tuple& other) const { return elements_ != other.elements_; }

    std::vector<double> numbers() const override { return {elements_.begin(), elements_.end()}; }
    bool isTuple() const override { return true; }
    std::string asString() const override {
        std::string text;
        for (const double number : numbers()) {
            text += (text.empty() ? "" : ", ") + Real(number).briefly();
        }
        return '[' + text + ']';
    }

private:
    std::size_t checked(std::size_t index) const {
        if (index >= size()) {
            throw MException("the tuple " + asString() + " has no element " + index);
        }
        return index;
    }

    std::vector<Element> elements_;
};

#endif
