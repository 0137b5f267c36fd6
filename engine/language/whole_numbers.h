#pragma once

// Number theory on doubles. An argument outside a function's domain gives NaN.
namespace tessera::language {

bool isWhole(double x);
bool isPrime(double x);
/// The least prime above `x`. It is defined for `x` below 2^52.
double nextPrime(double x);
/// The nth prime. It is defined up to the millionth.
double nthPrime(double n);
double factorial(double n);
double combinations(double m, double k);
double greatestCommonDivisor(double a, double b);
double leastCommonMultiple(double a, double b);

}  // namespace tessera::language
