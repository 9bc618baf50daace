package main

import (
	"strings"
	"testing"
)

func TestOnlyGonbsOwnGoGetIsSkipped(t *testing.T) {
	for args, want := range map[string]bool{"get": true, "get -t": true, "get example.org/x": false, "build": false} {
		if got := isAutoGet(strings.Fields(args)); got != want {
			t.Errorf("go %s: skipped = %v", args, got)
		}
	}
}
