#include "engine/recording/saved/run_memory.h"

#include "engine/base/system/output_file.h"

namespace tessera::recording {

void RunMemory::restore(simulation::Simulation& simulation, Time checkpoint) {
    store_->load(checkpoint, [&](StateArchive& archive) { simulation.transfer(archive); });
}

void RunMemory::follow(simulation::Simulation& simulation) {
    const auto start = Clock::now();
    if (start < next_ || simulation.now() <= latest_ || !simulation.betweenInstants() || !simulation.canTransfer()) {
        return;
    }
    try {
        if (!store_) {
            store_.emplace("", "the run's checkpoints", defaultMemoryCap);
        }
        store_->database().atomically([&] {
            store_->save(simulation.now(), [&](StateArchive& archive) { simulation.transfer(archive); });
            store_->addDigest(simulation.now(), simulation.digest(simulation.now()));
        });
        latest_ = simulation.now();
        constexpr int pauseToSaveRatio = 10;
        next_ = Clock::now() + std::max<Clock::duration>(leastPause, pauseToSaveRatio * (Clock::now() - start));
    } catch (const FileError&) {
        // A full disk only makes seeking slow: without checkpoints, the run is replayed from time 0.
        store_.reset();
        next_ = Clock::time_point::max();
    }
}

}  // namespace tessera::recording
