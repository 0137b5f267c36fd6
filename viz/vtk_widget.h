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

protected:
    [[nodiscard]] vtkRenderer& renderer() const;
    /// Called before each frame is drawn.
    virtual void prepareFrame() = 0;

    void initializeGL() override;
    void paintGL() override;

private:
    void releaseWindow();

    struct Vtk;
    std::unique_ptr<Vtk> vtk_;
};

}  // namespace tessera::viz
