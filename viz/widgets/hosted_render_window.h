#pragma once

#include <vtkGenericOpenGLRenderWindow.h>

namespace tessera::viz {

/// VTK's window for a context of Qt's, which also works where that is made by EGL: on Wayland, or on X without GLX.
class HostedRenderWindow final : public vtkGenericOpenGLRenderWindow {
public:
    static HostedRenderWindow* New();  // NOLINT(readability-identifier-naming)

    void OpenGLInitContext() override;
};

}  // namespace tessera::viz
