#pragma once

#include "viz/solid/solid_mesh.h"

// Raises the cells of a graph as prisms.

namespace tessera::viz {

/// The cells of a graph, each raised to its height as a prism, whatever the solid's form. If there are very many, only
/// every n-th is shown.
SolidMesh buildGraphMesh(const Solid& solid);

}  // namespace tessera::viz
