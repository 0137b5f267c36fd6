#include "engine/model/supply.h"

#include <fmt/format.h>

#include "engine/base/text.h"

namespace tessera::model {

std::string Supply::describe() const {
    std::string text =
        fmt::format("{} is {}{}", input, part.empty() ? "" : fmt::format("the {} {} of ", partKind, quote(part)), file);
    text += unit.empty() ? "" : ", in " + unit;
    for (const std::string& remark : remarks) {
        text += "; " + remark;
    }
    if (least <= greatest && classes.empty()) {
        text += least == greatest ? fmt::format("; it is {:.6g}", least)
                                  : fmt::format("; from {:.6g} to {:.6g}", least, greatest);
        text += inputUnit.empty() ? "" : ' ' + inputUnit;
    }
    return text;
}

}  // namespace tessera::model
