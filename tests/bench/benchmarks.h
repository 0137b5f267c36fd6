#pragma once

// Each prints its figures, and throws if a result is wrong.
namespace tessera::bench {

void heatMemory();
void heatSpeed();
void fireFront();
void lattices();
void recordingMemory();
void logComparison();

}  // namespace tessera::bench
