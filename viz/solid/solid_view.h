#pragma once

#include <QMatrix4x4>

#include "viz/solid/solid_mesh.h"
#include "viz/widgets/vtk_widget.h"

namespace tessera::viz {

/// The 3D view of cells, which can be turned, moved, zoomed and clicked.
class SolidView final : public VtkWidget {
    Q_OBJECT

public:
    /// Where the cells are seen from.
    struct Camera {
        /// The angles are in degrees.
        double azimuth = -20;
        double elevation = 38;
        double zoom = 1;
        /// How far the picture is panned, in units of the view's height.
        QPointF shift;
    };

    explicit SolidView(QWidget* parent = nullptr);
    ~SolidView() override;

    void setSolid(Solid solid);
    void fit();
    void zoom(double factor);
    [[nodiscard]] const Camera& camera() const { return camera_; }
    void setCamera(const Camera& camera);
    /// Paints any solid on white, as seen from this view's present camera.
    void print(const Solid& solid, QPainter& painter, const QRectF& area, bool withAxes);

signals:
    void cellClicked(QPoint cell, int level);

protected:
    void prepareFrame(QSize pixels) override;
    bool eventFilter(QObject* watched, QEvent* event) override;
    void mousePressEvent(QMouseEvent* event) override;
    void mouseMoveEvent(QMouseEvent* event) override;
    void mouseReleaseEvent(QMouseEvent* event) override;
    void wheelEvent(QWheelEvent* event) override;
    void keyPressEvent(QKeyEvent* event) override;

private:
    struct Scene;

    void upload();
    /// Sets the scene's camera for a picture of this shape, and returns where it shows the mesh's points.
    QMatrix4x4 aim(double aspect);

    std::unique_ptr<Scene> scene_;
    /// A widget above the scene, on which the axes are painted.
    QWidget* overlay_;
    std::optional<Solid> solid_;
    /// The mesh is built when it is drawn, so that a hidden view costs nothing.
    bool meshed_ = false;
    bool printing_ = false;
    SolidMesh mesh_;
    Camera camera_;
    QPointF grabbedAt_;
    bool dragged_ = false;
};

}  // namespace tessera::viz
