#include "engine/language/whole_numbers.h"

#include <algorithm>
#include <array>
#include <cstdint>
#include <utility>
#include <vector>

#include "engine/base/value.h"

namespace tessera::language {
namespace {

std::uint64_t multiplyModulo(std::uint64_t a, std::uint64_t b, std::uint64_t modulus) {
    return static_cast<std::uint64_t>(static_cast<unsigned __int128>(a) * b % modulus);
}

/// One round of Miller and Rabin's test on an odd n.
bool passesWitness(std::uint64_t n, std::uint64_t witness) {
    const int twos = std::countr_zero(n - 1);
    std::uint64_t x = 1;
    for (std::uint64_t exponent = (n - 1) >> twos; exponent > 0; exponent /= 2) {
        x = exponent % 2 == 1 ? multiplyModulo(x, witness, n) : x;
        witness = multiplyModulo(witness, witness, n);
    }
    bool passes = x == 1;
    for (int i = 0; i < twos; ++i) {
        passes = passes || x == n - 1;
        x = multiplyModulo(x, x, n);
    }
    return passes;
}

std::vector<std::uint32_t> primesBelow(std::uint32_t limit) {
    std::vector<bool> composite(limit);
    std::vector<std::uint32_t> primes;
    for (std::uint32_t n = 2; n < limit; ++n) {
        if (!composite[n]) {
            primes.push_back(n);
            for (std::uint64_t multiple = std::uint64_t{n} * n; multiple < limit; multiple += n) {
                composite[multiple] = true;
            }
        }
    }
    return primes;
}

}  // namespace

bool isWhole(double x) {
    return std::isfinite(x) && x == std::floor(x);
}

bool isPrime(double x) {
    // These witnesses decide every number that a double holds exactly; larger doubles are even.
    constexpr std::array<std::uint64_t, 9> witnesses{2, 3, 5, 7, 11, 13, 17, 19, 23};
    constexpr double largestExact = 0x1p53;
    if (!isWhole(x) || x < 2 || x > largestExact) {
        return false;
    }
    const auto n = static_cast<std::uint64_t>(x);
    for (const std::uint64_t prime : witnesses) {
        if (n % prime == 0) {
            return n == prime;
        }
    }
    return std::ranges::all_of(witnesses, [n](std::uint64_t witness) { return passesWitness(n, witness); });
}

double nextPrime(double x) {
    constexpr double searchLimit = 0x1p52;  // Below this limit, the next prime is still exact in a double.
    if (!(x < searchLimit)) {
        return undefined;
    }
    double candidate = std::max(2.0, std::floor(x) + 1);
    while (!isPrime(candidate)) {
        ++candidate;
    }
    return candidate;
}

double nthPrime(double n) {
    constexpr int mostPrimes = 1'000'000;
    constexpr int smallSieve = 10'000;
    constexpr int fullSieve = 15'485'864;  // Just past the millionth prime.
    if (!isWhole(n) || n < 1 || n > mostPrimes) {
        return undefined;
    }
    const auto index = static_cast<std::size_t>(n) - 1;
    static const auto few = primesBelow(smallSieve);
    if (index < few.size()) {
        return few[index];
    }
    static const auto many = primesBelow(fullSieve);
    return many[index];
}

double factorial(double n) {
    if (!isWhole(n) || n < 0) {
        return undefined;
    }
    double product = 1;
    for (int factor = 2; factor <= n && std::isfinite(product); ++factor) {
        product *= factor;
    }
    return product;
}

double combinations(double m, double k) {
    if (!isWhole(m) || !isWhole(k) || m < 0) {
        return undefined;
    }
    if (k < 0 || k > m) {
        return 0;
    }
    k = std::min(k, m - k);
    double ways = 1;
    for (int i = 1; i <= k && std::isfinite(ways); ++i) {
        ways = ways * (m - k + i) / i;
    }
    return std::nearbyint(ways);
}

double greatestCommonDivisor(double a, double b) {
    if (!isWhole(a) || !isWhole(b)) {
        return undefined;
    }
    while (b != 0) {
        a = std::exchange(b, std::fmod(a, b));
    }
    return std::abs(a);
}

double leastCommonMultiple(double a, double b) {
    const double divisor = greatestCommonDivisor(a, b);
    return divisor == 0 ? 0 : std::abs(a / divisor * b);
}

}  // namespace tessera::language
