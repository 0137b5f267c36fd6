#include "viz/solid/solid_view.h"

#include <QApplication>
#include <QKeyEvent>
#include <QMouseEvent>
#include <QPainter>
#include <QVBoxLayout>
#include <vtkActor.h>
#include <vtkCamera.h>
#include <vtkCellArray.h>
#include <vtkCellPicker.h>
#include <vtkFloatArray.h>
#include <vtkImageData.h>
#include <vtkLight.h>
#include <vtkMatrix4x4.h>
#include <vtkPointData.h>
#include <vtkPoints.h>
#include <vtkPolyData.h>
#include <vtkPolyDataMapper.h>
#include <vtkProperty.h>
#include <vtkRenderer.h>
#include <vtkTexture.h>
#include <vtkUnsignedCharArray.h>

#include "viz/solid/solid_axes.h"

namespace tessera::viz {
namespace {

vtkSmartPointer<vtkTexture> textureOf(const QImage& picture) {
    const vtkNew<vtkImageData> image;
    image->SetDimensions(picture.width(), picture.height(), 1);
    image->AllocateScalars(VTK_UNSIGNED_CHAR, 3);
    auto* bytes = static_cast<uchar*>(image->GetScalarPointer());
    for (const QRgb pixel :
         std::span(reinterpret_cast<const QRgb*>(picture.constBits()), picture.sizeInBytes() / sizeof(QRgb))) {
        const QRgb colour = qAlpha(pixel) > 0 ? pixel : ColourScale::outsidePaletteColour;
        bytes = std::ranges::copy(std::array{qRed(colour), qGreen(colour), qBlue(colour)}, bytes).out;
    }
    auto texture = vtkSmartPointer<vtkTexture>::New();
    texture->SetInputData(image);
    texture->InterpolateOn();
    texture->MipmapOn();
    texture->RepeatOff();
    return texture;
}

vtkSmartPointer<vtkFloatArray> placesInTexture(const SolidMesh& mesh) {
    auto places = vtkSmartPointer<vtkFloatArray>::New();
    places->SetNumberOfComponents(2);
    for (const auto& point : mesh.points) {
        places->InsertNextTuple2(point[0] / mesh.size[0], 1 - point[1] / mesh.size[1]);
    }
    return places;
}

}  // namespace

/// The VTK part of the 3D view, kept out of the header.
struct SolidView::Scene {
    vtkNew<vtkPolyDataMapper> mapper;
    vtkNew<vtkActor> actor;
};

SolidView::SolidView(QWidget* parent) : VtkWidget(parent), scene_(std::make_unique<Scene>()), overlay_(new QWidget) {
    overlay_->setAttribute(Qt::WA_TransparentForMouseEvents);
    overlay_->installEventFilter(this);
    (new QVBoxLayout(this))->addWidget(overlay_);
    layout()->setContentsMargins({});
    setMinimumSize(120, 120);
    setFocusPolicy(Qt::StrongFocus);
    scene_->mapper->SetColorModeToDirectScalars();
    scene_->mapper->SetInputData(vtkNew<vtkPolyData>());
    vtkActor* actor = scene_->actor;
    actor->ForceOpaqueOn();
    actor->SetMapper(scene_->mapper);
    // A face that looks away from the light keeps enough of its colour to be read from the legend.
    actor->GetProperty()->SetAmbient(0.66);
    actor->GetProperty()->SetDiffuse(0.38);
    renderer().AddActor(actor);
    // The light comes from the upper left, as on a shaded map.
    const vtkNew<vtkLight> sun;
    sun->SetLightTypeToCameraLight();
    sun->SetPosition(-0.7, 1, 0.9);
    renderer().AddLight(sun);
}

SolidView::~SolidView() = default;

void SolidView::setSolid(Solid solid) {
    solid_ = std::move(solid);
    meshed_ = false;
    update();
    overlay_->update();
}

void SolidView::print(const Solid& solid, QPainter& painter, const QRectF& area, bool withAxes) {
    const std::optional<Solid> shown = solid_;
    setSolid(solid);
    printing_ = true;
    painter.setRenderHint(QPainter::SmoothPixmapTransform);
    painter.drawImage(area, renderImage((painter.transform().mapRect(area).size() * 2).toSize()));
    printing_ = false;
    if (withAxes) {
        paintSolidAxes(painter, area, solid, mesh_, aim(area.width() / area.height()));
    }
    setSolid(shown.value_or(solid));
}

bool SolidView::eventFilter(QObject* watched, QEvent* event) {
    if (watched == overlay_ && event->type() == QEvent::Paint && solid_ && meshed_) {
        QPainter painter(overlay_);
        painter.setPen(palette().color(QPalette::PlaceholderText));
        paintSolidAxes(painter, rect(), *solid_, mesh_, aim(static_cast<double>(width()) / std::max(1, height())));
    }
    return VtkWidget::eventFilter(watched, event);
}

void SolidView::setCamera(const Camera& camera) {
    constexpr double steepestElevation = 89.0;
    constexpr double leastZoom = 0.25;
    constexpr double mostZoom = 40.0;
    camera_ = {camera.azimuth, std::clamp(camera.elevation, -steepestElevation, steepestElevation),
               std::clamp(camera.zoom, leastZoom, mostZoom), camera.shift};
    update();
    overlay_->update();
}

void SolidView::fit() {
    camera_ = {};
    update();
    overlay_->update();
}

void SolidView::zoom(double factor) {
    camera_.zoom *= factor;
    setCamera(camera_);
}

void SolidView::upload() {
    const vtkNew<vtkPoints> points;
    const vtkNew<vtkCellArray> faces;
    const vtkNew<vtkUnsignedCharArray> colours;
    colours->SetNumberOfComponents(3);
    points->Allocate(std::ssize(mesh_.points));
    for (std::size_t next = 0; const SolidMesh::Face& face : mesh_.faces) {
        faces->InsertNextCell(static_cast<int>(face.corners));
        for (std::size_t i = 0; i < face.corners; ++i) {
            faces->InsertCellPoint(points->InsertNextPoint(mesh_.points[next++].data()));
            colours->InsertNextTuple3(qRed(face.colour), qGreen(face.colour), qBlue(face.colour));
        }
    }
    const vtkNew<vtkPolyData> data;
    data->SetPoints(points);
    data->SetPolys(faces);
    data->GetPointData()->SetScalars(colours);
    if (!mesh_.texture.isNull()) {
        data->GetPointData()->SetTCoords(placesInTexture(mesh_));
    }
    scene_->actor->SetTexture(mesh_.texture.isNull() ? nullptr : textureOf(mesh_.texture));
    scene_->mapper->SetInputData(data);
}

void SolidView::prepareFrame(QSize pixels) {
    if (solid_ && !std::exchange(meshed_, true)) {
        mesh_ = buildMesh(*solid_);
        upload();
    }
    const QColor background = printing_ ? Qt::white : palette().color(QPalette::Base);
    renderer().SetBackground(background.redF(), background.greenF(), background.blueF());
    aim(static_cast<double>(pixels.width()) / std::max(1, pixels.height()));
}

QMatrix4x4 SolidView::aim(double aspect) {
    constexpr double viewAngle = 24;
    const auto [x, y, z] = mesh_.size;
    const double radius = std::max(0.5, std::hypot(x, y, z) / 2);
    // A flat solid that is seen from the side needs less height than width.
    const double flatness = std::clamp(0.7 + z / radius / 3, 0.0, 1.05);
    constexpr double roomForAxes = 1.22;
    const double distance =
        roomForAxes * radius * std::max(flatness, 0.95 / aspect) / std::tan(qDegreesToRadians(viewAngle / 2));
    const double azimuth = qDegreesToRadians(camera_.azimuth);
    const double elevation = qDegreesToRadians(camera_.elevation);
    vtkCamera& camera = *renderer().GetActiveCamera();
    camera.SetFocalPoint(x / 2, y / 2, z / 3);
    camera.SetPosition(x / 2 + distance * std::sin(azimuth) * std::cos(elevation),
                       y / 2 - distance * std::cos(azimuth) * std::cos(elevation),
                       z / 3 + distance * std::sin(elevation));
    camera.SetViewUp(0, 0, 1);
    camera.SetViewAngle(viewAngle / camera_.zoom);
    camera.SetWindowCenter(-2 * camera_.shift.x() / aspect, 2 * camera_.shift.y());
    camera.SetClippingRange(distance - 1.5 * radius, distance + 1.5 * radius);
    QMatrix4x4 toView;
    std::ranges::transform(std::span(camera.GetCompositeProjectionTransformMatrix(aspect, -1, 1)->GetData(), 16),
                           toView.data(), [](double element) { return static_cast<float>(element); });
    return toView.transposed();
}

void SolidView::mousePressEvent(QMouseEvent* event) {
    grabbedAt_ = event->position();
    dragged_ = false;
}

void SolidView::mouseMoveEvent(QMouseEvent* event) {
    const QPointF movement = event->position() - grabbedAt_;
    if (!dragged_ && movement.manhattanLength() < QApplication::startDragDistance() / 2.0) {
        return;
    }
    dragged_ = true;
    grabbedAt_ = event->position();
    if (event->buttons() == Qt::LeftButton && event->modifiers() == Qt::NoModifier) {
        constexpr double degreesPerPixel = 0.4;
        camera_.azimuth -= movement.x() * degreesPerPixel;
        camera_.elevation += movement.y() * degreesPerPixel;
    } else {
        camera_.shift += movement / height();
    }
    setCamera(camera_);
}

void SolidView::mouseReleaseEvent(QMouseEvent* event) {
    if (dragged_ || event->button() != Qt::LeftButton || renderer().GetRenderWindow() == nullptr) {
        return;
    }
    const vtkNew<vtkCellPicker> picker;
    constexpr double pickTolerance = 1e-6;
    picker->SetTolerance(pickTolerance);
    const double ratio = devicePixelRatioF();
    if (picker->Pick(event->position().x() * ratio, (height() - event->position().y()) * ratio, 0, &renderer()) != 0 &&
        picker->GetCellId() >= 0) {
        const SolidMesh::Face& face = mesh_.faces[picker->GetCellId()];
        emit cellClicked(face.cell, face.level);
    }
}

void SolidView::wheelEvent(QWheelEvent* event) {
    constexpr double zoomPerNotch = 1.15;
    zoom(std::pow(zoomPerNotch, event->angleDelta().y() / 120.0));
}

/// The arrow keys turn the solid.
void SolidView::keyPressEvent(QKeyEvent* event) {
    const auto degrees = [&](Qt::Key key) { return event->key() == key ? 10 : 0; };
    camera_.azimuth += degrees(Qt::Key_Left) - degrees(Qt::Key_Right);
    camera_.elevation += degrees(Qt::Key_Down) - degrees(Qt::Key_Up);
    setCamera(camera_);
    VtkWidget::keyPressEvent(event);
}

}  // namespace tessera::viz
