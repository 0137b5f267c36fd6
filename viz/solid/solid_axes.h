#pragma once

#include <QMatrix4x4>

#include "viz/solid/solid_mesh.h"

// What makes a 3D view a figure: its axes, its north and its exaggeration.
namespace tessera::viz {

/// Paints the axes along the nearest edges of a solid's box, north, and by how much its heights are stretched. `toView`
/// takes the mesh's points to where the area runs from -1 to 1.
void paintSolidAxes(QPainter& painter, const QRectF& area, const Solid& solid, const SolidMesh& mesh,
                    const QMatrix4x4& toView);

/// The vertical exaggeration: how many times longer a metre of height is drawn than a metre on the ground. It is `?`
/// unless both are known.
double exaggerationOf(const Solid& solid, const SolidMesh& mesh);

}  // namespace tessera::viz
