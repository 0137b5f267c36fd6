#pragma once

#include <string_view>
#include <vector>

#include "engine/base/time.h"
#include "engine/base/tuple_pool.h"
#include "engine/language/source_file.h"

// Reads the .ev files that list a model's external events.
namespace tessera::formats {

/// One external event as the file gives it, with its port still a name.
struct EventLine {
    Time time;
    /// The port's name, as a view into the file.
    std::string_view port;
    double value = 0;
};

/// An .ev file: triples of `time port value`. The result is in order of time, and in file order within a time.
std::vector<EventLine> readEventFile(const language::SourceFile& file, TuplePool& tuples,
                                     language::Diagnostics& diagnostics);

}  // namespace tessera::formats
