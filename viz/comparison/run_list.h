#pragma once

#include <QTabWidget>

class QComboBox;
class QPlainTextEdit;
class QTableWidget;

namespace tessera::viz {

/// The runs to compare, as rows of a method and a value, or as the flags that those stand for.
class RunList final : public QTabWidget {
    Q_OBJECT

public:
    RunList();

    /// Offers the model's parameters beside the methods, as things that a run can vary.
    void setParameters(const QStringList& names);
    /// Fills a combo box with the methods' names. Each item's data is the method's flags, with %1 for the value.
    void offerMethods(QComboBox& box) const;

    /// The runs as text, with the flags of one run on each line.
    [[nodiscard]] QString text() const;
    void setText(const QString& text);
    /// Adds those lines of a text that the list does not have yet.
    void append(const QString& lines);

signals:
    void changed();

private:
    /// Something that a run can vary. Its flags have %1 for the value, and its tooltip gives its name in the
    /// literature.
    struct Method {
        QString name;
        QString flags;
        QString tip{};

        friend bool operator==(const Method&, const Method&) = default;
    };

    void showRows();
    void takeRow(int row);
    /// Replaces a line of the list, or removes it if `text` is empty.
    void replaceLine(int number, const QString& text);

    std::vector<Method> methods_;
    QTableWidget* rows_;
    QPlainTextEdit* text_;
};

}  // namespace tessera::viz
