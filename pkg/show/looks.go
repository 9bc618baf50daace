package show

import (
	"cmp"
	"image/color"
	"slices"
	"strings"
)

// wardrobe hands out the looks of one panel. A method gets the look of its
// name, and any other series the least used colour. Series whose looks would
// coincide are told apart by their dashes, then by their colours.
type wardrobe struct {
	byName  map[string]look
	earlier map[string]look // the series of the panels before this one
	taken   []look
}

// assignLooks returns the look of each layer, and adds the named ones to earlier.
func assignLooks(layers []*layer, earlier map[string]look) map[*layer]look {
	w := wardrobe{byName: map[string]look{}, earlier: earlier}
	looks := map[*layer]look{}
	ordered := slices.Clone(layers)
	slices.SortStableFunc(ordered, func(a, b *layer) int { return cmp.Compare(w.rank(a), w.rank(b)) })
	for _, l := range ordered {
		looks[l] = w.dress(l)
	}
	for _, l := range slices.Backward(ordered) { // those with most choice give way first
		if l.lone && l.name != "" {
			k := looks[l]
			k.marker = ownMarker(l, looks)
			looks[l] = k
		}
	}
	return looks
}

// ownMarker returns the marker of l, unless another name draws that marker in the
// same colour: a dash cannot tell a lone point from another. It then returns
// the marker least used, first in that colour and then in the whole panel.
func ownMarker(l *layer, looks map[*layer]look) marker {
	var inColor, inPanel [markerCount]int
	for other, k := range looks {
		drawn := other.symbol == markerSymbol || k.markers || other.lone
		if drawn && other.name != "" && other.name != l.name {
			inPanel[k.marker]++
			if k.color == looks[l].color {
				inColor[k.marker]++
			}
		}
	}
	if own := looks[l].marker; inColor[own] == 0 {
		return own
	}
	return slices.MinFunc([]marker{disc, square, triangle, diamond}, func(a, b marker) int {
		return cmp.Or(inColor[a]-inColor[b], inPanel[a]-inPanel[b])
	})
}

// rank puts first the layers that have least choice.
func (w *wardrobe) rank(l *layer) int {
	_, exact := methodLooks[l.name]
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

// known returns the look that a name has outside this panel.
func (w *wardrobe) known(name string) (look, bool) {
	if k, ok := w.earlier[name]; ok {
		return k, true
	}
	method, _, _ := strings.Cut(name, ",")
	k, ok := methodLooks[strings.TrimSpace(method)]
	return k, ok
}

func (w *wardrobe) dress(l *layer) look {
	o := l.options
	name := cmp.Or(o.like, l.name)
	if k, ok := w.byName[name]; ok {
		return o.restyle(k)
	}
	k, known := w.known(name)
	switch {
	case known:
	case o.like != "":
		k = w.fresh(palette, true)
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
		w.remember(name, k)
	} else if l.role == series || l.role == region {
		w.taken = append(w.taken, k)
	}
	return k
}

func (w *wardrobe) remember(name string, k look) {
	k.thick, k.markers = false, false
	w.byName[name], w.taken = k, append(w.taken, k)
	if _, ok := w.earlier[name]; !ok {
		w.earlier[name] = k
	}
}

// initial returns the look of a layer that no name decides.
func (w *wardrobe) initial(l *layer) look {
	switch {
	case l.role == guide:
		return look{color: gray, dash: dashed}
	case l.role == note || l.options.color.A != 0:
		return look{color: ink}
	case l.role == region && l.name == "":
		return look{color: slate}
	case l.role == region:
		return w.fresh([]color.NRGBA{slate, orange, green, pink, indigo, brown}, false)
	case l.role == outline && l.name == "":
		return look{color: gray}
	}
	return w.fresh(palette, l.name != "" && l.role == series)
}

// fresh returns the least used of the colours, with a dash of its own if asked.
func (w *wardrobe) fresh(colors []color.NRGBA, varyDash bool) look {
	uses := map[color.NRGBA]int{}
	for _, k := range w.taken {
		uses[k.color]++
	}
	c := slices.MinFunc(colors, func(a, b color.NRGBA) int { return cmp.Compare(uses[a], uses[b]) })
	i := slices.Index(colors, c)
	k := look{color: c, marker: marker(i) % markerCount}
	if varyDash {
		k.dash = dash(i) % dashCount
	}
	return k
}

// distinguish changes what the caller left open until k is unlike the look of
// every other name.
func (w *wardrobe) distinguish(k look, l *layer) look {
	clashes := func(k look) bool {
		for _, other := range w.byName {
			if other.color == k.color && (other.dash == k.dash || l.symbol == barSymbol) {
				return true
			}
		}
		return false
	}
	if !clashes(k) {
		return k
	}
	colors, dashes := []color.NRGBA{k.color}, []dash{k.dash}
	if l.options.color.A == 0 {
		colors = append(colors, palette...)
	}
	if !l.options.hasDash {
		dashes = w.dashesByUse()
	}
	for _, c := range colors {
		for _, d := range dashes {
			try := k
			try.color, try.dash, try.marker = c, d, w.rarestMarker(c)
			if !clashes(try) {
				return try
			}
		}
	}
	return k
}

// rarestMarker returns the marker least used in the given colour.
func (w *wardrobe) rarestMarker(c color.NRGBA) marker {
	var uses [markerCount]int
	for _, k := range w.taken {
		if k.color == c {
			uses[k.marker]++
		}
	}
	return marker(slices.Index(uses[:], slices.Min(uses[:])))
}

// dashesByUse returns all dashes, the least used first.
func (w *wardrobe) dashesByUse() []dash {
	var uses [dashCount]int
	for _, k := range w.taken {
		uses[k.dash]++
	}
	dashes := []dash{solid, dashed, dotted, dashDot, longDash, dashDotDot}
	slices.SortStableFunc(dashes, func(a, b dash) int { return uses[a] - uses[b] })
	return dashes
}

func (o options) restyle(k look) look {
	if o.color.A != 0 {
		k.color = o.color
	}
	if o.hasDash {
		k.dash = o.dash
	}
	k.thick, k.markers = o.thick, o.markers
	return k
}
