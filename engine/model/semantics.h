#pragma once

#include "engine/base/maths.h"

namespace tessera::model {

/// Which release's reading of a model a run follows. A saved run is replayed and not stored, so a correction that
/// changes any result must leave the runs of earlier releases alone: it takes the next number, unless that is still
/// unreleased, and adds one question here, which the engine asks. This is the only list of such differences.
///
/// 1: release 0.1. tests/fixtures/release-1 holds it to its classic transport rule, its initial values and its use of
///    the system's maths library.
/// 2: release 0.2. tests/fixtures/release-2 holds it to its results.
/// 3: the present.
struct Semantics {
    static constexpr int first = 1;
    static constexpr int latest = 3;

    int number = latest;

    /// A classic transport delay looks at when its pending values are due. In semantics 1 it queued whatever came while
    /// any value was pending.
    [[nodiscard]] bool comparesWithPendingValues() const { return number >= 2; }
    /// In a classic model, simultaneous events take turns, links carry no initial values, and atomic models count whole
    /// milliseconds. In semantics 1 every model ran as in CD++ 4.
    [[nodiscard]] bool takesClassicTurns() const { return number >= 2; }
    /// A plugin's class replaces a built-in one of the same name. In semantics 1 it was ignored.
    [[nodiscard]] bool prefersPluginClasses() const { return number >= 2; }
    /// Rasters are maps: read with their formats' conventions, turned upright, measured in metres and warped onto one
    /// grid. In semantics 1 they were taken pixel for pixel, and measured in their own units.
    [[nodiscard]] bool placesRasters() const { return number >= 2; }
    /// A port with a raster of its own starts with that raster. In semantics 1 the values of single cells overrode it.
    [[nodiscard]] bool keepsPortRasters() const { return number >= 2; }
    /// In standard arithmetic, an initial value or an input of `inf` equals the rules' `inf`. In semantics 1 it was
    /// less.
    [[nodiscard]] bool hasOneInfinity() const { return number >= 2; }
    /// `delay : hybrid` gives a hybrid delay. In semantics 1 it gave a transport delay, as any unknown word does.
    [[nodiscard]] bool knowsHybridDelay() const { return number >= 2; }

    /// The key `tolerance` is read, and a named state hides a built-in name such as `e`. Up to semantics 2 the keys
    /// `tolerance` and `states` were ignored.
    [[nodiscard]] bool knowsToleranceAndStates() const { return number >= 3; }
    /// The key `generator` is read. Up to semantics 2 it was ignored, and all draws came from Philox4x64.
    [[nodiscard]] bool knowsGenerators() const { return number >= 3; }
    /// The key `use` brings in a module. Up to semantics 2 it was ignored.
    [[nodiscard]] bool knowsModules() const { return number >= 3; }
    /// In CD++'s arithmetic, a table finds a row by its exact key too. Up to semantics 2 it knew only the key in single
    /// precision.
    [[nodiscard]] bool findsExactKeys() const { return number >= 3; }
    /// A sum over the neighbours leaves out an offset that wraps round to the cell itself. Up to semantics 2 that
    /// offset counted.
    [[nodiscard]] bool sumsOnlyOtherCells() const { return number >= 3; }
    /// `[1, 2] + 1` is an array, and a wrong shape is an error on loading. Up to semantics 2 such a tuple stopped the
    /// run that got to it.
    [[nodiscard]] bool checksShapes() const { return number >= 3; }
    /// An initial value such as `2h` is a duration in milliseconds. Up to semantics 2 the unit was ignored, with a
    /// warning.
    [[nodiscard]] bool readsDurations() const { return number >= 3; }
    /// The section [measures] and the keys of measures, steps and inboxes are read. Up to semantics 2 they were
    /// ignored.
    [[nodiscard]] bool knowsMeasuresAndSteps() const { return number >= 3; }
    /// Files are read as they describe themselves: a table goes on after a repeated header, `mm:ss` is minutes and
    /// seconds, a CSV grid has the numbers of a table, and a NetCDF file has its axes and its `missing_value`. The key
    /// `start` and files of shapes are read. Up to semantics 2 none of that was so.
    [[nodiscard]] bool readsFilesAsStated() const { return number >= 3; }
    /// The atomic models of a classic model draw RANLIB's stream if the seed is 0, and its events have values in single
    /// precision. Classes of CD++ repeat its internal transitions, times and texts more closely. Up to semantics 2 none
    /// of that was so.
    [[nodiscard]] bool followsPublishedRuns() const { return number >= 3; }

    /// Functions and distributions give the same bits on every processor. In semantics 1 they were the C library's.
    [[nodiscard]] const Maths& maths() const { return number >= 2 ? portableMaths : systemMaths; }
};

}  // namespace tessera::model
