#include "viz/widgets/hosted_render_window.h"

#include <vtk_glew.h>

namespace tessera::viz {

HostedRenderWindow* HostedRenderWindow::New() {
    auto* window = new HostedRenderWindow;
    window->InitializeObjectBase();
    return window;
}

/// GLEW loads all of OpenGL, and then fails for want of GLX, which VTK does not need here.
void HostedRenderWindow::OpenGLInitContext() {
    const int warns = GetGlobalWarningDisplay();
    GlobalWarningDisplayOff();
    vtkGenericOpenGLRenderWindow::OpenGLInitContext();
    SetGlobalWarningDisplay(warns);
    if (!Initialized && GLEW_VERSION_3_2) {
        Initialized = GlewInitValid = true;
    }
}

}  // namespace tessera::viz
