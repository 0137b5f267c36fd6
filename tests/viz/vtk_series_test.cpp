#include <vtkCellData.h>
#include <vtkDataArray.h>
#include <vtkDataSet.h>
#include <vtkNew.h>
#include <vtkXMLGenericDataObjectReader.h>

#include "tests/support/catch.h"
#include "tests/support/models.h"
#include "tests/support/scratch.h"

namespace tessera::test {

TEST_CASE("VTK reads an exported time series, with north up") {
    const std::string lattice = GENERATE("square", "hexagonal", "triangular");
    const int planes = GENERATE(1, 2);
    Scratch scratch;
    scratch.write("m.ma", cellModel(fmt::format("dim : (3,4{}) neighborPorts : row lattice : {}",
                                                planes == 2 ? ",2" : "", lattice),
                                    "rule : { ~out := cellPos(1); ~row := cellPos(0); } 10 { t }"));
    scratch.output("tessera run m.ma --record r.tsr && tessera export r.tsr -o s.pvd --every 10ms");
    const std::string series = scratch.read("s.pvd");
    CHECK_THAT(series, has("timestep=\"0\"") && has("timestep=\"0.01\""));
    const std::size_t name = series.rfind("file=\"") + 6;

    const vtkNew<vtkXMLGenericDataObjectReader> reader;
    reader->SetFileName((scratch / series.substr(name, series.find('"', name) - name)).c_str());
    reader->Update();
    vtkDataSet* cells = reader->GetOutputAsDataSet();
    REQUIRE(cells != nullptr);
    REQUIRE(cells->GetNumberOfCells() == vtkIdType{12} * planes);
    std::array<double, 6> whole{};
    cells->GetBounds(whole.data());
    for (vtkIdType cell = 0; cell < cells->GetNumberOfCells(); ++cell) {
        std::array<double, 6> bounds{};
        cells->GetCellBounds(cell, bounds.data());
        const double row = cells->GetCellData()->GetArray("row")->GetTuple1(cell);
        CHECK((bounds[3] == Approx(whole[3]).margin(1e-6)) == (row == 0));
        if (bounds[0] == Approx(whole[0]).margin(1e-6)) {
            CHECK(cells->GetCellData()->GetArray("out")->GetTuple1(cell) == 0);
        }
    }
}

TEST_CASE("the active scalars of an exported time series are the model's main port") {
    Scratch scratch;
    scratch.write("m.ma", cellModel("neighborPorts : depth inner : out", "rule : { ~depth := 1; } 10 { t }"));
    scratch.output("tessera run m.ma --record r.tsr && tessera export r.tsr -o s.pvd --every 10ms");
    CHECK(scratch.output("grep -rhao 'Scalars=[^>]*' --include '*.vti' . | sort -u") == "Scalars=\"depth\"\n");
}

}  // namespace tessera::test
