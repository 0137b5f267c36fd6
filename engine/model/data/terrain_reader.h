#pragma once

#include "engine/model/data/terrain_rasters.h"

namespace tessera::model {

/// Gives a cell model initial values, attributes and zones from the rasters that its keys name.
class TerrainReader {
public:
    TerrainReader(const language::Section& section, const LoadContext& context);

    /// Reads the files and brings them onto one grid. `size` is the number of square cells that the model asks for.
    void load(std::optional<RowColumn> size);

    /// True if the section names a raster, readable or not.
    [[nodiscard]] bool wanted() const { return wanted_; }
    /// The grid of the rasters, if there are any.
    [[nodiscard]] const std::optional<formats::RasterGrid>& grid() const { return common_.grid; }
    /// The size that the rasters give to a space that states none.
    [[nodiscard]] std::optional<Shape> shapeFor(const Lattice& lattice) const;

    /// Sets the values from the rasters. The space must already have its shape, lattice, ports, variables and
    /// attributes, and its other initial values.
    void setInitialValues(CellSpaceModel& space);
    /// Sets the zones from the zone rasters. `ruleList(name)` gives the index of a section's rules.
    void setZones(CellSpaceModel& space, const std::function<std::size_t(const language::Word&)>& ruleList);
    /// A text that says which classes of which rasters have no rules, or an empty string. It is valid after setZones().
    [[nodiscard]] const std::string& unlistedClasses() const { return unlisted_; }

private:
    /// One entry that names a raster, and what to take from the raster.
    struct Use : NamedRaster {
        /// What the raster sets: `~port`, `$variable`, the name of an attribute, or empty.
        language::Word target;
        std::optional<int> plane;
        /// For a zone raster: pairs of a class and the section with its rules.
        std::vector<language::Word> classes;
        bool zones = false;
    };

    std::optional<Use> parse(const language::Entry& entry, bool zones) const;
    [[nodiscard]] RasterPurpose purposeOf(const Use& use, const language::DataSource& source,
                                          const language::Entry& entry) const;
    void setAttribute(Use& use, CellSpaceModel& space) const;
    void reportClasses(const Use& use, const std::map<double, std::size_t>& unlisted, std::size_t noData,
                       bool anyListed, CellSpaceModel& space);
    /// The raster's value for each cell of a plane; nothing if it does not fit the space.
    [[nodiscard]] std::optional<std::vector<double>> sample(const Use& use, const CellSpaceModel& space) const;

    const LoadContext& context_;
    std::vector<Use> uses_;
    bool wanted_ = false;
    CommonGrid common_;
    std::string unlisted_;
};

}  // namespace tessera::model
