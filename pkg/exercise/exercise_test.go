package exercise

import (
	"strings"
	"testing"
)

// An attempt is an answer that a learner might hand in.
type attempt struct {
	name    string
	answer  any
	correct bool
	told    string // a part of the verdict
}

func right(name string, answer any) attempt { return attempt{name, answer, true, "✓ Correct."} }

func wrong(name string, answer any, told string) attempt { return attempt{name, answer, false, told} }

// attempts holds them by id. The files lectureNN_test.go fill it.
var attempts = map[string][]attempt{}

func expect(id string, more ...attempt) { attempts[id] = append(attempts[id], more...) }

// HandIn uses the first seed. The others show that no mark rests on lucky inputs.
const seeds = 8

func TestGraders(t *testing.T) {
	for id, list := range attempts {
		t.Run(id, func(t *testing.T) {
			if graders[id] == nil {
				t.Fatal("there is no such grader")
			}
			for _, a := range list {
				for seed := uint64(1); seed <= seeds; seed++ {
					got := graders[id](a.answer, seed)
					if got.Correct != a.correct || seed == 1 && !strings.Contains(got.Text, a.told) || strings.Contains(got.Text, "%!") {
						t.Errorf("%s, seed %d: want correct = %v and %q, got\n%s", a.name, seed, a.correct, a.told, got.Text)
						break
					}
					if seed == 1 {
						t.Logf("%s:\n%s", a.name, got.Text)
					}
				}
			}
		})
	}
}

func TestEveryGraderIsTriedOnRightAndWrongAnswers(t *testing.T) {
	for id := range graders {
		count := map[bool]int{}
		for _, a := range attempts[id] {
			count[a.correct]++
		}
		if count[true] < 1 || count[false] < 3 {
			t.Errorf("%s is tried on %d right and %d wrong answers, want at least 1 and 3", id, count[true], count[false])
		}
	}
}

func ExampleHandIn() {
	HandIn("02-museum-beta", -1)
	HandIn("02-museum", 0.1)
	// Output:
	// ✗ Not yet: β must be a positive number.
	//   Input:    β = -1
	// ✗ Not yet: no exercise has the id "02-museum". Use one of 02-linear-step, 02-museum-beta.
}
