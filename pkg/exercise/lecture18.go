package exercise

import (
	"slices"

	"github.com/contraction-methods/contraction/pkg/exercise/internal/mark"
)

func init() { define("18-best-purchase", gradeBestPurchase) }

func gradeBestPurchase(t *mark.Trial, purchase func(lambda []float64, amount float64) (int, float64)) {
	var price, amount, saving float64
	// The dearest supply comes in the middle, last and first, and one supply is free.
	for _, c := range []struct{ n, best int }{{5, 1 + t.Rand.IntN(3)}, {4, 3}, {3, 0}, {7, 1 + t.Rand.IntN(5)}} {
		lambda := t.Vector(c.n, -1.4, -0.1)
		price, amount = t.Number(1.5, 3), t.Number(0.05, 0.4)
		lambda[c.best], lambda[(c.best+1)%c.n] = -price, 0

		t.Given("λ* = %v, amount = %v", lambda, amount)
		var supply int
		supply, saving = purchase(slices.Clone(lambda), amount)
		t.Require(0 <= supply && supply < c.n, "the supply must be a number from 0 to %d, and yours is %d", c.n-1, supply)
		t.Advise(lambda[supply] == 0, "Your supply is free, so more of it saves nothing. Mind the sign of λ*, and count from 0.")
		t.Advise(supply != c.best, "What does a multiplier say about one more unit? See \"What the planner learns\".")
		t.Require(supply == c.best, "the supply must be the one that saves most, and another saves more than supply %d", supply)

		t.Advise(mark.SameNumber(saving, -price*amount), "The supply is right. A saving is a fall in the loss, so it is positive.")
		t.Advise(mark.SameNumber(saving, price), "The supply is right, but that is the saving for one whole unit.")
		t.Advise(true, "The supply is right. What is one unit of it worth?")
		t.Equal("the predicted saving", saving, price*amount)
	}
	// A plant with ω = 1 and A = I falls short of each order by the price of its supply.
	actual := (price*price - (price-amount)*(price-amount)) / 2
	t.Note("For a small plant that buys %v units at the price %v, you predict a saving of %.4f. The true saving is %.4f.", amount, price, saving, actual)
}
