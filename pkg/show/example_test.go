package show_test

import (
	"fmt"
	"log"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"

	"github.com/contraction-methods/contraction/pkg/set"
	"github.com/contraction-methods/contraction/pkg/show"
)

func ExamplePlot() {
	show.Plot("k", "error").LogY().
		Line("measured", nil, []float64{1, 0.3, 0.08, 0.02, 0.004}, show.Markers).
		Curve("1/(k+1)", func(k float64) float64 { return 1 / (k + 1) }, 0, 4, show.Gray, show.Dashed).
		Show()
}

func ExamplePlane() {
	ball, u, nearest := set.Ball{Radius: 1}, []float64{1.5, 1}, make([]float64, 2)
	ball.Project(nearest, u)
	show.Plane(-1.5, 2, -1.5, 1.5).
		Set("Ω", ball).
		Point("u", u).
		Point("P(u)", nearest, show.Left).
		Arrow("", u, nearest).
		Alt("A point outside a disc, and its projection on the rim.").
		Show()
}

func ExampleFigure_Save() {
	err := show.Plot("x", "y").Line("data", []float64{1, 2, 3}, []float64{1, 4}).Save("data.svg")
	fmt.Println(err)
	// Output:
	// show: Line "data": x has 3 entries and y has 2; they must have the same number
}

func ExampleTable() {
	show.Table("method", "iterations", "residual").
		Row("extragradient", 1204, 9.71e-7).
		Row("PC-II", 388, 8.2e-7).
		Show()
	// Output:
	// method         iterations  residual
	// -------------  ----------  --------
	// extragradient        1204  9.71e-07
	// PC-II                 388  8.20e-07
}

func ExampleFrom() {
	p := plot.New()
	p.Y.Label.Text = "iterations"
	box, err := plotter.NewBoxPlot(vg.Centimeter, 0, plotter.Values{120, 135, 150, 180, 410})
	if err != nil {
		log.Fatal(err)
	}
	p.Add(box)
	p.NominalX("PC-II")
	show.From(p).Show()
}

func ExampleFigure_PageSize() {
	show.Plot(`$k$`, `$\|u^k - u^*\|^2$`).TeX().LogY().
		Line(`$\beta_k = \frac{1}{k}$`, nil, []float64{1, 0.3, 0.08, 0.02}).
		PageSize(8.5*vg.Centimeter, 6*vg.Centimeter).FontSize(8).LineWidth(1).Legend(show.LegendTopRight).
		Show()
}
