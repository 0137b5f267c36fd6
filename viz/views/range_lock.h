#pragma once

#include <optional>

#include <QWidget>

class QAction;
class QLineEdit;

namespace tessera::viz {

/// The button that keeps a colour map's range from following the values, and the fields for its ends.
class RangeLock final : public QWidget {
    Q_OBJECT

public:
    RangeLock();

    /// The fixed range, or nothing unless the range is locked or held.
    [[nodiscard]] std::optional<std::pair<double, double>> range() const;
    /// Records the range on screen, which is the one that locking keeps.
    void follow(double least, double greatest) { shown_ = {least, greatest}; }
    /// Locks the range temporarily, unless the user has locked it. Such a hold is not saved with the model.
    void hold(bool held);
    [[nodiscard]] bool isHeld() const { return property("transient").toBool(); }
    [[nodiscard]] QAction& action() const { return *lock_; }

signals:
    void changed();

private:
    void lock(bool locked);

    QAction* lock_;
    QLineEdit* least_;
    QLineEdit* greatest_;
    std::pair<double, double> shown_{0, 1};
};

}  // namespace tessera::viz
