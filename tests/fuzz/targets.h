#pragma once

#include <array>
#include <string>
#include <string_view>
#include <vector>

namespace tessera::test {

// Each takes any bytes and gives them to some of Tessera's readers. A refusal is fine. A crash, a hang, or an exception
// that no caller expects is a finding; so is a result that breaks a promise, for which they throw std::logic_error.

/// A model; after each form feed, the name of another file on a line of its own, and that file.
void fuzzModel(std::string_view bytes);
/// As every kind of text: encodings, .val, .map, variables, .ev and .pal, and the editor's colours.
void fuzzSideFile(std::string_view bytes);
/// CSV and ESRI ASCII grids, and what is passed on to GDAL.
void fuzzGrid(std::string_view bytes);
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

struct FuzzTarget {
    std::string_view name;
    void (*run)(std::string_view);
};

inline constexpr auto fuzzTargets = std::to_array<FuzzTarget>({{"model", fuzzModel},
                                                               {"side-file", fuzzSideFile},
                                                               {"grid", fuzzGrid},
                                                               {"graph", fuzzGraph},
                                                               {"log", fuzzLog},
                                                               {"saved-run", fuzzSavedRun},
                                                               {"checkpoint", fuzzCheckpoint},
                                                               {"settings", fuzzSettings},
                                                               {"protocol", fuzzProtocol}});

/// Good inputs for the targets whose formats are binary, to start from.
std::vector<std::string> checkpointSeeds();
std::vector<std::string> protocolSeeds();
std::vector<std::string> graphSeeds();

}  // namespace tessera::test
