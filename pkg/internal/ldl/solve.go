package ldl

// Solve overwrites b with the solution of the factorized system.
func (f *Factor) Solve(b []float64) {
	y := f.y
	for k, v := range f.order {
		y[k] = b[v]
	}
	for s := range f.panels {
		f.panels[s].forward(y)
	}
	for k, d := range f.d {
		y[k] /= d
	}
	for s := len(f.panels) - 1; s >= 0; s-- {
		f.panels[s].backward(y)
	}
	for k, v := range f.order {
		b[v] = y[k]
	}
}

// forward does the panel's part of solving with L.
func (b *panel) forward(y []float64) {
	if b.width == 1 {
		own, value := y[b.first], b.value[:len(b.rows)]
		for r := 1; r < len(value); r++ {
			y[b.rows[r]] -= value[r] * own
		}
		return
	}
	own := y[b.first:][:b.width]
	for r, i := range b.rows {
		y[i] -= dot(own[:min(r, b.width)], b.value[r*b.width:])
	}
}

// backward does the panel's part of solving with Lᵀ.
func (b *panel) backward(y []float64) {
	if b.width == 1 {
		own, value := y[b.first], b.value[:len(b.rows)]
		for r := 1; r < len(value); r++ {
			own -= value[r] * y[b.rows[r]]
		}
		y[b.first] = own
		return
	}
	for r := len(b.rows) - 1; r > 0; r-- {
		own, known := y[b.first:][:min(r, b.width)], y[b.rows[r]]
		for c, v := range b.value[r*b.width:][:len(own)] {
			own[c] -= v * known
		}
	}
}
