#pragma once

#include "engine/formats/line_reader.h"

namespace tessera::recording {

// Recordings are read line by line. Programs written for release 0.1 know the reader by this name too.
using formats::LineReader;

}  // namespace tessera::recording
