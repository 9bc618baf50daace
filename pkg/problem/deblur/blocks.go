package deblur

import (
	"math"
	"math/cmplx"

	"gonum.org/v1/gonum/floats"

	"github.com/contraction-methods/contraction/pkg/admm"
	"github.com/contraction-methods/contraction/pkg/linop"
	"github.com/contraction-methods/contraction/pkg/prox"
)

// edgeScale is the s of an open problem's A = (sD, K), which balances its two
// parts. The step count is not sensitive to a factor of two in s² or in β.
const edgeScale = math.Sqrt2 / 2

// penalty is the default β. The multipliers of Dx − y are at most μ and a typical
// difference is a fifteenth of the contrast; β is their ratio. The limits keep
// the x-step well conditioned for any μ.
func (m *model) penalty() float64 {
	beta := min(max(15*m.mu/m.contrast, 1e-8), 1e2)
	if m.periodic {
		return beta
	}
	return beta / (edgeScale * edgeScale)
}

// periodicBlocks keeps the misfit with x, and gives y = Dx the total variation.
// The x-step is (KᵀK + βDᵀD)x = Kᵀf + βDᵀc.
func (m *model) periodicBlocks() (a linop.Func, x admm.Block, y prox.Function) {
	n, laplacian := m.pixels(), m.laplacian()
	work, data := make([]float64, n), make([]complex128, len(m.blur))
	m.transform(m.f)
	for k, v := range m.blur {
		data[k] = cmplx.Conj(v) * m.spectrum[k]
	}
	x.Norm = math.Sqrt(8)
	x.Solve = func(dst, c []float64, beta float64) {
		m.differencesT(dst, c)
		m.transform(dst)
		m.spectrum[0] = 0 // Dᵀc sums to zero, and β would magnify its rounding
		for k, v := range m.blur {
			m.spectrum[k] = times(1/(square(v)+beta*laplacian[k]), data[k]+times(beta, m.spectrum[k]))
		}
		m.invert(dst)
	}
	x.Theta = prox.Func{
		ValueFunc: func(x []float64) float64 {
			m.convolve(work, x, m.blur)
			return m.misfit(work)
		},
		ProxFunc: func(dst, x []float64, t float64) {
			m.transform(x)
			for k, v := range m.blur {
				m.spectrum[k] = times(1/(1+t*square(v)), m.spectrum[k]+times(t, data[k]))
			}
			m.invert(dst)
		},
	}
	a = linop.Func{Rows: 2 * n, Cols: n, Forward: m.differences, Adjoint: m.differencesT}
	return a, x, prox.GroupLasso{Weight: m.mu, Size: 2, Stacked: true}
}

// openBlocks gives y = (sDx, Kx) both terms. Cutting out the frame is not a
// convolution, but in the y-step it acts pixel by pixel, and the x-step is
// (s²DᵀD + KᵀK)x = Aᵀc. Entries of y outside the scene or the frame cost nothing,
// so the size of the canvas does not change the answer.
func (m *model) openBlocks() (a linop.Func, x admm.Block, y prox.Function) {
	const s = edgeScale
	n, laplacian := m.pixels(), m.laplacian()
	work := make([]float64, n)
	adjoint, inverse := make([]complex128, len(m.blur)), make([]complex128, len(m.blur))
	for k, v := range m.blur {
		normal := s*s*laplacian[k] + square(v)
		adjoint[k], inverse[k] = cmplx.Conj(v), complex(1/normal, 0)
		x.Norm = max(x.Norm, math.Sqrt(normal))
	}
	a = linop.Func{
		Rows: 3 * n, Cols: n,
		Forward: func(dst, x []float64) {
			m.differences(dst[:2*n], x)
			floats.Scale(s, dst[:2*n])
			m.convolve(dst[2*n:], x, m.blur)
		},
		Adjoint: func(dst, y []float64) {
			m.convolve(dst, y[2*n:], adjoint)
			m.differencesT(work, y[:2*n])
			floats.AddScaled(dst, s, work)
		},
	}
	x.Theta = prox.Zero{}
	x.Solve = func(dst, c []float64, _ float64) {
		a.Adjoint(dst, c)
		m.convolve(dst, dst, inverse)
	}
	return a, x, prox.Func{
		ValueFunc: func(y []float64) float64 { return m.mu/s*m.variation(y[:2*n]) + m.misfit(y[2*n:]) },
		ProxFunc: func(dst, y []float64, t float64) {
			copy(dst, y)
			m.shrink(dst[:2*n], t*m.mu/s)
			m.fit(dst[2*n:], t)
		},
	}
}

// shrink applies the prox of t·variation to d.
func (m *model) shrink(d []float64, t float64) {
	for i := range m.scene.rows {
		for j := range m.scene.cols {
			right, down := m.counted(d, i, j)
			share := 1.0
			if length := math.Hypot(right, down); length > t {
				share = t / length
			}
			d[i*m.cols+j] -= share * right
			d[m.pixels()+i*m.cols+j] -= share * down
		}
	}
}

// fit applies the prox of t·misfit to z.
func (m *model) fit(z []float64, t float64) {
	share := t / (1 + t)
	for i := range m.frame.rows {
		for j := range m.frame.cols {
			k := (m.top+i)*m.cols + m.left + j
			z[k] += share * (m.f[k] - z[k])
		}
	}
}

func square(z complex128) float64 { return real(z)*real(z) + imag(z)*imag(z) }

func times(t float64, z complex128) complex128 { return complex(t*real(z), t*imag(z)) }
