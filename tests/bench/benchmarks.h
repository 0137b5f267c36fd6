#pragma once

#include <string>

namespace tessera::bench {

/// What the command line asks for.
struct Choice {
    /// The path of a CD++ program to time too; empty if there is none.
    std::string cdpp;
    /// Restricts `speed`, `sizes` and `quantization` to the workloads whose names start with this text.
    std::string workload;
};

// Each benchmark works in the current directory, prints its figures, and throws if a result is wrong.
void speed(const Choice& choice);
void forms(const Choice& choice);
void measures(const Choice& choice);
void graphs(const Choice& choice);
void wildfire(const Choice& choice);
void memory(const Choice& choice);
void scaling(const Choice& choice);
void sizes(const Choice& choice);
void startUp(const Choice& choice);
/// The benchmark of quantization, which runs leaps() first.
void quantization(const Choice& choice);
void leaps(const Choice& choice);
void integrators(const Choice& choice);
void ranks(const Choice& choice);
void recordingMemory(const Choice& choice);
void logComparison(const Choice& choice);

}  // namespace tessera::bench
