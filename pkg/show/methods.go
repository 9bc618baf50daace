package show

import (
	"crypto/sha256"
	"regexp"
	"strings"
)

// methodAppearance returns the appearance of a method, which depends on its name
// alone. It carries a marker, so it is never one of those in courseMethods.
func methodAppearance(name string) appearance {
	sum := sha256.Sum256([]byte(name))
	return appearance{color: widePalette[int(sum[0])%len(widePalette)], dash: dash(sum[1]) % dashCount, marker: marker(sum[2]) % markerCount, spaced: true}
}

var entrantNumber = regexp.MustCompile(` #\d+$`)

// methodOf returns the name of a series up to its first comma, and without the
// number that a race gives to entrants of the same name. "Anderson, X" is a method
// for each X.
func methodOf(name string) string {
	if inner, ok := strings.CutPrefix(name, "Anderson, "); ok {
		return "Anderson on " + methodOf(inner)
	}
	method, _, _ := strings.Cut(name, ",")
	return strings.TrimSpace(entrantNumber.ReplaceAllString(method, ""))
}

// courseMethods fixes the appearance of the methods that the first lectures
// teach, on which their text and readers' figures rely. A new method needs no entry.
var courseMethods = map[string]appearance{
	"PC-II":          {color: blue, dash: solid, marker: disc},
	"PC-I":           {color: green, dash: dashed, marker: square},
	"linear PC-II":   {color: indigo, dash: solid, marker: square},
	"linear PC-I":    {color: sky, dash: dashDotDot, marker: triangle},
	"extragradient":  {color: vermilion, dash: dashDot, marker: triangle},
	"projection":     {color: orange, dash: longDash, marker: diamond},
	"proximal point": {color: pink, dash: dotted, marker: disc},

	"Gauss–Seidel PC-II": {color: brown, dash: dashDot, marker: square},

	"customized PPA":       {color: blue, dash: dashed, marker: square},
	"relaxed PPA":          {color: vermilion, dash: solid, marker: disc},
	"dual ascent":          {color: green, dash: dashDot, marker: triangle},
	"augmented Lagrangian": {color: pink, dash: longDash, marker: diamond},
	"linearized ALM":       {color: orange, dash: dotted, marker: triangle},
	"accelerated PPA":      {color: indigo, dash: dotted, marker: disc},

	"Halpern":    {color: green, dash: dotted, marker: disc},
	"Newton PPA": {color: pink, dash: dashDotDot, marker: square},

	"projected gradient":    {color: brown, dash: solid, marker: diamond},
	"gradient contraction":  {color: sky, dash: dashed, marker: square},
	"quadratic contraction": {color: indigo, dash: dashDot, marker: triangle},
	"steepest descent":      {color: vermilion, dash: longDash, marker: diamond},
	"accelerated":           {color: pink, dash: solid, marker: triangle},
	"proximal gradient":     {color: orange, dash: dashed, marker: diamond},
	"backtracking":          {color: sky, dash: dashDot, marker: square},
	"Barzilai–Borwein":      {color: green, dash: solid, marker: triangle},
	"FISTA":                 {color: vermilion, dash: dotted, marker: disc},
	"restarted FISTA":       {color: blue, dash: longDash, marker: square},
	"continuation":          {color: indigo, dash: dashDotDot, marker: diamond},
	"CQ":                    {color: sky, dash: solid, marker: disc},
	"CKQ":                   {color: vermilion, dash: dashed, marker: square},

	"ADMM":                                  {color: orange, dash: solid, marker: disc},
	"Ye–Yuan":                               {color: indigo, dash: dashed, marker: square},
	"ADMM-PPA":                              {color: blue, dash: dashDot, marker: triangle},
	"linearized ADMM":                       {color: green, dash: longDash, marker: diamond},
	"adaptive linearized ADMM":              {color: pink, dash: dashed, marker: square},
	"linearized ADMM-PPA":                   {color: vermilion, dash: dashDotDot, marker: triangle},
	"adaptive linearized ADMM-PPA":          {color: sky, dash: longDash, marker: disc},
	"parallel splitting":                    {color: pink, dash: dashDot, marker: diamond},
	"direct extension":                      {color: brown, dash: dashed, marker: triangle},
	"three-block ADMM":                      {color: green, dash: dashDotDot, marker: disc},
	"back substitution":                     {color: indigo, dash: longDash, marker: square},
	"linearized back substitution":          {color: brown, dash: longDash, marker: diamond},
	"adaptive linearized back substitution": {color: orange, dash: dashDot, marker: triangle},
}
