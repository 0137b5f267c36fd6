#pragma once

#include "viz/solid/solid_mesh.h"

// Raises the cells of a graph as prisms.

namespace tessera::viz {

/// The cells of a graph, each raised to its height as a prism, in whichever form. Of very many, only every so many are
/// shown.
SolidMesh buildGraphMesh(const Solid& solid);

}  // namespace tessera::viz
