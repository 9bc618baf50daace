package show

import (
	"image/color"

	"gonum.org/v1/plot/vg"
)

// Style changes the look of one thing in a figure. Styles combine, and of two
// that conflict the later wins.
type Style struct{ apply func(*options) }

// options is what a list of styles asks for.
type options struct {
	color          color.NRGBA // transparent if not chosen
	dash           dash
	hasDash        bool
	thick, markers bool
	steps          bool
	like           string
	side           vg.Point // points from a thing to its label; zero is undecided
}

// Line styles.
var (
	Solid   = dashStyle(solid)
	Dashed  = dashStyle(dashed)
	Dotted  = dashStyle(dotted)
	Thick   = Style{func(o *options) { o.thick = true }}
	Markers = Style{func(o *options) { o.markers = true }} // marks the points of a line or path
	Steps   = Style{func(o *options) { o.steps = true }}   // holds each value of a line until the next x
)

// Colours for what should not compete with the data.
var (
	Gray  = colorStyle(gray)
	Black = colorStyle(ink)
)

// Places for the label of a point, arrow, segment or text. Without one, a label
// goes where it hides least, and a text is centred.
var (
	Above = sideStyle(0, 1)
	Below = sideStyle(0, -1)
	Left  = sideStyle(-1, 0)
	Right = sideStyle(1, 0)
)

// Color picks from the colour-blind-safe palette, which repeats after eight:
// 0 blue, 1 vermilion, 2 green, 3 pink, 4 orange, 5 sky blue, 6 indigo, 7 brown.
func Color(i int) Style { return colorStyle(palette[(i%len(palette)+len(palette))%len(palette)]) }

// Like borrows the look of the series or method with the given name. Other
// styles change it, as in Like("PC-II"), Dotted. A series that is Like its own name
// counts as a method, and so looks the same in every figure.
func Like(name string) Style { return Style{func(o *options) { o.like = name }} }

func dashStyle(d dash) Style         { return Style{func(o *options) { o.dash, o.hasDash = d, true }} }
func colorStyle(c color.NRGBA) Style { return Style{func(o *options) { o.color = c }} }
func sideStyle(x, y vg.Length) Style {
	return Style{func(o *options) { o.side = vg.Point{X: x, Y: y} }}
}

func collect(styles []Style) options {
	var o options
	for _, s := range styles {
		if s.apply != nil {
			s.apply(&o)
		}
	}
	return o
}
