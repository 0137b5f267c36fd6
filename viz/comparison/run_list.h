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

    /// Offers these beside the methods.
    void setParameters(const QStringList& names);
    /// Fills a list with the methods' names. The data of each are its flags, with %1 for the value.
    void offerMethods(QComboBox& box) const;

    /// The flags of one run on each line.
    [[nodiscard]] QString text() const;
    void setText(const QString& text);
    /// Adds those lines of a text that the list does not have yet.
    void append(const QString& lines);

signals:
    void changed();

private:
    /// Something that a run can vary. Its flags have %1 for the value, and its tip has its name in the papers.
    struct Method {
        QString name;
        QString flags;
        QString tip{};

        friend bool operator==(const Method&, const Method&) = default;
    };

    void showRows();
    void takeRow(int row);
    /// With an empty text, removes it.
    void replaceLine(int number, const QString& text);

    std::vector<Method> methods_;
    QTableWidget* rows_;
    QPlainTextEdit* text_;
};

}  // namespace tessera::viz
