#include "viz/cell_scene.h"

#include <array>

#include <vtkActor.h>
#include <vtkCamera.h>
#include <vtkImageData.h>
#include <vtkPlaneSource.h>
#include <vtkPolyDataMapper.h>
#include <vtkProperty.h>
#include <vtkRenderer.h>
#include <vtkShaderProperty.h>
#include <vtkTexture.h>
#include <vtkUniforms.h>

namespace tessera::viz {
namespace {

// The texture holds QRgb words, whose bytes are blue, green, red, alpha.
constexpr const char* cellShader = R"glsl(
    vec2 point = tcoordVCVSOutput * grid;
    float pixel = abs(dFdx(point.x));
    vec2 cell = floor(point);
    vec4 texel = texture(cells, (cell + 0.5) / grid).bgra;
    float stripe = step(6.0, mod(gl_FragCoord.x + gl_FragCoord.y, 8.0));
    vec3 colour = mix(mix(background, undefinedMark, stripe), texel.rgb, texel.a);

    vec2 inside = 0.5 - abs(point - cell - 0.5);
    float line = 1.0 - smoothstep(0.0, 1.0, min(inside.x, inside.y) / pixel);
    colour = mix(colour, vec3(0.5), 0.45 * line * smoothstep(6.0, 16.0, 1.0 / pixel));

    vec2 away = abs(point - selected - 0.5);
    float ring = (max(away.x, away.y) - max(0.5, 4.0 * pixel)) / pixel;
    if (selected.x >= 0.0 && abs(ring) < 2.0) {
        colour = abs(ring) < 1.0 ? vec3(1.0) : vec3(0.08);
    }
    gl_FragData[0] = vec4(colour, 1.0);
)glsl";

void setVector(vtkUniforms& uniforms, const char* name, QPoint value) {
    const std::array<float, 2> parts{static_cast<float>(value.x()), static_cast<float>(value.y())};
    uniforms.SetUniform2f(name, parts.data());
}

void setColour(vtkUniforms& uniforms, const char* name, const QColor& colour) {
    const std::array<float, 3> parts{colour.redF(), colour.greenF(), colour.blueF()};
    uniforms.SetUniform3f(name, parts.data());
}

}  // namespace

struct CellScene::Vtk {
    vtkNew<vtkImageData> image;
    vtkNew<vtkPlaneSource> quad;
    vtkNew<vtkActor> actor;

    [[nodiscard]] vtkUniforms& uniforms() const { return *actor->GetShaderProperty()->GetFragmentCustomUniforms(); }
};

CellScene::CellScene(vtkRenderer& renderer) : vtk_(std::make_unique<Vtk>()), renderer_(renderer) {
    const vtkNew<vtkTexture> texture;
    texture->SetInputData(vtk_->image);
    texture->SetColorModeToDirectScalars();
    texture->InterpolateOff();
    texture->RepeatOff();
    const vtkNew<vtkPolyDataMapper> mapper;
    mapper->SetInputConnection(vtk_->quad->GetOutputPort());
    vtkActor& actor = *vtk_->actor;
    actor.SetMapper(mapper);
    actor.ForceOpaqueOn();
    actor.VisibilityOff();
    actor.GetProperty()->LightingOff();
    actor.GetProperty()->SetTexture("cells", texture);
    actor.GetShaderProperty()->AddFragmentShaderReplacement("//VTK::TCoord::Impl", true, cellShader, false);
    setSelection(std::nullopt);
    renderer.AddActor(&actor);
    renderer.GetActiveCamera()->ParallelProjectionOn();
}

CellScene::~CellScene() = default;

void CellScene::setCells(const recording::Frame& frame, const ColourScale& scale) {
    vtkImageData& image = *vtk_->image;
    if (image.GetDimensions()[0] != frame.columns || image.GetDimensions()[1] != frame.rows) {
        image.SetDimensions(frame.columns, frame.rows, 1);
        image.AllocateScalars(VTK_UNSIGNED_CHAR, 4);
        vtk_->quad->SetOrigin(0, 0, 0);
        vtk_->quad->SetPoint1(frame.columns, 0, 0);
        vtk_->quad->SetPoint2(0, -frame.rows, 0);
        setVector(vtk_->uniforms(), "grid", {frame.columns, frame.rows});
    }
    scale.colourAll(frame.values, static_cast<QRgb*>(image.GetScalarPointer()));
    image.Modified();
    vtk_->actor->VisibilityOn();
}

void CellScene::setSelection(std::optional<QPoint> cell) {
    setVector(vtk_->uniforms(), "selected", cell.value_or(QPoint(-1, -1)));
}

void CellScene::setColours(const QColor& background, const QColor& undefinedMark) {
    renderer_.SetBackground(background.redF(), background.greenF(), background.blueF());
    setColour(vtk_->uniforms(), "background", background);
    setColour(vtk_->uniforms(), "undefinedMark", undefinedMark);
}

void CellScene::setCamera(QPointF centre, double rowsHigh) {
    vtkCamera& camera = *renderer_.GetActiveCamera();
    camera.SetFocalPoint(centre.x(), -centre.y(), 0);
    camera.SetPosition(centre.x(), -centre.y(), 10);
    camera.SetViewUp(0, 1, 0);
    camera.SetClippingRange(1, 20);
    camera.SetParallelScale(rowsHigh / 2);
}

}  // namespace tessera::viz
