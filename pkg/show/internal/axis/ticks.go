package axis

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"gonum.org/v1/plot"
)

// Ticks returns at most about n round values within the axis, in ascending order.
// The tickers of gonum/plot take no n: they aim at three labels on a linear axis,
// and label every decade of a logarithmic one, as 1e-08, however many there are.
func (s Scale) Ticks(n int) []plot.Tick {
	n = max(n, 2)
	low, high := min(s.From, s.To), max(s.From, s.To)
	var ticks []plot.Tick
	switch s.Kind {
	case Log:
		ticks = logTicks(low, high, n)
	case SignedLog:
		ticks = s.signedTicks(low, high, n)
	case Linear:
		return linearTicks(low, high, n, s.Whole)
	}
	ticks = slices.DeleteFunc(ticks, func(t plot.Tick) bool { return math.Abs(s.Fraction(t.Value)-0.5) > 0.5+1e-9 })
	if len(ticks) < 2 {
		return linearTicks(low, high, n, false)
	}
	return ticks
}

func linearTicks(low, high float64, n int, whole bool) []plot.Tick {
	rough := (high - low) / float64(n)
	if whole && high-low >= 2 {
		rough = max(rough, 1)
	}
	exponent := int(math.Floor(math.Log10(rough)))
	factor := 1.0
	for _, factor = range []float64{1, 2, 5, 10} {
		if factor*math.Pow10(exponent) >= rough*(1-1e-9) {
			break
		}
	}
	if factor == 10 {
		factor, exponent = 1, exponent+1
	}
	step, size := factor*math.Pow10(exponent), max(-low, high)
	first, last := math.Ceil(low/step-1e-9), math.Floor(high/step+1e-9)
	if last <= first && n < 8 {
		return linearTicks(low, high, n+1, whole)
	}
	var ticks []plot.Tick
	for i := 0.0; i <= min(last-first, float64(n)); i++ {
		v := (first + i) * step
		switch {
		case v == 0:
			ticks = append(ticks, plot.Tick{Value: 0, Label: "0"})
		case size >= 1e6 || size < 1e-3:
			digits := int(math.Floor(math.Log10(math.Abs(v))+1e-9)) - exponent
			ticks = append(ticks, plot.Tick{Value: v, Label: scientific(v, max(digits, 0))})
		default:
			ticks = append(ticks, plot.Tick{Value: v, Label: Minus(strconv.FormatFloat(v, 'f', max(-exponent, 0), 64))})
		}
	}
	return ticks
}

func logTicks(low, high float64, n int) []plot.Tick {
	a, b := math.Log10(low), math.Log10(high)
	if b-a < 0.8 {
		return nil
	}
	var ticks []plot.Tick
	stride := decadeStride(b-a, n)
	for e := int(math.Floor(a)); e <= int(math.Ceil(b)); e++ {
		if b-a >= 2 {
			if e%stride == 0 {
				ticks = append(ticks, plot.Tick{Value: math.Pow10(e), Label: power(e)})
			}
			continue
		}
		for _, factor := range []float64{1, 2, 5} {
			v := factor * math.Pow10(e)
			label := scientific(v, 0)
			if a >= -4 && b < 5 {
				label = strconv.FormatFloat(v, 'f', max(-e, 0), 64)
			}
			ticks = append(ticks, plot.Tick{Value: v, Label: label})
		}
	}
	return ticks
}

func (s Scale) signedTicks(low, high float64, n int) []plot.Tick {
	stride := decadeStride(s.forward(high)-s.forward(low), n)
	ticks := []plot.Tick{{Label: "0"}}
	first := int(math.Round(math.Log10(s.Unit))) + stride - 1
	for e := first; math.Pow10(e) <= max(-low, high); e += stride {
		ticks = slices.Insert(ticks, 0, plot.Tick{Value: -math.Pow10(e), Label: "−" + power(e)})
		ticks = append(ticks, plot.Tick{Value: math.Pow10(e), Label: power(e)})
	}
	return ticks
}

// decadeStride returns how many decades apart n ticks must be.
func decadeStride(decades float64, n int) int {
	for _, stride := range []int{1, 2, 3, 4, 5, 10, 20, 50, 100} {
		if decades <= float64(stride*n) {
			return stride
		}
	}
	return 200
}

var superscript = strings.NewReplacer("-", "⁻", "0", "⁰", "1", "¹", "2", "²", "3", "³", "4", "⁴",
	"5", "⁵", "6", "⁶", "7", "⁷", "8", "⁸", "9", "⁹")

func power(e int) string { return "10" + superscript.Replace(strconv.Itoa(e)) }

func scientific(v float64, digits int) string {
	mantissa, exponent, _ := strings.Cut(strconv.FormatFloat(v, 'e', digits, 64), "e")
	e, _ := strconv.Atoi(exponent) // FormatFloat wrote it
	if digits > 0 {
		mantissa = strings.TrimSuffix(strings.TrimRight(mantissa, "0"), ".")
	}
	return Minus(mantissa) + "×" + power(e)
}

// Minus replaces the hyphens of a formatted number by minus signs.
func Minus(number string) string { return strings.ReplaceAll(number, "-", "−") }
