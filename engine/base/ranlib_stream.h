#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string_view>

namespace tessera {

/// Draws the numbers that RANLIB draws, which classic CD++ used, so that its published runs can be repeated.
///
/// The generator is L'Ecuyer's combined one (1988). The distributions are those of Ahrens and Dieter (normal 1973,
/// exponential 1972, gamma 1974 and 1982, Poisson 1982), Cheng (beta 1978) and Kachitvichyanukul and Schmeiser
/// (binomial 1988), with the papers' constants and in single precision. Unlike a RandomStream it has a state, so each
/// draw depends on all earlier ones.
class RanlibStream {
public:
    static constexpr std::array<std::int64_t, 2> moduli{2147483563, 2147483399};

    /// The default seeds are those that classic CD++ sets for its distributions. A seed is above 0 and below its
    /// modulus.
    explicit RanlibStream(std::array<std::int64_t, 2> seeds = {29888522, 271437821}) : state_(seeds) {}

    /// A draw of the rules' random function of this name, in lower case, or nothing for any other name. A parameter
    /// outside the distribution's domain gives NaN. `ignuin` draws one of the first so many whole numbers from 0.
    std::optional<double> draw(std::string_view function, double first, double second);

    /// False if the state is one that no stream can have, as after loading a damaged file.
    [[nodiscard]] bool isSound() const {
        return state_[0] > 0 && state_[0] < moduli[0] && state_[1] > 0 && state_[1] < moduli[1];
    }

private:
    std::optional<double> drawByRejection(std::string_view function, float x, float y);
    /// Advances the generator, and returns a whole number from 1 to 2147483562.
    std::int64_t next();
    std::int64_t wholeBelow(std::int64_t count);
    float unit();
    float normal();
    bool passesForsythe(float first, float bound);
    float exponential();
    /// An exponential draw, and a uniform draw from -1 to 1. Giving the first the sign of the second makes a Laplace
    /// draw.
    std::array<float, 2> laplace();
    float gamma(float shape);
    float smallGamma(float shape);
    float beta(float a, float b);
    float poisson(float mean);
    float smallPoisson(float mean);
    float binomial(float trials, float chance);
    float smallBinomial(float trials, float chance);

    std::array<std::int64_t, 2> state_;
};

}  // namespace tessera
