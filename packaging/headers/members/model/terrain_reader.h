// In release 0.1 these members were const, and the constructor read the files.

void setInitialValues(CellSpaceModel& space) const {
    loadedCopy().setInitialValues(space);
}

void setZones(CellSpaceModel& space, const std::function<std::size_t(const language::Word&)>& ruleList) const {
    loadedCopy().setZones(space, ruleList);
}

private:
[[nodiscard]] TerrainReader loadedCopy() const {
    TerrainReader copy(*this);
    if (!common_.grid) {
        copy.load(std::nullopt);
    }
    return copy;
}
