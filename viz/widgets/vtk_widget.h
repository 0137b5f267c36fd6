#pragma once

#include <memory>

#include <QOpenGLWidget>

class vtkRenderer;

namespace tessera::viz {

/// Draws one VTK renderer into a Qt 6 widget.
class VtkWidget : public QOpenGLWidget {
    Q_OBJECT

public:
    explicit VtkWidget(QWidget* parent = nullptr);
    ~VtkWidget() override;

    /// False if this display has no OpenGL 3.2, in which case no VtkWidget may be made.
    static bool isSupported();
    /// The scene at another size, also while the widget is hidden. It is smaller if OpenGL cannot draw that size.
    QImage renderImage(QSize pixels);

protected:
    [[nodiscard]] vtkRenderer& renderer() const;
    /// Called before each frame is drawn.
    virtual void prepareFrame(QSize pixels) = 0;

    void initializeGL() override;
    void paintGL() override;

private:
    void releaseWindow();
    /// Renders the scene. It leaves a state on VTK's stack, for the caller to pop.
    void renderScene(QSize pixels);

    struct Vtk;
    std::unique_ptr<Vtk> vtk_;
};

}  // namespace tessera::viz
