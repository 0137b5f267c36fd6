#pragma once

#include <array>

#include "tests/fuzz/fuzz_target.h"

namespace tessera::test {

// The targets that need only the engine.

/// A model; after each form feed, the name of another file on a line of its own, and that file.
void fuzzModel(std::string_view bytes);
/// As every kind of text: encodings, .val, .map, variables, .ev and .pal, and the editor's colours.
void fuzzSideFile(std::string_view bytes);
/// CSV and ESRI ASCII grids, and what is passed on to GDAL.
void fuzzGrid(std::string_view bytes);
/// A CSV file as a table and as a series, and a date or a time of day by itself.
void fuzzTable(std::string_view bytes);
/// As each file of a graph: a scenario, GeoJSON, a table of cells or of edges, and the record in a saved run.
void fuzzGraph(std::string_view bytes);
/// Message logs, those of Cadmium, and drawlog text.
void fuzzLog(std::string_view bytes);
void fuzzSavedRun(std::string_view bytes);
/// A byte that picks a model, and its state as it is before compression.
void fuzzCheckpoint(std::string_view bytes);
/// Flags and their values, conditions, .run files, sweep lists and sweep journals.
void fuzzSettings(std::string_view bytes);
/// A stream of messages, and the body of one, for the server and for the window.
void fuzzProtocol(std::string_view bytes);

/// Good inputs for the targets whose formats are binary, to start from.
std::vector<std::string> checkpointSeeds();
std::vector<std::string> protocolSeeds();
std::vector<std::string> graphSeeds();

inline constexpr auto fuzzTargets = std::to_array<FuzzTarget>({{"model", fuzzModel, 10'000},
                                                               {"side-file", fuzzSideFile, 20'000},
                                                               {"grid", fuzzGrid, 20'000},
                                                               {"table", fuzzTable, 20'000},
                                                               {"graph", fuzzGraph, 3000, graphSeeds},
                                                               {"log", fuzzLog, 10'000},
                                                               {"saved-run", fuzzSavedRun, 5000},
                                                               {"checkpoint", fuzzCheckpoint, 20'000, checkpointSeeds},
                                                               {"settings", fuzzSettings, 2000},
                                                               {"protocol", fuzzProtocol, 20'000, protocolSeeds}});

}  // namespace tessera::test
