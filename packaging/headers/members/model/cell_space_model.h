// Release 0.2 had this name for changeTolerance().

[[nodiscard]] double newsTolerance(double tolerance) const {
    return changeTolerance(tolerance);
}
