package canvas

import (
	"encoding/binary"
	"fmt"
	"hash/crc32"
	"math"
	"regexp"
	"slices"
	"unicode/utf16"

	"gonum.org/v1/plot/vg"

	"github.com/contraction-methods/contraction/pkg/show/internal/geom"
	"github.com/contraction-methods/contraction/pkg/show/internal/typeset"
)

// encode returns the number of a glyph's font in the file, and its code there.
// Code 0 is reserved for a missing glyph.
func (p *pdfWriter) encode(g *typeset.Glyph) (font, code int) {
	font = slices.IndexFunc(p.fonts, func(glyphs []*typeset.Glyph) bool { return glyphs[0].Font == g.Font })
	if font < 0 {
		font, p.fonts = len(p.fonts), append(p.fonts, []*typeset.Glyph{{Font: g.Font}})
	}
	code = slices.IndexFunc(p.fonts[font], func(other *typeset.Glyph) bool { return other.Char == g.Char })
	if code < 0 {
		code, p.fonts[font] = len(p.fonts[font]), append(p.fonts[font], g)
	}
	return font, code
}

var notInName = regexp.MustCompile(`[^A-Za-z0-9-]`)

// embed adds a font that holds just the given glyphs, and returns a reference to it.
// The font is made anew from their outlines, so the kind of file that they came
// from does not matter.
func (p *pdfWriter) embed(glyphs []*typeset.Glyph) string {
	var widths, characters []byte
	for code, g := range glyphs {
		widths = fmt.Appendf(widths, "%d ", thousandths(g.Advance))
		if code > 0 {
			characters = fmt.Appendf(characters, "1 beginbfchar <%04x> <", code)
			for _, unit := range utf16.AppendRune(nil, g.Char) {
				characters = fmt.Appendf(characters, "%04x", unit)
			}
			characters = append(characters, "> endbfchar\n"...)
		}
	}
	name := "+" + notInName.ReplaceAllString(glyphs[0].Font, "")
	for sum, i := crc32.ChecksumIEEE(characters), 0; i < 6; sum, i = sum/26, i+1 { // six letters tell subsets apart
		name = string(rune('A'+sum%26)) + name
	}
	descriptor := p.object("<</Type/FontDescriptor/FontName/%s/Flags 4/FontBBox[-1000 -500 2000 1300]/ItalicAngle 0"+
		"/Ascent 760/Descent -240/CapHeight 730/StemV 80/FontFile3 %s>>", name, p.stream("/Subtype/CIDFontType0C", compactFont(name, glyphs)))
	font := p.object("<</Type/Font/Subtype/CIDFontType0/BaseFont/%s/CIDSystemInfo<</Registry(Adobe)/Ordering(Identity)/Supplement 0>>"+
		"/FontDescriptor %s/W[0[%s]]>>", name, descriptor, widths)
	toUnicode := p.stream("", fmt.Appendf(nil, "/CIDInit /ProcSet findresource begin 12 dict begin begincmap\n"+
		"/CIDSystemInfo <</Registry (Adobe) /Ordering (UCS) /Supplement 0>> def /CMapName /Adobe-Identity-UCS def /CMapType 2 def\n"+
		"1 begincodespacerange <0000> <ffff> endcodespacerange\n%sendcmap CMapName currentdict /CMap defineresource pop end end", characters))
	return p.object("<</Type/Font/Subtype/Type0/BaseFont/%s/Encoding/Identity-H/DescendantFonts[%s]/ToUnicode %s>>", name, font, toUnicode)
}

func thousandths(v vg.Length) int { return int(math.Round(float64(v) * 1000 / typeset.Em)) }

// compactFont returns a CID-keyed font in the Compact Font Format.
func compactFont(name string, glyphs []*typeset.Glyph) []byte {
	be, n := binary.BigEndian, len(glyphs)
	entry := func(operator string, operands ...int) (b []byte) { // of a length that the values do not change
		for _, v := range operands {
			b = be.AppendUint32(append(b, 29), uint32(v))
		}
		return append(b, operator...)
	}
	const ros, count, bounds, charset, selection, charStrings, fonts, private, defaultWidth = "\x0c\x1e", "\x0c\x22", "\x05", "\x0f", "\x0c\x25", "\x11", "\x0c\x24", "\x12", "\x14"
	const firstString = 391
	var programs [][]byte
	for _, g := range glyphs {
		programs = append(programs, charString(g))
	}
	var file []byte
	var at [5]int // where the last five parts start, which the first round finds
	for range 2 {
		top := slices.Concat(entry(ros, firstString, firstString+1, 0), entry(count, n), entry(bounds, -1000, -500, 2000, 1300),
			entry(charset, at[0]), entry(selection, at[1]), entry(charStrings, at[2]), entry(fonts, at[3]))
		file = slices.Concat([]byte{1, 0, 4, 4}, table([]byte(name)), table(top), table([]byte("Adobe"), []byte("Identity")), []byte{0, 0})
		hints := entry(defaultWidth, 0)
		for i, part := range [][]byte{
			be.AppendUint16([]byte{2, 0, 1}, uint16(n-2)),        // a glyph's number is its code
			be.AppendUint16([]byte{3, 0, 1, 0, 0, 0}, uint16(n)), // all glyphs use the one dictionary
			table(programs...), table(entry(private, len(hints), at[4])), hints,
		} {
			at[i], file = len(file), append(file, part...)
		}
	}
	return file
}

// table returns what the format calls an INDEX.
func table(items ...[]byte) []byte {
	b, offset := append(binary.BigEndian.AppendUint16(nil, uint16(len(items))), 4, 0, 0, 0, 1), 1
	for _, item := range items {
		offset += len(item)
		b = binary.BigEndian.AppendUint32(b, uint32(offset))
	}
	return append(b, slices.Concat(items...)...)
}

// charString returns the program that draws a glyph: its width, then steps.
func charString(g *typeset.Glyph) (b []byte) {
	const moveTo, lineTo, curveTo, end = 21, 5, 8, 14
	push := func(v int) { b = binary.BigEndian.AppendUint16(append(b, 28), uint16(v)) }
	push(thousandths(g.Advance))
	var last vg.Point
	for _, part := range geom.MapPath(g.Outline, func(p vg.Point) vg.Point { return p }) {
		for _, p := range geom.Points(part) {
			push(thousandths(p.X) - thousandths(last.X))
			push(thousandths(p.Y) - thousandths(last.Y))
			last = p
		}
		b = append(b, map[int]byte{vg.MoveComp: moveTo, vg.LineComp: lineTo, vg.CurveComp: curveTo}[part.Type])
	}
	return append(b, end)
}
