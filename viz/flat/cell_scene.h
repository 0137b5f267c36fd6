#pragma once

#include <memory>
#include <optional>

#include <QColor>
#include <QPoint>

#include "viz/flat/plane_picture.h"

class vtkRenderer;

namespace tessera::viz {

/// Draws a plane of cells in a VTK renderer. Cells are one unit wide, from the origin towards +x and -y.
///
/// It is one textured quad whose shader finds each pixel's cell, so a frame costs the same for any number of cells. Of
/// a graph it draws only the background.
class CellScene {
public:
    explicit CellScene(vtkRenderer& renderer);
    ~CellScene();

    void setCells(const PlanePicture& picture);
    /// Sets the selected cell, whose x is the column and y the row.
    void setSelection(std::optional<QPoint> cell);
    void setColours(const QColor& background, const QColor& undefinedMark);
    /// Looks at `centre`, in the lattice's units, with `rowsHigh` such units filling the height.
    void setCamera(QPointF centre, double rowsHigh);

private:
    struct Vtk;
    std::unique_ptr<Vtk> vtk_;
    vtkRenderer& renderer_;
};

}  // namespace tessera::viz
