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

    /// Nothing unless it is locked or held.
    [[nodiscard]] std::optional<std::pair<double, double>> range() const;
    /// Tells it the range on screen, which is what locking keeps.
    void follow(double least, double greatest) { shown_ = {least, greatest}; }
    /// Locks it for a while, unless the user has. That is not kept with the model.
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
