#pragma once

#include <array>

#include "tests/fuzz/fuzz_target.h"

namespace tessera::test {

// The targets that need only the engine.

/// The input is a model. After each form feed come the name of another file, on a line of its own, and that file.
void fuzzModel(std::string_view bytes);
/// Reads the input as every kind of text: encodings, .val, .map, variables, .ev and .pal, and the editor's colours.
void fuzzSideFile(std::string_view bytes);
/// Reads the input as a CSV or ESRI ASCII grid, or as a raster that is passed on to GDAL.
void fuzzGrid(std::string_view bytes);
/// Reads the input as a CSV table and series, and as a date or a time of day by itself.
void fuzzTable(std::string_view bytes);
/// Reads the input as each file of a graph: a scenario, GeoJSON, a table of cells or of edges, and the record in a
/// saved run.
void fuzzGraph(std::string_view bytes);
/// Reads the input as a message log, a log of Cadmium, and drawlog text.
void fuzzLog(std::string_view bytes);
void fuzzSavedRun(std::string_view bytes);
/// The input is a byte that picks a model, and then that model's uncompressed state.
void fuzzCheckpoint(std::string_view bytes);
/// Reads the input as flags and their values, conditions, .run files, sweep lists and sweep journals.
void fuzzSettings(std::string_view bytes);
/// Reads the input as a stream of messages and as the body of one, both for the server and for the window.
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
