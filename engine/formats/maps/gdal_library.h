#pragma once

#include <cpl_conv.h>
#include <cpl_error.h>
#include <cpl_http.h>
#include <cpl_vsi.h>
#include <filesystem>
#include <gdal.h>
#include <gdal_alg.h>
#include <gdalwarper.h>
#include <memory>
#include <ogr_api.h>
#include <ogr_srs_api.h>
#include <string>
#include <vector>

#include "engine/formats/maps/raster.h"

namespace tessera::formats {

// GDAL and the hundred libraries behind it take ten times as long to load as Tessera does, so it is not linked: it is
// loaded when the first raster is read or written.
// clang-format off
#define TESSERA_GDAL_FUNCTIONS(DO) \
    DO(CPLErrorReset) DO(CPLGetLastErrorMsg) DO(CPLGetLastErrorType) DO(CPLQuietErrorHandler) DO(CPLSetErrorHandler) \
    DO(GDALAllRegister) DO(GDALClose) DO(GDALCreate) DO(GDALCreateCopy) DO(GDALGetDriverByName) \
    DO(GDALGetGeoTransform) DO(GDALGetMaskBand) DO(GDALGetProjectionRef) DO(GDALGetRasterBand) \
    DO(GDALGetRasterCount) DO(GDALGetRasterNoDataValue) DO(GDALGetRasterOffset) DO(GDALGetRasterScale) \
    DO(GDALGetRasterXSize) DO(GDALGetRasterYSize) DO(GDALOpenEx) DO(GDALRasterIO) DO(GDALSetDescription) \
    DO(GDALSetGeoTransform) DO(GDALSetMetadataItem) DO(GDALSetProjection) DO(GDALSetRasterNoDataValue) \
    DO(VSIFCloseL) DO(VSIFileFromMemBuffer) DO(VSIUnlink) DO(VSIFree) DO(CPLSetThreadLocalConfigOption) \
    DO(GDALGetMetadata) DO(GDALGetMetadataItem) DO(GDALGetDatasetDriver) DO(GDALGetDriverShortName) \
    DO(GDALGetRasterColorTable) DO(GDALGetRasterCategoryNames) DO(GDALGetRasterUnitType) DO(GDALGetRasterDataType) \
    DO(GDALGetDataTypeSizeBytes) DO(GDALGetGCPCount) DO(GDALReprojectImage) DO(GDALAddBand) \
    DO(GDALCreateGenImgProjTransformer3) DO(GDALDestroyGenImgProjTransformer) DO(GDALGenImgProjTransform) \
    DO(OSRNewSpatialReference) DO(OSRDestroySpatialReference) DO(OSRImportFromESRI) DO(OSRExportToWkt) \
    DO(OSRIsGeographic) DO(OSRIsProjected) DO(OSRCloneGeogCS) DO(OSRGetLinearUnits) DO(OSRGetAngularUnits) \
    DO(OSRGetSemiMajor) DO(OSRGetSemiMinor) DO(OSRGetName) DO(OSRSetProjCS) DO(OSRCopyGeogCSFrom) \
    DO(OSRSetMercator2SP) DO(OSRSetLAEA) DO(OSRSetPROJEnableNetwork) DO(CPLHTTPSetFetchCallback) \
    DO(GDALPolygonize) DO(GDALRasterizeLayers) DO(GDALDatasetCreateLayer) DO(GDALDatasetGetLayer) \
    DO(GDALDatasetGetLayerCount) DO(OSRSetAxisMappingStrategy) DO(OGR_Fld_Create) DO(OGR_Fld_Destroy) \
    DO(OGR_L_CreateField) DO(OGR_L_CreateFeature) DO(OGR_L_GetLayerDefn) DO(OGR_L_GetNextFeature) \
    DO(OGR_L_ResetReading) DO(OGR_F_Create) DO(OGR_F_Destroy) DO(OGR_F_GetGeometryRef) DO(OGR_F_SetGeometry) \
    DO(OGR_F_SetFieldDouble) DO(OGR_F_SetFieldString) DO(OGR_G_CreateGeometry) DO(OGR_G_DestroyGeometry) \
    DO(OGR_G_AddGeometry) DO(OSRRelease) DO(OGR_L_GetName) DO(OGR_L_GetSpatialRef) DO(OGR_L_GetGeomType) \
    DO(OGR_FD_GetFieldCount) DO(OGR_FD_GetFieldDefn) DO(OGR_Fld_GetNameRef) DO(OGR_Fld_GetType) DO(OGR_F_GetFID) \
    DO(OGR_F_IsFieldSetAndNotNull) DO(OGR_F_GetFieldAsString) DO(OGR_F_GetFieldAsDouble) DO(OGR_G_GetGeometryType) \
    DO(OGR_GT_Flatten) DO(OGR_G_GetGeometryCount) DO(OGR_G_GetGeometryRef) DO(OGR_G_GetPointCount) DO(OGR_G_GetX) \
    DO(OGR_G_GetY) DO(OGR_G_IsEmpty) DO(OGR_G_IsValid) DO(OGR_G_GetLinearGeometry) DO(OGR_G_GetGeometryName) \
    DO(OCTNewCoordinateTransformation) DO(OCTDestroyCoordinateTransformation) DO(OCTTransform) \
     DO(OGR_G_AddPoint_2D) DO(OGR_G_AddGeometryDirectly) DO(OGR_L_StartTransaction) \
    DO(OGR_L_CommitTransaction) DO(OGR_L_GetFIDColumn) DO(OSRGetAuthorityCode) DO(OSRGetPROJEnableNetwork) \
    DO(CPLPushErrorHandler) DO(CPLPopErrorHandler) DO(CPLHTTPPushFetchCallback) DO(CPLHTTPPopFetchCallback) \
    DO(CPLGetThreadLocalConfigOption) \
    DO(GDALGetBlockSize) DO(GDALGetDescription) DO(GDALDatasetGetRootGroup) DO(GDALGroupRelease) \
    DO(GDALGroupGetMDArrayNames) DO(GDALGroupOpenMDArray) DO(GDALGroupGetAttribute) DO(GDALMDArrayRelease) \
    DO(GDALMDArrayGetDimensions) DO(GDALReleaseDimensions) DO(GDALDimensionGetName) DO(GDALDimensionGetSize) \
    DO(GDALMDArrayGetAttribute) DO(GDALAttributeRelease) DO(GDALAttributeReadAsString) DO(GDALMDArrayGetUnit) \
    DO(GDALAttributeReadAsDouble) DO(GDALMDArrayGetSpatialRef) DO(GDALMDArrayRead) DO(GDALMDArrayGetScale) \
    DO(GDALMDArrayGetOffset) DO(GDALMDArrayGetNoDataValueAsDouble) DO(GDALExtendedDataTypeCreate) \
    DO(GDALExtendedDataTypeRelease) DO(GDALMDArrayGetDataType) DO(GDALExtendedDataTypeGetNumericDataType) \
    DO(CSLDestroy) DO(OSRImportFromEPSG) DO(OSRImportFromProj4) DO(GDALSetRasterUnitType) DO(OGR_F_GetFieldIndex) \
    DO(VSIReadDir) DO(GDALAttributeReadAsDoubleArray)
// clang-format on

/// The functions of GDAL, the library that reads and writes rasters, looked up at run time.
struct GdalLibrary {
#define TESSERA_DECLARE(name) decltype(&::name) name = nullptr;  // NOLINT(bugprone-macro-parentheses)
    TESSERA_GDAL_FUNCTIONS(TESSERA_DECLARE)
#undef TESSERA_DECLARE

    /// Throws FileError if GDAL cannot be loaded.
    static const GdalLibrary& get();

    /// A dataset, a reference system or a transformer.
    using Handle = std::shared_ptr<void>;
    /// Wraps a raw handle so that `release` frees it. A null handle gives a null Handle.
    template <typename Release>
    static Handle own(void* handle, Release release) {
        return handle != nullptr ? Handle(handle, std::move(release)) : nullptr;
    }
    /// A reference system as WKT, or an empty string if it cannot be written so.
    [[nodiscard]] std::string wktOf(const Handle& system) const;
    /// An empty file of points, lines or polygons; null on failure.
    [[nodiscard]] Handle newShapeFile(const char* driver, const std::filesystem::path& path) const;
    /// True if the file can be opened as shapes. Check it after writing, since the GeoJSON driver does not notice a
    /// full disk.
    [[nodiscard]] bool opensAsShapes(const std::filesystem::path& path) const;

    /// A raster in memory whose one band is `values`, which have to outlive it. The grid must have a transform.
    [[nodiscard]] Handle datasetFor(const RasterGrid& grid, std::vector<double>& values, bool withProjection) const;
};

/// GDAL as Tessera uses it: while this object lives, GDAL prints nothing and stays off the network on this thread.
/// Afterwards it is as it was, since the program around Tessera may use GDAL too.
class Gdal : public GdalLibrary {
public:
    /// Throws FileError if GDAL cannot be loaded.
    Gdal();
    ~Gdal();
    Gdal(const Gdal&) = delete;
    Gdal& operator=(const Gdal&) = delete;
};

}  // namespace tessera::formats
