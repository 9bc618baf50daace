package show

import (
	"cmp"
	"image/color"
	"math"
	"slices"
	"strings"

	gonumpalette "gonum.org/v1/plot/palette"
)

// assigner decides the appearances of a figure's layers. A method gets that of
// its name, and any other series the least used colour. Series that would look
// alike are told apart by their dashes, then by their colours, then by markers.
type assigner struct {
	methods map[string]bool       // of the whole figure
	earlier map[string]appearance // the series of the panels before this one

	byName    map[string]appearance // the rest is of this panel
	scattered map[string]bool       // the names that are drawn as markers alone
	taken     []appearance
}

func newAssigner(f *Figure) *assigner {
	w := &assigner{methods: map[string]bool{}, earlier: map[string]appearance{}}
	w.findMethods(f)
	return w
}

// findMethods notes the names that stand for methods: those of runs, and those
// that a series takes from itself by Like. A name such as "β = 1" is a setting.
func (w *assigner) findMethods(f *Figure) {
	for _, l := range f.layers {
		if method := methodOf(l.name); l.isMethod && method != "" && !strings.Contains(method, "=") {
			w.methods[method] = true
		}
	}
	for _, p := range f.panels {
		w.findMethods(p)
	}
}

// assignAll returns the appearance of each layer of the next panel.
func (w *assigner) assignAll(layers []*layer) map[*layer]appearance {
	w.byName, w.scattered, w.taken = map[string]appearance{}, map[string]bool{}, nil
	assigned := map[*layer]appearance{}
	ordered := slices.DeleteFunc(slices.Clone(layers), func(l *layer) bool { return l.plotter != nil })
	slices.SortStableFunc(ordered, func(a, b *layer) int { return cmp.Compare(w.rank(a), w.rank(b)) })
	for _, l := range ordered {
		assigned[l] = w.assign(l)
	}
	for _, l := range slices.Backward(ordered) { // those with most choice give way first
		if l.lone && l.name != "" {
			k := assigned[l]
			k.marker = ownMarker(l, assigned)
			assigned[l] = k
		}
	}
	return assigned
}

// ownMarker returns the marker of l, unless another name draws that marker in the
// same colour: a dash cannot tell a lone point from another. It then returns
// the marker least used, first in that colour and then in the whole panel.
func ownMarker(l *layer, assigned map[*layer]appearance) marker {
	var inColor, inPanel [markerCount]int
	for other, k := range assigned {
		drawn := other.symbol == markerSymbol || k.markers || k.spaced || other.lone
		if drawn && other.name != "" && other.name != l.name {
			inPanel[k.marker]++
			if k.color == assigned[l].color {
				inColor[k.marker]++
			}
		}
	}
	if own := assigned[l].marker; inColor[own] == 0 {
		return own
	}
	return slices.MinFunc([]marker{disc, square, triangle, diamond}, func(a, b marker) int {
		return cmp.Or(inColor[a]-inColor[b], inPanel[a]-inPanel[b])
	})
}

// rank puts first the layers that have least choice.
func (w *assigner) rank(l *layer) int {
	_, inCourse := courseMethods[l.name]
	exact := inCourse || w.methods[l.name]
	_, known := w.known(l.name)
	switch {
	case l.options.like != "":
		return 4
	case exact:
		return 0
	case known:
		return 1
	case l.options.color.A != 0:
		return 2
	}
	return 3
}

// known returns the appearance that a name has outside this panel.
func (w *assigner) known(name string) (appearance, bool) {
	if k, ok := w.earlier[name]; ok {
		return k, true
	}
	method := methodOf(name)
	k, ok := courseMethods[method]
	if !ok && w.methods[method] {
		return methodAppearance(method), true
	}
	return k, ok
}

func (w *assigner) assign(l *layer) appearance {
	o := l.options
	name := cmp.Or(o.like, l.name)
	if k, ok := w.byName[name]; ok {
		return o.restyle(k)
	}
	k, known := w.known(name)
	switch {
	case known:
	case o.like != "":
		k = methodAppearance(methodOf(name))
	default:
		k = w.initial(l)
	}
	if o.like != "" {
		w.remember(name, k)
		return o.restyle(k)
	}
	k = o.restyle(k)
	if name != "" {
		k = w.distinguish(k, l)
		w.scattered[name] = l.symbol == markerSymbol
		w.remember(name, k)
	} else if l.role == series || l.role == region {
		w.taken = append(w.taken, k)
	}
	return k
}

func (w *assigner) remember(name string, k appearance) {
	k.thick, k.markers = false, false
	w.byName[name], w.taken = k, append(w.taken, k)
	if _, ok := w.earlier[name]; !ok {
		w.earlier[name] = k
	}
}

// initial returns the appearance of a layer that no name decides.
func (w *assigner) initial(l *layer) appearance {
	switch {
	case l.role == guide:
		return appearance{color: gray, dash: dashed}
	case l.role == note || l.options.color.A != 0:
		return appearance{color: ink}
	case l.role == region && l.name == "":
		return appearance{color: slate}
	case l.role == region:
		return w.fresh([]color.NRGBA{slate, orange, green, pink, indigo, brown}, false)
	case l.role == outline && l.name == "":
		return appearance{color: gray}
	}
	return w.fresh(palette, l.name != "" && l.role == series)
}

// fresh returns the least used of the colours, with a dash of its own if asked.
func (w *assigner) fresh(colors []color.NRGBA, varyDash bool) appearance {
	uses := map[color.NRGBA]int{}
	for _, k := range w.taken {
		uses[k.color]++
	}
	c := slices.MinFunc(colors, func(a, b color.NRGBA) int { return cmp.Compare(uses[a], uses[b]) })
	i := slices.Index(colors, c)
	k := appearance{color: c, marker: marker(i) % markerCount}
	if varyDash {
		k.dash = dash(i) % dashCount
	}
	return k
}

// clashes reports whether l, drawn as k, would look like another name.
func (w *assigner) clashes(k appearance, l *layer) bool {
	for name, other := range w.byName {
		sameLine := other.dash == k.dash && (other.marker == k.marker || !other.spaced && !k.spaced)
		sameMarker := other.marker == k.marker && l.symbol == markerSymbol && w.scattered[name]
		if other.color == k.color && (sameLine || sameMarker || l.symbol == barSymbol) {
			return true
		}
	}
	return false
}

// distinguish changes what the caller left open until k is unlike the
// appearance of every other name.
func (w *assigner) distinguish(k appearance, l *layer) appearance {
	if !w.clashes(k, l) {
		return k
	}
	dashes := []dash{k.dash}
	if !l.options.hasDash {
		dashes = w.dashesByUse()
	}
	colors := []color.NRGBA{k.color}
	if l.options.color.A == 0 {
		colors = append(colors, widePalette...)
	}
	try := k
	for _, try.spaced = range []bool{k.spaced, true} {
		for _, try.color = range colors {
			try.marker = w.rarestMarker(try.color)
			for _, try.dash = range dashes {
				if !w.clashes(try, l) {
					return try
				}
			}
		}
	}
	if l.options.color.A == 0 { // steps of the golden angle keep hues apart
		n := len(w.taken)
		hue := gonumpalette.HSVA{H: math.Mod(float64(n)*math.Phi, 1), S: 0.7, V: 0.5 + 0.2*float64(n%3), A: 1}
		k.color = color.NRGBAModel.Convert(hue).(color.NRGBA)
	}
	return k
}

// rarestMarker returns the marker least used in the given colour.
func (w *assigner) rarestMarker(c color.NRGBA) marker {
	var uses [markerCount]int
	for _, k := range w.taken {
		if k.color == c {
			uses[k.marker]++
		}
	}
	return marker(slices.Index(uses[:], slices.Min(uses[:])))
}

// dashesByUse returns all dashes, the least used first.
func (w *assigner) dashesByUse() []dash {
	var uses [dashCount]int
	for _, k := range w.taken {
		uses[k.dash]++
	}
	dashes := []dash{solid, dashed, dotted, dashDot, longDash, dashDotDot}
	slices.SortStableFunc(dashes, func(a, b dash) int { return uses[a] - uses[b] })
	return dashes
}

func (o options) restyle(k appearance) appearance {
	if o.color.A != 0 {
		k.color = o.color
	}
	if o.hasDash {
		k.dash = o.dash
	}
	k.thick, k.markers = o.thick, o.markers
	return k
}
