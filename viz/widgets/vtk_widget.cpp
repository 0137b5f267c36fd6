#include "viz/widgets/vtk_widget.h"

#include <QOffscreenSurface>
#include <QOpenGLContext>
#include <QOpenGLExtraFunctions>
#include <vtkAutoInit.h>
#include <vtkGenericOpenGLRenderWindow.h>
#include <vtkOpenGLState.h>
#include <vtkRenderer.h>
#include <vtkSmartPointer.h>
#include <vtkUnsignedCharArray.h>

#include "viz/widgets/hosted_render_window.h"

VTK_MODULE_INIT(vtkRenderingOpenGL2)

namespace tessera::viz {
namespace {

QSurfaceFormat vtkFormat() {
    QSurfaceFormat format;
    format.setRenderableType(QSurfaceFormat::OpenGL);
    format.setVersion(3, 2);
    format.setProfile(QSurfaceFormat::CoreProfile);
    return format;
}

}  // namespace

/// The widget's VTK renderer and window, kept out of the header.
struct VtkWidget::Vtk {
    vtkNew<vtkRenderer> renderer;
    /// Lives as long as the widget's context, which is replaced when a dock floats.
    vtkSmartPointer<vtkGenericOpenGLRenderWindow> window;
    QMetaObject::Connection contextEnding;
};

VtkWidget::VtkWidget(QWidget* parent) : QOpenGLWidget(parent), vtk_(std::make_unique<Vtk>()) {
    setFormat(vtkFormat());
}

VtkWidget::~VtkWidget() {
    releaseWindow();
}

bool VtkWidget::isSupported() {
    static const bool supported = [] {
        QOpenGLContext context;
        context.setFormat(vtkFormat());
        return context.create() && !context.isOpenGLES() && context.format().version() >= qMakePair(3, 2);
    }();
    return supported;
}

vtkRenderer& VtkWidget::renderer() const {
    return *vtk_->renderer;
}

void VtkWidget::initializeGL() {
    vtk_->window = vtkSmartPointer<HostedRenderWindow>::New();
    vtkGenericOpenGLRenderWindow& window = *vtk_->window;
    window.SetMultiSamples(0);
    window.SetFrameBlitModeToNoBlit();
    window.SetIsCurrent(true);
    window.SetReadyForRendering(true);
    window.SetOwnContext(0);
    window.AddRenderer(vtk_->renderer);
    window.InitializeFromCurrentContext();
    window.OpenGLInitContext();
    vtk_->contextEnding = connect(context(), &QOpenGLContext::aboutToBeDestroyed, this, &VtkWidget::releaseWindow);
}

void VtkWidget::releaseWindow() {
    if (vtk_->window != nullptr) {
        disconnect(vtk_->contextEnding);
        makeCurrent();
        vtk_->window->Finalize();
        vtk_->window->RemoveRenderer(vtk_->renderer);
        vtk_->window = nullptr;
        doneCurrent();
    }
}

void VtkWidget::renderScene(QSize pixels) {
    prepareFrame(pixels);
    // Qt changes OpenGL's state between frames without VTK's knowledge.
    vtkOpenGLState& state = *vtk_->window->GetState();
    state.Reset();
    state.Push();
    state.vtkglDepthFunc(GL_LEQUAL);
    vtk_->window->SetSize(pixels.width(), pixels.height());
    vtk_->window->Render();
}

QImage VtkWidget::renderImage(QSize pixels) {
    constexpr QSize largest(8192, 8192);
    grabFramebuffer();  // This sets OpenGL up for a widget that was never shown.
    if (vtk_->window == nullptr || pixels.isEmpty()) {
        return {};
    }
    pixels.scale(pixels.boundedTo(largest), Qt::KeepAspectRatio);
    makeCurrent();
    renderScene(pixels);
    const vtkNew<vtkUnsignedCharArray> bytes;
    vtk_->window->GetPixelData(0, 0, pixels.width() - 1, pixels.height() - 1, 1, bytes, 0);
    vtk_->window->GetState()->Pop();
    doneCurrent();
    grabFramebuffer();  // Picking uses the size of the last frame.
    return QImage(bytes->GetPointer(0), pixels.width(), pixels.height(), qsizetype{3} * pixels.width(),
                  QImage::Format_RGB888)
        .mirrored()
        .copy();
}

void VtkWidget::paintGL() {
    vtkGenericOpenGLRenderWindow& window = *vtk_->window;
    const QSize pixels = size() * devicePixelRatioF();
    renderScene(pixels);
    vtkOpenGLState& state = *window.GetState();
    state.vtkglBindFramebuffer(GL_DRAW_FRAMEBUFFER, defaultFramebufferObject());
    state.vtkglDisable(GL_SCISSOR_TEST);
    window.BlitDisplayFramebuffer(0, 0, 0, pixels.width(), pixels.height(), 0, 0, pixels.width(), pixels.height(),
                                  GL_COLOR_BUFFER_BIT, GL_NEAREST);
    state.Pop();
    // VTK leaves the background transparent, which would let the desktop show through.
    QOpenGLFunctions& gl = *context()->functions();
    gl.glColorMask(GL_FALSE, GL_FALSE, GL_FALSE, GL_TRUE);
    gl.glClearColor(0, 0, 0, 1);
    gl.glClear(GL_COLOR_BUFFER_BIT);
    gl.glColorMask(GL_TRUE, GL_TRUE, GL_TRUE, GL_TRUE);
}

}  // namespace tessera::viz
